"""Whether strict inequalities in a few symbols have a solution, by a cylindrical covering.

Each symbol in turn gets a rational value. If a line has no solution, intervals cover it on which
some condition fails, and their projection rules out a whole interval of the symbol before
(Ábrahám, Davenport, England and Kremer, 2021). Strict solutions fill an open set, so the intervals'
ends need no look. Z3 does look at those irrational points, which costs it most of its time.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import inf
from operator import itemgetter
from typing import NamedTuple

from nashsweep.numerals.roots import Real
from nashsweep.numerals.spans import Span
from nashsweep.numerals.surfaces import Point, Surface
from nashsweep.timing import CheckTime

Product = tuple[int, Sequence[Surface]]  # it should have this sign
Reasons = dict[Surface, None]  # in a fixed order. While they keep their signs, nothing is solved
_End = tuple[Real, Surface | None]
_MOST_TERMS = 3000  # that a projection may have, since FLINT cannot be stopped


class TooHard(Exception):
    pass


class _Interval(NamedTuple):
    low: _End
    high: _End
    reasons: Iterable[Surface]


class Covering:
    def __init__(
        self, conditions: Iterable[Product], count: int, work: int, check_time: CheckTime
    ) -> None:
        self._work, self._check_time = work, check_time
        self._levels: list[list[Product]] = [[] for _ in range(count)]
        for sign, factors in conditions:
            self._levels[max(each.level for each in factors)].append((sign, factors))

    def solution(self) -> Point | None:
        found = self._over(())
        return found if isinstance(found, tuple) else None

    def _spend(self, work: int) -> None:
        self._check_time(work)
        self._work -= work
        if self._work < 0:
            raise TooHard

    def _over(self, under: Point) -> Point | Reasons:
        """If one of the reasons is 0 at this point, they say only that another must be tried."""
        if (level := len(under)) == len(self._levels):
            return under
        self._spend(300)
        if special := _escape((s for _, own in self._levels[level] for s in own), under):
            return special
        intervals = [each for own in self._levels[level] for each in _failures(own, under)]
        chosen: list[_Interval] = []
        reach: Real = -inf
        while reach != inf:
            if onward := [each for each in intervals if each.low[0] <= reach < each.high[0]]:
                chosen.append(max(onward, key=lambda each: each.high[0]))
                reach = chosen[-1].high[0]
                continue
            stop = min((each.low[0] for each in intervals if each.low[0] > reach), default=inf)
            while True:
                point = (*under, stop := _between(reach, stop))
                if isinstance(found := self._over(point), tuple):
                    return found
                lower = {s: None for s in found if s.level < level and not s.sign(point)}
                if special := lower or _escape(found, under):
                    return special
                if all(each.sign(point) for each in found):
                    break
            ends = _ends(found, under)
            place = sum(value < stop for value, _ in ends)
            intervals.append(_Interval(ends[place - 1], ends[place], found))
        return dict.fromkeys(self._projection(chosen, under)) if level else {}

    def _projection(self, chosen: Sequence[_Interval], under: Point) -> Iterator[Surface]:
        for low, high, reasons in chosen:
            for surface in reasons:
                if surface.level < len(under):
                    yield surface
                    continue
                if surface.degree > 1:
                    self._afford(surface, surface)
                yield from surface.folds
                for _, bound in (low, high) if surface.roots(under) else ():
                    yield from self._crossings(surface, bound)
        for one, other in pairwise(chosen):
            yield from self._crossings(one.high[1], other.low[1])

    def _crossings(self, one: Surface | None, other: Surface | None) -> Iterable[Surface]:
        if one is None or other is None or one is other:
            return ()
        self._afford(one, other)
        return one.crossings(other)

    def _afford(self, one: Surface, other: Surface) -> None:
        degree = int(one.polynomial.total_degree() * other.polynomial.total_degree())
        if (terms := degree**one.level // one.level) > _MOST_TERMS // (1 + 4 * (one.level == 1)):
            raise TooHard
        self._spend(10 * terms)


def _between(low: Real, high: Real) -> Fraction:
    sample = Span.open(low, high).sample()
    assert isinstance(sample, Fraction)
    return sample


def _escape(surfaces: Iterable[Surface], under: Point) -> Reasons:
    """Of one that has lost a root here."""
    own = (each for each in surfaces if each.level == len(under))
    lost = (each for each in own if each.line(under).degree() < each.degree)
    return {escape: None for each in lost for escape in each.escapes}


def _ends(surfaces: Iterable[Surface], under: Point) -> list[_End]:
    roots = ((root, s) for s in surfaces if s.level == len(under) for root in s.roots(under))
    return [(-inf, None), *sorted(roots, key=itemgetter(0)), (inf, None)]


def _failures(condition: Product, under: Point) -> Iterator[_Interval]:
    """From the top down, the sign turns at each root."""
    sign, factors = condition
    for each in factors:
        if each.level < len(under):
            sign *= each.sign(under)
        elif each.line(under).leading_coefficient() < 0:
            sign = -sign
    for high, low in pairwise(reversed(_ends(factors, under))):
        if sign <= 0:
            yield _Interval(low, high, factors)
        sign = -sign
