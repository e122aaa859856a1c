"""What happens at each information set, over whole sets of equilibria, as exact ranges.

A move's probability is its weight over that of the move before. A belief, and a payoff given that
a set is reached, are such ratios too, in the opponent's weights.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import NamedTuple, TypeVar

from flint import fmpq

from nashsweep.answers.dependence import dependent_sets, independent_columns
from nashsweep.answers.strategy_sets import Range, hull
from nashsweep.exact.constraints import START
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import from_flint, ratio
from nashsweep.exact.polyhedron import Leaf
from nashsweep.exact.sparse import AffineSpace, SparseSimplex
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.games.trembles import Mixes
from nashsweep.timing import CheckTime, no_limit

Linear = Mapping[int, Fraction]  # of a plan's weights; that of START is 1
Key = TypeVar("Key")
_MOST_SIMPLIFIED = 200  # dimensions, since a vertex takes a pivot for each


class Play(NamedTuple):
    """One information set, over a set of equilibria. Each range is the exact least and greatest.

    If some of the equilibria reach it, the ranges are over those.
    """

    player: int
    information_set: str
    reached: bool
    moves: dict[str, Range]
    payoff: Range | None  # what the player expects there, if it is reached
    beliefs: dict[str, Range]  # about chance's hidden moves, or without any, about the opponent's


class Belief(NamedTuple):
    """At one information set, in one sequential equilibrium."""

    player: int
    information_set: str
    probabilities: dict[str, Fraction]
    # Off the path, between two things: all probabilities of the first that keep the outcome.
    ranges: tuple[Range, ...] | None = None
    nodes: dict[tuple[str, ...], Fraction] | None = None  # by the moves that lead to each


def hulls(each: Sequence[Mapping[Key, Range]]) -> dict[Key, Range]:
    return {key: hull(ranges[key] for ranges in each) for key in each[0]}


class Place:
    """An information set, as functions of the opponent's plan."""

    def __init__(self, places: "Places", player: int, where: int) -> None:
        self._places, self.player, self.where = places, player, where
        self.name, self.moves, _ = places.form.tree.sets[player][where]
        self.equation = places.form.constraints[player].equations[where]
        self.approaches = {s - 1 for s in places.form.sequences.approaches[player][where]}

    @property
    def way(self) -> Iterator["Place"]:
        """Itself, and the sets at which its player has moved before."""
        place: Place | None = self
        while place:
            yield place
            place = self._places.by_move.get((self.player, place.equation.before))

    @cached_property
    def reach(self) -> Linear:
        form = self._places.form
        return form.reach(self.player, form.members[self.player][self.where])

    @cached_property
    def nodes(self) -> dict[tuple[str, ...], Linear]:
        """The reach of each, by its history."""
        form = self._places.form
        members = form.members[self.player][self.where]
        return {form.tree.history(index): form.reach(self.player, [index]) for index in members}

    @cached_property
    def node_names(self) -> list[str]:
        """As in `hidden`, if that tells all nodes apart."""
        names = list(self.hidden[1])
        return names if len(names) == len(self.nodes) else told_apart(list(self.nodes))

    @cached_property
    def hidden(self) -> tuple[bool, dict[str, Linear]]:
        """Whether chance's moves are hidden, and the reach of each thing that may have happened."""
        form = self._places.form
        nodes = [i for i in form.members[self.player][self.where] if form.tree.nodes[i].chance]
        for mover in (CHANCE, 1 - self.player) if len(nodes) > 1 else ():
            groups = defaultdict[tuple[str, ...], list[int]](list)
            for index in nodes:
                groups[self._places.moves_to(index, mover)].append(index)
            if len(groups) > 1:
                names = told_apart(list(groups))
                reaches = (form.reach(self.player, group) for group in groups.values())
                return mover == CHANCE, dict(zip(names, reaches, strict=True))
        return False, {}

    @property
    def is_type(self) -> bool:
        """Whether chance alone decides if it is reached."""
        return self.equation.before == START and self._places.is_fixed(1 - self.player, self.reach)

    @cached_property
    def learns(self) -> bool:
        """Whether the beliefs are more than the prior, or than the opponent's present mix."""
        by_chance, hidden = self.hidden
        if by_chance:
            return not all(self._places.is_fixed(1 - self.player, f) for f in hidden.values())
        sets = self._places.form.constraints[1 - self.player].equations
        return bool(hidden) and not any(self.approaches == set(moves) for _, moves in sets)

    def earnings(self, played: Mapping[int, int]) -> Linear:
        """From here on, by the first played move at each set, times the reach."""
        places, waiting, total = self._places, [self.equation.moves], Counter[int]()
        while waiting:
            move = next(i for i in waiting.pop() if i in played)
            total.update(places.form.earnings[self.player][move])
            waiting += places.after[self.player][move]
        return {i: Fraction(value, places.form.denominator) for i, value in total.items()}


