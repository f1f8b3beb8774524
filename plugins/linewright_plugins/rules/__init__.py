"""Side rules and task rules."""

import linewright as lw
from linewright_plugins.rules.earliest_side import EarliestSide
from linewright_plugins.rules.ebt import EarliestBeginning
from linewright_plugins.rules.followers import MaxFollowers, MaxFollowerTime, MaxImmediateFollowers, MaxPositionalWeight


@lw.hookimpl
def linewright_task_rules() -> list[type[lw.TaskRule]]:
    return [EarliestBeginning, MaxImmediateFollowers, MaxFollowerTime, MaxFollowers, MaxPositionalWeight]


@lw.hookimpl
def linewright_side_rules() -> list[type[lw.SideRule]]:
    return [EarliestSide]
