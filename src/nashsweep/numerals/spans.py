"""Intervals of a parameter's values, whose ends are exact and may be open or closed."""

from fractions import Fraction
from math import inf
from typing import NamedTuple

from flint import fmpq, fmpz_poly

from nashsweep.exact.numbers import to_flint
from nashsweep.numerals.roots import Real, Root, enclosure, roots_around
from nashsweep.timing import CheckTime

BEFORE, AT, AFTER = -1, 0, 1
_ODD = 101  # a sample has this in its denominator, since games have their ties at round values


class Place(NamedTuple):
    """A value, or the place just before or just after it."""

    value: Real
    side: int = AT


class Span(NamedTuple):
    first: Place  # at or after its value
    last: Place  # at or before its value

    @classmethod
    def closed(cls, low: Real, high: Real) -> "Span":
        return cls(Place(low, AFTER * (low == -inf)), Place(high, BEFORE * (high == inf)))

    @classmethod
    def open(cls, low: Real, high: Real) -> "Span":
        return cls(Place(low, AFTER), Place(high, BEFORE))

    @property
    def is_point(self) -> bool:
        return self.first == self.last

    def holds(self, value: Real) -> bool:
        return self.first <= Place(value) <= self.last

    def meets(self, other: "Span") -> bool:
        return self.first <= other.last and other.first <= self.last

    def within(self, other: "Span") -> "Span":
        return Span(max(self.first, other.first), min(self.last, other.last))

    def without(self, part: "Span") -> list["Span"]:
        """What is left on either side of a part of it."""
        (low, start), (high, end) = part
        below = [Span(self.first, Place(low, start - 1))] * (part.first != self.first)
        return below + [Span(Place(high, end + 1), self.last)] * (part.last != self.last)

    def sample(self) -> Fraction | Root:
        """Its one value, or else a short fraction well inside it."""
        (low, _), (high, _) = self
        if self.is_point:
            assert not isinstance(low, float)
            return low
        left, right = _inner_bounds(low, high)
        denominator = _ODD << int((1 / (right - left) / 8).floor()).bit_length()
        numerator = int(((left + right) / 2 * denominator).floor())
        return Fraction(numerator + (numerator % _ODD == 0), denominator)

    def where_sign_stays(
        self, polynomial: fmpz_poly, sample: Fraction, check_time: CheckTime, or_zero: bool = False
    ) -> "Span":
        """The part around the sample in which it has the same sign as there, `or_zero`."""
        if polynomial.degree() < 1:
            return self
        if not polynomial(to_flint(sample)):
            return Span.closed(sample, sample)
        first, last = self
        for root, multiplicity in roots_around(polynomial, first.value, last.value, check_time):
            if or_zero and multiplicity % 2 == 0:
                continue
            if root < sample:
                first = max(first, Place(root, AT if or_zero else AFTER))
            else:
                last = min(last, Place(root, AT if or_zero else BEFORE))
        return Span(first, last)


def _inner_bounds(low: Real, high: Real) -> tuple[fmpq, fmpq]:
    if isinstance(low, float) or isinstance(high, float):
        finite = [enclosure(end, 8) for end in (low, high) if not isinstance(end, float)]
        below, above = finite[0] if finite else (fmpq(0), fmpq(0))
        step = 2 * abs(above) + 2
        return (above, above + step) if isinstance(high, float) else (below - step, below)
    halvings = 0
    while True:
        (outer_left, left), (right, outer_right) = (enclosure(end, halvings) for end in (low, high))
        if 15 * (outer_right - outer_left) < 16 * (right - left):
            return left, right
        halvings += 3
