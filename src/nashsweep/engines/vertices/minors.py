"""Every vertex of a tiny polytope {x ≥ 0: xᵀM ≤ 1} at once, by Cramer's rule.

Each coordinate and each slack at a basis is a quotient of two minors of M with a row of ones
below it. A tiny matrix has so few minors that computing them all beats any pivoting.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, positive
from nashsweep.exact.mixture import Mixture, Pair

MOST_BASES = 500


def is_tiny(m: int, n: int) -> bool:
    return m + n <= 16 and comb(m + n, m) <= MOST_BASES


class _Recipe(NamedTuple):
    """Positions in the list of minors, which starts with 0 and the empty minor 1."""

    levels: list[tuple[IntArray, IntArray]]  # for each size: the terms' signed entries and minors
    determinants: IntArray  # of each basis
    numerators: IntArray  # of each basis's slacks, by label
    signs: IntArray


@lru_cache(maxsize=64)
def _recipe(d: int, n: int) -> _Recipe:
    Key = tuple[tuple[int, ...], tuple[int, ...]]
    places: dict[Key, int] = {((), ()): 1}
    levels = []
    for k in range(1, min(d + 1, n) + 1):
        keys = [(R, C) for R in combinations(range(d + 1), k) for C in combinations(range(n), k)]
        # Laplace's expansion along the last row. The negated entries follow the plain ones.
        entries = [
            [R[-1] * n + j + (k - 1 + q) % 2 * (d + 1) * n for q, j in enumerate(C)]
            for R, C in keys
        ]
        smaller = [[places[R[:-1], C[:q] + C[q + 1 :]] for q in range(k)] for R, C in keys]
        levels.append((np.array(entries), np.array(smaller)))
        places |= {key: place for place, key in enumerate(keys, len(places) + 1)}
    bases = [(R, C) for R, C in places if R and R[-1] < d]
    numerators, signs = np.zeros((2, len(bases), d + n), dtype=np.intp)
    for base, (R, C) in enumerate(bases):
        for p, i in enumerate(R):
            numerators[base, i] = places[(*R[:p], *R[p + 1 :], d), C]
            signs[base, i] = (-1) ** (len(R) - 1 - p)
        for j in set(range(n)).difference(C):
            wider = tuple(sorted((*C, j)))
            numerators[base, d + j] = places[(*R, d), wider]
            signs[base, d + j] = (-1) ** (len(C) - wider.index(j))
    return _Recipe(levels, np.array([places[key] for key in bases]), numerators, signs)


class _Vertices:
    def __init__(self, M: IntArray) -> None:
        self._d, n = d, n = M.shape
        self._recipe = recipe = _recipe(d, n)
        entries = np.array([*M.ravel().tolist(), *[1] * n], dtype=object)
        entries, minors = np.concatenate([entries, -entries]), np.array([0, 1], dtype=object)
        for own, smaller in recipe.levels:
            minors = np.concatenate([minors, (entries[own] * minors[smaller]).sum(axis=1)])
        self._minors, signs = minors, np.array([(v > 0) - (v < 0) for v in minors.tolist()])
        regular = signs[recipe.determinants]
        slacks = signs[recipe.numerators] * recipe.signs * regular[:, None]
        feasible = np.flatnonzero((regular != 0) & (slacks.min(axis=1) >= 0))
        # For each vertex a bit for each label that it lacks, and one of its bases.
        masks = (slacks[feasible] @ (1 << np.arange(d + n))).tolist()
        self.bases = dict(zip(masks, feasible.tolist(), strict=True))

    def strategy(self, mask: int) -> Mixture:
        weights = self._minors[self._recipe.numerators[self.bases[mask], : self._d]]
        return Mixture.of(enumerate(map(abs, weights.tolist())))


def tiny_equilibria(A: IntArray, B: IntArray) -> Iterator[Pair]:
    """The vertex pairs in which no label is lacking from both."""
    m, n = A.shape
    P, Q = _Vertices(positive(B)), _Vertices(positive(A.T))
    lacking = {mask >> n | (mask & ((1 << n) - 1)) << m: mask for mask in Q.bases}
    for own in P.bases:
        for other in [mask for labels, mask in lacking.items() if not labels & own]:
            yield P.strategy(own), Q.strategy(other)
