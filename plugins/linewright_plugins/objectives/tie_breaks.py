"""Ways to rank plans of equal cost, from 0 (best) to 1."""

from math import sqrt

from linewright.kernel import Ints, kernel


@kernel
def smoothness(loads: Ints, cycle_time: int) -> float:
    """Eq. 3 as a share of the cycle time: `sqrt(Σ (c − S_k)² / NS) / c`."""
    squares = 0.0
    for load in loads:
        squares += ((cycle_time - load) / max(cycle_time, 1)) ** 2
    return min(sqrt(squares / len(loads)), 1.0)


@kernel
def no_tie_break(loads: Ints, cycle_time: int) -> float:
    return 0.0
