"""Strict dominance by pure strategies. A dominated strategy is played in no equilibrium."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, bits, to_floats
from nashsweep.exact.mixture import Mixture
from nashsweep.timing import CheckTime

_BUDGET = 100_000_000  # comparisons; stopping early only leaves a larger game
_MOST_STRATEGIES = 3000


class Removal(NamedTuple):
    """A strategy, and a mixture that beats it against all that the opponent has left."""

    player: int
    strategy: int
    by: Mixture


def ordinal(payoffs: IntArray) -> IntArray:
    """Machine numbers in the same order as the payoffs."""
    if payoffs.dtype != object:
        return payoffs
    values = payoffs.ravel().tolist()
    floats, distinct = to_floats(payoffs, max(bits(payoffs) - 500, 0)), set(values)
    if len(np.unique(floats)) == len(distinct):
        return floats
    places = {value: place for place, value in enumerate(sorted(distinct))}
    return np.array([places[value] for value in values]).reshape(payoffs.shape)


def pure_removals(A: IntArray, B: IntArray, check_time: CheckTime) -> Iterator[Removal]:
    """In the order of iterated removal."""
    own = [ordinal(A), ordinal(B).T]
    if all((M == M.max(axis=0)).any(axis=1).all() for M in own):
        return  # each strategy is a best reply to some other
    kept = [np.arange(size) for size in A.shape]
    spent = idle = side = 0
    while idle < 2 and spent < _BUDGET:
        check_time()
        beaten, rivals, cost = _beaten_rows(own[side][kept[side]][:, kept[1 - side]])
        for row, rival in zip(
            kept[side][beaten].tolist(), kept[side][rivals].tolist(), strict=True
        ):
            yield Removal(side, row, Mixture((rival,), (1,)))
        kept[side] = np.delete(kept[side], beaten) if len(beaten) else kept[side]
        spent, idle, side = spent + cost, 1 if len(beaten) else idle + 1, 1 - side


def remaining(shape: Sequence[int], removals: Sequence[Removal]) -> list[IntArray]:
    """The rows and the columns that are left."""
    return [
        np.delete(np.arange(size), [each.strategy for each in removals if each.player == player])
        for player, size in enumerate(shape)
    ]


def _beaten_rows(payoffs: IntArray) -> tuple[IntArray, IntArray, int]:
    """Those rows, a rival for each, and the comparisons that it took."""
    m, n = payoffs.shape
    rivals = np.argsort(payoffs[:, 0])[-max(1, _MOST_STRATEGIES**2 // m) :]
    if m * m * n < 100_000:
        below = np.asarray((payoffs[:, None] < payoffs).all(axis=2))
        low = np.flatnonzero(below.any(axis=1))
        return low, below[low].argmax(axis=1), m * m * n
    low, high = np.nonzero(payoffs[:, :1] < payoffs[rivals, 0])
    high, cost = rivals[high], m * len(rivals) + payoffs.size
    for column in payoffs.T[1:]:
        if len(low) > 64 * m and cost > _BUDGET // 8:
            # So many pairs survive that each row's strongest rival is the only one worth trying.
            low, last = np.unique(low[::-1], return_index=True)
            high = high[::-1][last]
        beaten = column[low] < column[high]
        low, high, cost = low[beaten], high[beaten], cost + len(low)
        if not len(low):
            break
    low, first = np.unique(low, return_index=True)
    return low, high[first], cost


def pure_cells(A: IntArray, B: IntArray) -> IntArray:
    """The row and column of each pure equilibrium."""
    cells = np.flatnonzero(A == A.max(axis=0))
    rows, columns = np.divmod(cells, A.shape[1])
    return np.asarray(np.column_stack([rows, columns])[B[rows, columns] == B.max(axis=1)[rows]])
