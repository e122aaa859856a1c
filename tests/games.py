"""Seeded games for the tests, as lists of Python numbers."""

import random
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st


def matrix(rng, m, n, spread):
    return np.array([[rng.randint(-spread, spread) for _ in range(n)] for _ in range(m)], object)


def of_rank(seed, rank=1, most=5, spread=2, shape=None):
    """A game with A + B of at most this rank. A small spread fills it with ties."""
    rng = random.Random(seed)
    m, n = shape or (rng.randint(1, most), rng.randint(1, most))
    A = matrix(rng, m, n, spread)
    total = matrix(rng, m, rank, spread) @ matrix(rng, rank, n, spread) if rank else 0 * A
    return A.tolist(), (total - A).tolist()


def general(seed, most=5, spread=2, shape=None):
    rng = random.Random(seed)
    m, n = shape or (rng.randint(1, most), rng.randint(1, most))
    return matrix(rng, m, n, spread).tolist(), matrix(rng, m, n, spread).tolist()


def _blurred(rng, m, n):
    return matrix(rng, m, n, 1) * 10**30 + matrix(rng, m, n, 2)


def _scattered(rng, m, n):
    powers = np.array([[10 ** rng.randint(0, 100) for _ in range(n)] for _ in range(m)], object)
    return matrix(rng, m, n, 3) * powers


def extreme(seed, rank=1, most=4, shape=None):
    """Payoffs that differ in the 30th digit, or span 100 orders of magnitude."""
    rng = random.Random(seed)
    m, n = shape or (rng.randint(2, most), rng.randint(2, most))
    make = (_blurred, _scattered)[seed % 2]
    A = make(rng, m, n)
    B = make(rng, m, n) if rank is None else make(rng, m, rank) @ matrix(rng, rank, n, 2) - A
    return A.tolist(), B.tolist()


def fractions(most, most_denominator):
    """Far quicker to draw than Hypothesis's own."""
    return st.builds(
        lambda top, bottom: Fraction(top * bottom // most_denominator, bottom),
        st.integers(-most * most_denominator, most * most_denominator),
        st.integers(1, most_denominator),
    )


def matrices(m, n, entries):
    return st.lists(st.lists(entries, min_size=n, max_size=n), min_size=m, max_size=m)


@st.composite
def bimatrices(draw, entries=None, most=4):
    m, n = draw(st.integers(1, most)), draw(st.integers(1, most))
    both = matrices(m, n, st.integers(-2, 2) if entries is None else entries)
    return draw(both), draw(both)


def disguised(game, seed):
    """Shuffled, rescaled, shifted and padded with dominated strategies; and the two orders."""
    rng, (m, n) = np.random.default_rng(seed), game.shape
    A, B = 7 * game.A + rng.integers(-99, 99, n), game.B * 10**25 / 3
    A, B = np.vstack([A, (A[0] + A[-1]) / 2 - 1]), np.vstack([B, rng.integers(-9, 9, n)])
    A, B = np.column_stack([A, rng.integers(-9, 9, m + 1)]), np.column_stack([B, B[:, 1] - 1])
    rows, columns = rng.permutation(m + 1), rng.permutation(n + 1)
    return A[rows][:, columns], B[rows][:, columns], rows, columns
