import numpy as np

import linewright as lw


def fittest(
    count: int, new: tuple[lw.Genotypes, lw.Floats], old: tuple[lw.Genotypes, lw.Floats]
) -> tuple[lw.Genotypes, lw.Floats]:
    """The best `count` rows of two batches and their fitness, best first. New rows win ties, to cross plateaus."""
    genotypes, fitness = np.concatenate((new[0], old[0])), np.concatenate((new[1], old[1]))
    rows = np.argsort(fitness, kind="stable")[:count]
    return genotypes[rows], fitness[rows]
