"""A matrix of exact payoffs, which remembers which of them were rounded floats."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import lcm, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nashsweep.errors import InputError
from nashsweep.exact.arrays import (
    WORD_BITS,
    FloatArray,
    IntArray,
    add,
    bits,
    content,
    divide,
    integer_array,
    matmul,
    narrow,
    scale,
)
from nashsweep.exact.numbers import fraction
from nashsweep.numerals.limits import MAX_DIGITS, check_growth
from nashsweep.numerals.text import Terms
from nashsweep.timing import CheckTime


@dataclass(frozen=True, eq=False)
class RationalMatrix:
    """Integer numerators over their least common denominator."""

    numerators: IntArray
    denominator: int = 1
    # For each entry the precision of its float if that looks rounded, or 0. None if all are 0.
    roundoff: NDArray[Any] | None = None

    def __post_init__(self) -> None:
        self.numerators.flags.writeable = False

    @classmethod
    def reduced(
        cls, numerators: IntArray, denominator: int, roundoff: NDArray[Any] | None = None
    ) -> "RationalMatrix":
        common = content(numerators, denominator) if denominator > 1 else 1
        rounded = roundoff if roundoff is not None and roundoff.any() else None
        return cls(narrow(divide(numerators, common)), denominator // common, rounded)

    @classmethod
    def of(
        cls,
        terms: Sequence[Terms],
        shape: Sequence[int],
        roundoff: NDArray[Any] | None = None,
        uses: int = 0,
    ) -> "RationalMatrix":
        """`uses` is the number of entries that will be picked from these, if that is more."""
        denominators = {bottom for _, bottom in terms}
        common = _common_denominator(denominators, max(len(terms), uses))
        factors = {bottom: common // bottom for bottom in denominators}
        numerators = integer_array([top * factors[bottom] for top, bottom in terms], shape)
        return cls.reduced(
            numerators, common, None if roundoff is None else roundoff.reshape(shape)
        )

    @property
    def precision(self) -> float:
        """Of the coarsest rounded float; 0 if there is none."""
        return 0.0 if self.roundoff is None else float(self.roundoff.max())

    def _rearranged(self, move: Callable[[NDArray[Any]], NDArray[Any]]) -> "RationalMatrix":
        roundoff = None if self.roundoff is None else move(self.roundoff)
        return RationalMatrix(move(self.numerators), self.denominator, roundoff)

    def select(self, index: Any) -> "RationalMatrix":
        part = self._rearranged(lambda array: array[index])
        return RationalMatrix.reduced(part.numerators, part.denominator, part.roundoff)

    def extends(self, other: "RationalMatrix") -> bool:
        """Whether the other is surely its top left corner."""
        m, n = other.shape
        return type(other) is RationalMatrix and self.select(np.s_[:m, :n]) == other

    def reshaped(self, *shape: int) -> "RationalMatrix":
        return self._rearranged(lambda array: array.reshape(shape))

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.numerators.shape
        return rows, columns

    def transposed(self) -> "RationalMatrix":
        return self._rearranged(np.transpose)

    def to_fractions(self) -> NDArray[np.object_]:
        entries = [fraction(value, self.denominator) for value in self.numerators.ravel().tolist()]
        array = np.array(entries, dtype=object).reshape(self.shape)
        array.flags.writeable = False
        return array

    @cached_property
    def floats(self) -> FloatArray:
        """Nearly the nearest floats. Entries past their range come out as ±2**1000."""
        if self.numerators.dtype != object and self.denominator.bit_length() <= WORD_BITS:
            return np.asarray(self.numerators / self.denominator, dtype=np.float64)
        numerators, most = self.numerators.astype(object), self.denominator << 1000
        if bits(numerators) >= most.bit_length():
            numerators = np.clip(numerators, -most, most)
        return np.asarray(numerators / self.denominator, dtype=np.float64)

    def times(self, factor: Fraction) -> "RationalMatrix":
        numerators = scale(self.numerators, factor.numerator)
        return RationalMatrix.reduced(numerators, self.denominator * factor.denominator)

    def __neg__(self) -> "RationalMatrix":
        return replace(self, numerators=-self.numerators)

    def __add__(self, other: "RationalMatrix") -> "RationalMatrix":
        common = lcm(self.denominator, other.denominator)
        left = scale(self.numerators, common // self.denominator)
        right = scale(other.numerators, common // other.denominator)
        return RationalMatrix.reduced(add(left, right), common)

    def __sub__(self, other: "RationalMatrix") -> "RationalMatrix":
        return self + -other

    def __matmul__(self, other: "RationalMatrix") -> "RationalMatrix":
        product = matmul(self.numerators, other.numerators)
        return RationalMatrix.reduced(product, self.denominator * other.denominator)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, RationalMatrix)
            and self.denominator == other.denominator
            and np.array_equal(self.numerators, other.numerators)
        )

    def __hash__(self) -> int:
        return hash((self.shape, self.denominator, *self.numerators[0].tolist()))


Part = tuple[IntArray, RationalMatrix]  # places in a flattened matrix, and the entries there


def joined(parts: Sequence[Part], shape: Sequence[int], check_time: CheckTime) -> RationalMatrix:
    """Each part is in lowest terms, and so then is the whole."""
    common = _common_denominator({part.denominator for _, part in parts}, prod(shape))
    pieces, roundoff = [], np.zeros(prod(shape), np.float32)
    for places, part in parts:
        check_time(0)
        pieces.append(scale(part.numerators, common // part.denominator))
        roundoff[places] = 0 if part.roundoff is None else part.roundoff
    numerators = np.empty(prod(shape), np.result_type(*{piece.dtype for piece in pieces}))
    for (places, _), piece in zip(parts, pieces, strict=True):
        numerators[places] = piece
    rounded = roundoff.reshape(shape) if roundoff.any() else None
    return RationalMatrix(numerators.reshape(shape), common, rounded)


def _common_denominator(denominators: Iterable[int], entries: int) -> int:
    common = 1
    for bottom in denominators:
        common = lcm(common, bottom)
        if (digits := common.bit_length() * 0.301) > MAX_DIGITS:
            raise InputError(f"the common denominator is past the limit of {MAX_DIGITS:,} digits")
        check_growth(digits * entries, "the payoffs' common denominator")
    return common
