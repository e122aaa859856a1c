"""Payoffs with a parameter in them, on their way through the readers. No engine ever gets these."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray
from nashsweep.numerals.formula import Formula, Value
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.rounded import marked_entries, precision_of


class FormulaMatrix(RationalMatrix):
    """Its `numerators` are the entries themselves: Fractions and Formulas."""

    def _rearranged(self, move: Callable[[NDArray[Any]], NDArray[Any]]) -> RationalMatrix:
        return FormulaMatrix(move(self.numerators))

    def select(self, index: Any) -> RationalMatrix:
        return self._rearranged(lambda array: array[index])

    def to_fractions(self) -> NDArray[np.object_]:
        return self.numerators

    @cached_property
    def floats(self) -> FloatArray:
        return np.full(self.shape, np.nan)

    def times(self, factor: Fraction) -> RationalMatrix:
        return FormulaMatrix(self.numerators * np.array(factor))

    def __add__(self, other: RationalMatrix) -> RationalMatrix:
        return FormulaMatrix(self.numerators + other.to_fractions())

    __radd__ = __add__


def with_entries(
    numbers: RationalMatrix, entries: Mapping[int, Value], uses: int = 0
) -> RationalMatrix:
    """With other entries at some places of the flattened matrix. `uses` is as in `of`."""
    if not entries:
        return numbers
    shape, values = numbers.numerators.shape, marked_entries(numbers.reshaped(1, -1))[0]
    for place, entry in entries.items():
        values[place] = entry
    if any(isinstance(value, Formula) for value in entries.values()):
        return FormulaMatrix(np.array(values, dtype=object).reshape(shape))
    roundoff = np.array(list(map(precision_of, values)), np.float32)
    return RationalMatrix.of([v.as_integer_ratio() for v in values], shape, roundoff, uses)
