"""The benchmark's games that are not in the catalog."""

import numpy as np

from nashsweep import Game, catalog


def ties(n):
    rng = np.random.default_rng(1)
    return Game.from_factors(*(rng.integers(-1, 2, shape) for shape in ((n, n), n, n)))


def oblong(m, n):
    return catalog.random(m, 1, columns=n)


APPLIED = {
    "travelers": 99,
    "bertrand": 100,
    "cournot": 100,
    "first_price": 50,
    "all_pay": 40,
    "attrition": 20,
    "eleven_twenty": 50,
    "minimum_effort": 30,
    "nash_demand": 12,
    "ultimatum": 31,
    "centipede": 25,
    "public_good": 20,
    "repeated_dilemma": 10,
    "blotto": 5,
    "security": 40,
    "win_rates": 200,
    "unit_vector": 20,
    "covariant": 22,
}


def applied(name, n=None):
    return getattr(catalog, name)(n or APPLIED[name])


def shuffled(name, n, seed):
    game, rng = applied(name, n), np.random.default_rng(seed)
    cells = np.ix_(*map(rng.permutation, game.shape))
    return Game(game._A.numerators[cells], game._B.numerators[cells])


def tied_oblong(seed):
    return Game(*np.random.default_rng(seed).integers(0, 6, (2, 40, 16)))


def symmetric(n, seed):
    A = full_rank(n, seed)._A.numerators
    return Game(A, A.T)


def full_rank(n, seed=8100):
    return Game(*np.random.default_rng(seed).integers(-(10**6), 10**6 + 1, (2, n, n)))


def of_rank(n, rank, seed=1):
    rng = np.random.default_rng(seed)
    A = rng.integers(-(10**6), 10**6 + 1, (n, n))
    return Game.from_factors(A, *rng.integers(-1000, 1001, (2, n, rank)))


def zero_sum(n, seed):
    return Game(catalog.random(n, seed).A)


def many_small(count):
    return [full_rank(5, seed) for seed in range(count)]
