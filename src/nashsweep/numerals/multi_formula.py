"""A rational function of several symbols, such as c/(f + t), always in lowest terms."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from operator import attrgetter
from typing import Any

import numpy as np
from flint import fmpz_mpoly

from nashsweep.errors import InputError
from nashsweep.numerals.formula import Formula, Value, quotient_of
from nashsweep.numerals.polynomials import (
    Terms,
    evaluated,
    moved_to,
    names_in,
    ring_of,
    terms_of,
    used_in,
)
from nashsweep.numerals.spelling import symbol_key


class MultiFormula(Formula):
    """It is called with a number for each symbol, as in `share(c=1, f=2)`, or with a mapping."""

    __slots__ = ()

    def __init__(self, top: Any, bottom: Any) -> None:
        super().__init__(top, bottom, "")

    @property
    def symbols(self) -> tuple[str, ...]:
        """Those on which it depends."""
        return used_in(_parts(self))

    @property
    def symbol(self) -> str:
        return ", ".join(self.symbols)

    def __call__(self, value: Any = None, /, **more: Any) -> Any:
        """Exact for ints, Fractions, strings and SymPy's expressions. Floats give floats."""
        at = point_from(self.symbols, value, more)
        if any(isinstance(each, np.ndarray) for each in at.values()):
            single = np.vectorize(lambda *own: self(dict(zip(at, own, strict=True))), [float])
            return single(*at.values())
        rough = {name: Fraction(each) for name, each in at.items() if isinstance(each, float)}
        top, bottom = (evaluated(each, at | rough) for each in _parts(self))
        if bottom == 0:
            raise ZeroDivisionError(f"{self} has a pole there")
        return float(top / bottom) if rough else top / bottom

    def _like(self, top: Any, bottom: Any) -> Value:
        return ratio(top, bottom)

    def _with(self, other: object) -> tuple[Any, ...] | None:
        """The numerators and denominators of both, in one ring or as integers."""
        a, b = _parts(self)
        if not isinstance(other, Formula):
            return (a, b, *other.as_integer_ratio()) if isinstance(other, int | Fraction) else None
        if isinstance(other, MultiFormula) and (own := _parts(other))[0].context() is a.context():
            return a, b, *own
        names = tuple(dict.fromkeys([*names_in(a), *symbols_in(other)]))
        return *polynomials_of(self, names), *polynomials_of(other, names)

    def __add__(self, other: Value | int) -> Value:
        if not (parts := self._with(other)):
            return NotImplemented
        a, b, c, d = parts
        return self._like(a + c, b) if b == d else self._like(a * d + c * b, b * d)

    def __mul__(self, other: Value | int) -> Value:
        if not (parts := self._with(other)):
            return NotImplemented
        a, b, c, d = parts
        return self._like(a * c, b * d)

    def __truediv__(self, other: Value | int) -> Value:
        if not (parts := self._with(other)):
            return NotImplemented
        a, b, c, d = parts
        return self._like(a * d, b * c)

    # Python tries these before the methods of a plain Formula on the left.
    __radd__, __rmul__ = __add__, __mul__

    def __rtruediv__(self, other: Value | int) -> Value:
        return self**-1 * other

    def __neg__(self) -> "MultiFormula":
        return MultiFormula(-self._top, self._bottom)

    def __pow__(self, power: int) -> Value:
        if not isinstance(power, int):
            return NotImplemented
        top, bottom = _parts(self)[:: 1 if power >= 0 else -1]
        return self._like(top ** abs(power), bottom ** abs(power))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MultiFormula) or not (parts := self._with(other)):
            return False
        return bool(parts[0] * parts[3] == parts[2] * parts[1])

    def __hash__(self) -> int:
        """The same in any ring, though the order of the symbols decides the signs."""
        sizes = (sorted(map(abs, each.coeffs())) for each in _parts(self))
        return hash((*map(tuple, sizes), frozenset(self.symbols)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (names_in(_parts(self)[0]), *map(terms_of, _parts(self)))

    def _sympy_(self) -> Any:
        import sympy  # only SymPy calls this

        return self({name: sympy.Symbol(name) for name in self.symbols})


_parts: Callable[[MultiFormula], tuple[Any, Any]] = attrgetter("_top", "_bottom")


def _restored(names: tuple[str, ...], top: Terms, bottom: Terms) -> MultiFormula:
    return MultiFormula(*(ring_of(names).from_dict(dict(each)) for each in (top, bottom)))


def point_from(names: Iterable[str], given: Any, more: Mapping[str, Any]) -> dict[str, Any]:
    """The values of these symbols, among those of a call, however they are spelt there."""
    if not isinstance(given, Mapping | None):
        raise InputError('give each symbol its value by name, as in {"c": 1, "f": 2}')
    known = {symbol_key(str(name)): value for name, value in {**(given or {}), **more}.items()}
    point = {}
    for name in names:
        if (value := known.get(symbol_key(name))) is None:
            raise InputError(f"the symbol {name} has no value")
        if not (hasattr(value, "free_symbols") or isinstance(value, np.ndarray | Formula)):
            is_exact = isinstance(value, Rational | Decimal | str)
            value = (
                Fraction(*map(int, Fraction(value).as_integer_ratio()))
                if is_exact
                else float(value)
            )
        point[name] = value
    return point


def ratio(top: fmpz_mpoly, bottom: fmpz_mpoly, made: Callable[..., Value] = MultiFormula) -> Value:
    if bottom.is_zero():
        raise ZeroDivisionError
    if not bottom.is_one():
        if not (common := top.gcd(bottom)).is_one():
            top, bottom = top / common, bottom / common
        if bottom.leading_coefficient() < 0:
            top, bottom = -top, -bottom
    if top.is_constant() and bottom.is_constant():
        return Fraction(int(sum(top.coeffs())), int(bottom.leading_coefficient()))
    return made(top, bottom)


def variables(names: Iterable[str]) -> list[MultiFormula]:
    ring = ring_of(tuple(names))
    return [MultiFormula(each, ring.constant(1)) for each in ring.gens()]


def symbols_in(value: Any) -> tuple[str, ...]:
    if isinstance(value, MultiFormula):
        return value.symbols
    return (value.symbol,) if isinstance(value, Formula) else ()


def polynomials_of(value: Value | int, names: tuple[str, ...]) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """The numerator and the denominator, in the ring of these names, which include its own."""
    ring = ring_of(names)
    if isinstance(value, MultiFormula):
        top, bottom = (moved_to(names, each) for each in _parts(value))
    elif isinstance(value, Formula):
        x, zero = ring.gen(names.index(value.symbol)), ring.constant(0)
        top, bottom = (
            sum((c * x**k for k, c in enumerate(each.coeffs())), zero)
            for each in quotient_of(value)
        )
    else:
        top, bottom = ring.constant(value.numerator), ring.constant(value.denominator)
    return top, bottom


def in_symbols(value: Value, names: tuple[str, ...]) -> Value:
    return ratio(*polynomials_of(value, names)) if isinstance(value, Formula) else value


def together(values: Iterable[Any]) -> list[Any]:
    """Formulas in different symbols, in a form in which they can be added and multiplied."""
    given = list(values)
    names = tuple(dict.fromkeys(name for value in given for name in symbols_in(value)))
    if len(names) < 2:
        return given
    return [in_symbols(value, names) for value in given]
