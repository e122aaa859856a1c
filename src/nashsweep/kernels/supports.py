"""Which supports of a small game are equilibria, by the signs of minors in floats.

As in `engines/vertices/minors.py`, each probability and each regret at a basis is a minor over a
common divisor. So minors of both signs rule a basis out, and minors of one sign make it a vertex
without ties. If that settles all bases of P and Q, the equilibria are the bases that they share.
"""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from nashsweep.kernels.compiling import inner
from nashsweep.kernels.doubles import ROUNDOFF
from nashsweep.kernels.reading import EPSILON, read
from nashsweep.kernels.vectors import Floats

Places = NDArray[Any]
_POSITIVE, _NEGATIVE, _DOUBTFUL = 1, 2, 4


class Expansion(NamedTuple):
    """How one polytope's minors follow from each other, with room for the results."""

    sizes: Places  # how many minors have the order 1, 2, …
    terms: Places  # for each term of each minor: its signed entry, and its smaller minor
    labels: Places  # for each basis its signed minors
    entries: Floats  # row by row, then a row of ones, then all of those negated
    minors: Floats  # they start with 0 and 1
    signs: Places  # of those, and then of their negatives
    is_vertex: Places  # for each basis


@inner
def _enter(M: Floats, player: int, precision: float, entries: Floats) -> float:
    """Shifted and scaled to at most 1, which keeps the equilibria. Returns their error."""
    d, n = M.shape[player], M.shape[1 - player]
    largest, spread, half = 0.0, 0.0, len(entries) // 2
    for i in range(d):
        first = 0.0
        for j in range(n):
            value = M[j, i] if player else M[i, j]
            value = value if precision == EPSILON else read(value, precision)[0]
            first = first if j else value
            entries[i * n + j] = value - first
            largest, spread = max(largest, abs(value)), max(spread, abs(value - first))
    spread = max(spread, 2.0**-200)
    for place in range(half):
        entries[place] = entries[place] / spread if place < d * n else 1.0
        entries[half + place] = -entries[place]
    return (3 + 2 * largest / spread) * ROUNDOFF


@inner
def _expand(side: Expansion, error: float) -> None:
    sizes, terms, _, entries, minors, signs, _ = side
    place, term, count = 2, 0, 1.0
    for k in range(1, len(sizes) + 1):
        # A minor has k! terms. Each has k entries, and is rounded fewer than k·(k + 2) times.
        count *= k
        bound = 2 * count * k * (error + (k + 2) * ROUNDOFF)
        for _ in range(sizes[k - 1]):
            total = 0.0
            for t in range(term, term + k):
                total += entries[terms[t, 0]] * minors[terms[t, 1]]
            above, below = total > bound, total < -bound
            doubt = _DOUBTFUL * (not above | below)
            signs[place] = _POSITIVE * above + _NEGATIVE * below + doubt
            signs[len(minors) + place] = _NEGATIVE * above + _POSITIVE * below + doubt
            minors[place], place, term = total, place + 1, term + k


@inner
def find_vertices(M: Floats, player: int, precision: float, side: Expansion) -> bool:
    """Of P from B, or of Q from A. False if some basis is in doubt."""
    error = _enter(M, player, precision, side.entries)
    if not error < 1e-4:  # the bound leaves out its square
        return False
    _expand(side, error)
    labels, signs, is_vertex, both = side.labels, side.signs, side.is_vertex, _POSITIVE | _NEGATIVE
    is_settled = True
    for base in range(len(labels)):
        seen = 0
        for label in range(labels.shape[1]):
            seen |= signs[labels[base, label]]
        is_vertex[base] = seen < both
        is_settled &= (seen < both) | (seen & both == both)
    return is_settled
