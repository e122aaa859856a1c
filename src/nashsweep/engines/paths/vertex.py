"""One basis of the polytope {x ≥ 0: xᵀM ≤ 1}, solved on its support when asked.

A path pivots as a `SolvedDictionary` does, but with no value to eliminate, at a third of the time.
"""

from collections.abc import Iterable

from nashsweep.exact.arrays import IntArray
from nashsweep.exact.linear import LinearSystem
from nashsweep.exact.maximin import equalizer
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Vector
from nashsweep.exact.products import combine
from nashsweep.exact.simplex import lexicographic_row


class PathVertex:
    """`own` labels the rows of M and `other` its columns. The basis's labels are `nonbasic`."""

    def __init__(self, M: IntArray, own: range, other: range, labels: Iterable[int]) -> None:
        self._M, self._own, self._other = M, own, other
        self.nonbasic = sorted(labels)
        tight = set(self.nonbasic)
        self.rows = [i for i, label in enumerate(own) if label not in tight]
        self._columns = [label - other.start for label in self.nonbasic if label in other]
        self._loose = [j for j, label in enumerate(other) if label not in tight]
        self.basic = [own[i] for i in self.rows] + [other[j] for j in self._loose]
        self._played = M[self.rows]
        self._system = LinearSystem(self._played[:, self._columns])

    def strategy(self) -> Mixture | None:
        return equalizer(self._M, self.rows, self._columns) if self.rows else None

    def drop(self, label: int) -> tuple["PathVertex", int]:
        """The other end of the edge that leaves a label, and the label picked up there."""
        row = lexicographic_row(self, self.nonbasic.index(label), self._other)
        assert row is not None  # the polytope is bounded
        labels = {*self.nonbasic, self.basic[row]} - {label}
        return self.with_labels(labels), self.basic[row]

    def with_labels(self, labels: Iterable[int]) -> "PathVertex":
        return PathVertex(self._M, self._own, self._other, labels)

    def constants(self) -> list[Vector]:
        return [self._response([1] * len(self._other))]

    def column(self, column: int) -> Vector:
        label = self.nonbasic[column]
        if label in self._own:
            return self._response((-self._M[label - self._own.start]).tolist())
        return self._response([-int(label == other) for other in self._other])

    def _response(self, room: Vector) -> Vector:
        """The basic variables, if each column has this much room."""
        (weights,), scale = self._system.solve([[room[j] for j in self._columns]], transposed=True)
        used = combine(weights, self._played)
        return weights + [scale * room[j] - used[j] for j in self._loose]
