"""One side's polyhedron as an exact dictionary, from whose rows deviations are read."""

import copy
from collections.abc import Sequence

import numpy as np

from nashsweep.exact.arrays import IntArray, subtract, to_flint_matrix
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.numbers import Integer, primitive
from nashsweep.exact.simplex import first_to_vanish
from nashsweep.timing import CheckTime


class Program:
    """Variables count from the side's first. Those held at zero stay as nonbasic columns."""

    def __init__(
        self, payoffs: IntArray, alive: Sequence[int], check_time: CheckTime, penalty_bits: int = 0
    ) -> None:
        """It starts at a pure strategy. Each column's penalty is so many bits above the last's."""
        self._own, self._check_time = len(payoffs), check_time
        best = int(np.argmax(payoffs[alive[0]]))
        behind = subtract(payoffs[alive][:, [best]], payoffs[alive]).T
        table = np.hstack([subtract(behind, behind[:, :1]), behind[:, :1]])
        table[:, 0], table[best] = 1, [0, *[-1] * (len(alive) - 1), 1]
        self._unit_bits = penalty_bits * len(table)
        if penalty_bits:
            table = table.astype(object)
            table[:, -1] <<= self._unit_bits
            for j in range(len(table)):
                table[j, -1] += (1 << penalty_bits * j) - (1 << penalty_bits * best)
        basic = [alive[0] if j == best else self._own + j for j in range(len(table))]
        self._dictionary = Dictionary(to_flint_matrix(table), basic, [self._own + best, *alive[1:]])
        self.held = set(range(self._own)).difference(alive)
        self._forget()

    def _forget(self) -> None:
        self.seen_zero, self.sums = set[int](), dict[int, float]()
        self._observe()

    def _observe(self) -> None:
        dictionary = self._dictionary
        self._values = dictionary.constants()[0]
        self.seen_zero.update(dictionary.nonbasic)
        for variable, value in zip(dictionary.basic, self._values, strict=True):
            if value:
                length = value.bit_length() - dictionary.determinant.bit_length() - self._unit_bits
                size = 2.0 ** max(min(length, 300), -300)
                self.sums[variable] = self.sums.get(variable, 0) + size
            else:
                self.seen_zero.add(variable)
        if all(self._values):  # then each edge leaves this vertex
            self.sums = dict.fromkeys(dictionary.nonbasic, 0.0) | self.sums

    def copy(self) -> "Program":
        twin = copy.copy(self)
        twin._dictionary, twin.held = self._dictionary.copy(), set(self.held)
        twin.seen_zero, twin.sums = set(self.seen_zero), dict(self.sums)
        return twin

    def hold(self, variable: int) -> None:
        """It is zero at the current vertex."""
        dictionary = self._dictionary
        self.held.add(variable)
        if variable in dictionary.basic:
            row = dictionary.basic.index(variable)
            if movers := [column for column, _ in self._free_entries(row)]:
                dictionary.pivot(row, movers[0])
        self._forget()

    def _free_entries(self, row: int) -> list[tuple[int, Integer]]:
        entries = zip(self._dictionary.nonbasic, self._dictionary.row(row), strict=True)
        return [(k, entry) for k, (v, entry) in enumerate(entries) if entry and v not in self.held]

    def push(self, variable: int, up: bool) -> dict[int, Integer] | None:
        """Down to zero, or up from it. If it cannot get there, the deviation that says why."""
        dictionary, idle = self._dictionary, False
        while True:
            self._check_time()
            row = dictionary.basic.index(variable) if variable in dictionary.basic else None
            if (row is not None and self._values[row] > 0) == up:
                return None
            if row is None:
                column = dictionary.nonbasic.index(variable)
            elif helpful := [(k, abs(e)) for k, e in self._free_entries(row) if (e > 0) == up]:
                # A cycle consists of idle pivots, so only those need Bland's slower choice.
                column = min(helpful, key=lambda h: dictionary.nonbasic[h[0]] if idle else -h[1])[0]
            else:
                return self._deviation(row, -1 if up else 1)
            tied = first_to_vanish(self._values, dictionary.column(column))
            if not tied:  # a ray, along which every regret grows
                self.sums.setdefault(variable, 0.0)
                return None
            leaving = row if row in tied else min(tied, key=dictionary.basic.__getitem__)
            assert leaving is not None
            idle = not self._values[leaving]
            dictionary.pivot(leaving, column)
            self._observe()

    def _deviation(self, row: int, sign: int) -> dict[int, Integer]:
        dictionary = self._dictionary
        terms = [
            *zip(dictionary.nonbasic, dictionary.row(row), strict=True),
            (dictionary.basic[row], -dictionary.determinant),
        ]
        weights = {v - self._own: sign * term for v, term in terms if term and v >= self._own}
        return dict(zip(weights, primitive(list(weights.values())), strict=True))
