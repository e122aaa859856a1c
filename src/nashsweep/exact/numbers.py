"""Integers and fractions of any length, without the slow gcd in `Fraction(p, q)`."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpz

# An int or an fmpz. They mix freely, and FLINT's is ten times faster on long numbers.
Integer: TypeAlias = Any
Vector: TypeAlias = list[Integer]

LONG_BITS = 1500  # past this, FLINT's gcd repays the conversion


def _coprime(numerator: int, denominator: int) -> Fraction:
    """Fraction has no public way to skip its gcd, which is slow on long numbers."""
    value = object.__new__(Fraction)
    value._numerator, value._denominator = numerator, denominator  # type: ignore[attr-defined]
    return value


def fraction(numerator: Integer, denominator: Integer) -> Fraction:
    if denominator.bit_length() < LONG_BITS:
        return Fraction(int(numerator), int(denominator))
    return from_flint(fmpq(numerator, denominator))


def from_flint(value: fmpq) -> Fraction:
    return _coprime(int(value.p), int(value.q))


def to_flint(value: int | Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def ratio(above: Any, below: Any) -> Any:
    """Also of fractions, and of formulas."""
    return Fraction(above, below) if type(above) is type(below) is int else above / below


class Numbers(NamedTuple):
    """A kind of exact numbers. A comparison of formulas holds only for some values of a symbol."""

    of: Callable[[Any], Any]  # an int, a Fraction or a formula
    fraction: Callable[[Any], Any]  # and back
    seems_positive: Callable[[Any], bool]  # for a choice on which no conclusion rests
    rely_on: Callable[[Iterable[Any]], object]  # the signs of these
    rely_on_finite: Callable[[Iterable[Any]], object]  # only that these have no pole


RATIONAL = Numbers(to_flint, from_flint, fmpq(0).__lt__, lambda _: None, lambda _: None)


def fractions(numerators: Sequence[int], denominator: int) -> list[Fraction]:
    """Non-zero numerators over one positive denominator, each in lowest terms."""
    if denominator.bit_length() < LONG_BITS:
        return [
            _coprime(top, denominator)
            if (common := gcd(top, denominator)) == 1
            else _coprime(top // common, denominator // common)
            for top in numerators
        ]
    # Whatever one numerator shares with the denominator, their product shares too. That takes
    # one long gcd in all, and leaves short ones.
    modulus, product = fmpz(denominator), fmpz(1)
    for numerator in numerators:
        product = product * numerator % modulus
    shared = product.gcd(modulus)
    commons = [int(shared.gcd(numerator)) for numerator in numerators]
    bottoms = {common: denominator // common for common in set(commons)}
    return [
        _coprime(numerator // common if common > 1 else numerator, bottoms[common])
        for numerator, common in zip(numerators, commons, strict=True)
    ]


def primitive(values: Sequence[Integer]) -> list[int]:
    """The values divided by their greatest common divisor."""
    if not values or max(values).bit_length() < LONG_BITS:
        plain = list(map(int, values))
        common = gcd(*plain)
        return [value // common for value in plain] if common > 1 else plain
    divisor = fmpz(sum(values[::2])).gcd(sum(values[1::2])) or fmpz(max(values))  # a multiple
    quotients: Vector = []
    for value in values:
        quotient, remainder = divmod(value, divisor)
        if remainder:
            factor = divisor // divisor.gcd(remainder)
            divisor //= factor
            quotient, quotients = value // divisor, [each * factor for each in quotients]
        quotients.append(quotient)
    return list(map(int, quotients))
