from typing import Self

import numpy as np
from pydantic import Field, model_validator

import linewright as lw
from linewright_plugins.optimizers.selection import fittest


class BiasedRandomKeys(lw.Optimizer):
    """The biased random-key genetic algorithm, in its textbook form.

    A generation keeps its elite, adds random mutants, and fills up with children of one elite parent and one other.
    A child takes each key from the elite parent with probability ρ.
    """

    name = "brkga"
    reference = "Gonçalves and Resende (2011), Journal of Heuristics 17(5)"

    population: int = Field(50, ge=3, le=2000, description="p, the size of a generation.")
    elite: float = Field(0.2, gt=0, le=0.5, description="The share that is kept: at least one agent.")
    mutants: float = Field(0.15, ge=0, le=0.5, description="The share that is drawn afresh.")
    bias: float = Field(0.7, ge=0.5, le=1, description="ρ, the chance that a key comes from the elite parent.")

    @model_validator(mode="after")
    def _room_for_children(self) -> Self:
        if self._counts()[2] < 1:
            raise ValueError("elite and mutants leave no room for children: lower one, or raise population")
        return self

    def _counts(self) -> tuple[int, int, int]:
        elite, mutants = max(int(self.elite * self.population), 1), int(self.mutants * self.population)
        return elite, mutants, self.population - elite - mutants

    def run(self, search: lw.Search) -> None:
        rng, (elite, mutants, children) = search.rng, self._counts()
        keys = search.sample(self.population)
        fitness = search.evaluate(keys)
        ranking = np.argsort(fitness, kind="stable")
        keys, fitness = keys[ranking], fitness[ranking]
        while search.next_iteration():
            strong = keys[rng.integers(elite, size=children)]
            other = keys[rng.integers(elite, self.population, size=children)]
            new = np.vstack((np.where(rng.random(strong.shape) < self.bias, strong, other), search.sample(mutants)))
            born = search.improve(new, search.evaluate(new))
            keys, fitness = fittest(self.population, born, (keys[:elite], fitness[:elite]))
