"""Single numbers that remember being rounded floats, as the entries of a matrix do."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

import numpy as np

from nashsweep.numerals.formula import Formula, Value, quotient_of, variable
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.multi_formula import MultiFormula

_LONG = 10**9  # a larger denominator of a result comes from a rounded float


class Rounded(Fraction):
    """It is on its way into a tree or a table of formulas, where its noise is taken out."""

    precision = 2.0**-52

    def __neg__(self) -> Any:
        return marked(-Fraction(self), self.precision)


class RoundedFormula(Formula):
    precision = 2.0**-52

    def __neg__(self) -> Any:
        return marked(super().__neg__(), self.precision)


class RoundedMultiFormula(RoundedFormula, MultiFormula):
    pass


def marked(value: Value, precision: float) -> Value:
    """A precision of 0 means that it is exact."""
    if not precision:
        return value
    twin: Rounded | RoundedFormula
    if isinstance(value, MultiFormula):
        twin = RoundedMultiFormula(*quotient_of(value))
    elif isinstance(value, Formula):
        twin = RoundedFormula(*quotient_of(value), value.symbol)
    else:
        twin = Rounded(value)
    twin.precision = precision
    return twin


def precision_of(value: Value) -> float:
    return getattr(value, "precision", 0.0)


def marked_entries(matrix: RationalMatrix) -> list[list[Any]]:
    """Like `to_fractions`, which forgets what was rounded."""
    rows: list[list[Any]] = matrix.to_fractions().tolist()
    if matrix.roundoff is None:
        return rows
    return [list(map(marked, *each)) for each in zip(rows, matrix.roundoff.tolist(), strict=True)]


def computed_from(matrix: RationalMatrix, precision: float) -> RationalMatrix:
    """Exact arithmetic on rounded floats gives long entries that are as noisy as those."""
    if not precision:
        return matrix
    shared = np.gcd(matrix.numerators.astype(object), matrix.denominator)
    roundoff = np.where(matrix.denominator // shared > _LONG, precision, 0).astype(np.float32)
    return RationalMatrix.reduced(matrix.numerators, matrix.denominator, roundoff)


def column_of(values: Iterable[Value]) -> RationalMatrix:
    """The numbers, with each formula's coefficients in its place."""
    numbers = [number for value in values for number in _numbers_in(value)]
    roundoff = np.array(list(map(precision_of, numbers)), np.float32)
    return RationalMatrix.of([each.as_integer_ratio() for each in numbers], (-1, 1), roundoff)


def _numbers_in(value: Value) -> Iterator[Any]:
    if not isinstance(value, Formula):
        yield value
        return
    top, bottom = (list(map(int, each.coeffs())) for each in quotient_of(value))
    for number in (Fraction(coefficient, bottom[-1]) for coefficient in top + bottom):
        yield marked(number, precision_of(value) * (number.denominator > _LONG))


def values_in(column: RationalMatrix, models: Sequence[Value]) -> list[Value]:
    """The way back from `column_of(models)`, with no marks."""
    numbers = iter(column.to_fractions().ravel().tolist())

    def polynomial(terms: int, symbol: str) -> Any:
        return sum(c * variable(symbol) ** k for k, c in enumerate(islice(numbers, terms)))

    def like(model: Any) -> Any:
        ring = model.context()
        terms = (ring.term(exp_vec=powers) for powers in model.monoms())
        return sum(MultiFormula(term, ring.constant(1)) * next(numbers) for term in terms)

    def value(model: Value) -> Any:
        if isinstance(model, MultiFormula):
            top, bottom = map(like, quotient_of(model))
            return top / bottom
        if not isinstance(model, Formula):
            return next(numbers)
        top, bottom = (polynomial(len(each), model.symbol) for each in quotient_of(model))
        return Fraction(1) * top / bottom

    return list(map(value, models))
