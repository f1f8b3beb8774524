"""Side rules and task rules."""

import linewright as lw
from linewright_plugins.rules.earliest_side import EarliestSide
from linewright_plugins.rules.ebt import EarliestBeginning
from linewright_plugins.rules.followers import MaxFollowers, MaxFollowerTime, MaxImmediateFollowers, MaxPositionalWeight
from linewright_plugins.rules.least_loaded import LeastLoaded
from linewright_plugins.rules.plain import LongestTask, Priority


@lw.hookimpl
def linewright_task_rules() -> list[type[lw.TaskRule]]:
    return [
        EarliestBeginning,
        MaxImmediateFollowers,
        MaxFollowerTime,
        MaxFollowers,
        MaxPositionalWeight,
        Priority,
        LongestTask,
    ]


@lw.hookimpl
def linewright_side_rules() -> list[type[lw.SideRule]]:
    return [EarliestSide, LeastLoaded]
