"""The runs behind `samples/checkpoint-NAME-vN.sqlite`, each stopped part of the way.

The release that wrote each version made them. These games must never change.
"""

import games
import numpy as np

from nashsweep import Game, catalog


def _padded():
    """More rows than columns, and some of each dominated."""
    A, B = map(np.array, games.general(5, spread=50, shape=(14, 11)))
    A[2], B[:, 4] = A[7] - 1, B[:, 0] - 3
    return Game(A, B)


def _rank_one_with_dominance():
    game = catalog.von_stengel(7)
    A, B = game.A, game.B
    return Game(np.vstack([A[3] - 1, A, A[5]]), np.vstack([B[3] + 1, B, B[5]]))


def _noisy():
    A = np.array(catalog.kannan_theobald(40).A, dtype=float)
    return Game(A * 0.1, A.T * 0.1)


def _large():
    """Large enough that the run starts with the ends of Lemke–Howson paths."""
    rng = np.random.default_rng(0)
    return Game(*rng.integers(0, 10**4, (2, 21, 21)))


# For each name: the game, the options, and the number of equilibria after which it stopped.
RUNS = {
    "auto-sweep": (_rank_one_with_dominance, {}, 100),
    "auto-lowrank": (lambda: Game(*games.of_rank(2, 2, spread=99, shape=(24, 24))), {}, 3),
    "auto-vertices": (_padded, {}, 6),
    "auto-tiny": (catalog.wilson, {}, None),
    "auto-paths": (_large, {}, 4),
    "auto-nearby": (_noisy, {}, 40),
    "auto-noisy": (lambda: Game(np.eye(9) * 0.1 * np.arange(1, 10), np.eye(9)), {}, 200),
    "named-sweep": (_rank_one_with_dominance, {"method": "sweep"}, 100),
    "named-lowrank": (
        lambda: Game(*games.of_rank(4, 3, spread=9, shape=(9, 10))),
        {"method": "lowrank"},
        2,
    ),
    "named-vertices": (_rank_one_with_dominance, {"method": "vertices"}, 100),
}

RUNS_2 = {
    "sweep": (_rank_one_with_dominance, {}, 100),
    "nearby": (_noisy, {}, 40),
    "lowrank": RUNS["named-lowrank"],
    "vertices": RUNS["named-vertices"],
    "search": (lambda: catalog.covariant(16), {"method": "search"}, 6),
    "padded": (_padded, {}, 6),
}
