"""The digits that `repr` prints, for a whole array of 64-bit floats at once."""

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, IntArray

_POWERS = np.array([float(10**power) for power in range(23)])  # the ones that floats hold exactly
_DOUBT = 1e-9  # far more than the rounding of sums below 128


def printed_digits(values: FloatArray) -> tuple[IntArray, IntArray, NDArray[np.bool_]]:
    """Each value as 17 digits over a power of ten, and whether that is surely what it prints as.

    It is not sure of very large and small values, of powers of 2, nor of a near tie.
    """
    sizes = np.abs(values)
    sure = (sizes >= 1e-6) & (sizes < 1e15) & (np.frexp(sizes)[0] != 0.5)
    sizes = np.where(sure, sizes, 1.0)
    powers = np.minimum(16 - np.floor(np.log10(sizes)).astype(np.int64), 22)
    high, low = _exact_product(sizes, _POWERS[powers])
    sure &= (high > 1e16) & (high < 1e17)
    # The numbers that round to the float lie within this reach, which is from 0.55 to 11.2.
    reach = np.spacing(sizes) / 2 * _POWERS[powers]
    hundreds = high.astype(np.int64) // 100 * 100
    rest = (high.astype(np.int64) - hundreds) + low
    ending = np.zeros(len(values))
    for step in (1, 10, 100):  # only one multiple of 100 is in reach, however short it is
        nearest = np.rint(rest / step) * step
        distance = np.abs(nearest - rest)
        sure &= (np.abs(distance - reach) > _DOUBT) & (np.abs(distance - step / 2) > _DOUBT)
        ending = np.where(distance < reach, nearest, ending)
    digits = hundreds + ending.astype(np.int64)
    return np.where(values < 0, -digits, digits), powers, sure


def _exact_product(left: FloatArray, right: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The rounded product, and exactly what it lacks (Dekker)."""
    (a, b), (c, d), product = _halves(left), _halves(right), left * right
    return product, a * c - product + a * d + b * c + b * d


def _halves(values: FloatArray) -> tuple[FloatArray, FloatArray]:
    spread = values * (2.0**27 + 1)
    high = spread - (spread - values)
    return high, values - high
