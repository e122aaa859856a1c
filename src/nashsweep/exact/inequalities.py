"""Inequalities zᵀG ≥ 0 which say that a player would follow some advice.

G is never stored: for the correlated equilibria of a 200×200 game it has 16 million entries.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, narrow, subtract
from nashsweep.exact.numbers import Vector
from nashsweep.exact.products import combine
from nashsweep.timing import CheckTime


class Advice(NamedTuple):
    """G has payoffs[k, strategy] − payoffs[k, other] in rows[k] and columns[other]."""

    payoffs: IntArray  # the player's, with the opponent's strategies as rows
    strategy: int
    rows: IntArray
    columns: IntArray


class Inequalities(NamedTuple):
    shape: tuple[int, int]
    advice: Sequence[Advice]  # no two share an entry
    check_time: CheckTime

    def parts(
        self, rows: Sequence[int], columns: Sequence[int]
    ) -> Iterator[tuple[IntArray, IntArray, IntArray]]:
        """Places among these rows and columns, and the block of G there. All else is zero."""
        down, across = (np.full(size, -1) for size in self.shape)
        down[list(rows)], across[list(columns)] = np.arange(len(rows)), np.arange(len(columns))
        for payoffs, strategy, own_rows, own_columns in self.advice:
            i, j = down[own_rows], across[own_columns]
            if (lines := payoffs[i >= 0]).size and (others := j >= 0).any():
                if lines.size > 10_000:
                    self.check_time(0)
                yield i[i >= 0], j[others], subtract(lines[:, [strategy]], lines[:, others])

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> IntArray:
        block = np.zeros((len(rows), len(columns)), object)
        for i, j, part in self.parts(rows, columns):
            block[np.ix_(i, j)] = part
        return narrow(block)

    def slacks(self, rows: Sequence[int], weights: Vector) -> Vector:
        """The sum of these rows, each times its weight."""
        total = np.zeros(self.shape[1], object)
        for i, j, part in self.parts(rows, range(self.shape[1])):
            total[j] += np.array(combine([weights[k] for k in i], part), object)
        return list(total)

    def priced(self, columns: Sequence[int], prices: Vector) -> Vector:
        """The sum of these columns, each times its price."""
        total = np.zeros(self.shape[0], object)
        for i, j, part in self.parts(range(self.shape[0]), columns):
            total[i] += np.array(combine([prices[k] for k in j], part.T), object)
        return list(total)
