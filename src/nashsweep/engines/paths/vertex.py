"""A labelled vertex of the polytope {x ≥ 0: xᵀM ≤ 1}, on which a Lemke–Howson path runs."""

from collections.abc import Iterable, Sequence

import numpy as np

from nashsweep.exact.arrays import IntArray, positive, scale
from nashsweep.exact.maximin import Basis, SolvedDictionary
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.simplex import lexicographic_row


class PathVertex:
    """As a maximin program, whose last column fixes the value and whose last row fills up 1."""

    def __init__(self, A: IntArray, names: Sequence[int], labels: Iterable[int]) -> None:
        """`names` has the label of each variable, and −1 for those two."""
        self._A, self._names, self.labels = A, names, sorted(labels)
        (m, n), tight = A.shape, {-1, *self.labels}
        rows = [i for i in range(m) if names[i] not in tight]
        basis = Basis((m - 1, *rows), tuple(j for j in range(n) if names[m + j] in tight))
        self._dictionary = SolvedDictionary(A, np.zeros((n, 0), np.int64), basis)

    @classmethod
    def origin(cls, payoffs: IntArray, own: range, other: range) -> "PathVertex":
        A = np.pad(scale(positive(payoffs), -2), (0, 1))
        A[-1], A[:, -1] = 0, -1
        return cls(A, [*own, -1, *other, -1], own)

    def strategy(self) -> Mixture | None:
        values = zip(self._dictionary.basic, self._dictionary.constants()[0], strict=True)
        weights = [(i, value) for i, value in values if value and i < len(self._A) - 1]
        return Mixture.of(weights) if weights else None

    def drop(self, label: int) -> tuple["PathVertex", int]:
        """The other end of the edge that leaves a label, and the label picked up there."""
        dictionary, slacks = self._dictionary, range(len(self._A), len(self._names) - 1)
        column = dictionary.nonbasic.index(self._names.index(label))
        row = lexicographic_row(dictionary, column, slacks)
        assert row is not None  # the polytope is bounded
        picked = self._names[dictionary.basic[row]]
        return self.with_labels({*self.labels, picked} - {label}), picked

    def with_labels(self, labels: Iterable[int]) -> "PathVertex":
        return PathVertex(self._A, self._names, labels)
