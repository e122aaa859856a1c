"""The zeros of a polynomial in several symbols, as roots in its last symbol over the earlier ones.

Over a connected set on which no polynomial of its `folds` is 0, these roots are continuous and
keep their number. Two surfaces do not meet there unless one of their `crossings` is 0 (McCallum).
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from math import inf
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly, fmpz_poly

from nashsweep.exact.numbers import to_flint
from nashsweep.numerals.polynomials import factors_of
from nashsweep.numerals.roots import Root, roots_around
from nashsweep.timing import CheckTime

Point = tuple[Fraction, ...]  # it may end before the last symbol


class Surfaces:
    """It makes each surface once, so that what is known of it is kept."""

    def __init__(self, check_time: CheckTime) -> None:
        self.check_time, self._known = check_time, dict[str, Surface]()

    def one(self, irreducible: fmpz_mpoly) -> "Surface":
        if (key := str(irreducible)) not in self._known:
            self._known[key] = Surface(irreducible, self)
        return self._known[key]

    def of(self, polynomial: fmpz_mpoly) -> list["Surface"]:
        self.check_time(100 + 20 * len(polynomial))
        return [self.one(factor) for factor, _ in factors_of(polynomial)[1]]


class Surface:
    def __init__(self, polynomial: fmpz_mpoly, family: Surfaces) -> None:
        self.polynomial, self._family = polynomial, family
        degrees = list(map(int, polynomial.degrees()))
        self.level = max(k for k, degree in enumerate(degrees) if degree)  # its last symbol
        self.degree, self._count = degrees[self.level], len(degrees)
        self._crossings: dict[Surface, list[Surface]] = {}
        self.line, self.roots = lru_cache(64)(self._line), lru_cache(64)(self._roots)

    @cached_property
    def _terms(self) -> list[dict[Any, Any]]:
        """Of the coefficient of each power of the last symbol."""
        parts, k = defaultdict[int, dict[Any, Any]](dict), self.level
        for powers, c in self.polynomial.terms():
            parts[int(powers[k])][(*powers[:k], 0, *powers[k + 1 :])] = c
        return [parts[power] for power in range(self.degree + 1)]

    @cached_property
    def _coefficients(self) -> list[Any]:
        return list(map(fmpq_mpoly_ctx.get(("x", self._count), "lex").from_dict, self._terms))

    def _line(self, under: Point) -> fmpz_poly:
        """A positive multiple of it, with values for the earlier symbols."""
        at = [*map(to_flint, under), *[fmpq()] * (self._count - self.level)]
        return fmpq_poly([each(*at) for each in self._coefficients]).numer()

    def _roots(self, under: Point) -> list[Fraction | Root]:
        """A double one comes twice."""
        found = roots_around(self.line(under), -inf, inf, self._family.check_time)
        return sorted(root for root, times in found for _ in range(times))

    def sign(self, point: Point) -> int:
        value = self.line(point[: self.level])(to_flint(point[self.level]))
        return int(value > 0) - int(value < 0)

    @cached_property
    def escapes(self) -> list["Surface"]:
        """Where a root goes to infinity."""
        return self._family.of(self.polynomial.context().from_dict(self._terms[-1]))

    @cached_property
    def folds(self) -> list["Surface"]:
        if self.degree == 1:
            return self.escapes
        return self.escapes + self._family.of(self.polynomial.discriminant(self.level))

    def crossings(self, other: "Surface") -> Iterable["Surface"]:
        """Both have the same level."""
        if other is not self and other not in self._crossings:
            found = self._family.of(self.polynomial.resultant(other.polynomial, self.level))
            self._crossings[other] = other._crossings[self] = found  # noqa: SLF001
        return self._crossings.get(other, ())
