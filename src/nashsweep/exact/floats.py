"""The number that a float was meant to be.

In order of preference: a short decimal, a fraction with a small denominator, a short binary
fraction. Any other float is a rounded result, and is read as the shortest decimal that prints it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, RationalMatrix
from nashsweep.exact.numbers import Terms

MAX_DENOMINATOR = 1000
# By bytes in the float: the digits of a short decimal, the bits of a short binary fraction, and
# about how often a random float may pass for a fraction.
_RULES = {8: (12, 32, 2.0**-20), 4: (5, 10, 2.0**-14), 2: (2, 4, 2.0**-6)}


def float_matrix(values: NDArray[Any], exact: bool) -> RationalMatrix:
    """From finite floats of at most 64 bits. With `exact`, each is its own binary value."""
    wide = values.astype(np.float64)
    if (
        np.abs(wide).max() < 2.0**53
        and (wide == np.rint(wide)).all()
        and (exact or values.itemsize == 8)
    ):
        return RationalMatrix(wide.astype(np.int64))
    distinct, places = np.unique(values.ravel(), return_inverse=True)
    terms, roundoff = float_terms(distinct, exact)
    table = RationalMatrix.of(terms, (-1,), roundoff, uses=values.size)
    return table.select(places.reshape(values.shape))


def float_terms(values: NDArray[Any], exact: bool) -> tuple[list[Terms], float]:
    """The numbers, and the floats' relative precision if any of them looks rounded."""
    wide = values.astype(np.float64)
    if exact:
        return [value.as_integer_ratio() for value in wide.tolist()], 0.0
    digits, binary_bits, chance = _RULES[values.itemsize]
    texts = map(repr, wide.tolist()) if values.itemsize == 8 else map(str, values)
    terms, long = [], []
    for text in texts:
        mantissa, _, exponent = text.partition("e")
        whole, _, decimals = mantissa.partition(".")
        figures, power = whole + decimals, int(exponent or 0) - len(decimals)
        terms.append((int(figures), 10**-power) if power < 0 else (int(figures) * 10**power, 1))
        long.append(len(figures.strip("-0")) > digits)
    denominators = _small_denominators(values, wide, chance)
    fraction = np.array(long) & (denominators > 0)
    scaled = np.ldexp(np.frexp(wide)[0], binary_bits)
    binary = np.array(long) & ~fraction & (scaled == np.rint(scaled))
    for index in np.flatnonzero(fraction).tolist():
        terms[index] = round(wide[index] * denominators[index]), int(denominators[index])
    for index in np.flatnonzero(binary).tolist():
        terms[index] = float(wide[index]).as_integer_ratio()
    rounded = (np.array(long) & ~fraction & ~binary).any()
    return terms, float(np.finfo(values.dtype).eps) if rounded else 0.0


def _small_denominators(values: NDArray[Any], wide: FloatArray, chance: float) -> FloatArray:
    """For each float a small q such that it is the float nearest some p/q, or else 0."""
    found = np.zeros(len(wide))
    with np.errstate(all="ignore"):
        most = np.clip(
            np.sqrt(chance / np.spacing(np.abs(values)).astype(float)), 1, MAX_DENOMINATOR
        )
        live = np.flatnonzero(np.abs(wide) < 2.0**53)
        rest, before, q = np.abs(wide[live]) % 1, np.zeros(len(live)), np.ones(len(live))
        while len(live):  # along the convergents of the continued fraction
            hit = (np.rint(wide[live] * q) / q).astype(values.dtype) == values[live]
            found[live[hit]] = q[hit]
            quotient = np.floor(1 / rest)
            rest, before, q = 1 / rest - quotient, q, quotient * q + before
            going = ~hit & (q <= most[live])
            live, rest, before, q = live[going], rest[going], before[going], q[going]
    return found
