"""A vertex of a player's polyhedron, moved by exact pivots to push a variable up or down."""

import copy

from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.numbers import Integer, primitive
from nashsweep.exact.simplex import first_to_vanish
from nashsweep.timing import CheckTime


class MovingVertex:
    """The regrets count on from `own` weights. A variable that is held at zero keeps its column."""

    def __init__(
        self, dictionary: Dictionary, own: int, check_time: CheckTime, unit_bits: int
    ) -> None:
        self.dictionary, self._own, self._check_time = dictionary, own, check_time
        self._unit_bits = unit_bits  # by which the constants are shifted
        self.held = set(range(own)).difference(dictionary.basic, dictionary.nonbasic)
        self._forget()

    def _forget(self) -> None:
        self.seen_zero, self.sums = set[int](), dict[int, float]()
        self._observe()

    def _observe(self) -> None:
        dictionary = self.dictionary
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

    def copy(self) -> "MovingVertex":
        twin = copy.copy(self)
        twin.dictionary, twin.held = self.dictionary.copy(), set(self.held)
        twin.seen_zero, twin.sums = set(self.seen_zero), dict(self.sums)
        return twin

    def hold(self, variable: int) -> None:
        """It is zero at the current vertex."""
        dictionary = self.dictionary
        self.held.add(variable)
        if variable in dictionary.basic:
            row = dictionary.basic.index(variable)
            if movers := [column for column, _ in self._free_entries(row)]:
                dictionary.pivot(row, movers[0])
        self._forget()

    def _free_entries(self, row: int) -> list[tuple[int, Integer]]:
        entries = zip(self.dictionary.nonbasic, self.dictionary.row(row), strict=True)
        return [(k, entry) for k, (v, entry) in enumerate(entries) if entry and v not in self.held]

    def push(self, variable: int, up: bool) -> bool:
        """Down to zero, or up from it. If it cannot get there, its row says why."""
        dictionary, idle = self.dictionary, False
        while True:
            self._check_time(20)
            row = dictionary.basic.index(variable) if variable in dictionary.basic else None
            if (row is not None and self._values[row] > 0) == up:
                return True
            if row is None:
                column = dictionary.nonbasic.index(variable)
            elif helpful := [(k, abs(e)) for k, e in self._free_entries(row) if (e > 0) == up]:
                # A cycle consists of idle pivots, so only those need Bland's slower choice.
                column = min(helpful, key=lambda h: dictionary.nonbasic[h[0]] if idle else -h[1])[0]
            else:
                return False
            tied = first_to_vanish(self._values, dictionary.column(column))
            if not tied:  # a ray, along which every regret grows
                self.sums.setdefault(variable, 0.0)
                return True
            leaving = row if row in tied else min(tied, key=dictionary.basic.__getitem__)
            assert leaving is not None
            idle = not self._values[leaving]
            self._check_time(dictionary.pivot_work)
            dictionary.pivot(leaving, column)
            self._observe()

    def deviation(self, variable: int, up: bool) -> dict[int, Integer]:
        """After a push that failed."""
        dictionary, sign = self.dictionary, -1 if up else 1
        row = dictionary.basic.index(variable)
        terms = [
            *zip(dictionary.nonbasic, dictionary.row(row), strict=True),
            (variable, -dictionary.determinant),
        ]
        weights = {v - self._own: sign * term for v, term in terms if term and v >= self._own}
        return dict(zip(weights, primitive(list(weights.values())), strict=True))
