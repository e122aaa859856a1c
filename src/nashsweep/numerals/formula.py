"""A rational function of one symbol, such as (2 − c)/(1 + c), always in lowest terms."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpz_poly

from nashsweep.errors import InputError
from nashsweep.exact.numbers import from_flint
from nashsweep.numerals.formula_text import LATEX, PLAIN, PYTHON, Style, quotient_text

_ONE = fmpz_poly([1])


class Formula:
    """It can be called with a number, printed in Python's syntax, or handed to SymPy.

    Arithmetic whose result no longer depends on the symbol gives a Fraction.
    """

    __slots__ = ("_bottom", "_symbol", "_top")

    def __init__(self, top: fmpz_poly, bottom: fmpz_poly, symbol: str) -> None:
        self._top, self._bottom, self._symbol = top, bottom, symbol

    @property
    def symbol(self) -> str:
        return self._symbol

    def __call__(self, value: Any) -> Any:
        """Exact for an int, a Fraction, a string such as "1/2", or a SymPy expression.

        A float, an array or an irrational threshold gives floats.
        """
        if hasattr(value, "free_symbols"):
            return substituted(self, value)
        if isinstance(value, np.ndarray):
            return np.vectorize(lambda at: self(float(at)), [float])(value)
        if not isinstance(value, Rational | Decimal | str):
            return float(self(Fraction(float(value))))
        at = fmpq(*map(int, Fraction(value).as_integer_ratio()))
        if not (divisor := self._bottom(at)):
            raise ZeroDivisionError(f"{self} has a pole at {self._symbol} = {value}")
        return from_flint(self._top(at) / divisor)

    def _terms(self, other: Any) -> tuple[Any, Any] | None:
        if not isinstance(other, Formula):
            is_number = type(other) is Fraction or isinstance(other, int | Fraction)
            return (other.numerator, other.denominator) if is_number else None
        if other._symbol != self._symbol:
            raise InputError(
                f"only one symbol can vary, but here are {self._symbol} and {other._symbol}; "
                "give the other a value"
            )
        return other._top, other._bottom

    def _like(self, top: fmpz_poly, bottom: fmpz_poly) -> "Value":
        return quotient(top, bottom, self._symbol)

    def __add__(self, other: "Value | int") -> "Value":
        if not (terms := self._terms(other)):
            return NotImplemented
        top, bottom = terms
        if bottom == self._bottom:
            return self._like(self._top + top, self._bottom)
        return self._like(self._top * bottom + top * self._bottom, self._bottom * bottom)

    def __mul__(self, other: "Value | int") -> "Value":
        if not (terms := self._terms(other)):
            return NotImplemented
        return self._like(self._top * terms[0], self._bottom * terms[1])

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Formula":
        return Formula(-self._top, self._bottom, self._symbol)

    def __sub__(self, other: "Value | int") -> "Value":
        return self + -other

    def __rsub__(self, other: Fraction | int) -> "Value":
        return -self + other

    def __truediv__(self, other: "Value | int") -> "Value":
        if not self._terms(other):
            return NotImplemented
        return self * (other**-1 if isinstance(other, Formula) else 1 / Fraction(other))

    def __rtruediv__(self, other: Fraction | int) -> "Value":
        return self**-1 * other

    def __pow__(self, power: int) -> "Value":
        if not isinstance(power, int):
            return NotImplemented
        top, bottom = (self._top, self._bottom) if power >= 0 else (self._bottom, self._top)
        return self._like(top ** abs(power), bottom ** abs(power))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Formula):
            return NotImplemented
        return (self._symbol, self._top, self._bottom) == (other._symbol, other._top, other._bottom)

    def __hash__(self) -> int:
        return hash((*self._top.coeffs(), None, *self._bottom.coeffs()))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (*(list(map(int, p.coeffs())) for p in quotient_of(self)), self._symbol)

    def __repr__(self) -> str:
        return formula_text(self, PYTHON)

    def _repr_latex_(self) -> str:
        return f"${formula_text(self, LATEX)}$"

    def _latex(self, printer: Any) -> Any:
        """`sympy.latex` calls this, and does not convert its argument first."""
        return printer.doprint(self._sympy_())

    def _sympy_(self) -> Any:
        import sympy  # only SymPy calls this

        return self(sympy.Symbol(self._symbol))


Value: TypeAlias = Fraction | Formula


def quotient(
    top: fmpz_poly, bottom: fmpz_poly, symbol: str, kind: Callable[..., Value] = Formula
) -> Value:
    if not bottom:
        raise ZeroDivisionError
    common = top.gcd(bottom)
    if bottom.leading_coefficient() < 0:
        common = -common
    if not common.is_one():
        top, bottom = top // common, bottom // common
    if len(top) < 2 > len(bottom):
        return Fraction(int(top[0]), int(bottom[0]))
    return kind(top, bottom, symbol)


def _restored(top: list[int], bottom: list[int], symbol: str) -> Formula:
    return Formula(fmpz_poly(top), fmpz_poly(bottom), symbol)


def variable(symbol: str) -> Formula:
    return Formula(fmpz_poly([0, 1]), _ONE, symbol)


def quotient_of(value: Value | int) -> tuple[fmpz_poly, fmpz_poly]:
    """The numerator, and the denominator, whose leading coefficient is positive."""
    if isinstance(value, Formula):
        return value._top, value._bottom
    return fmpz_poly([value.numerator]), fmpz_poly([value.denominator])


def substituted(formula: Formula, at: Any) -> Any:
    """In the arithmetic of `at`, which may be another formula or a SymPy expression."""
    top, bottom = (
        sum((int(c) * at**k for k, c in enumerate(each.coeffs())), 0 * at)
        for each in quotient_of(formula)
    )
    return top / bottom


def value_at(value: Value, at: Fraction) -> Fraction:
    return value(at) if isinstance(value, Formula) else value


def size_of(value: Value) -> int:
    """Roughly the length of its text."""
    digits = [c.bit_length() * 3 // 10 for p in quotient_of(value) for c in p.coeffs() if c]
    return sum(digits) + 5 * len(digits)


def formula_text(value: Value, style: Style = PLAIN) -> str:
    symbol = value.symbol if isinstance(value, Formula) else ""
    return quotient_text(*quotient_of(value), symbol, style)
