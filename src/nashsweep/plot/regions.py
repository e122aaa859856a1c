"""The plane of two symbols, cut into the regions in which the same equilibria exist.

Upright lines through all crossings and turning points cut it into strips, in which the borders
lie in a fixed order. So no region is missed, however thin. Only the outlines are in floats.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from math import cos, inf, pi, prod
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from nashsweep.answers.cases import Cases, domain_of, numbers_of
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.exact.arrays import FloatArray
from nashsweep.numerals.conditions import Condition, Domain
from nashsweep.numerals.polynomials import moved_to, sign_at_point
from nashsweep.numerals.roots import Real, near
from nashsweep.numerals.spans import Span
from nashsweep.numerals.surfaces import Surface, Surfaces
from nashsweep.plot.canvas import floats
from nashsweep.timing import CheckTime, no_limit

_MOST_CURVES = 40
_EDGE = Fraction(1, 10**7)  # of a strip's width: so near its sides, a curve is drawn to
Label = tuple[int, ...] | None  # the equilibria's numbers, or None where an assumption fails


class Region(NamedTuple):
    """It is connected."""

    numbers: Label
    outlines: list[FloatArray]  # polygons side by side, each with a row for each corner


class Border(NamedTuple):
    polynomial: Any
    lines: list[FloatArray]


class Plane(NamedTuple):
    window: Sequence[tuple[float, float]]  # for the first symbol, which goes across, and the second
    regions: list[Region]
    borders: list[Border]


class _Strip(NamedTuple):
    left: Real
    right: Real
    curves: list[tuple[Surface, int]]  # from the bottom up, each as a surface and a root's place
    labels: list[Label]  # below each curve, and above the last


def plane_of(found: Cases, check_time: CheckTime = no_limit) -> Plane:
    """An infinite range is cut a little past the last value at which the picture changes."""
    if len((domain := domain_of(found)).names) != 2:
        raise InputError("a picture has room for two symbols; give each other one a value")
    window = _window(found, domain, check_time)
    cuts = _Cuts(found, domain._replace(ranges=window), check_time)
    (left, right), _ = window.values()
    cells, lines = _Cells(), defaultdict[Surface, list[FloatArray]](list)
    for strip in cuts.strips():
        ends = [near(end, 30) for end in strip[:2]]  # type: ignore[arg-type]
        count = 6 + int(90 * (ends[1] - ends[0]) / (right - left))
        # They crowd at the ends, where a curve may turn upright.
        shares = (Fraction(1 - cos(pi * k / count)) / 2 for k in range(1, count))
        xs = [ends[0] + s * (ends[1] - ends[0]) for s in (_EDGE, *shares, 1 - _EDGE)]
        heights = [[near(s.roots((x,))[k], 6) for s, k in strip.curves] for x in xs]
        curves = [np.column_stack([floats(xs), floats(ys)]) for ys in zip(*heights, strict=True)]
        labels = strip.labels[1:-1]
        for (surface, _), curve, (a, b) in zip(
            strip.curves[1:], curves[1:], pairwise(labels), strict=False
        ):
            lines[surface] += [curve] * (a != b)
        upright = next((s for s in cuts.curves if not s.level and strip.left in s.roots(())), None)
        for line in cells.add(labels, curves):
            if upright:
                lines[upright].append(line)
    borders = [Border(s.polynomial, own) for s, own in lines.items() if own]
    return Plane([tuple(floats(ends)) for ends in window.values()], cells.regions(), borders)


class _Cuts:
    def __init__(self, found: Cases, domain: Domain, check_time: CheckTime) -> None:
        """The domain's first symbol goes across."""
        self._found, self._domain, family = found, domain, Surfaces(check_time)
        conditions = [*domain.conditions(), *(each for case in found for each in case.conditions)]
        moved = (moved_to(domain.names, f) for each in conditions for f in each.factors)
        self.curves = list(dict.fromkeys(s for each in moved for s in family.of(each)))
        if len(self.curves) > _MOST_CURVES:
            raise UnsupportedError(
                f"{len(self.curves)} curves are too many to draw; narrow the ranges"
            )

    def strips(self) -> Iterator[_Strip]:
        across = [s for s in self.curves if s.level]
        cuts = [s for s in self.curves if not s.level] + [f for s in across for f in s.folds]
        cuts += [each for one, other in combinations(across, 2) for each in one.crossings(other)]
        (low, high), _ = self._domain.ranges.values()
        inside = {root for s in set(cuts) for root in s.roots(()) if low < root < high}
        for left, right in pairwise([low, *sorted(inside), high]):
            x = _between(left, right)
            roots = [(y, s, k) for s in across for k, y in enumerate(s.roots((x,)))]
            roots.sort(key=itemgetter(0))
            bottom, top = list(self._domain.ranges.values())[1]
            roots = [each for each in roots if bottom <= each[0] <= top]
            heights: list[Real] = [-inf, *(each[0] for each in roots), inf]
            ys = (_between(*ends) for ends in pairwise(heights))
            labels = [self._label(x, y) if bottom < y < top else None for y in ys]
            yield _Strip(left, right, [each[1:] for each in roots], labels)

    def _label(self, *point: Fraction) -> Label:
        at = dict(zip(self._domain.names, point, strict=True))
        own = [at[name] for name in self._found.over]

        def hold(conditions: Sequence[Condition]) -> bool:
            signs = (
                prod((sign_at_point(f, own) for f in c.factors), start=c.sign) for c in conditions
            )
            return all(sign > 0 for sign in signs)

        pairs = zip(numbers_of(self._found), self._found, strict=True)
        numbers = {number for number, case in pairs if hold(case.conditions)}
        return tuple(sorted(numbers)) if hold(self._found.assumptions) else None


