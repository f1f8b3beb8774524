import linewright as lw
from linewright.kernel import Candidates, kernel
from linewright_plugins.references import WU_TANG_ZHANG

WAITS = 2**40  # more than any priority


@kernel
def first_without_waiting(candidates: Candidates) -> int:
    best, lowest = 0, 2 * WAITS
    for index in range(len(candidates.tasks)):
        rank = candidates.priority[candidates.tasks[index]] + WAITS * (candidates.starts[index] > candidates.free_at)
        if rank < lowest:
            best, lowest = index, rank
    return best


class EarliestBeginning(lw.TaskRule):
    """The agent's favourite among the tasks that can start as soon as the workstation is free, else among all."""

    name = "ebt"
    reference = f"{WU_TANG_ZHANG}, section 2.2.2"
    compiled = first_without_waiting
