"""The public toolkit for compiled components: the decorator, the station builder and random numbers."""

from linewright.kernel.builder import (
    advance,
    clear_station,
    earliest_start,
    earliest_starts,
    is_done,
    place,
    restart,
    retreat,
    room_left,
    set_aside,
    undo,
    workstations_used,
)
from linewright.kernel.closing import is_overdue, move_on, settle
from linewright.kernel.compiling import array_of, inlined, kernel
from linewright.kernel.evaluation import Evaluator, Orders, apply_move, budget_spent, copy_order, evaluate
from linewright.kernel.offers import collect_offers
from linewright.kernel.plugs import Candidates, Decoding, Sides, choose_side, choose_task
from linewright.kernel.randomness import Random, below, random_state, uniform
from linewright.kernel.schedule import Schedule, rebuild
from linewright.kernel.state import NONE, Builder, new_builder, record
from linewright.model.line import Floats, Ints
from linewright.model.sides import BOTH, EITHER, LEFT, RIGHT
from linewright.model.zoning import NEVER

__all__ = [
    "BOTH",
    "EITHER",
    "LEFT",
    "NEVER",
    "NONE",
    "RIGHT",
    "Builder",
    "Candidates",
    "Decoding",
    "Evaluator",
    "Floats",
    "Ints",
    "Orders",
    "Random",
    "Schedule",
    "Sides",
    "advance",
    "apply_move",
    "array_of",
    "below",
    "budget_spent",
    "choose_side",
    "choose_task",
    "clear_station",
    "collect_offers",
    "copy_order",
    "earliest_start",
    "earliest_starts",
    "evaluate",
    "inlined",
    "is_done",
    "is_overdue",
    "kernel",
    "move_on",
    "new_builder",
    "place",
    "random_state",
    "rebuild",
    "record",
    "restart",
    "retreat",
    "room_left",
    "set_aside",
    "settle",
    "undo",
    "uniform",
    "workstations_used",
]
