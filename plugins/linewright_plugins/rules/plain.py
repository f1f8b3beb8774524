"""The two simplest task rules."""

import linewright as lw


class Priority(lw.TaskRule):
    """The agent's favourite among the tasks that fit, even if the workstation must wait for it."""

    name = "priority"


class LongestTask(lw.TaskRule):
    """The longest task that fits: the textbook largest-candidate rule. The agent's priority breaks ties."""

    name = "longest-task"
    reference = "Moodie and Young (1965), Journal of Industrial Engineering 16"

    def measure(self, line: lw.Line) -> lw.Ints:
        return line.times
