import linewright as lw
from linewright.kernel import LEFT, RIGHT, Sides, kernel


@kernel
def least_loaded(sides: Sides) -> int:
    if sides.left_load == sides.right_load:
        return RIGHT if sides.right_start < sides.left_start else LEFT
    return LEFT if sides.left_load < sides.right_load else RIGHT


class LeastLoaded(lw.SideRule):
    """The side that holds less work; then the one that can start sooner; then the left. It draws no random number."""

    name = "least-loaded"
    compiled = least_loaded
