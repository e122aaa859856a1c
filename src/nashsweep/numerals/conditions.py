"""Strict inequalities in several symbols, such as c < f + t, and the domains that they describe."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly

from nashsweep.numerals.formula import Value, formula_text
from nashsweep.numerals.formula_text import LATEX, PYTHON, Style
from nashsweep.numerals.multi_formula import point_from, polynomials_of, ratio, variables
from nashsweep.numerals.polynomial_text import product_text, terms_text
from nashsweep.numerals.polynomials import bulk, factors_of, names_in, ring_of, terms_of, used_in
from nashsweep.numerals.text import excerpt

_RELATION = re.compile(r"(<=?|>=?|≤|≥|\\[lg]eq?(?![a-z]))")
End = Fraction | float  # of a range; a float is infinite


class Condition:
    """It prints in Python's syntax. Called with a number for each symbol, it says if it holds."""

    def __init__(self, sign: int, factors: Iterable[fmpz_mpoly]) -> None:
        """The product has this sign. The factors are as `factors_of` gives them."""
        self.sign, self.factors = sign, tuple(sorted(factors, key=bulk))

    @property
    def polynomial(self) -> Value:
        """It is positive just where the condition holds."""
        one = self.factors[0].context().constant(1)
        return ratio(prod(self.factors, start=one * self.sign), one)

    def __call__(self, value: Any = None, /, **more: Any) -> Any:
        polynomial: Any = self.polynomial
        return polynomial(point_from(used_in(self.factors), value, more)) > 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Condition) and self.polynomial == other.polynomial

    def __hash__(self) -> int:
        return hash(self.polynomial)

    def __reduce__(self) -> tuple[Any, ...]:
        return positive, (self.polynomial, names_in(self.factors[0]))

    def __repr__(self) -> str:
        return condition_text(self, PYTHON)

    def _repr_latex_(self) -> str:
        return f"${condition_text(self, LATEX)}$"


def positive(value: Value, names: tuple[str, ...]) -> Condition:
    """Off its zeros and poles, this says that the value is positive. It may have no factors."""
    sides = [factors_of(each) for each in polynomials_of(value, names)]
    odd = (factor for _, factors in sides for factor, power in factors if power % 2)
    number = sides[0][0] * sides[1][0]
    return Condition((number > 0) - (number < 0), odd)


def condition_text(condition: Condition, style: Style) -> str:
    if condition.factors[1:]:
        product = product_text(1, ((factor, 1) for factor in condition.factors), style)
        return f"{product} {'<>'[condition.sign > 0]} 0"
    left, is_above, right = _sides(condition.factors[0] * condition.sign, style)
    return f"{left} {'<>'[is_above]} {right}"


def equation_text(polynomial: fmpz_mpoly, style: Style) -> str:
    left, _, right = _sides(polynomial, style)
    return f"{left} = {right}"


def _sides(polynomial: fmpz_mpoly, style: Style) -> tuple[str, bool, str]:
    """With no minus on either, and whether the left is the larger where this is positive."""
    names, terms = names_in(polynomial), terms_of(polynomial)
    above, below = (tuple((k, c * s) for k, c in terms if c * s > 0) for s in (1, -1))
    ranks = [
        (not any(any(k) for k, _ in side), len(side), [-k for k in side[0][0]] if side else [])
        for side in (above, below)
    ]
    is_above = ranks[0] <= ranks[1]
    left, right = (above, below) if is_above else (below, above)
    # δ > 1/2 reads better than 2δ > 1, but Python would round the quotient.
    if style is not PYTHON and len(left) == len(right) == 1 and not any(right[0][0]):
        bound = formula_text(Fraction(right[0][1], left[0][1]), style)
        return terms_text(((left[0][0], 1),), names, style), is_above, bound
    return terms_text(left, names, style), is_above, terms_text(right, names, style)


def parse_conditions(
    text: str, names: tuple[str, ...], values: Mapping[str, Any] | None = None, stored: bool = False
) -> Iterator[Value]:
    """What is positive by a chain such as 0 < c < f. Raises ValueError with the cause."""
    from nashsweep.numerals.expressions import parse_formula  # late: start-up needs no parser

    parts = _RELATION.split(text)
    if not parts[1:] or any("=" in side for side in parts[::2]):
        hint = "; for an equation, write one symbol in terms of the others" * ("=" in text)
        raise ValueError(f"{excerpt(text)} is no inequality such as b > c{hint}")
    sides = [parse_formula(side, names, values, stored=stored) for side in parts[::2]]
    for (left, right), relation in zip(pairwise(sides), parts[1::2], strict=True):
        yield right - left if relation.startswith(("<", "≤", r"\l")) else left - right


class Domain(NamedTuple):
    """The values that are asked about. It is open: its edges count among the boundaries."""

    ranges: Mapping[str, tuple[End, End]]
    assumptions: tuple[Condition, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.ranges)

    @property
    def ring(self) -> Any:
        return ring_of(self.names)

    def conditions(self) -> Iterator[Condition]:
        for symbol, ends in zip(variables(self.names), self.ranges.values(), strict=True):
            for sign, end in zip((1, -1), ends, strict=True):
                if not isinstance(end, float):
                    yield positive((symbol - end) * sign, self.names)
        yield from self.assumptions

    def middle(self) -> list[Fraction]:
        """Of the ranges. It need not meet the assumptions."""
        return [_middle(*ends) for ends in self.ranges.values()]


def _middle(low: End, high: End) -> Fraction:
    if isinstance(low, float):
        return Fraction(1, 2) if isinstance(high, float) else high - Fraction(1, 2)
    return low + Fraction(1, 2) if isinstance(high, float) else (low + high) / 2
