"""Find the opponent's best witness for a box, in floating point. It only guesses.

The program is: minimise π + Σ w_t q_t with Bᵀx ≤ π and bᵀx = Σ w_t λ_t, over mixed x and mixed
weights w on the corners. Its dual solution is the (y, ξ) with the largest margin. Halving the
box replaces corners by midpoints, which keeps the dual feasible, so a few dual pivots follow.
"""

import numpy as np

from nashsweep.engines.parametric.dual import DualProgram
from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.kernels import dual
from nashsweep.timing import CheckTime

_XI_LIMIT = 8.0  # the price of missing bᵀx = λ, which keeps the program feasible
ENOUGH = 2e-11  # a margin well above the rounding errors of the test


class Relaxation(DualProgram):
    """The variables are x, the slacks, the misses above and below, and the corners' weights."""

    def __init__(
        self,
        B: FloatArray,
        b: FloatArray,
        corners: FloatArray,
        qs: FloatArray,
        check_time: CheckTime,
    ) -> None:
        (m, n), (count, k) = B.shape, corners.shape
        self._m, self._misses, self._first = m, m + n, m + n + 2 * k
        xs, ws = slice(m), slice(m + 1 + k, m + 1 + k + count)
        table = np.zeros((n + k + 2, ws.stop + count // 2))
        super().__init__(len(table), table.shape[1], check_time, count)
        # With y on the first column, π is that column's payoff plus its slack.
        slacks, misses, objective = table[: n - 1], table[n - 1 : -3], table[-1]
        slacks[:, xs], slacks[:, m] = B[:, 0] - B[:, 1:].T, 1
        misses[:, xs], misses[:, m + 1 : ws.start], misses[:, ws] = -b.T, np.eye(k), corners.T
        objective[xs], objective[m], objective[ws] = -B[:, 0], -1, -qs
        objective[m + 1 : ws.start] = -_XI_LIMIT
        objective -= _XI_LIMIT * misses.sum(axis=0)
        basic = np.arange(m + 1, m + n + k + 2)
        nonbasic = np.r_[: m + 1, m + n + k : self._first + count, [dual.UNUSED] * (count // 2)]
        values = np.zeros(len(table))
        for row, group in ((len(table) - 3, xs), (len(table) - 2, ws)):
            # The best of the group takes what the others leave of 1.
            column = (group.start or 0) + int(objective[group].argmax())
            table[row, column] = 1
            values += table[:, column]
            table[:, group] -= table[:, column, None].copy()
            basic[row], nonbasic[column] = nonbasic[column], dual.UNUSED
        self._start(table, values[None], np.zeros(0), basic, nonbasic)

    def halved(self, dropped: IntArray, kept: IntArray, gains: FloatArray) -> "Relaxation":
        """Each dropped corner moves halfway to its kept one, where q is a gain above their mean."""
        child = self.copy()
        child.run("average", dropped + self._first, kept + self._first, gains)
        return child

    def climb(self) -> bool:
        """Raise the margin until it is enough, or can rise no more."""
        if optimal := self.run("optimize", -ENOUGH):
            self.update()  # it will be copied
        return not optimal

    def witness(self) -> tuple[FloatArray, FloatArray]:
        """y and ξ."""
        prices, n = self.prices(self._m, self._first), self._misses - self._m
        return prices[:n], _XI_LIMIT - prices[n : (len(prices) + n) // 2]
