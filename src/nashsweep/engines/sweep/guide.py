"""The floating-point guide: it suggests intervals without equilibria, and bases elsewhere.

Let φ(λ) be the value of the row player's program and χ(ξ) that of the column player's. The
margin φ(λ) + χ(ξ) + λξ is concave in each variable, and its maximum over ξ is zero just where λ
belongs to an equilibrium. So the two sweeps take turns: each moves on while the margin stays
positive, and every move of λ is an exclusion. Neither needs more than its current basis.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from flint import fmpq, fmpz

from nashsweep.engines.parametric.bounds import FloatGame
from nashsweep.engines.parametric.claims import Exclusion, Witness
from nashsweep.engines.parametric.dual import Lost
from nashsweep.engines.parametric.floating import FloatDictionary, rounded_witness
from nashsweep.exact.maximin import Basis
from nashsweep.kernels import dual
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

_TRIES = 4  # exclusions within one segment, before exact work is the cheaper way on
_RESTARTS = 3
_WIDE = 2e-6

T = TypeVar("T")


def witness(program: FloatDictionary, unit_bits: int) -> Witness:
    return rounded_witness(program.strategy(), program.point, unit_bits)


class FloatGuide:
    def __init__(self, game: FloatGame, check_time: CheckTime) -> None:
        self._game, self._check_time = game, check_time
        self._b = np.append(self._game.b, np.zeros(len(game.c)))  # for every variable
        self._rows: FloatDictionary | None = None
        self._columns: FloatDictionary | None = None
        self._high: Witness | None = None  # of the last exclusion
        self._strict: Basis | None = None  # offered just once, as that leaves a sliver each time
        self._failures = self._tries = 0
        self._xi_before = np.zeros(1)

    def exclusion(self, position: fmpq, end: fmpq) -> Exclusion | None:
        return self._attempt(lambda: self._exclude(position, self._game.parameter(end)))

    def basis(self, position: fmpq) -> Basis | None:
        return self._attempt(lambda: self._basis(self._game.parameter(position)))

    def strict_until(self, position: fmpq, end: fmpq) -> fmpq | None:
        rows = self._rows
        if not rows or not rows.is_strict() or rows.basis() == self._strict:
            return None
        self._strict = rows.basis()
        reach = rows.point[0] + dual.room_ahead(rows.state)[0] * (1 - dual.INSIDE)
        return min(_exact(float(reach), self._game), end)

    def root(self) -> fmpq | None:
        """A λ near one that belongs to an equilibrium."""
        return self._attempt(self._bisect)

    def _basis(self, position: float) -> Basis:
        rows = self._rows_at(position)
        rows.set_rough(False)
        rows.margin, self._high = 0.0, None
        return rows.basis()

    def _choose_precision(self, rows: FloatDictionary) -> None:
        """Far from every equilibrium the margin is wide, and rough witnesses will do."""
        # Coming back from them costs thousands of pivots, which only a very wide margin promises.
        very_wide = max(10 * _WIDE, 0.08 / np.sqrt(self._game.A.size))
        wide = rows.margin > (_WIDE if rows.rough else very_wide)
        rows.set_rough(wide and self._may_be_rough())

    def _may_be_rough(self) -> bool:
        return not self._failures and self._game.A.size > TUNING.large_cells

    def _bisect(self) -> fmpq:
        b = self._game.b[:, 0]
        low, high = float(b.min()), float(b.max())
        for _ in range(45):
            middle = (low + high) / 2
            above = self._rows_at(middle).strategy() @ b > middle
            low, high = (middle, high) if above else (low, middle)
        return _exact(middle, self._game)

    def _attempt(self, work: Callable[[], T]) -> T | None:
        if self._failures > _RESTARTS:
            return None
        try:
            with np.errstate(all="ignore"):
                return work()
        except Lost:
            self._rows = self._columns = self._high = None
            self._failures += 1
            return None

    def _rows_at(self, position: float, rough: bool = False) -> FloatDictionary:
        if self._rows is None:
            game = self._game
            self._rows = FloatDictionary(game.A, game.c, [position], self._check_time, rough)
        elif position != self._rows.point[0]:
            if self._columns and position < self._rows.point[0] - dual.NEAR:
                # An exclusion was refused. Its ξ may lie past all margins, and never climbs back.
                self._columns.move(self._xi_before)
                self._rows.margin = 0.0  # so that the next try has all the digits
            self._rows.move(np.array([position]))
        return self._rows

    def _exclude(self, position: fmpq, end: float) -> Exclusion | None:
        game = self._game
        start = game.parameter(position)
        rows = self._rows_at(start, self._may_be_rough())
        if self._columns:
            self._choose_precision(rows)
        room = _room_to_the_right(rows)
        if dual.crosses(rows.state, self._b, min(room, end - start)) or self._tries >= _TRIES:
            self._tries = 0
            return None
        low = self._high
        if low is None or low.point[0] != position:
            low = witness(rows, game.b_bits)._replace(point=(_short_below(position, start, game),))
        if self._columns is None:
            self._columns = FloatDictionary(
                game.B.T, game.b, [-rows.slopes[0]], self._check_time, rows.rough
            )
        columns = self._columns
        columns.set_rough(rows.rough)
        self._xi_before = columns.point.copy()
        if not columns.climb(start, rows.value, np.inf, self._b[:0]):
            return None
        columns.refresh()
        opponent = witness(columns, game.c_bits)
        before = rows.basis()
        rows.climb(columns.point[0], columns.value, end + dual.NEAR, self._b)
        rows.refresh()
        self._tries = self._tries + 1 if rows.basis() == before else 0
        self._high = witness(rows, game.b_bits)
        return Exclusion((low, self._high), opponent)


def _room_to_the_right(program: FloatDictionary) -> float:
    """At a breakpoint the basis that matters is the one to its right."""
    for _ in range(sum(program.state.table.shape)):
        room, row = dual.room_ahead(program.state)
        if room > dual.NEAR:
            break
        if (outcome := dual.pivot_out(program.state, row, 1.0, False)) == dual.FULL:
            program.update()
        elif outcome == dual.LOST:
            raise Lost
    return room


def _exact(rounded: float, game: FloatGame) -> fmpq:
    return fmpq(*rounded.as_integer_ratio()) * (fmpz(1) << game.b_bits)


def _short_below(position: fmpq, rounded: float, game: FloatGame) -> fmpq:
    """A number with few digits that is at most `position`, and all but equal to it."""
    near = _exact(rounded, game)
    return near if near <= position else near - _exact(2.0**-52, game)
