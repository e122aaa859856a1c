"""The sequential outcomes of a Nash subset, as convex sets.

Fix which moves are out and which are tight in one sequential equilibrium. Then all pairs of first
levels with those facts are sequential too. Their outcomes are listed and excluded, and the search
goes on, until the subset has no other.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from nashsweep.engines.sequential.levels import EMPTY, Levels
from nashsweep.engines.sequential.plans import Plans
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.cone import Ray
from nashsweep.exact.constraints import START
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Pair
from nashsweep.exact.numbers import RATIONAL
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.exact.sparse import AffineSpace, Form, added
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime

# For a player and some sequences: enough of them to settle the weights of all, in a Nash subset.
Free = Callable[[int, int], list[int]]


class OutcomeSet(NamedTuple):
    """The outcomes of all pairs of these plans. Off the path the plans need not be sequential."""

    plans: Sequence[Plans]
    paths: Sequence[int]  # all moves at the sets that are reached
    free: Sequence[Sequence[int]]

    def leaf(self, form: SequenceForm) -> Leaf:
        return Leaf(tuple(map(Plans.face, self.plans, form.polyhedra)))

    def lies_in(self, other: "OutcomeSet", check_time: CheckTime) -> bool:
        halves = list(zip(*self, other.plans, strict=True))
        if any(path & own.inner().positive & wide.zeros for own, path, _, wide in halves):
            return False
        if not all(wide.like(own.inner(), path, check_time) for own, path, _, wide in halves):
            return False
        return all(
            wide.like(vertex, path, check_time)
            for own, path, free, wide in halves
            if free and (wide.cuts or wide.zeros & ~own.zeros)
            for vertex in own.vertices(path, free, check_time)
        )


class OutcomeSets:
    """None of which lies in another."""

    def __init__(self, search: Search) -> None:
        self._search, self.kept = search, list[OutcomeSet]()
        self._approaches = [list(map(mask_of, sets)) for sets in search.form.sequences.approaches]

    def keep(self, new: OutcomeSet, check_time: CheckTime) -> None:
        if not any(new.lies_in(other, check_time) for other in self.kept):
            self.kept = [*(each for each in self.kept if not each.lies_in(new, check_time)), new]

    def paths(self, played: Sequence[int]) -> list[int]:
        return [
            sum(
                mask_of(moves) << 1
                for (before, moves), ways in zip(side.own.equations, approaches, strict=False)
                if played[player] >> before + 1 & 1 and ways & played[1 - player]
            )
            for player, (side, approaches) in enumerate(
                zip(self._search.sides, self._approaches, strict=True)
            )
        ]

    def whole(self, subset: Sequence[Plans]) -> OutcomeSet:
        played = [plans.inner().positive for plans in subset]
        paths = self.paths(played)
        return OutcomeSet(subset, paths, [self.unsettled(p, paths[p] & played[p]) for p in (0, 1)])

    def unsettled(self, player: int, sequences: int) -> list[int]:
        """All but one at each information set."""
        sets = self._search.sides[player].own.equations
        return [i for _, moves in sets for i in members(sequences & mask_of(moves) << 1)[1:]]

    def corners(self, found: OutcomeSet, check_time: CheckTime) -> Iterator[Pair]:
        """Pairs whose outcomes are its extreme ones. Several may have one outcome."""
        xs, ys = (
            plans.vertices(path, free, check_time) for plans, path, free in zip(*found, strict=True)
        )
        # The sets that each plan lets the opponent reach.
        ways = (
            [self.paths([x.positive, -1])[1] for x in xs],
            [self.paths([-1, y.positive])[0] for y in ys],
        )

        is_pure = [
            [all(w == 1 for _, w in _weights(ray, path)) for ray in rays]
            for rays, path in zip((xs, ys), found.paths, strict=True)
        ]

        def on_path(player: int, path: int, number: int) -> Hashable:
            """A vertex's weights on a part of the path. None if they are a mix of others'."""
            ray, free = (xs, ys)[player][number], found.free[player]
            if is_pure[player][number]:
                return ray.positive & path
            weights = _weights(ray, path)
            is_plain = all(path >> i & 1 for i in free)
            return weights if is_plain or weights in extreme(player, path) else None

        @cache
        def extreme(player: int, path: int) -> set[Hashable]:
            free = [i for i in found.free[player] if path >> i & 1]
            rays = found.plans[player].vertices(path & found.paths[player], free, check_time)
            return {_weights(ray, path) for ray in rays}

        pairs = {}
        for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
            check_time(1)
            key = on_path(0, ways[1][j], i), on_path(1, ways[0][i], j)
            if None not in key:
                pairs[key] = x, y
        for x, y in pairs.values():
            yield self._search.sides[0].plan(x), self._search.sides[1].plan(y)

    def add_sequential(self, subset: Leaf, check_time: CheckTime) -> None:
        plans = list(map(Plans.of, self._search.sides, subset.faces))
        self.add_within(plans, lambda p, own: _free(subset.faces[p], own, check_time), check_time)

    def add_within(self, subset: Sequence[Plans], free: Free, check_time: CheckTime) -> None:
        """The sequential outcomes of a Nash subset."""
        search, zeros = self._search, [plans.zeros for plans in subset]
        played = [side.sequences & ~zero for side, zero in zip(search.sides, zeros, strict=True)]
        within = sum(map(search.zero, (0, 1), zeros))
        moves = [path & own for path, own in zip(self.paths(played), played, strict=True)]
        wanted = sum(map(search.positive, (0, 1), moves)) if any(map(free, (0, 1), moves)) else 0
        while found := self._widest(within, wanted, check_time):
            self.keep(new := self._around(found, zeros, free, check_time), check_time)
            nogood = within
            for player, plans in enumerate(new.plans):
                nogood |= search.zero(player, plans.zeros)
                nogood |= sum(search.demand(player, added({}, c, -1)) << 1 for c in plans.cuts)
            search.exclude(nogood)

    def _widest(self, within: int, wanted: int, check_time: CheckTime) -> Sequence[Levels] | None:
        """An equilibrium that is not listed yet, and plays as many wanted moves as one can."""
        search = self._search
        if (found := search.solve(within | wanted, check_time)) or not wanted:
            return found
        found = search.solve(within, check_time)
        for literal in members(wanted) if found else ():
            assert found
            shown = wanted & sum(search.positive(p, found[p].first & search.all) for p in (0, 1))
            if not shown >> literal & 1:
                found = search.solve(within | shown | 1 << literal, check_time) or found
        return found

    def _around(
        self, found: Sequence[Levels], zeros: Sequence[int], free: Free, check_time: CheckTime
    ) -> OutcomeSet:
        sides, facts = self._search.sides, self._search.completed(self._search.played(found))
        exact = [Plans(sides[p], facts[p] | zeros[p]) for p in (0, 1)]
        # With formulas, each ray that counts may narrow the span. A face needs them all.
        wide = self.paths([side.sequences & ~zero for side, zero in zip(sides, zeros, strict=True)])
        proved = [(path | EMPTY) * (self._search.form.numbers is not RATIONAL) for path in wide]
        inner = [sides[p].inner(exact[p].zeros, check_time, proved[p]) for p in (0, 1)]
        paths, halves = self.paths([ray.positive for ray in inner]), []
        varying = [free(p, paths[p] & ~zeros[p]) for p in (0, 1)]
        for player, (side, ray, path) in enumerate(zip(sides, inner, paths, strict=True)):
            outer, cuts = Plans(side, zeros[player] | path & ~ray.positive), []
            needs = self._needs(player, ray, path, exact[player].zeros) if varying[player] else ()
            if any(outer.below(form, check_time) for form in needs):
                hull = exact[player].hull(varying[player], check_time)
                for _ in hull.points(check_time):
                    check_time()
                cuts = [form for form in hull.forms if outer.below(form, check_time)]
            halves.append(Plans(side, outer.zeros, cuts, ray))
        return OutcomeSet(halves, paths, varying)

    def _needs(self, player: int, ray: Ray, path: int, tight: int) -> Iterator[Form]:
        """With the ray's play off the path: forms that are not negative where `tight` are best."""
        side, stands = self._search.sides[player], {0: (0, 1)}
        for before, moves in side.own.equations:
            for i in (move + 1 for move in moves if move + 1 in ray.values):
                last, share = stands[before + 1]
                ratio = ray.values[i] / ray.values[before + 1]
                stands[i] = (i, 1) if path >> i & 1 else (last, share * ratio)
        later = defaultdict[int, dict[int, Any]](dict)
        for before, moves in reversed(side.other.equations):
            for j in moves:
                for i, c in side.earnings[j].items():
                    if i + 1 in stands:
                        later[j] = added(later[j], dict([stands[i + 1]]), c)
            best = [j for j in moves if tight >> side.regrets + j & 1]
            yield from (added(later[best[0]], later[j], -1) for j in moves)
            yield from (added(later[j], later[best[0]], -1) for j in best)
            later[before] = added(later[before], later[best[0]])


def _weights(ray: Ray, path: int) -> tuple[tuple[int, Any], ...]:
    return tuple((i, ray.values[i] / ray.values[0]) for i in members(path & ray.positive))


def _free(face: Face, sequences: int, check_time: CheckTime) -> list[int]:
    """As few of these as settle the weights of all of them, over the face."""
    span, free = AffineSpace(), list[int]()
    for i in members(sequences & ~EMPTY) if face.dimension(check_time) else ():
        span.add_equation(face.space(check_time).reduced({i - 1: 1}) | {START: 0})
        free += [i] * (len(span.solved) > len(free))
    return free
