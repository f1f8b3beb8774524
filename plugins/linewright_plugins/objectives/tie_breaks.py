"""Ways to rank plans of equal cost, from 0 (best) to 1."""

from math import sqrt
from typing import Annotated, Literal

from pydantic import Field

from linewright.kernel import Ints, kernel

FADE = 0.7


@kernel
def smoothness(loads: Ints, cycle_time: int) -> float:
    """Eq. 3 as a share of the cycle time: `sqrt(Σ (c − S_k)² / NS) / c`."""
    squares = 0.0
    for load in loads:
        squares += ((cycle_time - load) / max(cycle_time, 1)) ** 2
    return min(sqrt(squares / len(loads)), 1.0)


@kernel
def front_loading(loads: Ints, cycle_time: int) -> float:
    """`Σ w_k S_k / (c Σ w_k)`, where a workstation weighs `w_k = FADE · w_(k+1)`: work counts most at the end."""
    work = weight = 0.0
    for load in loads:
        work, weight = FADE * work + load, FADE * weight + 1
    return min(work / (weight * max(cycle_time, 1)), 1.0)


@kernel
def no_tie_break(loads: Ints, cycle_time: int) -> float:
    return 0.0


TIE_BREAKS = {"smoothness": smoothness, "front-loading": front_loading, "none": no_tie_break}
TieBreak = Annotated[
    Literal["smoothness", "front-loading", "none"],
    Field(description="Ranks plans of equal cost: by even loads, or by how little work is left at the line's end."),
]
