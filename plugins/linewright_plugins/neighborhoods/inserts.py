import linewright as lw
from linewright.kernel import Ints, Random, kernel
from linewright_plugins.neighborhoods.picking import two_places
from linewright_plugins.references import WU_TANG_ZHANG


@kernel
def insert_backward(order: Ints, random: Random) -> None:
    early, late = two_places(len(order), random)
    task = order[early]
    for index in range(early, late):
        order[index] = order[index + 1]
    order[late] = task


@kernel
def insert_forward(order: Ints, random: Random) -> None:
    early, late = two_places(len(order), random)
    task = order[late]
    for index in range(late, early, -1):
        order[index] = order[index - 1]
    order[early] = task


class BackwardInsert(lw.Neighborhood):
    """N_3: of two random tasks, the earlier moves to just behind the later."""

    name = "backward-insert"
    reference = f"{WU_TANG_ZHANG}, section 2.6"
    compiled = insert_backward


class ForwardInsert(lw.Neighborhood):
    """N_4: of two random tasks, the later moves to just in front of the earlier."""

    name = "forward-insert"
    reference = BackwardInsert.reference
    compiled = insert_forward
