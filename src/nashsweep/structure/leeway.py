"""How far each payoff may move: by a tolerance that the user gave, or else by rounding error."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.numbers import fraction
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.numerals.matrix import RationalMatrix

EPSILON = 2.0**-52


def largest(*matrices: RationalMatrix) -> Fraction:
    return max(fraction(int(np.abs(M.numerators).max()), M.denominator) for M in matrices)


def distance(game: Bimatrix, other: Bimatrix) -> Fraction:
    """The most that any payoff differs."""
    return largest(game.A - other.A, game.B - other.B)


def has_rounded_floats(game: Bimatrix) -> bool:
    return game.A.roundoff is not None or game.B.roundoff is not None


def relative_error(precision: float) -> float:
    """What a few operations in floats of this precision, and our own in 64 bits, can lose."""
    return 8 * precision + 56 * EPSILON


def sizes(values: FloatArray) -> FloatArray:
    """For each entry its own size, or the typical one if that is larger.

    Penalties lie at one end of the sizes, and what is left of sums that should be 0 at the other.
    Either may fill most cells. So each size counts once, and between the quartiles the one
    nearest 1 is taken.
    """
    distinct = np.unique(np.abs(values[values != 0]))
    if not (count := len(distinct)):
        return np.zeros(values.shape)
    typical = min(max(1.0, distinct[(count - 1) // 4]), distinct[(3 * count - 1) // 4])
    return np.maximum(np.abs(values), typical)


def rounding_errors(matrix: RationalMatrix) -> FloatArray:
    """For each entry; all 0 in a matrix without rounded floats."""
    if matrix.roundoff is None:
        return np.zeros(matrix.shape)
    return relative_error(matrix.precision) * sizes(matrix.floats)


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
        moves = other.A - self.game.A, other.B - self.game.B
        return all(
            (np.abs(move.floats) <= errors).all() if errors.any() else not move.numerators.any()
            for move, errors in zip(moves, self._errors, strict=True)
        )


def moderate_float(value: Fraction) -> float:
    return max(float(min(value, Fraction(2**900))), 2.0**-1000)
