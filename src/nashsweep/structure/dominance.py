"""Strict dominance by pure strategies. A dominated strategy is played in no equilibrium."""

import numpy as np

from nashsweep.exact.arrays import IntArray

_BUDGET = 100_000_000  # comparisons; stopping early only leaves a larger game
_MOST_STRATEGIES = 3000


def ordinal(payoffs: IntArray) -> IntArray:
    """Machine integers in the same order as the payoffs."""
    if payoffs.dtype != object:
        return payoffs
    values = payoffs.ravel().tolist()
    places = {value: place for place, value in enumerate(sorted(set(values)))}
    return np.array([places[value] for value in values]).reshape(payoffs.shape)


def undominated(A: IntArray, B: IntArray) -> tuple[IntArray, IntArray]:
    """The rows and columns that iterated removal leaves."""
    own = [ordinal(A), ordinal(B).T]
    kept = [np.arange(size) for size in A.shape]
    spent = idle = side = 0
    while idle < 2 and spent < _BUDGET:
        beaten, cost = _beaten_rows(own[side][kept[side]][:, kept[1 - side]])
        kept[side] = np.delete(kept[side], beaten) if len(beaten) else kept[side]
        spent, idle, side = spent + cost, 1 if len(beaten) else idle + 1, 1 - side
    return kept[0], kept[1]


def _beaten_rows(payoffs: IntArray) -> tuple[IntArray, int]:
    m, n = payoffs.shape
    rivals = np.argsort(payoffs[:, 0])[-max(1, _MOST_STRATEGIES**2 // m) :]
    if m * m * n < 100_000:
        below = np.asarray((payoffs[:, None] < payoffs).all(axis=2))
        return np.flatnonzero(below.any(axis=1)), m * m * n
    low, high = np.nonzero(payoffs[:, :1] < payoffs[rivals, 0])
    high, cost = rivals[high], m * len(rivals) + payoffs.size
    for column in payoffs.T[1:]:
        if len(low) > 64 * m and cost > _BUDGET // 8:
            # So many pairs survive that each row's strongest rival is the only one worth trying.
            low, last = np.unique(low[::-1], return_index=True)
            high = high[::-1][last]
        beaten = column[low] < column[high]
        low, high, cost = low[beaten], high[beaten], cost + len(low)
    return np.unique(low), cost
