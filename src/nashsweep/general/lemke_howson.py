"""Lemke–Howson paths, exact, with lexicographic ties so that every path ends.

Label i < m belongs to row i, and label m + j to column j. A vertex's labels are the nonbasic
variables of its dictionary.
"""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, to_flint_matrix
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.simplex import Pulse, lexicographic_row
from nashsweep.general.polytope import positive


class VertexPair(NamedTuple):
    p: Dictionary
    q: Dictionary

    @property
    def labels(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(sorted(self.p.nonbasic)), tuple(sorted(self.q.nonbasic))

    @property
    def complete(self) -> bool:
        return set(self.p.nonbasic).isdisjoint(self.q.nonbasic)

    def strategies(self) -> tuple[Mixture | None, Mixture | None]:
        """x and y, with None for the origin."""
        m = len(self.p.nonbasic)
        p, q = (zip(side.basic, side.constants()[0], strict=True) for side in self)
        x, y = [(v, w) for v, w in p if v < m], [(v - m, w) for v, w in q if v >= m]
        return Mixture.of(x) if x else None, Mixture.of(y) if y else None


def _origin(M: IntArray, own: range, other: range) -> Dictionary:
    table = np.zeros((len(other) + 1, len(own) + 1), dtype=M.dtype)
    table[:-1, :-1], table[:-1, -1] = -M.T, 1
    return Dictionary(to_flint_matrix(table), list(other), list(own))


class LemkeHowson:
    def __init__(self, A: IntArray, B: IntArray, pulse: Pulse) -> None:
        m, n = A.shape
        rows, columns = range(m), range(m, m + n)
        self.artificial = VertexPair(
            _origin(positive(B), rows, columns), _origin(positive(A.T), columns, rows)
        )
        self._orders, self._pulse = (columns, rows), pulse

    def path(self, start: VertexPair, label: int) -> Iterator[VertexPair]:
        """The vertex pairs after a completely labelled one, when `label` may be missing."""
        sides, side, dropped = list(start), int(label in start.q.nonbasic), label
        while True:
            self._pulse()
            dictionary = sides[side] = sides[side].copy()
            column = dictionary.nonbasic.index(dropped)
            row = lexicographic_row(dictionary, column, self._orders[side])
            assert row is not None  # the polytopes are bounded
            dropped, side = dictionary.basic[row], 1 - side
            dictionary.pivot(row, column)
            yield VertexPair(*sides)
            if dropped == label:
                return

    def end(self, label: int, most_pivots: int) -> Pair | None:
        """The equilibrium that the label leads to from the origin, unless the path is longer."""
        for pair in islice(self.path(self.artificial, label), most_pivots):
            if pair.complete:
                x, y = pair.strategies()
                assert x and y  # a path never returns to the origin
                return x, y
        return None


def one_equilibrium(A: IntArray, B: IntArray, pulse: Pulse) -> Pair:
    """Path lengths vary wildly with the label, so all labels get a turn, with a growing cap."""
    pure = np.argwhere((A == A.max(axis=0)) & (B == B.max(axis=1, keepdims=True)))
    if len(pure):
        i, j = pure[0].tolist()
        return Mixture((i,), (1,)), Mixture((j,), (1,))
    paths, labels = LemkeHowson(A, B, pulse), sum(A.shape)
    ends = (paths.end(turn % labels, 32 << (turn // min(labels, 64))) for turn in count())
    return next(filter(None, ends))
