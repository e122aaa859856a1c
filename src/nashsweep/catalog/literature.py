"""The games of the paper and of the literature on low rank.

"The paper" is T. Theobald, Enumerating the Nash equilibria of rank 1-games, arXiv:0709.1263.
"""

from fractions import Fraction

import numpy as np

from nashsweep.catalog.sizes import at_least, seeded
from nashsweep.games.game import Game


def paper_example() -> Game:
    """The paper's first example: 2×3, three equilibria, rank 1 only after shifts."""
    return Game([[2, 1, 5], [3, 0, 4]], [[7, 8, 1], [2, 1, 6]], title="The paper's first example")


def paper_lemke_howson() -> Game:
    """The paper's 2×2 game of rank 1 whose mixed equilibrium ends no Lemke–Howson path."""
    A, B = [[-28, -18], [-8, -23]], [[10, 30], [20, 15]]
    return Game(A, B, title="The paper's Lemke-Howson example")


def wilson() -> Game:
    """Wilson's 3×3 game, in which no chain of Lemke–Howson paths reaches two equilibria."""
    A = np.array([[0, 3, 0], [2, 2, 0], [3, 0, 1]])
    return Game(A, A.T, title="Wilson's game")


def rank1_unreachable() -> Game:
    """A non-degenerate 6×6 game of rank 1 with two equilibria that no chain of paths reaches."""
    A = [
        [-12, -7, 28, -4, 23, 15],
        [-14, -30, -25, 4, 28, -24],
        [-29, 17, -14, 12, -24, 1],
        [11, 23, -26, -25, 0, -10],
        [-18, 24, 22, 14, -30, -11],
        [-9, 17, 13, -8, -6, -26],
    ]
    b, c = [0, -11, -5, -7, 7, -3], [-8, 12, 3, 9, 10, -9]
    return Game.from_factors(A, b, c, title="Rank 1, with unreachable equilibria")


def rank1_unreachable_small() -> Game:
    """A 4×3 game like the 6×6 one: the smallest that our search has found."""
    A = [[-87, -27, 5], [109, -96, 17], [14, 135, -64], [-28, 114, -45]]
    b, c = [-3, 12, 12, -9], [9, -12, -8]
    return Game.from_factors(A, b, c, title="Rank 1, with unreachable equilibria")


def kannan_theobald(n: int = 2) -> Game:
    """The n×n game of rank 1 with 2n − 1 equilibria; n = 2 is the paper's worked example.

    The payoffs are a_ij = 2ij − i² + j², and B = Aᵀ.
    """
    j = np.arange(1, at_least(1, n, "n") + 1)
    i = j[:, None]
    A = 2 * i * j - i**2 + j**2
    return Game(A, A.T, title=f"Kannan-Theobald game, n = {n}")


def von_stengel(n: int = 4) -> Game:
    """The n×n game of rank 1 with 2ⁿ − 1 equilibria (arXiv:1211.2405).

    The payoffs are a_ij = 2·3^(i+j) above the diagonal, 3^(2i) on it and 0 below, and B = Aᵀ.
    """
    powers = np.array([3**i for i in range(1, at_least(1, n, "n") + 1)], dtype=object)
    weights = 2 * np.triu(np.ones((n, n), dtype=int)) - np.eye(n, dtype=int)
    A = np.outer(powers, powers) * weights
    return Game(A, A.T, title=f"Von Stengel's game, n = {n}")


def random(n: int = 10, seed: int = 0, *, columns: int | None = None) -> Game:
    """A random game of rank 1 with n rows: A uniform in ±10⁶, b and c in ±1000."""
    m = at_least(1, n, "n")
    n = m if columns is None else at_least(1, columns, "columns")
    rng = seeded(seed)
    A = rng.integers(-(10**6), 10**6 + 1, (m, n))
    b, c = rng.integers(-1000, 1001, m), rng.integers(-1000, 1001, n)
    return Game.from_factors(A, b, c, title=f"Random game of rank 1, seed {seed}")


def trade(n: int = 3, seed: int | None = None) -> Game:
    """A seller picks one of n qualities, a buyer one of n quantities, at a listed price.

    Quality s and quantity t, both from 1 to n, cost the seller 2st and are worth 6st to the
    buyer. The price is 4st + t² − s², or with a seed, uniform between cost and worth in cents.
    """
    t = np.arange(1, at_least(1, n, "n") + 1)
    s = t[:, None]
    if seed is None:
        price = 4 * s * t + t**2 - s**2
    else:
        cents = seeded(seed).integers(200 * s * t, 600 * s * t)
        price = cents.astype(object) * Fraction(1, 100)
    return Game(
        price - 2 * s * t,
        6 * s * t - price,
        row_names=["Basic", "Good", "Premium"] if n == 3 else [f"Quality {i}" for i in t],
        column_names=["Small", "Medium", "Large"] if n == 3 else [f"Quantity {j}" for j in t],
        player_names=["Seller", "Buyer"],
        title="Trade",
    )
