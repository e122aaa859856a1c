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

from nashsweep.engines.parametric.claims import Exclusion, Witness
from nashsweep.engines.parametric.floating import FloatDictionary, FloatGame, Lost, rounded_witness
from nashsweep.exact.maximin import Basis
from nashsweep.exact.simplex import Pulse
from nashsweep.structure.rank import FactoredGame

_KEEP = 1 / 64  # the share of its best margin that a move keeps, against rounding
_INSIDE = 1 / 4096  # how far into a segment to stop, so that its basis is surely right there
_NEAR = 1e-12
_TRIES = 4  # exclusions within one segment, before exact work is the cheaper way on
_RESTARTS = 3

T = TypeVar("T")


def witness(program: FloatDictionary, unit_bits: int) -> Witness:
    return rounded_witness(program.strategy(), program.point, unit_bits)


class FloatGuide:
    def __init__(self, game: FactoredGame, pulse: Pulse) -> None:
        self._game, self._pulse = FloatGame(game), pulse
        self._b = np.append(self._game.b, np.zeros(len(game.c)))  # for every variable
        self._rows: FloatDictionary | None = None
        self._columns: FloatDictionary | None = None
        self._failures = self._tries = 0

    def exclusion(self, position: fmpq, end: fmpq) -> Exclusion | None:
        return self._attempt(lambda: self._exclude(position, self._game.parameter(end)))

    def basis(self, position: fmpq) -> Basis | None:
        return self._attempt(lambda: self._rows_at(self._game.parameter(position)).basis())

    def root(self) -> fmpq | None:
        """A λ near one that belongs to an equilibrium."""
        return self._attempt(self._bisect)

    def _bisect(self) -> fmpq:
        b = self._game.b[:, 0]
        low, high = float(b.min()), float(b.max())
        for _ in range(45):
            middle = (low + high) / 2
            above = self._rows_at(middle).strategy() @ b > middle
            low, high = (middle, high) if above else (low, middle)
        return fmpq(*middle.as_integer_ratio()) * (fmpz(1) << self._game.b_bits)

    def _attempt(self, work: Callable[[], T]) -> T | None:
        if self._failures > _RESTARTS:
            return None
        try:
            with np.errstate(all="ignore"):
                return work()
        except Lost:
            self._rows = self._columns = None
            self._failures += 1
            return None

    def _rows_at(self, position: float) -> FloatDictionary:
        if self._rows is None:
            self._rows = FloatDictionary(self._game.A, self._game.c, [position], self._pulse)
        elif position != self._rows.point[0]:
            self._rows.shift(position - self._rows.point[0])
            self._rows.optimize()
        return self._rows

    def _exclude(self, position: fmpq, end: float) -> Exclusion | None:
        game = self._game
        start = game.parameter(position)
        rows = self._rows_at(start)
        rows.refresh()
        # At a breakpoint the basis that matters is the one to its right.
        for _ in range(len(self._b)):
            room, row = rows.room()
            if room > _NEAR:
                break
            rows.pivot_out(row)
        if self._crosses(rows, min(room, end - start)) or self._tries >= _TRIES:
            self._tries = 0
            return None
        low = witness(rows, game.b_bits)._replace(point=(_short_below(position, start, game),))
        if self._columns is None:
            self._columns = FloatDictionary(game.B.T, game.b, [-rows.slope], self._pulse)
        columns = self._columns
        if not _climb(columns, start, rows.value, np.inf, lambda room: False):
            return None
        columns.refresh()
        opponent = witness(columns, game.c_bits)
        before = rows.basis()
        stop = end + _NEAR
        _climb(rows, columns.point[0], columns.value, stop, lambda room: self._crosses(rows, room))
        rows.refresh()
        self._tries = self._tries + 1 if rows.basis() == before else 0
        return Exclusion((low, witness(rows, game.b_bits)), opponent)

    def _crosses(self, rows: FloatDictionary, room: float) -> bool:
        """Whether bᵀx(λ) − λ seems to reach zero on the segment ahead."""
        here, rate = (rows.constants[:, :-1] @ self._b[rows.basic]).tolist()
        here -= rows.point[0]
        there = here + room * (rate - 1)
        return bool(min(here, there) <= _NEAR and max(here, there) >= -_NEAR)


def _short_below(position: fmpq, rounded: float, game: FloatGame) -> fmpq:
    """A number with few digits that is at most `position`, and all but equal to it."""
    unit = fmpz(1) << game.b_bits
    near = fmpq(*rounded.as_integer_ratio()) * unit
    return near if near <= position else near - fmpq(unit, 2**52)


def _climb(
    program: FloatDictionary,
    other_point: float,
    other_value: float,
    stop: float,
    halt: Callable[[float], bool],
) -> bool:
    """Move one sweep on while the margin lasts. Returns whether it ends positive."""
    best = 0.0
    for count in range(200 * (len(program.basic) + len(program.nonbasic))):
        point = float(program.point[0])
        margin = program.value + other_value + point * other_point
        rate = program.slope + other_point
        best = max(best, margin)
        room, row = program.room()
        left = stop - point
        if rate < 0:
            left = min(left, max(margin - _KEEP * best, 0) / -rate)
        if count and halt(min(room, stop - point)):
            program.shift(min(room * _INSIDE, left))
            return True
        if left <= room or room > 1e6:
            # Past its last breakpoint a sweep could go on for ever; one more unit is plenty.
            step = left if left <= 1e6 else 1.0
            program.shift(step)
            return margin + rate * step > 0
        program.shift(room)
        program.pivot_out(row)
    return best > 0
