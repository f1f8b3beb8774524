"""What the local searchers that accept worse orders have in common."""

from math import exp, log
from typing import NamedTuple

import numpy as np

import linewright as lw
from linewright.kernel import Evaluator, Floats, Ints, Orders, apply_move, below, copy_order, evaluate, kernel, uniform

MOVES = ["swap", "backward-insert", "forward-insert"]
LOG_SUM, COUNT = range(2)


class Walks(NamedTuple):
    """One walk a row: where it stands, and the best order it has seen. `trial` is the order being tried.

    `rises` sums up the steps uphill met so far in the run, which give temperatures their unit.
    """

    current: Orders
    fitness: Floats
    best: Orders
    best_fitness: Floats
    trial: Ints
    rises: Floats

    @classmethod
    def of(cls, search: lw.Search, orders: Orders, fitness: Floats) -> "Walks":
        """Alone, the one walk goes on where it stopped. In an optimizer, each agent starts a new one."""
        start = orders.copy(), fitness.copy()
        current, values = search.memory.setdefault("walk", start) if search.alone else start
        rises = search.memory.setdefault("rises", np.zeros(2))
        return cls(current, values, orders, fitness, np.empty(search.line.size, np.int64), rises)


@kernel
def try_move(evaluator: Evaluator, walks: Walks, row: int) -> float:
    """Makes the trial one move of a random neighborhood away from the walk, and returns its fitness."""
    copy_order(walks.current[row], walks.trial)
    apply_move(evaluator, below(evaluator.random, len(evaluator.moves)), walks.trial)
    return evaluate(evaluator, walks.trial)


@kernel
def accept(walks: Walks, row: int, fitness: float) -> None:
    """Steps to the trial."""
    copy_order(walks.trial, walks.current[row])
    walks.fitness[row] = fitness
    if fitness <= walks.best_fitness[row]:
        copy_order(walks.trial, walks.best[row])
        walks.best_fitness[row] = fitness


@kernel
def metropolis(evaluator: Evaluator, walks: Walks, rise: float, temperature: float) -> bool:
    """True with probability `exp(−Δ / (T · D))`, where D is the geometric mean of all rises Δ so far.

    Rises run from a thousandth (a tie-break) to thousands (ticks), so no fixed unit would suit every line.
    """
    if rise <= 0:
        return True
    walks.rises[LOG_SUM] += log(rise)
    walks.rises[COUNT] += 1
    scale = temperature * exp(walks.rises[LOG_SUM] / walks.rises[COUNT])
    return scale > 0 and uniform(evaluator.random) < exp(-rise / scale)
