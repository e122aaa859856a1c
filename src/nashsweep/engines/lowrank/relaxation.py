"""Find the opponent's best witness for a box, in floating point. It only guesses.

The program is: minimise π + Σ w_t q_t with Bᵀx ≤ π and bᵀx = Σ w_t λ_t, over mixed x and mixed
weights w on the corners. Its dual solution is the (y, ξ) with the largest margin. Halving the
box replaces corners by midpoints, which keeps the dual feasible, so a few dual pivots follow.
"""

import copy

import numpy as np

from nashsweep.engines.parametric.floating import Lost
from nashsweep.exact.arrays import FloatArray

_XI_LIMIT = 8.0  # the price of missing bᵀx = λ, which keeps the program feasible
_TINY = 1e-10
ENOUGH = 1e-10  # a margin well above the rounding errors of the test


class Relaxation:
    """A full tableau. The columns are x, slacks, misses, corners, spare corners and the values."""

    def __init__(self, B: FloatArray, b: FloatArray, corners: FloatArray, qs: FloatArray) -> None:
        (m, n), (count, k) = B.shape, corners.shape
        self._m, self._misses, self._first = m, m + n, m + n + 2 * k
        self._spare = np.arange(count // 2) + self._first + count
        own = slice(self._first, self._first + count)
        table = np.zeros((n + k + 3, self._spare[-1] + 2))
        table[:n, :m], table[:n, m : m + n] = B.T, np.eye(n)
        table[n : n + k, :m], table[n : n + k, own] = b.T, -corners.T
        table[n : n + k, m + n : self._first] = np.hstack([np.eye(k), -np.eye(k)])
        table[-3, :m] = table[-2, own] = table[-3:-1, -1] = 1
        table[-1, m + n : self._first], table[-1, own] = _XI_LIMIT, qs
        # With y on the first column, π is that column's payoff plus its slack.
        table[1:n] -= table[0]
        table[-1] += table[0]
        self._table = table = table[1:]
        self._basic = np.concatenate([np.arange(m + 1, m + n + k), [0, 0]])
        table[-1] -= _XI_LIMIT * table[n - 1 : n - 1 + k].sum(axis=0)
        self._pivot(n + k - 1, int(table[-1, :m].argmin()))
        self._pivot(n + k, self._first + int(table[-1, own].argmin()))

    def halved(self, dropped: list[int], kept: list[int], gains: FloatArray) -> "Relaxation":
        """Each dropped corner moves halfway to its kept one, where q is a gain above their mean."""
        child = copy.copy(self)
        table, basic = child._table, child._basic = self._table.copy(), self._basic.copy()
        old, spare = np.add(dropped, self._first), self._spare
        table[:, spare] = (table[:, old] + table[:, np.add(kept, self._first)]) / 2
        table[-1, spare] += np.maximum(gains, 0)
        table[:, old] = 0
        moves = dict(zip(spare.tolist(), old.tolist(), strict=True))
        for row in np.flatnonzero(basic >= self._first).tolist():
            if basic[row] - self._first in dropped:
                child._pivot(row, child._entering(table[row, :-1]))
        table[:, old], table[:, spare] = table[:, spare], 0
        for row in np.flatnonzero(basic >= spare[0]).tolist():
            basic[row] = moves[basic[row]]
        return child

    def climb(self) -> bool:
        """Raise the margin until it is enough, or can rise no more."""
        table = self._table
        for _ in range(20 * len(table)):
            if -table[-1, -1] > ENOUGH:
                return True
            row = int(table[:-1, -1].argmin())
            if not table[row, -1] < -_TINY:
                return False
            self._pivot(row, self._entering(-table[row, :-1]))
        raise Lost

    def witness(self) -> tuple[FloatArray, FloatArray]:
        """y and ξ."""
        costs, k = self._table[-1], (self._first - self._misses) // 2
        return costs[self._m : self._misses], _XI_LIMIT - costs[self._misses : self._misses + k]

    def _entering(self, entries: FloatArray) -> int:
        scores = (entries - _TINY) / (np.abs(self._table[-1, :-1]) + 1e-14)
        column = int(scores.argmax())
        if not scores[column] > 0:
            raise Lost
        return column

    def _pivot(self, row: int, column: int) -> None:
        table = self._table
        across = table[row] / table[row, column]
        table -= np.dot(table[:, column, None], across[None])
        table[row], self._basic[row] = across, column
