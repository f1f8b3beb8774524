from math import inf

from pydantic import Field

import linewright as lw
from linewright.kernel import Evaluator, Ints, below, copy_order, evaluate, kernel
from linewright_plugins.local_search.walks import Walks, accept, metropolis


@kernel
def shift(order: Ints, source: int, target: int) -> None:
    """Moves the task at one index to another."""
    task, step = order[source], 1 if target > source else -1
    for index in range(source, target, step):
        order[index] = order[index + step]
    order[target] = task


@kernel
def reinsert(evaluator: Evaluator, order: Ints, source: int, places: int) -> float:
    """Moves the task at `source` to the best of `places` indices up to its own: one from each equal stretch."""
    best, lowest, at, tries = source, inf, source, min(places, source + 1)
    for stretch in range(tries):
        first, end = stretch * (source + 1) // tries, (stretch + 1) * (source + 1) // tries
        target = first + below(evaluator.random, end - first)
        shift(order, at, target)
        at, fitness = target, evaluate(evaluator, order)
        if fitness < lowest:
            best, lowest = target, fitness
    shift(order, at, best)
    return lowest


@kernel
def rebuild_greedily(evaluator: Evaluator, walks: Walks, rounds: int, removed: int, places: int, heat: float) -> None:
    trial, size = walks.trial, len(walks.trial)
    for row in range(len(walks.current)):
        for _ in range(rounds):
            copy_order(walks.current[row], trial)
            for taken in range(removed):
                shift(trial, below(evaluator.random, size - taken), size - 1)
            fitness = inf
            for source in range(size - removed, size):
                fitness = reinsert(evaluator, trial, source, places)
            if metropolis(evaluator, walks, fitness - walks.fitness[row], heat):
                accept(walks, row, fitness)


class IteratedGreedy(lw.LocalSearch):
    """Takes d random tasks out of the order and puts each back at its best place; accepts as `annealing` does.

    This is the textbook form at a constant temperature, with two changes. A decoder needs all tasks, so those
    taken out wait at the end of the order. And a task tries a sample of places, spread over the order.
    """

    name = "iterated-greedy"
    reference = "Ruiz and Stützle (2007), European Journal of Operational Research 177(3)"
    kernels = (rebuild_greedily,)

    removed: int = Field(2, ge=1, le=1000, description="d, the tasks taken out in a round.")
    places: int = Field(4, ge=1, le=20_000, description="The places that each of them tries.")
    temperature: float = Field(0.2, ge=0, le=1000, description="T. At 0, no worse order is accepted.")
    rounds: int = Field(10, ge=1, le=10**9, description="The rounds on an agent in an iteration.")

    def improve(self, search: lw.Search, orders: lw.Orders, fitness: lw.Floats) -> None:
        walks, removed = Walks.of(search, orders, fitness), min(self.removed, search.line.size)
        rebuild_greedily(search.evaluator, walks, self.rounds, removed, self.places, self.temperature)
