"""The number that a float is read as, by the rule of `numerals/floats.py`, to 30 digits.

Wherever the rule is a close call, or the float is huge or tiny, the number is left to that file.
`precision` is the machine epsilon of the float as it was given, with 32 bits or 64.
"""

from fractions import Fraction
from math import nan, sqrt

import numpy as np

from nashsweep.kernels.compiling import inner, pasted
from nashsweep.kernels.doubles import ROUNDOFF, Double, exact_sum, times

EPSILON, LARGEST, _SMALLEST = 2.0**-52, 1e15, 1e-30
READING_ERROR = 32 * ROUNDOFF**2  # relative
_CLOSE = 1e-6  # a call, as a share of the distance that decides it

_MOST_POWER = 50
_EXACT_TENS = [Fraction(10) ** power for power in range(-_MOST_POWER, _MOST_POWER + 1)]
_TENS = np.array([(float(ten), float(ten - Fraction(float(ten)))) for ten in _EXACT_TENS])


@pasted
def ten_to(power: int) -> Double:
    return _TENS[_MOST_POWER + power, 0], _TENS[_MOST_POWER + power, 1]


@pasted
def bits_of(value: float) -> int:
    return np.float64(value).view(np.int64)  # type: ignore[return-value]


@pasted
def power_of_two(size: float) -> float:
    """The largest that is at most this."""
    return np.int64(bits_of(size) >> 52 << 52).view(np.float64)


@pasted
def decade(size: float) -> int:
    """The power of its first decimal digit."""
    power = ((bits_of(size) >> 52) - 1023) * 1233 >> 12  # log₁₀ 2 is about 1233/4096
    return power + (size >= ten_to(power + 1)[0])


@pasted
def denominator(size: float, room: float, most: float) -> float:
    """Of a fraction within that room, or 0 if none is at most `most`. room·most² must be below 1/3.

    Such a fraction is a convergent of the continued fraction by nearest integers.
    """
    rest, before, q = size - np.rint(size), 0.0, 1.0
    while abs(q) <= most:
        if abs(size * q - np.rint(size * q)) <= room * abs(q):
            return abs(q)
        quotient = np.rint(1 / rest)
        rest, before, q = 1 / rest - quotient, q, quotient * q + before
    return 0.0


@pasted
def _printed(size: float, half: float, sure_digits: int) -> tuple[int, int, int]:
    """The shortest decimal within `half`: its digits or else 0, its last power, and how many
    digits it has past those that every float keeps.
    """
    power = decade(size) + 1 - sure_digits
    high, low = times((size, 0.0), ten_to(-power))
    digits, half = int(np.rint(high)), half * ten_to(-power)[0]
    rest = (high - digits) + low
    for extra in range(4):
        step = np.rint(rest)
        digits, rest = digits + int(step), rest - step
        if abs(rest) < half * (1 + _CLOSE):
            is_sure = abs(rest) < min(half, 0.5) * (1 - _CLOSE)
            return digits * is_sure, power - extra, extra
        digits, rest, half = 10 * digits, 10 * rest, 10 * half
    return 0, 0, 0


@pasted
def _fraction(size: float, spacing: float, chance: float) -> Double:
    """The small fraction that rounds to it, or else 0. NaN if that is a close call."""
    most = max(sqrt(chance / spacing), 1.0)
    q = denominator(size, 4 * spacing, min(most * (1 + _CLOSE), 1000.0))
    if not q:
        return 0.0, 0.0
    top = np.rint(size * q)
    high, low = times((top / q, 0.0), (q, 0.0))
    low = ((top - high) - low) / q
    off = abs((top / q - size) + low) / (spacing / 2)
    if off > 1 + _CLOSE:
        return 0.0, 0.0
    is_sure = off < 1 - _CLOSE and q <= max(most * (1 - _CLOSE), 1.0)
    return top / q if is_sure else nan, low


@inner
def read(value: float, precision: float) -> tuple[float, float, bool]:
    """The number's high part, or NaN if it is left open; its low part; and if it is rounded."""
    size, sign, is_wide = abs(value), -1.0 if value < 0 else 1.0, precision == EPSILON
    if not _SMALLEST < size < LARGEST:
        return nan if value else 0.0, 0.0, False
    spacing, is_power = power_of_two(size) * precision, size == power_of_two(size)
    # Below a power of two, floats lie twice as close.
    digits, power, extra = _printed(size, spacing / (4 if is_power else 2), 15 if is_wide else 6)
    high, low = times((float(digits), float(digits - int(float(digits)))), ten_to(power))
    high, low = exact_sum(sign * high, sign * low)
    if digits and not extra and (digits % 1000 if is_wide else digits % 10) == 0:
        return high, low, False
    if is_power or not (digits or extra):
        return nan, 0.0, False
    fraction = _fraction(size, spacing, 2.0**-20 if is_wide else 2.0**-14)
    if fraction[0] != 0:
        return sign * fraction[0], sign * fraction[1], False
    if bits_of(size) & (2**21 - 1 if is_wide else 2**43 - 1) == 0:  # a short binary fraction
        return value if size * size > 2 * precision else nan, 0.0, False
    return high if digits else nan, low, True
