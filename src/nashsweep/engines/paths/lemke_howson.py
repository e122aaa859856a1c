"""Lemke–Howson paths, exact, with lexicographic ties so that every path ends.

Label i < m belongs to row i, and label m + j to column j.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from nashsweep.engines.paths.vertex import PathVertex
from nashsweep.exact.arrays import IntArray, bits, positive
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.timing import PIVOT_WORK, CheckTime


def system_work(size: int, length: int, labels: int) -> int:
    """To solve for a support of this size, with payoffs of so many bits, and value each reply."""
    words = 0.5 + length / 64
    return int(PIVOT_WORK + size * words**1.4 * (size * (2 + size / 50) + labels / 8))


class VertexPair(NamedTuple):
    p: PathVertex
    q: PathVertex

    @property
    def labels(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(self.p.nonbasic), tuple(self.q.nonbasic)

    @property
    def complete(self) -> bool:
        return set(self.p.nonbasic).isdisjoint(self.q.nonbasic)

    def strategies(self) -> tuple[Mixture | None, Mixture | None]:
        """x and y, with None for the origin."""
        return self.p.strategy(), self.q.strategy()


class LemkeHowson:
    def __init__(self, A: IntArray, B: IntArray, check_time: CheckTime) -> None:
        m, n = A.shape
        rows, columns = range(m), range(m, m + n)
        self.artificial = VertexPair(
            PathVertex(positive(B), rows, columns, rows),
            PathVertex(positive(A.T), columns, rows, columns),
        )
        self._check_time, self._labels = check_time, m + n
        self._length = max(bits(A[:1]), bits(B[:1]))

    def pivot_work(self, vertex: PathVertex) -> int:
        return system_work(len(vertex.rows), self._length, self._labels)

    def at(self, labels: tuple[Sequence[int], Sequence[int]]) -> VertexPair:
        return VertexPair(*map(PathVertex.with_labels, self.artificial, labels))

    def path(self, start: VertexPair, label: int) -> Iterator[VertexPair]:
        """The vertex pairs after a completely labelled one, when `label` may be missing."""
        sides, side, dropped = list(start), int(label in start.q.nonbasic), label
        while True:
            self._check_time(self.pivot_work(sides[side]))
            sides[side], dropped = sides[side].drop(dropped)
            side = 1 - side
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
