"""Integer arrays that never overflow.

An array is int64 while its entries are below 2**62, and holds Python ints past that. NumPy's
int64 wraps silently, so all arithmetic on payoffs goes through these functions.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from nashsweep.errors import InputError
from nashsweep.exact.numbers import Integer, Terms, fraction
from nashsweep.limits import MAX_DIGITS, check_growth

IntArray: TypeAlias = NDArray[Any]
FloatArray: TypeAlias = NDArray[np.float64]

WORD_BITS = 62


def bits(array: IntArray) -> int:
    """The bit length of the largest magnitude."""
    if array.size <= 64:  # NumPy's reductions have a long start
        values = array.ravel().tolist() or [0]
        return int(max(max(values), -min(values))).bit_length()
    return max(int(array.max()), -int(array.min())).bit_length()


def narrow(array: IntArray) -> IntArray:
    """The same integers, as int64 if they fit."""
    return array.astype(np.int64 if bits(array) <= WORD_BITS else object, copy=False)


def integer_array(values: Iterable[Integer], shape: Sequence[int] = (-1,)) -> IntArray:
    plain = list(map(int, values))
    try:
        return narrow(np.array(plain, dtype=np.int64)).reshape(shape)
    except OverflowError:
        return np.array(plain, dtype=object).reshape(shape)


def _with_room(array: IntArray, needed_bits: int) -> IntArray:
    return array if needed_bits <= WORD_BITS else array.astype(object, copy=False)


def add(left: IntArray, right: IntArray) -> IntArray:
    return narrow(left + right)  # two values below 2**62 cannot wrap


def subtract(left: IntArray, right: IntArray) -> IntArray:
    return narrow(left - right)


def scale(array: IntArray, factor: int) -> IntArray:
    if factor == 1:
        return array
    return narrow(_with_room(array, bits(array) + factor.bit_length()) * factor)


def matmul(left: IntArray, right: IntArray) -> IntArray:
    needed = bits(left) + bits(right) + left.shape[-1].bit_length()
    return narrow(_with_room(left, needed) @ _with_room(right, needed))


def content(array: IntArray, also: int = 0) -> int:
    """The greatest common divisor of the entries and one more number; 0 if they are all zero."""
    common = gcd(also, *array.flat[:16].tolist())
    return common if common == 1 else gcd(common, *array.ravel().tolist())


def divide(array: IntArray, divisor: int) -> IntArray:
    """Divide by a non-zero number that divides every entry."""
    if divisor == 1:
        return array
    return narrow(_with_room(array, divisor.bit_length()) // divisor)


def double_differences(matrix: IntArray) -> IntArray:
    """M[i, j] − M[i, 0] − M[0, j] + M[0, 0]: what no shift of rows or columns changes."""
    centred = subtract(matrix, matrix[:1])
    return subtract(centred, centred[:, :1])


def to_flint_matrix(matrix: IntArray) -> fmpz_mat:
    rows, columns = matrix.shape
    return fmpz_mat(rows, columns, matrix.ravel().tolist())


def to_floats(array: IntArray, exponent: int) -> FloatArray:
    """array / 2**exponent, each entry correctly rounded unless it underflows."""
    if array.dtype != object:
        return np.ldexp(array.astype(np.float64), -exponent)
    return np.asarray(array / (1 << exponent), dtype=np.float64)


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
        denominators, common = {bottom for _, bottom in terms}, 1
        for bottom in denominators:
            common = lcm(common, bottom)
            if (digits := common.bit_length() * 0.301) > MAX_DIGITS:
                raise InputError(
                    f"the common denominator is past the limit of {MAX_DIGITS:,} digits"
                )
            check_growth(digits * max(len(terms), uses), "the payoffs' common denominator")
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
