"""The number that a float was meant to be.

In order of preference: a short decimal, a fraction with a small denominator, a short binary
fraction. Any other float is a rounded result, and is read as the shortest decimal that prints it.
`kernels/reading.py` follows the same rule.
"""

from collections.abc import Callable, Iterable
from math import log10
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.numerals.limits import MAX_GROWTH_DIGITS
from nashsweep.numerals.matrix import Part, RationalMatrix, joined
from nashsweep.numerals.printing import printed_digits
from nashsweep.numerals.text import Terms
from nashsweep.timing import CheckTime, no_limit

MAX_DENOMINATOR = 1000
# By bytes in the float: the digits of a short decimal, the bits of a short binary fraction, and
# about how often a random float may pass for a fraction.
_RULES = {8: (12, 32, 2.0**-20), 4: (5, 10, 2.0**-14), 2: (2, 4, 2.0**-6)}
PRECISIONS: dict[Any, float] = {np.dtype("f8"): 2.0**-52, np.dtype("f4"): 2.0**-23}
_MOST_PLACES = 17 + 324  # after the decimal point
_CHUNK = 2**15  # floats between two looks at the clock
_FEW = 200  # no more are printed sooner one by one


def float_matrix(values: NDArray[Any], exact: bool) -> RationalMatrix:
    """From finite floats of at most 64 bits. With `exact`, each is its own binary value."""
    whole = (exact or values.itemsize == 8) and (values == np.rint(values)).all()
    if whole and float(np.abs(values).max()) < 2.0**53:
        return RationalMatrix(values.astype(np.int64))
    matrix = FloatMatrix(values.astype(values.dtype.newbyteorder("=")), exact)
    if _MOST_PLACES * values.size > MAX_GROWTH_DIGITS:
        finest = float(np.abs(values).min(where=values != 0, initial=1))
        if (17 - log10(finest)) * values.size > MAX_GROWTH_DIGITS:
            matrix.convert(no_limit)  # which refuses it now, if at all
    return matrix


class FloatMatrix(RationalMatrix):
    """Floats whose exact numbers are worked out when first needed, which for most may be never.

    Each number rounds to its float. So floats compare as their numbers do, and differ from them by
    at most half a unit in the last place.
    """

    def __init__(self, values: NDArray[Any], exact: bool) -> None:
        self.values, self.exact = values, exact
        self._converted: RationalMatrix | None = None
        self._negative: FloatMatrix | None = None  # a zero-sum game is converted once

    def convert(self, check_time: CheckTime) -> RationalMatrix:
        """It counts no work, since only the first call has any."""
        if self._converted is None and self._negative:
            self._converted = -self._negative.convert(check_time)
        if self._converted is None:
            self._converted = _converted(self.values, self.exact, check_time)
        return self._converted

    @property
    def numerators(self) -> IntArray:
        return self.convert(no_limit).numerators

    @property
    def denominator(self) -> int:
        return self.convert(no_limit).denominator

    @property
    def roundoff(self) -> NDArray[Any] | None:
        return self.convert(no_limit).roundoff

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.values.shape
        return rows, columns

    def _rearranged(self, move: Callable[[NDArray[Any]], NDArray[Any]]) -> RationalMatrix:
        """`select` converts the part alone."""
        moved = FloatMatrix(move(self.values), self.exact)
        moved._converted = self._converted and self._converted._rearranged(move)  # noqa: SLF001
        return moved

    def extends(self, other: RationalMatrix) -> bool:
        m, n = other.shape
        return (
            isinstance(other, FloatMatrix)
            and (self.values.dtype, self.exact) == (other.values.dtype, other.exact)
            and np.array_equal(self.values[:m, :n], other.values)
        )

    def __neg__(self) -> RationalMatrix:
        negated = FloatMatrix(-self.values, self.exact)
        negated._negative = self
        return negated


def convert_now(matrices: Iterable[RationalMatrix], check_time: CheckTime) -> None:
    """Before work that needs every number, so that a time limit holds."""
    for matrix in matrices:
        if isinstance(matrix, FloatMatrix):
            matrix.convert(check_time)


def wide_floats(
    A: RationalMatrix, B: RationalMatrix
) -> tuple[FloatArray, FloatArray, float] | None:
    """As `kernels/proved.py` takes them, with their precision. None if it cannot read them."""
    if not (isinstance(A, FloatMatrix) and isinstance(B, FloatMatrix)) or A.exact or B.exact:
        return None
    if (kind := A.values.dtype) != B.values.dtype or kind not in PRECISIONS:
        return None
    first, second = np.ascontiguousarray(A.values, float), np.ascontiguousarray(B.values, float)
    return first, second, PRECISIONS[kind]


def conversion_work(matrices: Iterable[RationalMatrix]) -> int:
    """Whether or not it is done already, since counted work must not depend on earlier calls."""
    return sum(matrix.values.size for matrix in matrices if isinstance(matrix, FloatMatrix))


def _converted(values: NDArray[Any], exact: bool, check_time: CheckTime) -> RationalMatrix:
    flat, parts = values.ravel(), list[Part]()
    for start in range(0, len(flat), _CHUNK):
        check_time(0)
        places = np.arange(start, min(start + _CHUNK, len(flat)))
        if values.itemsize == 8 and not exact and len(places) > _FEW:
            decimals, places = _decimals(flat[places], places)
            parts += decimals
        if len(places):
            distinct, repeats = np.unique(flat[places], return_inverse=True)
            terms, roundoff = float_terms(distinct, exact)
            table = RationalMatrix.of(terms, (-1,), roundoff, uses=len(flat))
            parts.append((places, table.select(repeats)))
    if len(parts) == 1:
        return parts[0][1].reshaped(*values.shape)
    return joined(parts, values.shape, check_time)


