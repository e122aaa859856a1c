"""Exact real numbers that may be irrational: the roots of integer polynomials."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import total_ordering
from math import inf, isfinite, prod
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly, fmpz_poly

from nashsweep.exact.isolation import isolated, root_bound, sign_changes
from nashsweep.exact.numbers import from_flint, to_flint
from nashsweep.numerals.formula import Formula, Value, quotient, quotient_of, value_at
from nashsweep.numerals.formula_text import PLAIN, polynomial_text
from nashsweep.numerals.text import readable_text
from nashsweep.timing import CheckTime, no_limit


@total_ordering
class Root:
    """An irrational root of an integer polynomial. It compares exactly with any number."""

    def __init__(self, minimal: fmpz_poly, low: fmpq, high: fmpq) -> None:
        """It is the only root between low and high. That interval narrows as need arises."""
        self._minimal, self._low, self._high = minimal, low, high
        self._rises = minimal(low) < 0

    @property
    def polynomial(self) -> tuple[int, ...]:
        """The coefficients of the minimal polynomial, from the constant term up."""
        return tuple(map(int, self._minimal.coeffs()))

    def _exceeds(self, value: fmpq) -> bool:
        inside = self._low < value < self._high
        return bool((self._minimal(value) < 0) == self._rises if inside else value <= self._low)

    def _halve(self, times: int) -> None:
        for _ in range(times):
            middle = (self._low + self._high) / 2
            if (self._minimal(middle) < 0) == self._rises:
                self._low = middle
            else:
                self._high = middle

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Root) or other._minimal != self._minimal:
            return False
        low, high = max(self._low, other._low), min(self._high, other._high)
        return bool(low < high and self._exceeds(low) and not self._exceeds(high))

    def __hash__(self) -> int:
        return hash(self.polynomial)

    def __lt__(self, other: "Real | int") -> bool:
        if isinstance(other, float) and not isfinite(other):
            return other > 0
        if isinstance(other, Fraction | float | int):
            return not self._exceeds(fmpq(*other.as_integer_ratio()))
        if not isinstance(other, Root):
            return NotImplemented
        if self == other:
            return False
        while self._low < other._high and other._low < self._high:
            (self if self._high - self._low > other._high - other._low else other)._halve(2)
        return bool(self._low < other._low)

    def __float__(self) -> float:
        return float(near(self, 20))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.polynomial, from_flint(self._low), from_flint(self._high))

    def __round__(self, places: int | None = None) -> float:
        return round(float(self), places)

    def __format__(self, style: str) -> str:
        return format(float(self), style) if style else repr(self)

    def __repr__(self) -> str:
        polynomial = polynomial_text(self._minimal, "x", PLAIN)
        return f"<Root {readable_text(near(self, 20))} of {polynomial}>"

    def _latex(self, printer: Any) -> Any:
        return printer.doprint(self._sympy_())

    def _sympy_(self) -> Any:
        import sympy  # only SymPy calls this

        return sympy.rootof(sympy.Poly(self.polynomial[::-1], sympy.Dummy("x")), rank_of(self))


Real: TypeAlias = Fraction | Root | float  # a float is infinite


def _restored(coefficients: tuple[int, ...], low: Fraction, high: Fraction) -> Root:
    return Root(fmpz_poly(list(coefficients)), to_flint(low), to_flint(high))


def minimal_polynomial(value: Fraction | Root) -> fmpz_poly:
    if isinstance(value, Root):
        return value._minimal
    return fmpz_poly([-value.numerator, value.denominator])


def enclosure(value: Fraction | Root, halvings: int = 0) -> tuple[fmpq, fmpq]:
    if isinstance(value, Root):
        value._halve(halvings)
        return value._low, value._high
    return (to_flint(value),) * 2


def near(value: Fraction | Root, digits: int) -> Fraction:
    """Right to so many significant digits, and also to so many places."""
    low, high = enclosure(value)
    while (high - low) * 10**digits > min(abs(low), abs(high), 1):
        low, high = enclosure(value, 16)
    return from_flint((low + high) / 2)


def sign_at(polynomial: fmpz_poly, value: Fraction | Root) -> int:
    low, high = enclosure(value)
    if low < high and polynomial.degree() > 0:
        minimal, halvings = minimal_polynomial(value), 8
        if polynomial.gcd(minimal).degree():
            return 0
        while sign_changes(polynomial, low, high):
            low, high = enclosure(value, halvings)
            halvings *= 2
    at = polynomial((low + high) / 2)
    return int(at > 0) - int(at < 0)


def simplified(formula: Value, value: Fraction | Root) -> Value:
    """The one form that all formulas share which are equal at this value.

    At an irrational one it is a polynomial of lower degree than the minimal one.
    """
    if not isinstance(formula, Formula):
        return formula
    if not isinstance(value, Root):
        return value_at(formula, value)
    top, bottom = map(fmpq_poly, quotient_of(formula))
    minimal = fmpq_poly(value._minimal)
    common, inverse, _ = bottom.xgcd(minimal)
    if common.degree():
        raise ZeroDivisionError
    rest = top * inverse % minimal
    return quotient(rest.numer(), fmpz_poly([rest.denom()]), formula.symbol)


def real_roots(polynomial: fmpz_poly) -> list[Fraction | Root]:
    return sorted(root for root, _ in roots_around(polynomial, -inf, inf))


def rank_of(value: Fraction | Root) -> int:
    """Among the real roots of its minimal polynomial, from 0."""
    return real_roots(minimal_polynomial(value)).index(value)


def value_near(formula: Value, at: Fraction | Root, digits: int) -> Fraction:
    """The formula's value to so many digits. It is irrational, unless `at` is a fraction."""
    (top, bottom), precision = quotient_of(formula), digits
    while True:
        precision *= 2
        with suppress(ZeroDivisionError):
            close = value_at(formula, near(at, precision))
            ends = (close * (1 + Fraction(side, 10**digits)) for side in (-1, 1))
            if prod(sign_at(top * e.denominator - bottom * e.numerator, at) for e in ends) <= 0:
                return close


def roots_around(
    polynomial: fmpz_poly, low: Real, high: Real, check_time: CheckTime = no_limit
) -> Iterator[tuple[Fraction | Root, int]]:
    """All roots from low to high, both included, and perhaps some beyond; with multiplicities."""
    if polynomial.degree() < 1:
        return
    left = -root_bound(polynomial) if isinstance(low, float) else enclosure(low)[0]
    right = root_bound(polynomial) if isinstance(high, float) else enclosure(high)[1]
    if left > right:
        return
    if polynomial(left) and polynomial(right) and not sign_changes(polynomial, left, right):
        return
    check_time(50)
    for factor, multiplicity in polynomial.factor()[1]:
        if factor.degree() == 1:
            yield Fraction(-int(factor[0]), int(factor[1])), multiplicity
            continue
        for ends in isolated(factor, left, right, check_time):
            yield Root(factor, *ends), multiplicity
