"""The benchmark's games that are not in the catalog."""

import numpy as np

from nashsweep import Game, catalog


def ties(n):
    rng = np.random.default_rng(1)
    return Game.from_factors(*(rng.integers(-1, 2, shape) for shape in ((n, n), n, n)))


def oblong(m, n):
    return catalog.random(m, 1, columns=n)


def full_rank(n, seed=1):
    return Game(*np.random.default_rng(seed).integers(-(10**6), 10**6 + 1, (2, n, n)))


def rounded(n):
    """Rank 1 only up to the rounding of floats."""
    rng = np.random.default_rng(1)
    A, b, c = (rng.normal(size=shape) for shape in ((n, n), n, n))
    return Game(A, np.outer(b, c) - A)


def of_rank(n, rank, seed=1):
    rng = np.random.default_rng(seed)
    A = rng.integers(-(10**6), 10**6 + 1, (n, n))
    return Game.from_factors(A, *rng.integers(-1000, 1001, (2, n, rank)))


def zero_sum(n):
    return Game(catalog.random(n, 1).A)


def many_small(count):
    return [full_rank(5, seed) for seed in range(count)]
