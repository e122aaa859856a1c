"""The sequential outcomes of a Nash subset, as convex sets.

Fix which moves are out and which are tight in one sequential equilibrium. Then all pairs of first
levels with those facts are sequential too. Their outcomes are listed and excluded, and the search
goes on, until the subset has no other.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import lcm
from typing import Any, NamedTuple

from flint import fmpq

from nashsweep.engines.sequential.faces import plan_of, zeros_of
from nashsweep.engines.sequential.levels import EMPTY, Levels, Side
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.cone import Ray, worth
from nashsweep.exact.constraints import START
from nashsweep.exact.hull import Hull
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.exact.sparse import AffineSpace, Form, added
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime


class _Plans(NamedTuple):
    """The first levels at which some variables are zero, and no cut is negative."""

    side: Side
    zeros: int
    cuts: Sequence[Form] = ()

    def meet(self, strict: Form, weak: Sequence[Form], check_time: CheckTime) -> Ray | None:
        held = self.zeros | self.side.sources
        found = self.side.cone.meets([strict], [*self.cuts, *weak], held, 0, check_time)
        return found if isinstance(found, Ray) else None

    def below(self, form: Form, check_time: CheckTime) -> Ray | None:
        is_plain = not any(c < 0 for i, c in form.items() if not self.zeros >> i & 1)
        return None if is_plain else self.meet(added({}, form, -1), (), check_time)

    def hull(self, variables: Sequence[int], check_time: CheckTime) -> Hull:
        def lowest(form: Form) -> Ray | None:
            best = None
            while ray := self.below(form, check_time):
                best, form = ray, added(form, {0: worth(form, ray) / ray.values[0]}, -1)
            return best

        return Hull(variables, lowest)

    def has_like(self, ray: Ray, path: int, check_time: CheckTime) -> bool:
        """Whether one of them has these weights on the path."""
        gaps = [{i: ray.values[0], 0: -ray.values[i]} for i in members(path & ray.positive)]
        weak = [added({}, gap, sign) for gap in gaps for sign in (1, -1)]
        return bool(self.meet({0: fmpq(1)}, weak, check_time))


class _Half(NamedTuple):
    """One player's side of a set of outcomes."""

    plans: _Plans
    inner: Ray
    path: int  # all moves at the sets that are reached
    free: Sequence[int]  # some of those, whose weights settle the rest


class OutcomeSet(NamedTuple):
    leaf: Leaf  # its outcomes are the set, but off the path it need not be sequential
    halves: Sequence[_Half]

    def lies_in(self, other: "OutcomeSet", check_time: CheckTime) -> bool:
        pairs = [(half, wide.plans) for half, wide in zip(self.halves, other.halves, strict=True)]
        if any(half.path & half.inner.positive & wide.zeros for half, wide in pairs):
            return False
        if not all(wide.has_like(half.inner, half.path, check_time) for half, wide in pairs):
            return False
        return all(
            wide.has_like(vertex, half.path, check_time)
            for half, wide in pairs
            if half.free and (wide.cuts or wide.zeros & ~half.plans.zeros)
            for vertex in half.plans.hull(half.free, check_time).points(check_time)
        )


