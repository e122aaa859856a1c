"""Seconds that each engine takes on a random game. They are fits, good to a small factor."""

from collections.abc import Sequence
from math import sqrt

from nashsweep.engines.vertices.polytope import typical_vertex_count


def vertices_seconds(shape: Sequence[int]) -> float:
    return 5e-5 * typical_vertex_count(*shape)


def lowrank_seconds(shape: Sequence[int], rank: int) -> float:
    """With payoffs of equal size in A and in A + B."""
    size = sqrt(min(shape) * min(max(shape), 4 * min(shape)))
    boxes: float = 5.5 ** (rank - 2) * (16 + size * (size / 10) ** (0.25 * rank))
    boxes *= 5.0 ** max(rank - 3, 0)  # from rank 4 on, cutting cells exactly takes most of the time
    return 1e-3 * boxes * (1 + (size / 100) ** 2)


def too_large(seconds: float) -> str | None:
    """A warning, if a search of this estimated length calls for one."""
    if seconds < 3600:
        return None
    spans = [(3600, "hours"), (2e5, "days"), (6e7, "years"), (6e9, "centuries")]
    span = next(name for least, name in reversed(spans) if seconds >= least)
    return (
        f"This game is too large to enumerate: a typical one of its size and rank takes {span}. "
        "Use --one (find_one) for one equilibrium, --limit or --timeout for some, or "
        "approx (approximate) for an approximate one."
    )
