"""How far each payoff may move: by a tolerance that the user gave, or else by rounding error."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.numbers import fraction
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.noise import rounding_errors


def largest(*matrices: RationalMatrix) -> Fraction:
    return max(fraction(int(np.abs(M.numerators).max()), M.denominator) for M in matrices)


def distance(game: Bimatrix, other: Bimatrix) -> Fraction:
    """The most that any payoff differs."""
    return largest(game.A - other.A, game.B - other.B)


def has_rounded_floats(game: Bimatrix) -> bool:
    return game.A.roundoff is not None or game.B.roundoff is not None


class Leeway:
    def __init__(self, game: Bimatrix, tolerance: Fraction | None) -> None:
        self.game, self._tolerance = game, tolerance

    @cached_property
    def _errors(self) -> tuple[FloatArray, FloatArray]:
        return rounding_errors(self.game.A), rounding_errors(self.game.B)

    def in_units_of(self, unit: Fraction) -> tuple[FloatArray, FloatArray]:
        """Roughly, for A and for B, as arrays that broadcast to the game's shape."""
        if self._tolerance is not None:
            room = np.full((1, 1), moderate_float(self._tolerance / unit))
            return room, room
        factor = moderate_float(1 / unit)
        return self._errors[0] * factor, self._errors[1] * factor

    def allows(self, other: Bimatrix) -> bool:
        if self._tolerance is not None:
            return distance(self.game, other) <= self._tolerance
        return all(map(_is_within, other, self.game, self._errors))


def _is_within(other: RationalMatrix, matrix: RationalMatrix, errors: FloatArray) -> bool:
    move = other - matrix
    return bool(
        (np.abs(move.floats) <= errors).all() if errors.any() else not move.numerators.any()
    )


def moderate_float(value: Fraction) -> float:
    return max(float(min(value, Fraction(2**900))), 2.0**-1000)
