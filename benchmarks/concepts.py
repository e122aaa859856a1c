"""Correlated equilibria, commitment, and most entropy."""

import games
import numpy as np
from solvers import Remark
from targets import UNIT, Target, seeds

import nashsweep


def opposed(n, seed):
    """Interests mostly conflict, so that no few cells are good for both."""
    A, B = np.random.default_rng(seed).integers(-(10**6), 10**6 + 1, (2, n, n))
    return nashsweep.Game(A, B - 2 * A)


def clones(n, seed):
    """Win rates, in which half of the agents copy one of the others."""
    rng, agents = np.random.default_rng(seed), nashsweep.catalog.win_rates(n // 2, seed)
    order = rng.permutation([*range(n // 2), *rng.integers(0, n // 2, n - n // 2)])
    return nashsweep.Game(agents.A[np.ix_(order, order)] - 50)


def fine_ties(n, seed):
    """Ties that are broken in the 30th digit, which leaves very thin sets of equilibria."""
    rng = np.random.default_rng(seed)
    A, B = rng.integers(0, 3, (2, n, n)).astype(object)
    return nashsweep.Game(A, B * 10**30 + rng.integers(0, 2, (n, n)))


def correlated(game):
    return lambda: Remark(f"{np.count_nonzero(nashsweep.correlated(game).distribution)} cells")


def highs(game):
    """The same program in floats, with all its inequalities."""
    from scipy import optimize, sparse

    A, B = (M.astype(float) / 10**6 for M in (game.A, game.B))
    (m, n), cells = A.shape, np.arange(A.size).reshape(A.shape)
    rows = sparse.block_diag([A - own for own in A], "csr")
    columns = sparse.block_diag([B.T - own for own in B.T], "csc")[:, np.argsort(cells.T.ravel())]
    gains, total = sparse.vstack([rows, columns]), np.ones((1, m * n))
    program = -(A + B).ravel(), gains, np.zeros(m * m + n * n), total, 1
    return lambda: Remark(f"sum {-optimize.linprog(*program).fun:.6f} million")


def stackelberg(game):
    return lambda: Remark(f"{len(nashsweep.stackelberg(game).support[0])} rows")


def max_entropy(game):
    return lambda: Remark(f"{len(nashsweep.max_entropy(game).support[0])} agents")


RANDOM_50 = seeds(correlated, games.full_rank, 50)
TARGETS = [
    Target("correlated, random 50×50", RANDOM_50, *UNIT, 1),
    Target("the same", RANDOM_50, "HiGHS, inexact", seeds(highs, games.full_rank, 50), None),
    Target("correlated, opposed 50×50", seeds(correlated, opposed, 50), *UNIT, None),
    Target("stackelberg, random 200×200", seeds(stackelberg, games.full_rank, 200), *UNIT, 1),
    Target("stackelberg, opposed 200×200", seeds(stackelberg, opposed, 200), *UNIT, None),
    Target("max_entropy, 500 agents, half clones", seeds(max_entropy, clones, 500), *UNIT, 1),
    Target("max_entropy, 10×10, 30 digits", seeds(max_entropy, fine_ties, 10), *UNIT, None),
]