def _between(low: Real, high: Real) -> Any:
    return Span.open(low, high).sample()


def _window(found: Cases, domain: Domain, check_time: CheckTime) -> dict[str, Any]:
    changes, ranges = {}, dict[str, Any](domain.ranges)
    for name, other in (domain.names, domain.names[::-1]):
        if any(isinstance(end, float) for end in ranges[name]):
            cuts = _Cuts(
                found, domain._replace(ranges={k: ranges[k] for k in (name, other)}), check_time
            )
            kinds = groupby(cuts.strips(), lambda s: [label for label, _ in groupby(s.labels)])
            changes[name] = [next(strips).left for _, strips in kinds][1:]
    for name in sorted(changes, key=lambda name: not changes[name]):
        (other,), values = set(ranges) - {name}, changes[name]
        if not values and not any(isinstance(end, float) for end in ranges[other]):
            # It takes its scale from the borders, along the other symbol's range.
            cuts = _Cuts(
                found, domain._replace(ranges={k: ranges[k] for k in (other, name)}), check_time
            )
            low, high = ranges[other]
            xs = [((low + 3 * high) / 4,), ((3 * low + high) / 4,)]
            roots = (y for s in cuts.curves if s.level for x in xs for y in s.roots(x))
            values = [y for y in roots if ranges[name][0] < y < ranges[name][1]]
        ranges[name] = _cut(values, *ranges[name])
    return ranges


def _cut(values: Sequence[Any], low: Any, high: Any) -> tuple[Fraction, Fraction]:
    finite = [near(v, 3) for v in (low, high, *values) if not isinstance(v, float)] or [Fraction()]
    first, last = min(finite), max(finite)
    margin = (last - first) / (1 if len(values) == 1 else 2) or max(abs(last), Fraction(1))
    return first - margin if low == -inf else low, last + margin if high == inf else high


class _Cells:
    """It joins neighbours that have the same label."""

    def __init__(self) -> None:
        self._cells: list[tuple[Label, FloatArray, FloatArray]] = []
        self._leaders, self._last = list[int](), range(0)

    def _leader(self, place: int) -> int:
        while (above := self._leaders[place]) != place:
            place = above
        return place

    def add(self, labels: Sequence[Label], curves: Sequence[FloatArray]) -> Iterator[FloatArray]:
        """The next strip. This gives the upright lines at which the label changes."""
        start, gap = len(self._cells), (curves[-1][0, 1] - curves[0][0, 1]) / 1000
        for label, group in groupby(range(len(labels)), labels.__getitem__):
            places = list(group)
            below, above = curves[places[0]], curves[places[-1] + 1]
            self._leaders.append(own := len(self._cells))
            self._cells.append((label, below, above))
            for other in self._last:
                before, lower, upper = self._cells[other]
                low, high = max(lower[-1, 1], below[0, 1]), min(upper[-1, 1], above[0, 1])
                if high - low > gap and before == label:
                    self._leaders[self._leader(other)] = own
                elif high - low > gap:
                    yield np.array([[below[0, 0], low], [below[0, 0], high]])
        self._last = range(start, len(self._cells))

    def regions(self) -> list[Region]:
        found: dict[int, Region] = {}
        for place, (label, below, above) in enumerate(self._cells):
            region = found.setdefault(self._leader(place), Region(label, []))
            region.outlines.append(np.vstack([below, above[::-1]]))
        return list(found.values())
