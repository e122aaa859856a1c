"""Formulas that can be compared, so that code for numbers runs for a whole span of a parameter.

Each comparison is decided at one sample, and narrows the span to where it comes out the same. A
formula is true unless it is identically zero.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, TypeVar

from flint import fmpq, fmpz_poly

from nashsweep.exact.numbers import Numbers, to_flint
from nashsweep.numerals.formula import Formula, Value, quotient, quotient_of
from nashsweep.numerals.roots import Root, sign_at, simplified
from nashsweep.numerals.spans import AT, Span
from nashsweep.timing import CheckTime

Result = TypeVar("Result")


class _Coincidence(Exception):
    """A formula is zero at the sample, but not around it."""


class Sample:
    def __init__(self, span: Span, check_time: CheckTime) -> None:
        """The span is open, or a single value."""
        self.span, self.value, self._check_time = span, span.sample(), check_time
        self._at = None if span.is_point else to_flint(self.value)  # type: ignore[arg-type]
        self._known: set[str] = set()

    def number(self, value: Value) -> Any:
        return (
            self.formula(*quotient_of(value), value.symbol) if isinstance(value, Formula) else value
        )

    def formula(self, top: fmpz_poly, bottom: fmpz_poly, symbol: str) -> Value:
        """At a single value, it has its simplest form there."""
        if self._at is None:
            if not isinstance(
                value := simplified(Formula(top, bottom, symbol), self.value), Formula
            ):
                return value
            top, bottom = quotient_of(value)
        return Signed(top, bottom, symbol, self)

    def sign(self, polynomial: fmpz_poly) -> int:
        at: fmpq | int = (
            sign_at(polynomial, self.value) if self._at is None else polynomial(self._at)
        )
        if not at:
            raise _Coincidence
        return 1 if at > 0 else -1

    def rely_on(self, polynomial: fmpz_poly) -> None:
        if (
            self._at is not None
            and len(polynomial) > 1
            and (key := repr(polynomial)) not in self._known
        ):
            self._known.add(key)
            assert not isinstance(self.value, Root)
            self.span = self.span.where_sign_stays(polynomial, self.value, self._check_time)


class Signed(Formula):
    __slots__ = ("_is_sure", "_sample", "_sign")

    def __init__(self, top: fmpz_poly, bottom: fmpz_poly, symbol: str, sample: Sample) -> None:
        self._top, self._bottom, self._symbol = top, bottom, symbol
        self._sample, self._sign, self._is_sure = sample, 0, False

    def _like(self, top: fmpz_poly, bottom: fmpz_poly) -> Any:
        return quotient(top, bottom, self._symbol, self._sample.formula)

    def __neg__(self) -> "Signed":
        return Signed(-self._top, self._bottom, self._symbol, self._sample)

    def seems_positive(self) -> bool:
        self._sign = self._sign or self._sample.sign(self._top) * self._sample.sign(self._bottom)
        return self._sign > 0

    def is_positive(self) -> bool:
        if not self._is_sure:
            self.seems_positive()
            self._sample.rely_on(self._top)
            self._sample.rely_on(self._bottom)
            self._is_sure = True
        return self._sign > 0

    def rely_on_finite(self) -> None:
        self._sample.sign(self._bottom)
        self._sample.rely_on(self._bottom)

    def _compared(self, other: Any) -> Any:
        """A number with the sign of the difference."""
        if isinstance(other, float):  # an infinite one
            return -other
        gap = self - other if other else self
        return (1 if gap.is_positive() else -1) if isinstance(gap, Signed) else gap

    def __lt__(self, other: Any) -> Any:
        return self._compared(other) < 0

    def __gt__(self, other: Any) -> Any:
        return self._compared(other) > 0

    def __le__(self, other: Any) -> Any:
        return self._compared(other) <= 0

    def __ge__(self, other: Any) -> Any:
        return self._compared(other) >= 0

    def __eq__(self, other: object) -> Any:
        return isinstance(other, Formula | Fraction | int) and self._compared(other) == 0

    __hash__ = Formula.__hash__


def plain(value: Any) -> Value:
    return (
        Formula(*quotient_of(value), value.symbol) if isinstance(value, Signed) else Fraction(value)
    )


def _of(value: Any) -> Any:
    return Fraction(value) if isinstance(value, int) else value


def seems_positive(value: Any) -> Any:
    return value.numerator > 0 if type(value) is Fraction else value.seems_positive()


def _rely_on(values: Iterable[Any]) -> None:
    for value in values:
        if type(value) is not Fraction:
            value.is_positive()


def _rely_on_finite(values: Iterable[Any]) -> None:
    for value in values:
        if type(value) is not Fraction:
            value.rely_on_finite()


SIGNED = Numbers(_of, _of, seems_positive, _rely_on, _rely_on_finite)


def over_span(
    whole: Span, work: Callable[[Sample], Result], check_time: CheckTime
) -> Iterator[tuple[Span, Result]]:
    """From the low end up: single values and open intervals, with what the work gives there."""
    waiting: list[tuple[Span, list[Result]]] = [(whole, [])]
    while waiting:
        span, results = waiting.pop()
        ends = [end.value for end in span if end.side == AT]
        if results:
            yield span, results[0]
            continue
        if ends and not span.is_point:
            part = Span.closed(ends[0], ends[0])
        else:
            sample = Sample(span, check_time)
            try:
                results, part = [work(sample)], sample.span
            except _Coincidence:
                assert not span.is_point
                part = Span.closed(sample.value, sample.value)
        parts = [(part, results), *((rest, []) for rest in span.without(part))]
        waiting += sorted(parts, key=lambda each: each[0].first, reverse=True)
