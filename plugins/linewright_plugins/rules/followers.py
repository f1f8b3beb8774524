"""The static rules that Wu, Tang and Zhang compare EBT with. The agent's priority breaks their ties."""

import numpy as np

import linewright as lw
from linewright_plugins.references import WU_TANG_ZHANG

REFERENCE = f"{WU_TANG_ZHANG}, section 3.1"


class MaxImmediateFollowers(lw.TaskRule):
    """The task with the most immediate followers."""

    name = "max-ifol"
    reference = REFERENCE

    def measure(self, line: lw.Line) -> lw.Ints:
        return np.array([len(successors) for successors in line.successors])


class MaxFollowerTime(lw.TaskRule):
    """The task whose followers, direct or not, take the longest in total."""

    name = "max-ttst"
    reference = REFERENCE

    def measure(self, line: lw.Line) -> lw.Ints:
        return line.follower_time


class MaxFollowers(lw.TaskRule):
    """The task with the most followers, direct or not."""

    name = "max-tfol"
    reference = REFERENCE

    def measure(self, line: lw.Line) -> lw.Ints:
        return line.sum_over_followers(np.ones(line.size, np.int64))


class MaxPositionalWeight(lw.TaskRule):
    """The task with the highest ranked positional weight: its own time plus that of all its followers."""

    name = "max-rpw"
    reference = REFERENCE

    def measure(self, line: lw.Line) -> lw.Ints:
        return line.times + line.follower_time