class SequentialOutcomes:
    def __init__(self, form: SequenceForm) -> None:
        self._form, self._search = form, Search(form)
        self._approaches = [
            [mask_of(i + 1 for i in each) for each in sets] for sets in form.approaches
        ]
        self.kept: list[OutcomeSet] = []  # none of which lies in another

    def add(self, subset: Leaf, check_time: CheckTime) -> list[OutcomeSet]:
        """Those of its sets that lie in none that is known. They push out any that lie in them."""
        search, known = self._search, len(self.kept) and set(map(id, self.kept))
        zeros = list(map(zeros_of, search.sides, subset.faces))
        played = [side.sequences & ~zero for side, zero in zip(search.sides, zeros, strict=True)]
        paths, within = self._paths(played), sum(map(search.zero, (0, 1), zeros))
        wanted = [path & own for path, own in zip(paths, played, strict=True)]
        if not any(_free(f, w, check_time) for f, w in zip(subset.faces, wanted, strict=True)):
            wanted = [0, 0]
        while found := self._widest(within, sum(map(search.positive, (0, 1), wanted)), check_time):
            new = self._around(found, subset, zeros, check_time)
            if not any(new.lies_in(other, check_time) for other in self.kept):
                self.kept = [each for each in self.kept if not each.lies_in(new, check_time)]
                self.kept.append(new)
            nogood = within
            for player, (plans, inner, path, _) in enumerate(new.halves):
                nogood |= search.zero(player, path & ~inner.positive)
                nogood |= sum(search.demand(player, added({}, c, -1)) << 1 for c in plans.cuts)
            search.exclude(nogood)
        return [each for each in self.kept if not (known and id(each) in known)]

    def _paths(self, played: Sequence[int]) -> list[int]:
        return [
            sum(
                mask_of(moves) << 1
                for (before, moves), ways in zip(own.equations, approaches, strict=True)
                if played[player] >> before + 1 & 1 and ways & played[1 - player]
            )
            for player, (own, approaches) in enumerate(
                zip(self._form.constraints, self._approaches, strict=True)
            )
        ]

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
        self, found: Sequence[Levels], subset: Leaf, zeros: Sequence[int], check_time: CheckTime
    ) -> OutcomeSet:
        sides, facts = self._search.sides, self._search.completed([each.used for each in found])
        exact = [_Plans(sides[p], facts[p] | zeros[p]) for p in (0, 1)]
        inner = [plans.side.inner(plans.zeros, check_time) for plans in exact]
        paths, faces, halves = self._paths([ray.positive for ray in inner]), [], []
        for player, (side, ray, path) in enumerate(zip(sides, inner, paths, strict=True)):
            free, cuts = _free(subset.faces[player], path & ~zeros[player], check_time), []
            outer = _Plans(side, zeros[player] | path & ~ray.positive)
            needs = self._needs(player, ray, path, exact[player].zeros) if free else ()
            if any(outer.below(form, check_time) for form in needs):
                hull = exact[player].hull(free, check_time)
                for _ in hull.points(check_time):
                    check_time()
                cuts = [form for form in hull.forms if outer.below(form, check_time)]
            polyhedron = self._form.polyhedra[player]
            zero = zeros_of(side, Face(polyhedron, point := plan_of(side, ray)))
            halves.append(_Half(_Plans(side, zero, cuts), ray, path, free))
            whole = [_on_moves(side, cut) for cut in cuts]
            faces.append(Face(polyhedron.with_cuts(whole) if cuts else polyhedron, point))
        return OutcomeSet(Leaf(tuple(faces)), halves)

    def _needs(self, player: int, ray: Ray, path: int, tight: int) -> Iterator[Form]:
        """With the ray's play off the path: forms that are not negative where `tight` are best."""
        side, stands = self._search.sides[player], {0: (0, fmpq(1))}
        for before, moves in side.own.equations:
            for i in (move + 1 for move in moves if move + 1 in ray.values):
                last, share = stands[before + 1]
                ratio = ray.values[i] / ray.values[before + 1]
                stands[i] = (i, fmpq(1)) if path >> i & 1 else (last, share * ratio)
        later = defaultdict[int, dict[int, Any]](dict)
        for before, moves in reversed(side.other.equations):
            for j in moves:
                for i, c in self._form.earnings[1 - player][j].items():
                    if i + 1 in stands:
                        later[j] = added(later[j], dict([stands[i + 1]]), c)
            best = [j for j in moves if tight >> side.regrets + j & 1]
            yield from (added(later[best[0]], later[j], -1) for j in moves)
            yield from (added(later[j], later[best[0]], -1) for j in best)
            later[before] = added(later[before], later[best[0]])


def _free(face: Face, sequences: int, check_time: CheckTime) -> list[int]:
    """As few of these as settle the weights of all of them, over the face."""
    span, free = AffineSpace(), list[int]()
    for i in members(sequences & ~EMPTY) if face.dimension(check_time) else ():
        span.add_equation(face.space(check_time).reduced({i - 1: 1}) | {START: 0})
        free += [i] * (len(span.solved) > len(free))
    return free


def _on_moves(side: Side, cut: Form) -> dict[int, int]:
    """In whole numbers. The moves of the first set sum to the constant."""
    terms = {i - 1: c for i, c in cut.items() if i}
    terms = added(terms, dict.fromkeys(side.own.equations[0].moves, 1), cut.get(0, 0))
    unit = lcm(*(int(c.denominator) for c in terms.values()))
    return {i: int(c * unit) for i, c in terms.items()}
