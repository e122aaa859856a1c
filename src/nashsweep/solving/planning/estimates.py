"""Seconds that each engine takes on a random game. They are fits, good to a small factor."""

from collections.abc import Sequence
from math import sqrt


def _size(shape: Sequence[int]) -> float:
    return sqrt(min(shape) * min(max(shape), 4 * min(shape)))


def search_seconds(shape: Sequence[int], rank: int | None = None) -> float:
    """A game of low rank has fewer equilibria, and so a smaller tree."""
    return float(0.015 * (1.5 if rank is None else 1.4) ** (min(_size(shape), 500) - 16))


def lowrank_seconds(shape: Sequence[int], rank: int) -> float:
    """With payoffs of equal size in A and in A + B."""
    size = _size(shape)
    boxes: float = 5.5 ** (rank - 2) * (16 + size * (size / 10) ** (0.25 * rank))
    boxes *= 5.0 ** max(rank - 3, 0)  # from rank 4 on, cutting cells exactly takes most of the time
    return 1e-3 * boxes * (0.6 + (size / 300) ** 2)
