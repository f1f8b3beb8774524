"""Random moves on an order of tasks."""

import linewright as lw
from linewright_plugins.neighborhoods.inserts import BackwardInsert, ForwardInsert
from linewright_plugins.neighborhoods.swaps import MultiSwap, Swap


@lw.hookimpl
def linewright_neighborhoods() -> list[type[lw.Neighborhood]]:
    return [Swap, MultiSwap, BackwardInsert, ForwardInsert]