def told_apart(histories: list[tuple[str, ...]]) -> list[str]:
    """Without the moves that all have in common."""
    common = {k for k, moves in enumerate(zip(*histories, strict=False)) if len(set(moves)) == 1}
    names = [", ".join(m for k, m in enumerate(each) if k not in common) for each in histories]
    names = [f"({n})" if "," in n and n[0] + n[-1] != "()" else n or "nothing" for n in names]
    return names if len(set(names)) == len(names) else list(map(str, histories))


class Places:
    """All information sets of a tree, the first player's first."""

    def __init__(self, form: SequenceForm) -> None:
        self.form = form
        self.all = [Place(self, p, k) for p in (0, 1) for k in range(len(form.tree.sets[p]))]

    @cached_property
    def by_name(self) -> dict[tuple[int, str], Place]:
        return {(place.player, place.name): place for place in self.all}

    @cached_property
    def by_move(self) -> dict[tuple[int, int], Place]:
        return {(place.player, i): place for place in self.all for i in place.equation.moves}

    @cached_property
    def types(self) -> set[Place]:
        """Those that chance alone decides on, if their player has several."""
        found = [p for p in self.all if p.is_type and not p.approaches.isdisjoint(p.reach)]
        counts = Counter(place.player for place in found)
        return {place for place in found if counts[place.player] > 1}

    def of(self, player: int) -> list[Place]:
        return [place for place in self.all if place.player == player]

    def moves_to(self, index: int, mover: int) -> tuple[str, ...]:
        tree, moves = self.form.tree, []
        while (node := tree.nodes[index]).parent >= 0:
            moves += [tree.move_to(node)] * (tree.nodes[node.parent].player == mover)
            index = node.parent
        return tuple(reversed(moves))

    @cached_property
    def after(self) -> list[dict[int, list[range]]]:
        found: list[dict[int, list[range]]] = [defaultdict(list), defaultdict(list)]
        for sets, own in zip(found, self.form.constraints, strict=True):
            for before, moves in own.equations:
                sets[before].append(moves)
        return found

    @cached_property
    def _plans(self) -> list[AffineSpace]:
        sides = self.form.polyhedra
        return [side.space(range(side.own.size), (), no_limit) for side in sides]

    def is_fixed(self, player: int, form: Linear) -> bool:
        """Whether it is the same for all this player's plans."""
        terms = {i: fmpq(*value.as_integer_ratio()) for i, value in form.items()}
        return self._plans[player].reduced(terms).keys() <= {START}