def _decimals(values: FloatArray, places: IntArray) -> tuple[list[Part], IntArray]:
    """Those that are surely read as they print, and the places of the others."""
    digits, powers, sure = printed_digits(values)
    long = digits % 10 ** (17 - _RULES[8][0]) != 0
    sure[long] &= (_denominators(values[long]) == 0) & ~is_short_binary(values[long])
    roundoff = np.where(long, np.finfo(np.float64).eps, 0).astype(np.float32)
    parts = []
    for power in np.flatnonzero(np.bincount(powers[sure])).tolist():
        alike = np.flatnonzero(sure & (powers == power))
        parts.append(
            (places[alike], RationalMatrix.reduced(digits[alike], 10**power, roundoff[alike]))
        )
    return parts, places[~sure]


def shortest_text(value: Any) -> str:
    """Of one of NumPy's floats. Unlike `str`, it ignores NumPy's options for printing."""
    return np.format_float_scientific(value, unique=True, trim="0")


def float_terms(values: NDArray[Any], exact: bool) -> tuple[list[Terms], NDArray[np.float32]]:
    """The numbers, and for each its float's relative precision if it may be rounded, or else 0."""
    wide = values.astype(np.float64)
    if exact:
        return list(map(float.as_integer_ratio, wide.tolist())), np.zeros(len(wide), np.float32)
    digits = _RULES[values.itemsize][0]
    texts = map(repr, wide.tolist()) if values.itemsize == 8 else map(shortest_text, values)
    terms, long = [], []
    for text in texts:
        mantissa, _, exponent = text.partition("e")
        whole, _, decimals = mantissa.partition(".")
        figures, power = whole + decimals, int(exponent or 0) - len(decimals)
        terms.append((int(figures), 10**-power) if power < 0 else (int(figures) * 10**power, 1))
        long.append(len(figures.strip("-0")) > digits)
    denominators = _denominators(values)
    fraction = np.array(long) & (denominators > 0)
    binary = np.array(long) & ~fraction & is_short_binary(values)
    for index in np.flatnonzero(fraction).tolist():
        terms[index] = round(wide[index] * denominators[index]), int(denominators[index])
    for index in np.flatnonzero(binary).tolist():
        terms[index] = float(wide[index]).as_integer_ratio()
    # What is left of a sum that should be 0, such as 2**-54, is a short binary fraction too.
    precision = np.finfo(values.dtype).eps
    residue = binary & (np.abs(wide) < np.sqrt(precision))
    rounded = (np.array(long) & ~fraction & ~binary) | residue
    return terms, np.where(rounded, precision, 0).astype(np.float32)


def _denominators(values: NDArray[Any]) -> FloatArray:
    """Of the small fraction that rounds to each, or else 0."""
    return small_denominators(
        values.astype(np.float64),
        _most_denominators(values, _RULES[values.itemsize][2]),
        lambda guess, places: guess.astype(values.dtype) == values[places],
    )


def is_short_binary(values: NDArray[Any]) -> NDArray[np.bool_]:
    scaled = np.ldexp(np.frexp(values.astype(np.float64))[0], _RULES[values.itemsize][1])
    return np.asarray(scaled == np.rint(scaled))


def unshortened(values: FloatArray) -> FloatArray:
    """The floats of small fractions again, where a program saved only 15 or 16 of their digits."""

    def saved_as(guess: FloatArray, places: IntArray) -> NDArray[np.bool_]:
        hits = np.abs(guess - values[places]) <= 1e-14 * np.abs(guess)
        for index in np.flatnonzero(hits & (guess != values[places])).tolist():
            prints = (float(f"{guess[index]:.{digits}g}") for digits in (15, 16))
            hits[index] = values[places[index]] in prints
        return np.asarray(hits)

    # A float with fewer digits stands for more numbers, so more would pass for a fraction.
    denominators = small_denominators(values, _most_denominators(values, 2.0**-24), saved_as)
    mended = denominators > 1
    result = values.copy()
    result[mended] = np.rint(values[mended] * denominators[mended]) / denominators[mended]
    return result


def _most_denominators(values: NDArray[Any], chance: float) -> FloatArray:
    with np.errstate(all="ignore"):
        most = np.sqrt(chance / np.spacing(np.abs(values)).astype(float))
    return np.asarray(np.clip(most, 1, MAX_DENOMINATOR))


def small_denominators(
    values: FloatArray, most: FloatArray, fits: Callable[[FloatArray, IntArray], NDArray[np.bool_]]
) -> FloatArray:
    """For each value the least q up to `most` for which some p/q fits, or else 0.

    `fits` gets the floats nearest some fractions, and the places of their values.
    """
    found = np.zeros(len(values))
    with np.errstate(all="ignore"):
        live = np.flatnonzero((np.abs(values) < 2.0**53) & (most >= 1))
        rest, before, q = np.abs(values[live]) % 1, np.zeros(len(live)), np.ones(len(live))
        while len(live):  # along the convergents of the continued fraction
            hit = fits(np.rint(values[live] * q) / q, live)
            found[live[hit]] = q[hit]
            quotient = np.floor(1 / rest)
            rest, before, q = 1 / rest - quotient, q, quotient * q + before
            going = ~hit & (q <= most[live])
            live, rest, before, q = live[going], rest[going], before[going], q[going]
    return found
