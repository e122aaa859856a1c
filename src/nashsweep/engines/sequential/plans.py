"""A convex set of one player's plans, as the first levels at which some variables are zero."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any

from nashsweep.engines.sequential.levels import EMPTY, Side
from nashsweep.exact.cone import Ray, worth
from nashsweep.exact.constraints import START
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.polyhedron import Face, PlayerPolyhedron
from nashsweep.exact.polytope import Polytope
from nashsweep.exact.sparse import Form, added
from nashsweep.timing import CheckTime, no_limit


class Plans(Polytope):
    """It has the methods of a `Face` that the refinements need, and takes any kind of numbers."""

    is_known_point = False

    def __init__(
        self, side: Side, zeros: int, cuts: Sequence[Form] = (), inner: Ray | None = None
    ) -> None:
        """None of the `cuts` is negative. A set that has some needs its `inner` point given."""
        super().__init__(side.cone, zeros | side.sources, cuts)
        self.polyhedron, self.zeros, self._inner = side, zeros, inner

    @classmethod
    def of(cls, side: Side, face: Face) -> "Plans":
        played = EMPTY | mask_of(face.point.support) << 1
        return cls(side, side.sequences & ~played | mask_of(face.replies) << side.regrets)

    def inner(self, check_time: CheckTime = no_limit) -> Ray:
        """Where the numbers are formulas, only its signs at the sample count."""
        self._inner = self._inner or self.polyhedron.inner(self.zeros, check_time)
        return self._inner

    @property
    def played(self) -> int:
        return self.polyhedron.sequences & ~self.zeros

    @cached_property
    def point(self) -> Mixture:
        self._cone.rely_on(self.inner())
        return self.polyhedron.plan(self.inner())

    def replies(self, check_time: CheckTime) -> list[int]:
        """The opponent's moves that lie on a best response to all of it."""
        side, found = self.polyhedron, {START: None}
        worse = self.inner(check_time).positive >> side.regrets
        for before, moves in side.other.equations:
            found |= {j: None for j in moves if before in found and not worse >> j & 1}
        return list(found)[1:]

    def settled(self, check_time: CheckTime) -> "Plans":
        """The same set, with all that is zero all over it among its `zeros`."""
        side, inner = self.polyhedron, self.inner(check_time)
        zeros = side.sequences & ~inner.positive | mask_of(self.replies(check_time)) << side.regrets
        return Plans(side, zeros, (), inner)

    def face(self, polyhedron: PlayerPolyhedron) -> Face:
        """The least one that holds its inner point, within the cuts."""
        cuts = [_on_moves(self.polyhedron, cut) for cut in self.cuts]
        return Face(polyhedron.with_cuts(cuts) if cuts else polyhedron, self.point)

    def within(self, cuts: Sequence[Form], check_time: CheckTime) -> "Plans | None":
        """With these further cuts, in fractions and on the moves' weights."""
        side, values = self.polyhedron, dict[int, Any]()
        part = Plans(side, self.zeros, [*self.cuts, *map(self.on_sequences, cuts)])
        for form in [*({i: 1} for i in members(side.sequences & ~self.zeros)), *part.cuts]:
            inner = Ray(values, mask_of(values), 0)
            if not worth(form, inner) and (ray := part.meet(form, (), check_time)):
                values = added(values, ray.values)
            if not values:
                return None
        return Plans(side, self.zeros, part.cuts, Ray(values, mask_of(values), 0))

    def _any_point(self, check_time: CheckTime) -> Ray | None:
        """Without cuts, one that is known already often serves."""
        known = None if self.cuts else self.polyhedron.raised(0, self._held, 0, check_time)
        return getattr(known, "ray", None) or self._met({0: 1}, (), check_time)

    def like(self, ray: Ray, path: int, check_time: CheckTime) -> Ray | None:
        """One of them that has the ray's weights on the path."""
        gaps = [{i: ray.values[0], 0: -ray.values[i]} for i in members(path & ray.positive)]
        return self.meet({0: 1}, [added({}, gap, s) for gap in gaps for s in (1, -1)], check_time)

    def vertices(self, path: int, free: Sequence[int], check_time: CheckTime) -> list[Ray]:
        """Of its projection on the path, which the `free` weights settle."""
        if not free:
            return list(filter(None, [self._proved(self._any_point(check_time))]))
        found = []
        # Where all is tied, they are the pure plans, and a hull would have far too many facets.
        for plan in self._pure_plans(path & self.inner(check_time).positive):
            held = self.zeros | path & ~plan
            if not (ray := Plans(self.polyhedron, held, self.cuts).meet({0: 1}, (), check_time)):
                return self.hull(free, check_time).vertices(check_time)
            found.append(ray)
        return found

    def _pure_plans(self, moves: int) -> Iterator[int]:
        sets = [(b + 1, mask_of(own) << 1 & moves) for b, own in self.polyhedron.own.equations]
        sets, waiting = [each for each in sets if each[1]], [(0, EMPTY)]
        while waiting:
            place, plan = waiting.pop()
            if place == len(sets):
                yield plan
            elif plan >> sets[place][0] & 1:
                waiting += [(place + 1, plan | 1 << i) for i in members(sets[place][1])]
            else:
                waiting.append((place + 1, plan))

    def on_sequences(self, form: Form) -> dict[int, Any]:
        """From a form of the moves' weights, in fractions."""
        return {i + 1: self.polyhedron.numbers.of(c) for i, c in form.items() if c}

    def least(self, form: Form, check_time: CheckTime) -> tuple[Ray, Any]:
        """Of a form of the moves' weights: where it is least, and that value."""
        terms, ray = self.on_sequences(form), self._any_point(check_time)
        assert ray
        gap = added(terms, {0: worth(terms, ray) / ray.values[0]}, -1)
        ray = self.lowest(gap, check_time) or self._proved(ray) or ray
        return ray, self.polyhedron.numbers.fraction(worth(terms, ray) / ray.values[0])

    def is_constant(self, form: Form, check_time: CheckTime) -> bool:
        low, high = (self.least(added({}, form, sign), check_time)[1] for sign in (1, -1))
        return bool(low == -high)

    def extreme_earnings(
        self, direction: Fraction | int, check_time: CheckTime, needs_vertex: bool = True
    ) -> tuple[Mixture, Any]:
        side, sign, form = self.polyhedron, 1 if direction > 0 else -1, dict[int, Any]()
        for j in (START, *side.other.pure_plan(set(members(self.zeros >> side.regrets)))):
            form = added(form, side.earnings[j], -sign)
        ray, least = self.least(form, check_time)
        return side.plan(ray), -sign * least