class PlayInLeaf:
    """The ranges over one Nash subset."""

    def __init__(self, leaf: Leaf) -> None:
        self.leaf, self._faces = leaf, leaf.faces
        self._weights = [face.polyhedron.own.weights(face.point) for face in leaf.faces]
        self._known: dict[tuple[str, Place], dict[str, Range]] = {}
        self._simplices: dict[int, SparseSimplex] = {}
        self._groups: dict[int, dict[int, frozenset[int]] | None] = {}

    def allows(self, place: Place) -> bool:
        """Whether the player's own moves can lead there."""
        return place.equation.before in self._weights[place.player]

    def reaches(self, place: Place) -> bool:
        missed = self._weights[1 - place.player].keys().isdisjoint(place.approaches)
        return place.equation.before in self._weights[place.player] and not missed

    def is_near(self, place: Place) -> bool:
        """Whether one player alone can lead there."""
        missed = self._weights[1 - place.player].keys().isdisjoint(place.approaches)
        return place.equation.before in self._weights[place.player] or not missed

    def moves(self, place: Place, check_time: CheckTime) -> dict[str, Range]:
        if ("moves", place) not in self._known:
            before, moves = place.equation
            parts = {name: {i: Fraction(1)} for name, i in zip(place.moves, moves, strict=True)}
            shares = self._shares(place.player, parts, {before: Fraction(1)}, check_time)
            self._known["moves", place] = shares
        return self._known["moves", place]

    def inner_moves(self, place: Place) -> list[Fraction]:
        weights, (before, moves) = self._weights[place.player], place.equation
        return [ratio(weights.get(i, 0), weights[before]) for i in moves]

    def inner_beliefs(self, place: Place) -> dict[str, Fraction]:
        weights, parts = self._weights[1 - place.player], place.hidden[1].items()
        each = {name: sum(c * weights.get(i, 0) for i, c in part.items()) for name, part in parts}
        total = sum(each.values())
        return {name: ratio(reach, total) for name, reach in each.items()}

    def tied_to(self, place: Place, check_time: CheckTime) -> frozenset[int] | None:
        """The player's sets that vary together with it: none if it is free, None if unknown."""
        if not self.allows(place) or self.has_fixed_moves(place):
            return frozenset()
        if place.player not in self._groups:
            self._groups[place.player] = dependent_sets(self._faces[place.player], check_time)
        groups = self._groups[place.player]
        return None if groups is None else groups.get(place.where, frozenset())

    def example(self, places: Places, check_time: CheckTime) -> "PlayInLeaf":
        """One equilibrium, which set by set is pure wherever it can be."""
        if any(face.dimension(check_time) for face in self._faces):
            x, y = (self._simple_vertex(places, side, check_time) for side in (0, 1))
        elif mixed := [p for p in places.all if self.mixes_at(p) and not self.reaches(p)]:
            x, y = (self._purified(places, side, mixed, check_time) for side in (0, 1))
        else:
            return self
        return PlayInLeaf(Leaf.alone(places.form.polyhedra, (x, y)))

    def used(self, place: Place) -> list[int]:
        return [i for i in place.equation.moves if i in self._weights[place.player]]

    def mixes_at(self, place: Place) -> bool:
        return len(self.used(place)) > 1

    def _simple_vertex(self, places: Places, side: int, check_time: CheckTime) -> Mixture:
        if not 0 < (face := self._faces[side]).dimension(check_time) <= _MOST_SIMPLIFIED:
            return face.point
        simplex, own = self._simplex(side, check_time), places.of(side)
        mixed = [self.used(place) for place in own if not self.has_fixed_moves(place)]
        left = list[int]()  # the moves of the sets that must mix
        for moves in mixed:
            for others in ({i: -1 for i in moves if i != kept} for kept in moves):
                check_time()
                if simplex.maximum(others, check_time) == 0:
                    simplex = simplex.where_highest(others, check_time)
                    break
            else:
                left += moves[:0:-1]
        for move in left:
            simplex = simplex.where_highest({move: -1}, check_time)
        worth = simplex.highest({}, check_time)
        return Mixture.of_fractions({i: worth({i: 1}) for i in face.point.support})

    def _purified(
        self, places: Places, side: int, off_path: Sequence[Place], check_time: CheckTime
    ) -> Mixture:
        """A single equilibrium may come without its subset. Then each pure reply is tried."""
        polyhedron, point = self._faces[side].polyhedron, self._faces[side].point
        mixes = [self.inner_moves(p) if self.allows(p) else _pure(p, 0) for p in places.of(side)]
        for place in (p for p in off_path if p.player == side):
            for move in range(len(place.moves)):
                check_time()
                tried = [*mixes[: place.where], _pure(place, move), *mixes[place.where + 1 :]]
                plan = polyhedron.own.plan(tried)
                deters = set(self._faces[1 - side].point.support) <= set(polyhedron.replies(plan))
                if deters and places.form.barred[side].isdisjoint(plan.support):
                    mixes, point = tried, plan
                    break
        return point

    def dimensions_on_path(self, places: Places, check_time: CheckTime) -> list[int]:
        spans = AffineSpace(), AffineSpace()
        for place in filter(self.reaches, places.all):
            face, weights = self._faces[place.player], self._weights[place.player]
            for i in place.equation.moves if face.dimension(check_time) else ():
                terms = face.space(check_time).reduced({i: 1} if i in weights else {})
                spans[place.player].add_equation(terms | {START: 0})
        return [len(span.solved) for span in spans]

    def has_fixed_moves(self, place: Place) -> bool:
        face, (before, moves) = self._faces[place.player], place.equation
        if face.is_known_point or not self.mixes_at(place):
            return True
        weight = self._weights[place.player]
        forms = ({i: weight[before], before: -weight.get(i, 0)} for i in moves)
        return all(face.is_constant(form, no_limit) for form in forms)

    def beliefs(self, place: Place, check_time: CheckTime) -> dict[str, Range]:
        if ("beliefs", place) not in self._known:
            shares = self._shares(1 - place.player, place.hidden[1], place.reach, check_time)
            self._known["beliefs", place] = shares
        return self._known["beliefs", place]

    def payoff(self, place: Place, check_time: CheckTime) -> Range:
        earnings = place.earnings(self._weights[place.player])
        return self._ratio(1 - place.player, earnings, place.reach, check_time)

    def least(self, side: int, form: Linear, check_time: CheckTime) -> Fraction:
        weights = self._weights[side]
        terms = {i: -fmpq(*c.as_integer_ratio()) for i, c in form.items() if c and i in weights}
        if self._faces[side].is_constant(terms, check_time):
            return Fraction(sum(form[i] * weights[i] for i in terms), weights[START])
        return -from_flint(self._simplex(side, check_time).maximum(terms, check_time))

    def _shares(
        self, side: int, parts: Mapping[str, Linear], whole: Linear, check_time: CheckTime
    ) -> dict[str, Range]:
        weights, shares = self._weights[side], dict.fromkeys(parts, (Fraction(0), Fraction(0)))
        used = [name for name, part in parts.items() if any(part[i] for i in part if i in weights)]
        for name in used[: 1 if len(used) == 2 else None]:
            low, high = shares[name] = self._ratio(side, parts[name], whole, check_time)
            if len(used) == 2:
                shares[used[1]] = 1 - high, 1 - low
        return shares

    def _ratio(self, side: int, above: Linear, below: Linear, check_time: CheckTime) -> Range:
        """By Dinkelbach's method. Plans at which `below` is 0, and so `above`, do not count."""
        face, weights = self._faces[side], self._weights[side]
        forms = [{i: c for i, c in form.items() if i in weights} for form in (above, below)]
        unit = lcm(*(c.denominator for form in forms for c in form.values()))
        top, bottom = ({i: int(c * unit) for i, c in form.items()} for form in forms)

        def excess(share: Fraction) -> dict[int, int]:
            p, q = share.as_integer_ratio()
            return {i: q * top.get(i, 0) - p * bottom.get(i, 0) for i in top.keys() | bottom.keys()}

        def extreme(share: Fraction, sign: int) -> Fraction:
            while True:
                check_time()
                gain = {i: sign * c for i, c in excess(share).items() if c}
                worth = self._simplex(side, check_time).highest(gain, check_time)
                if worth(gain) <= 0:
                    return share
                share = from_flint(worth(top) / worth(bottom))

        inner = Fraction(*(sum(c * weights[i] for i, c in f.items()) for f in (top, bottom)))
        if face.is_constant(excess(inner), no_limit):
            return inner, inner
        return extreme(inner, -1), extreme(inner, 1)

    def _simplex(self, side: int, check_time: CheckTime) -> SparseSimplex:
        if side not in self._simplices:
            face = self._faces[side]
            space = face.space(check_time)
            self._simplices[side] = face.polyhedron.simplex_at(face.point, space, check_time)
        return self._simplices[side]


