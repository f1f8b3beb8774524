"""One pass of the beam search, set up with freshly drawn tactics."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from linewright.kernel import NEVER, Builder, Ints, random_state
from linewright_plugins.solvers.beam_search import Tactics, search_beam
from linewright_plugins.solvers.directions import Direction
from linewright_plugins.solvers.filling import PRIORITY_RANGE
from linewright_plugins.solvers.frontier import new_frontier
from linewright_plugins.solvers.ledger import WORTH_OF_ALL, Ledger, Question, new_ledger
from linewright_plugins.solvers.loads import Enumeration

BUCKETS = 4
_NO_ENUMERATION = Enumeration(np.zeros(0, np.int64), np.zeros((0, 0), np.bool_))


class Effort(NamedTuple):
    """`quota` caps the placements of the whole pass."""

    width: int
    steps: int
    quota: int
    enumerates: bool = False
    buckets: int = BUCKETS


class Style(NamedTuple):
    """`weights` mix a task's traits into its awkwardness, which is both its priority and, times `bonus`, what a
    partial plan gains by having placed it. `pressure` does the same for tasks that positions bind.
    """

    weights: tuple[float, ...]
    bonus: float
    noise: float
    pressure: float
    waiting_charge: float
    eagerness: int

    @classmethod
    def draw(cls, rng: np.random.Generator) -> "Style":
        weights = rng.random(5) ** 2 * (1, 1, 1, 0.5, 0.2)
        return cls(
            weights=tuple(weights / weights.sum()),
            bonus=10 ** rng.uniform(-2.5, 0),
            noise=0.05 * rng.random(),
            pressure=(0.3, 1, 3)[rng.integers(3)],
            waiting_charge=rng.uniform(0, 4),
            eagerness=(0, 0, 1, NEVER)[rng.integers(4)],
        )


class Pass(NamedTuple):
    """If `search()` returns True, the builder holds a plan."""

    builder: Builder
    ledger: Ledger
    search: Callable[[], bool]


def new_pass(
    direction: Direction, question: Question, tails: Ints, effort: Effort, style: Style, rng: np.random.Generator
) -> Pass:
    line, sides = direction.line, 1 + direction.line.two_sided
    awkwardness = np.array(style.weights) @ direction.traits
    pressure = direction.urgency * style.pressure
    preference = awkwardness + style.noise * rng.random(line.size) + pressure
    priority = (preference * PRIORITY_RANGE).astype(np.int64)
    ledger = new_ledger(line, question, tails, effort.quota, line.times * (style.bonus * awkwardness + pressure))
    buckets = effort.buckets if line.two_sided and question.station_weight else 1
    frontier = new_frontier(line, question.cycle_time, effort.width, buckets)
    work_per_cost = sides * question.cycle_time / (sides * question.station_weight + question.position_weight)
    enumeration = Enumeration(direction.ranks(preference), direction.dominance) if effort.enumerates else None
    tactics = Tactics(
        preference=priority,
        priority=priority.copy(),
        best_load=np.zeros(line.size, np.int64),
        changed=np.zeros(2 * effort.steps + 2, np.int64),
        random=random_state(rng),
        enumeration=enumeration or _NO_ENUMERATION,
        enumerates=effort.enumerates,
        steps=effort.steps,
        waiting_charge=style.waiting_charge,
        worth_of_cost=work_per_cost * WORTH_OF_ALL / max(line.total_time, 1),
    )
    builder = direction.builder(style.eagerness)
    return Pass(builder, ledger, lambda: search_beam(builder, ledger, frontier, tactics))