class Relaxed(Plans):
    """For a bound, which holds even where its points are none."""

    def _proved(self, ray: Ray | None) -> Ray | None:
        return ray

    @cached_property
    def point(self) -> Mixture:
        return self.polyhedron.plan(self.inner())


def nash_subset(sides: Sequence[Side], played: Sequence[int], check_time: CheckTime) -> list[Plans]:
    """A maximal one around an equilibrium: all y that suit some x, and all x that suit those."""

    def suiting(player: int, playable: int, tight: int) -> Plans:
        side = sides[player]
        tight = (tight & sides[1 - player].sequences) >> 1 << side.regrets
        zeros = side.sequences & ~(playable | EMPTY) | side.barred | tight
        return Plans(side, zeros).settled(check_time)

    found = {0: suiting(0, *played)}
    for player in (1, 0):
        other = found[1 - player]
        replies = other.zeros >> other.polyhedron.regrets << 1
        found[player] = suiting(player, replies, other.inner().positive)
    return [found[0], found[1]]


def border(plans: Plans, other: Plans) -> Iterator[int]:
    """An equilibrium lies in a Nash subset if these variables of each side are zero."""
    side = plans.polyhedron
    for before, moves in side.own.equations:
        if not plans.zeros >> before + 1 & 1:
            yield from (i + 1 for i in moves if plans.zeros >> i + 1 & 1)
    yield from (side.regrets + j for j in members(other.played >> 1))


def _on_moves(side: Side, cut: Form) -> dict[int, int]:
    """In whole numbers. The moves of the first set sum to the constant."""
    terms = {i - 1: c for i, c in cut.items() if i}
    terms = added(terms, dict.fromkeys(side.own.equations[0].moves, 1), cut.get(0, 0))
    unit = lcm(*(int(c.denominator) for c in terms.values()))
    return {i: int(c * unit) for i, c in terms.items()}
