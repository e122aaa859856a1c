"""Exact numbers of any length, to and from text.

Text goes through FLINT, because Python refuses to convert integers past 4,300 digits and the
limit belongs to the caller.
"""

import re
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq, fmpz

from nashsweep.exact.numbers import LONG_BITS, Integer
from nashsweep.numerals.limits import MAX_DIGITS, MAX_EXPONENT

Terms: TypeAlias = tuple[int, int]  # a numerator and a positive denominator, maybe not reduced

_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]*)?")
_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞)", re.IGNORECASE)


def excerpt(text: str, width: int = 30) -> str:
    """Quote user text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= width else text[:width] + "…")


def parse_terms(text: str) -> Terms:
    """Read an integer, a decimal or a quotient literally. Raises ValueError with the cause."""
    if len(text) < 100 and _PLAIN.fullmatch(text):
        whole, _, decimals = text.partition(".")
        return int(whole + decimals), 10 ** len(decimals)
    text = text.strip().replace("−", "-").replace("–", "-")
    if len(text) > MAX_DIGITS:
        raise ValueError(f"{excerpt(text)} is longer than the limit of {MAX_DIGITS:,} digits")
    top, slash, bottom = text.partition("/")
    numerator, denominator = _parse_decimal(top.strip(), text)
    if slash:
        divisor, scale = _parse_decimal(bottom.strip(), text)
        if divisor == 0:
            raise ValueError(f"{excerpt(text)} divides by zero")
        numerator, denominator = numerator * scale, denominator * divisor
    return (numerator, denominator) if denominator > 0 else (-numerator, -denominator)


def _parse_decimal(part: str, text: str) -> Terms:
    match = _DECIMAL.fullmatch(part)
    if not match or not (match[2] or match[3]):
        kind = "a finite number" if _NOT_FINITE.fullmatch(part) else "a number"
        raise ValueError(f"{excerpt(text)} is not {kind}")
    sign, whole, decimals, exponent_sign, exponent = match.groups("")
    exponent = exponent.lstrip("0") or "0"
    if len(exponent) > 9 or int(exponent) > MAX_EXPONENT:
        raise ValueError(f"the exponent of {excerpt(text)} is past the limit of {MAX_EXPONENT:,}")
    digits = whole + decimals.rstrip("0") or "0"
    value = int(digits) if len(digits) < 600 else int(fmpz(digits))
    power = int(exponent_sign + exponent) - len(decimals.rstrip("0"))
    value = -value if sign == "-" else value
    return (value * 10**power, 1) if power >= 0 else (value, 10**-power)


def exact_text(value: int | Fraction | fmpz | fmpq) -> str:
    """`-1/4` or `3`, whatever the length."""
    top, bottom = value.numerator, value.denominator
    return _digits(top) if bottom == 1 else f"{_digits(top)}/{_digits(bottom)}"


def _digits(value: Integer) -> str:
    return str(value if value.bit_length() < LONG_BITS else fmpz(value))


class AtLeast(int):
    """So many decimal places, and more where a fraction would pass for a whole number."""


def places_for(value: int | Fraction, places: int) -> int:
    if not isinstance(places, AtLeast) or (bottom := value.denominator) == 1:
        return places
    gap = min(rest := value.numerator % bottom, bottom - rest)
    # The gap to the nearest whole number shows once it is over half a unit of the last place.
    return max(places, len(str(fmpz(bottom // (2 * gap)))))


def decimal_text(value: int | Fraction, places: int) -> str:
    """The value rounded to a number of decimal places, halves away from zero."""
    places = places_for(value, places)
    top, bottom = fmpz(abs(value.numerator)), fmpz(value.denominator)
    scaled = (2 * top * fmpz(10) ** places + bottom) // (2 * bottom)
    digits = str(scaled).rjust(places + 1, "0")
    sign = "-" if value < 0 and scaled else ""
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def readable_text(value: int | Fraction) -> str:
    """A short fraction as it is; a long one as `≈` and six significant digits."""
    top, bottom = abs(value.numerator), value.denominator
    if top < (10**15 if bottom == 1 else 10**7) and bottom < 10**5:
        return exact_text(value)
    if abs(top.bit_length() - bottom.bit_length()) < 1000:
        return f"≈{float(value):.6g}"
    power = (top.bit_length() - bottom.bit_length()) * 30103 // 100000
    mantissa, _, exponent = f"{float(value / Fraction(10) ** power):.5e}".partition("e")
    return f"≈{mantissa.rstrip('0').rstrip('.')}e{int(exponent) + power:+d}"
