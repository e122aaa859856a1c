"""A guess at the inequalities that bind in the best correlated equilibrium.

By primal-dual gradient steps with restarts and Halpern's average (Lu and Yang, 2024). A step takes
only four products of payoff matrices, where a pivot needs the factors of a large dense basis.
"""

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray, bits, to_floats
from nashsweep.timing import CheckTime

_RESTARTS, _STEPS = 5, 500


def binding(A: IntArray, B: IntArray, values: IntArray, check_time: CheckTime) -> list[int]:
    """The first player's inequalities come first, by the other strategy and then the advice."""
    first, second, costs = _standard(A, 0), _standard(B, 1), _standard(values, None)
    m, n = A.shape

    def slacks(cells: FloatArray) -> FloatArray:
        check_time(m * n // 20)
        earned = first @ cells.T, second.T @ cells
        return np.concatenate([(each.diagonal() - each).ravel() for each in earned])

    def priced(prices: FloatArray) -> FloatArray:
        P, Q = prices[: m * m].reshape(m, m), prices[m * m :].reshape(n, n)
        gains: FloatArray = P.sum(0)[:, None] * first - P.T @ first + Q.sum(0) * second - second @ Q
        return gains

    probe = np.random.default_rng(0).random((m, n))
    for _ in range(50):  # the power method gives the longest step that converges
        probe = priced(slacks(probe - probe.mean())) / (np.linalg.norm(probe) or 1)
    step, balance = 0.95 / np.sqrt(np.linalg.norm(probe) or 1), 30.0
    cells, prices = np.full((m, n), 1 / (m * n)), np.zeros(m * m + n * n)
    for _ in range(_RESTARTS):
        z, p = cells, prices
        for k in range(2, _STEPS + 2):
            next_z = _nearest_distribution(z + step / balance * (costs + priced(p)))
            next_p = np.maximum(p - step * balance * slacks(2 * next_z - z), 0)
            z = ((k - 1) * (2 * next_z - z) + cells) / k
            p = ((k - 1) * (2 * next_p - p) + prices) / k
        moved = [np.linalg.norm(change) + 1e-12 for change in (next_p - prices, next_z - cells)]
        cells, prices, balance = next_z, next_p, np.sqrt(balance * moved[0] / moved[1])
    return np.flatnonzero(prices).tolist()


def _standard(matrix: IntArray, axis: int | None) -> FloatArray:
    floats = to_floats(matrix, bits(matrix))
    floats = floats - floats.mean(axis, keepdims=True)
    return np.asarray(floats / (floats.std() or 1))


def _nearest_distribution(point: FloatArray) -> FloatArray:
    sums = np.sort(point, axis=None)[::-1].cumsum()
    return np.asarray(np.maximum(point - ((sums - 1) / np.arange(1, point.size + 1)).max(), 0))
