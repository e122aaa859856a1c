"""Lemke–Howson paths, exact, with lexicographic ties so that every path ends.

Label i < m belongs to row i, and label m + j to column j.
"""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

from nashsweep.engines.paths.vertex import PathVertex
from nashsweep.engines.scan import pure_cells
from nashsweep.exact.arrays import IntArray, positive
from nashsweep.exact.maximin import equalizer
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.timing import CheckTime

_QUICK_LABELS, _QUICK_PIVOTS = 16, 80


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
        self._check_time = check_time

    def at(self, labels: tuple[Sequence[int], Sequence[int]]) -> VertexPair:
        return VertexPair(*map(PathVertex.with_labels, self.artificial, labels))

    def path(self, start: VertexPair, label: int) -> Iterator[VertexPair]:
        """The vertex pairs after a completely labelled one, when `label` may be missing."""
        sides, side, dropped = list(start), int(label in start.q.nonbasic), label
        while True:
            self._check_time()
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


def one_equilibrium(A: IntArray, B: IntArray, check_time: CheckTime) -> Pair:
    """Path lengths vary wildly with the label, so all labels get a turn, with a growing cap."""
    if pure := _pure_equilibrium(A, B):
        return pure
    paths, labels = LemkeHowson(A, B, check_time), sum(A.shape)
    ends = (paths.end(turn % labels, 16 << (turn // min(labels, 200))) for turn in count())
    return next(filter(None, ends))


def quick_equilibrium(A: IntArray, B: IntArray, guess: Pair, check_time: CheckTime) -> Pair | None:
    """One on the supports of a guess, a pure one, or the end of a short path, if there is any."""
    if found := _on_supports(A, B, guess[0].support, guess[1].support) or _pure_equilibrium(A, B):
        return found
    paths, labels = LemkeHowson(A, B, check_time), range(min(sum(A.shape), _QUICK_LABELS))
    return next(filter(None, (paths.end(label, _QUICK_PIVOTS) for label in labels)), None)


def _pure_equilibrium(A: IntArray, B: IntArray) -> Pair | None:
    for i, j in pure_cells(A, B)[:1]:
        return Mixture((int(i),), (1,)), Mixture((int(j),), (1,))
    return None


def _on_supports(
    A: IntArray, B: IntArray, rows: Sequence[int], columns: Sequence[int]
) -> Pair | None:
    if len(rows) != len(columns):
        return None
    found = []
    for M, own, other in ((B, rows, columns), (A.T, columns, rows)):
        try:
            strategy = equalizer(positive(M), own, other)
        except ZeroDivisionError:
            return None
        if min(strategy.weights) < 0 or not set(other) <= set(strategy.best_replies(M)):
            return None
        found.append(strategy)
    return found[0], found[1]