def _pure(place: Place, move: int) -> list[Fraction]:
    return [Fraction(k == move) for k in range(len(place.moves))]


class RefinedPlay(PlayInLeaf):
    """Over some refined equilibria: ranges on the path, and off it just one way to play.

    `wide` may be in a reduced tree. What that leaves out is the same all over them.
    """

    def __init__(
        self, point: Leaf, wide: Leaf, searched: Places, mixes: Mixes, beliefs: Iterable[Belief]
    ) -> None:
        super().__init__(point)
        self._wide, self._twins, self.mixes = PlayInLeaf(wide), searched.by_name, mixes
        self.supporting = {belief[:2]: belief for belief in beliefs}

    def allows(self, place: Place) -> bool:
        return self.reaches(place)

    def moves(self, place: Place, check_time: CheckTime) -> dict[str, Range]:
        if not (twin := self._twins.get((place.player, place.name))):
            return super().moves(place, check_time)
        return dict(zip(place.moves, self._wide.moves(twin, check_time).values(), strict=False))

    def tied_to(self, place: Place, check_time: CheckTime) -> frozenset[int] | None:
        twin = self._twins.get((place.player, place.name))
        return self._wide.tied_to(twin, check_time) if twin and self.allows(place) else frozenset()

    def example(self, places: Places, check_time: CheckTime) -> PlayInLeaf:
        """That of `mixes`, since the beliefs and the play off the path support just that one."""
        return PlayInLeaf(self.leaf)

    def has_fixed_moves(self, place: Place) -> bool:
        twin = self._twins.get((place.player, place.name))
        return not twin or self._wide.has_fixed_moves(twin)

    def beliefs(self, place: Place, check_time: CheckTime) -> dict[str, Range]:
        twin = self._twins.get((place.player, place.name))
        return self._wide.beliefs(twin, check_time) if twin else super().beliefs(place, check_time)

    def payoff(self, place: Place, check_time: CheckTime) -> Range:
        twin = self._twins.get((place.player, place.name))
        return self._wide.payoff(twin, check_time) if twin else super().payoff(place, check_time)


