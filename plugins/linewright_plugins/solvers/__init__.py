"""Whole solvers."""

import linewright as lw


@lw.hookimpl
def linewright_solvers() -> list[type[lw.Solver]]:
    return []
