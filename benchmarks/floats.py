"""Many calls on arrays of floats, up to `to_numpy()`; and beside each, with `.x` read."""

from functools import partial

import numpy as np
from one import normal
from targets import SEEDS, Target, on

import nashsweep

GAMES, TABLES = 2000, 20  # in a batch of small games, and of 50×50 tables


def small_games(n, seed):
    return list(map(tuple, np.random.default_rng(seed).normal(size=(GAMES, 2, n, n))))


def tables(correlation, seed):
    return [normal(50, correlation, [seed, index]) for index in range(TABLES)]


def growing(first, last, seed):
    A = np.random.default_rng(seed).normal(size=(last, last))
    return [(A[:n, :n], -A[:n, :n]) for n in range(first, last + 1)]


def batch(games):
    return lambda: [found.to_numpy() for found in nashsweep.solve_many(games)]


def batch_exactly(games):
    return lambda: [[e.x for e in found] for found in nashsweep.solve_many(games)]


def each(games, warm=False, exactly=False):
    def work():
        found = None
        for game in games:
            found = nashsweep.find_one(*game, start=found if warm else None)
            _ = found.x if exactly else found.to_numpy()

    return work


def quantecon(games, method):
    """From the arrays too."""
    from quantecon import game_theory as theory

    def work(games=games):
        for A, B in games:
            getattr(theory, method)(theory.NormalFormGame([theory.Player(A), theory.Player(B.T)]))

    work(games[:1])  # compiles it
    return work


def highs(games):
    from scipy.optimize import linprog

    def work():
        for A, _ in games:
            m, n = A.shape
            linprog(-np.ones(n), A - A.min() + 1, np.ones(m), options={"presolve": False})

    return work


def rows(label, solvers, peer, most, *games):
    first, second, theirs = (
        [on(way, *games, seed) for seed in SEEDS] for way in (*solvers, peer[1])
    )
    yield Target(label.replace("-", "−"), first, peer[0], theirs, most)
    yield Target("the same, with `.x` read", second, peer[0], theirs, None)


SUPPORTS = "QuantEcon, inexact", partial(quantecon, method="support_enumeration")
PATH = "QuantEcon, inexact", partial(quantecon, method="lemke_howson")
BATCH = batch, batch_exactly
COLD, WARM = ((partial(each, warm=w), partial(each, warm=w, exactly=True)) for w in (False, True))

TARGETS = [
    *(
        row
        for n in range(2, 7)
        for row in rows(f"{GAMES:,} games, {n}×{n}", BATCH, SUPPORTS, 0.5, small_games, n)
    ),
    *rows("zero-sum, from 100 to 200 rows", WARM, PATH, 0.5, growing, 100, 200),
    *rows("zero-sum, from 15 to 35 rows", WARM, ("HiGHS, inexact", highs), 1 / 3, growing, 15, 35),
    *(
        row
        for c in (0, -0.5, -0.8, -1)
        for row in rows(f"{TABLES} tables, 50×50, correlation {c}", COLD, PATH, 0.5, tables, c)
    ),
]
