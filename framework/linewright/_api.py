"""The public names of `linewright`."""

from linewright.engine.component import FEATURES, Component, named
from linewright.engine.formats import Reader, ReadOptions, Writer
from linewright.engine.hookspecs import hookimpl
from linewright.engine.registry import register
from linewright.engine.result import Improvement, Interrupted, Result
from linewright.model.checker import Violation, check
from linewright.model.errors import InputError, LinewrightError, NoPlanError, PluginError
from linewright.model.line import Floats, Ints, Line
from linewright.model.metrics import Metrics, measure
from linewright.model.plan import Assignment, Plan
from linewright.model.problem import Problem, Task
from linewright.model.sides import BOTH, EITHER, LEFT, RIGHT

__all__ = [
    "BOTH",
    "EITHER",
    "FEATURES",
    "LEFT",
    "RIGHT",
    "Assignment",
    "Component",
    "Floats",
    "Improvement",
    "InputError",
    "Interrupted",
    "Ints",
    "Line",
    "LinewrightError",
    "Metrics",
    "NoPlanError",
    "Plan",
    "PluginError",
    "Problem",
    "ReadOptions",
    "Reader",
    "Result",
    "Task",
    "Violation",
    "Writer",
    "check",
    "hookimpl",
    "measure",
    "named",
    "register",
]
