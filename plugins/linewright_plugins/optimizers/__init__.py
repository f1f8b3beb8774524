"""Population optimizers."""

import linewright as lw
from linewright_plugins.optimizers.gsa import GravitationalSearch


@lw.hookimpl
def linewright_optimizers() -> list[type[lw.Optimizer]]:
    return [GravitationalSearch]
