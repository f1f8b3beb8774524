import linewright as lw
from linewright.kernel import Ints, Random, kernel
from linewright_plugins.neighborhoods.picking import two_places
from linewright_plugins.references import WU_TANG_ZHANG


@kernel
def swap(order: Ints, random: Random) -> None:
    early, late = two_places(len(order), random)
    order[early], order[late] = order[late], order[early]


@kernel
def swap_twice(order: Ints, random: Random) -> None:
    swap(order, random)
    swap(order, random)


class Swap(lw.Neighborhood):
    """N_1: two random tasks change places."""

    name = "swap"
    reference = f"{WU_TANG_ZHANG}, section 2.6"
    compiled = swap


class MultiSwap(lw.Neighborhood):
    """N_2: two swaps in a row."""

    name = "multi-swap"
    reference = Swap.reference
    compiled = swap_twice