def has_one_outcome(places: Places, leaves: Sequence[PlayInLeaf]) -> bool:
    for place in places.all:
        reaching = [leaf for leaf in leaves if leaf.reaches(place)]
        differ = len({tuple(leaf.inner_moves(place)) for leaf in reaching}) > 1
        if differ or not all(leaf.has_fixed_moves(place) for leaf in reaching):
            return False
    return True


def tied_groups(
    places: Sequence[Place], leaves: Sequence[PlayInLeaf], check_time: CheckTime
) -> list[list[Place]] | None:
    """Of these sets, over a union of subsets. None if that is unknown.

    The play at one group goes with any play at the others, and a set in no group is free.
    """
    kinds: dict[Place, list[Hashable]] = {
        p: [leaf.allows(p) and tuple(leaf.moves(p, check_time).values()) for leaf in leaves]
        for p in (places if len(leaves) > 1 else ())
    }
    differing = {p: each for p, each in kinds.items() if len(set(filter(None, each))) > 1}
    alike = [place for place in places if place not in differing]
    groups = independent_columns(differing, check_time)
    if len(groups) == 1 and all(x.has_fixed_moves(p) for p in alike for x in leaves if x.allows(p)):
        return groups
    ties = {place: [leaf.tied_to(place, check_time) for leaf in leaves] for place in places}
    if any(None in each for each in ties.values()):
        return None
    if len(leaves) == 1:
        return grouped((p for p in places if ties[p][0]), lambda p: (p.player, ties[p][0]))
    # A subset is the product of its free ranges and of the rest, for which it stands itself.
    for place in (place for place in places if any(ties[place])):
        each = zip(leaves, ties[place], kinds[place], strict=True)
        differing[place] = [leaf if tie else kind for leaf, tie, kind in each]
    return independent_columns(differing, check_time)


def grouped(items: Iterable[Key], by: Callable[[Key], Hashable]) -> list[list[Key]]:
    groups: dict[Hashable, list[Key]] = {}
    for item in items:
        groups.setdefault(by(item), []).append(item)
    return list(groups.values())


def moves_at(place: Place, leaves: Sequence[PlayInLeaf], check_time: CheckTime) -> dict[str, Range]:
    """Over the subsets that reach it, if any do."""
    counted = [x for x in leaves if x.reaches(place)] or [x for x in leaves if x.allows(place)]
    return hulls([leaf.moves(place, check_time) for leaf in counted])


def play_at(
    place: Place, leaves: Sequence[PlayInLeaf], check_time: CheckTime, with_beliefs: bool = True
) -> Play | None:
    """None if the player's own earlier moves always rule it out."""
    reaching = [leaf for leaf in leaves if leaf.reaches(place)]
    if not any(leaf.allows(place) for leaf in leaves):
        return None
    moves = moves_at(place, leaves, check_time)
    if not reaching:
        return Play(place.player, place.name, False, moves, None, {})
    payoff = hull(leaf.payoff(place, check_time) for leaf in reaching)
    beliefs = hulls([leaf.beliefs(place, check_time) for leaf in reaching]) if with_beliefs else {}
    return Play(place.player, place.name, True, moves, payoff, beliefs)
