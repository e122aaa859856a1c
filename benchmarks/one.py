"""`find_one` on arrays of floats, as a training loop calls it, and on the applied games."""

import games
import numpy as np
from solvers import Remark, subsets
from targets import SEEDS, UNIT, Target, on

import nashsweep

ROUNDS = 20  # by which a table grows


def normal(n, correlation, seed):
    A, apart = np.random.default_rng(seed).normal(size=(2, n, n))
    return A, correlation * A + (1 - correlation**2) ** 0.5 * apart


def exactly(tables):
    """From the arrays to the probabilities as fractions."""
    return lambda: tuple(nashsweep.find_one(*tables))


def quantecon(tables):
    """It gives up after a million pivots, and that time then counts."""
    from quantecon.game_theory import NormalFormGame, Player, lemke_howson

    A, B = tables
    game = NormalFormGame([Player(A), Player(B.T)])
    lemke_howson(game, max_iter=1)  # compiles it

    def work():
        _, result = lemke_howson(game, capping=10 * len(A), full_output=True)
        return None if result.converged else Remark("gave up")

    return work


def growing(tables, warm=True):
    A, B = tables

    def work():
        found = None
        for n in range(len(A) - ROUNDS, len(A) + 1):
            found = nashsweep.find_one(A[:n, :n], B[:n, :n], start=found if warm else None)

    return work


def growing_cold(tables):
    return growing(tables, warm=False)


def making(tables):
    return lambda: nashsweep.Game(*tables).shape


def of_game(game):
    return lambda: tuple(nashsweep.find_one(game))


def tasks(solver, n, correlation):
    return [on(solver, normal, n, correlation, seed) for seed in SEEDS]


def beside(label, solver, peer_label, peer, most, n, correlation):
    label = f"{label}, {n}×{n} floats, correlation {correlation}".replace("-", "−")
    return Target(
        label, tasks(solver, n, correlation), peer_label, tasks(peer, n, correlation), most
    )


def beside_subsets(name, n):
    game = games.applied, name, n
    return Target(f"find_one, {name}({n})", on(of_game, *game), "subsets", on(subsets, *game), 2)


TARGETS = [
    *(
        beside("find_one", exactly, "QuantEcon, inexact", quantecon, most, *table)
        for most, *table in [(None, 50, -0.8), (0.5, 100, -0.8), (0.5, 100, -0.5), (0.5, 500, 0)]
    ),
    *(
        beside(f"{ROUNDS} rounds with start", growing, "without", growing_cold, 1, 100, correlation)
        for correlation in (-0.5, -1)
    ),
    beside_subsets("eleven_twenty", 150),
    beside_subsets("security", 120),
    beside_subsets("centipede", 75),
    Target("Game, 1000×1000 floats", tasks(making, 1000, 0), *UNIT, 0.05),
]
