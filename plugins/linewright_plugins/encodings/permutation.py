import numpy as np

import linewright as lw


class Permutation(lw.Encoding):
    """The order itself: a row holds every task number once, most urgent first."""

    name = "permutation"
    genotype = "permutation"

    def sample(self, count: int, size: int, rng: np.random.Generator) -> lw.Genotypes:
        return rng.permuted(np.tile(np.arange(size, dtype=np.int64), (count, 1)), axis=1)

    def orders(self, genotypes: lw.Genotypes) -> lw.Orders:
        return genotypes

    def rewrite(self, genotypes: lw.Genotypes, orders: lw.Orders) -> lw.Genotypes:
        return np.array(orders)
