import linewright as lw
from linewright.kernel import LEFT, RIGHT, Sides, below, kernel
from linewright_plugins.references import WU_TANG_ZHANG


@kernel
def earliest_side(sides: Sides) -> int:
    if sides.left_start == sides.right_start:
        return below(sides.random, 2)
    return LEFT if sides.left_start < sides.right_start else RIGHT


class EarliestSide(lw.SideRule):
    """The side that can start a task sooner, or a random one when they tie."""

    name = "earliest"
    reference = f"{WU_TANG_ZHANG}, section 2.2.1"
    compiled = earliest_side
