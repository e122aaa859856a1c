"""The number that a float was meant to be.

In order of preference: a short decimal, a fraction with a small denominator, a short binary
fraction. Any other float is a rounded result, and is read as the shortest decimal that prints it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import Terms

MAX_DENOMINATOR = 1000
# By bytes in the float: the digits of a short decimal, the bits of a short binary fraction, and
# about how often a random float may pass for a fraction.
_RULES = {8: (12, 32, 2.0**-20), 4: (5, 10, 2.0**-14), 2: (2, 4, 2.0**-6)}


def float_matrix(values: NDArray[Any], exact: bool) -> RationalMatrix:
    """From finite floats of at most 64 bits. With `exact`, each is its own binary value."""
    wide = values.astype(np.float64)
    whole = np.abs(wide).max() < 2.0**53 and (wide == np.rint(wide)).all()
    if whole and (exact or values.itemsize == 8):
        return RationalMatrix(wide.astype(np.int64))
    distinct, places = np.unique(values.ravel(), return_inverse=True)
    terms, roundoff = float_terms(distinct, exact)
    table = RationalMatrix.of(terms, (-1,), roundoff, uses=values.size)
    return table.select(places.reshape(values.shape))


def float_terms(values: NDArray[Any], exact: bool) -> tuple[list[Terms], NDArray[np.float32]]:
    """The numbers, and for each its float's relative precision if it may be rounded, or else 0."""
    wide = values.astype(np.float64)
    if exact:
        return list(map(float.as_integer_ratio, wide.tolist())), np.zeros(len(wide), np.float32)
    digits, _, chance = _RULES[values.itemsize]
    texts = map(repr, wide.tolist()) if values.itemsize == 8 else map(str, values)
    terms, long = [], []
    for text in texts:
        mantissa, _, exponent = text.partition("e")
        whole, _, decimals = mantissa.partition(".")
        figures, power = whole + decimals, int(exponent or 0) - len(decimals)
        terms.append((int(figures), 10**-power) if power < 0 else (int(figures) * 10**power, 1))
        long.append(len(figures.strip("-0")) > digits)
    denominators = small_denominators(
        wide,
        _most_denominators(values, chance),
        lambda guess, places: guess.astype(values.dtype) == values[places],
    )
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
