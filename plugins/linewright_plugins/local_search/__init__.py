"""Local searchers."""

import linewright as lw
from linewright_plugins.local_search.vns import VariableNeighborhoodSearch


@lw.hookimpl
def linewright_local_searches() -> list[type[lw.LocalSearch]]:
    return [VariableNeighborhoodSearch]
