"""Maximal Nash subsets from single equilibria, and their components, with no vertex listed."""

from collections import ChainMap, defaultdict, deque
from collections.abc import Callable, Collection, Container, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import IntArray, integer_array
from nashsweep.exact.constraints import START
from nashsweep.exact.masks import mask_of
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Leaf, PlayerPolyhedron
from nashsweep.timing import CheckTime, Stop, no_limit

Supports = tuple[tuple[int, ...], tuple[int, ...]]


class _Labels(NamedTuple):
    """Of many subsets' inner points, as arrays of bit masks."""

    rows: Any
    columns: Any
    best_rows: Any
    best_columns: Any


def _labels(leaf: Leaf) -> tuple[int, ...]:
    xs, ys = leaf.faces
    return tuple(map(mask_of, (xs.point.support, ys.point.support, ys.replies, xs.replies)))


def _table(leaves: Sequence[Leaf], check_time: CheckTime = no_limit) -> _Labels:
    lines = []
    for place, leaf in enumerate(leaves, 1):
        if place % 1000 == 0:
            check_time()
        lines.append(_labels(leaf))
    return _Labels(*(integer_array(line[k] for line in lines) for k in range(4)))


def _within(inner: Any, outer: Any) -> Any:
    return inner & outer == inner


def _supports(leaf: Leaf) -> Supports:
    return leaf.faces[0].point.support, leaf.faces[1].point.support


def _size(key: Supports) -> tuple[int, Supports]:
    return len(key[0]) + len(key[1]), key


def _is_point(leaf: Leaf) -> bool:
    return all(face.is_known_point for face in leaf.faces)


def _lie_in(table: _Labels, places: IntArray, subset: Leaf) -> Any:
    """Which of these inner points lie in a maximal subset."""
    rows, columns, best_rows, best_columns = (masks[places] for masks in table)
    outer = _table([subset])
    played = _within(rows, outer.rows) & _within(columns, outer.columns)
    return played & _within(outer.rows, best_rows) & _within(outer.columns, best_columns)


class MaximalSubsets:
    """Each is kept as a leaf: its two faces."""

    def __init__(
        self,
        sides: Sequence[PlayerPolyhedron],
        barred: Sequence[Collection[int]] = ((), ()),
        parts: Sequence[Sequence[Container[int]]] = (),
    ) -> None:
        """Each of a tree's independent `parts` has some of each player's moves."""
        self._barred, self._parts = barred, parts
        self._sides, self.subsets = sides, dict[Supports, Leaf]()
        self._seen: set[Supports] = set()
        self._leaves: dict[Supports, Leaf] = {}
        self._touching: dict[frozenset[int], bool] = {}

    def add(self, found: Pair | Leaf, check_time: CheckTime, at_once: bool = True) -> Leaf | None:
        """None if it brings nothing new. A leaf of the search may wait for `settle_leaves`."""
        if not isinstance(found, Leaf):
            return self._add_pair(found, check_time)
        return self._add_pair(found.pair, check_time) if at_once else self._add_leaf(found)

    def _add_pair(self, pair: Pair, check_time: CheckTime) -> Leaf | None:
        """Take all y that suit x, and all x that suit those."""
        (x, y), (P, Q) = pair, self._sides
        if (key := (x.support, P.replies(x))) in self._seen:
            return None
        ys = Q.face(self._playable(1, key[1]), x.support, check_time, y)
        xs = ys and P.face(self._playable(0, ys.replies), ys.point.support, check_time, x)
        assert xs and ys  # they hold the pair
        self._seen.add(key)
        leaf = Leaf((xs, ys))
        return leaf if self.subsets.setdefault(_supports(leaf), leaf) is leaf else None

    def _playable(self, side: int, replies: Sequence[int]) -> Sequence[int]:
        barred = self._barred[side]
        return self._sides[side].own.usable(set(replies).difference(barred)) if barred else replies

    def _add_leaf(self, leaf: Leaf) -> Leaf:
        known = self._leaves.setdefault(_supports(leaf), leaf)
        # With the same supports, more best replies mean a point on the other's boundary.
        if known is not leaf and _labels(leaf) < _labels(known):
            self._leaves[_supports(leaf)] = leaf
        return leaf

    def settle_leaves(self, complete: bool, check_time: CheckTime) -> None:
        """Each maximal subset is a leaf. So with all leaves at hand, no LP is needed.

        Large leaves go first. Then one that is not maximal lies in a subset that is known by then.
        """
        for key, leaf in self._leaves.items():
            if leaf.uses_all_replies:
                self.subsets.setdefault(key, leaf)
        keys = sorted(self._leaves.keys() - self.subsets.keys(), key=_size, reverse=True)
        leaves = [self._leaves[key] for key in keys]
        if leaves and not (complete or self.subsets):  # one at least, before the time is up
            self._add_pair(leaves[0].pair, check_time)
        known = [leaf for leaf in self.subsets.values() if not _is_point(leaf)]
        table, left = _table(leaves, check_time), np.arange(len(leaves))
        while left.size:
            check_time()
            if known:
                left = left[~_lie_in(table, left, known.pop())]
                continue
            leaf, left = leaves[left[0]], left[1:]
            if complete:
                known.append(self.subsets.setdefault(_supports(leaf), leaf))
            elif grown := self._add_pair(leaf.pair, check_time):
                known.append(grown)
        if self._leaves:
            deque(self.combinations(check_time), 0)
        self._leaves = {}

    def combinations(self, check_time: CheckTime) -> Iterator[Leaf]:
        """Add the subsets that take each part from some known one."""
        options: list[dict[object, list[dict[int, Fraction]]]] = [{} for _ in self._parts]
        for leaf in self.subsets.values() if options[1:] else ():
            check_time()
            plans = [
                side.own.weights(plan) for side, plan in zip(self._sides, leaf.pair, strict=True)
            ]
            for found, part in zip(options, self._parts, strict=True):
                halves = [
                    {i: Fraction(int(w), int(plan[START])) for i, w in plan.items() if i in moves}
                    for plan, moves in zip(plans, part, strict=True)
                ]
                found.setdefault(tuple(map(tuple, halves)), halves)
        for choice in product(*(each.values() for each in options)) if options[1:] else ():
            check_time(50)
            xs, ys = (dict(sorted(ChainMap(*each).items())) for each in zip(*choice, strict=True))
            if (key := (tuple(xs), tuple(ys))) not in self.subsets:
                pair = Mixture.of_fractions(xs), Mixture.of_fractions(ys)
                yield self.subsets.setdefault(key, Leaf.around(self._sides, pair))

    def in_order(self) -> list[Leaf]:
        """Small supports first."""
        return [self.subsets[key] for key in sorted(self.subsets, key=_size)]

    def components(
        self, check_time: CheckTime, describe: Callable[[Leaf], object]
    ) -> list[list[Leaf]]:
        """Small supports first. After a Stop, those not yet described are left out."""
        keys = sorted(self.subsets, key=_size)
        # A single point touches nothing, since it is maximal.
        leaders = {k: k for k in keys if _is_point(self.subsets[k])}
        wide = [key for key in keys if key not in leaders]
        with suppress(Stop):
            for one, first in _joined([self.subsets[key] for key in wide], self._touch, check_time):
                describe(self.subsets[wide[one]])
                leaders[wide[one]] = wide[first]
        groups: defaultdict[Supports, list[Leaf]] = defaultdict(list)
        for key in filter(leaders.__contains__, keys):
            groups[leaders[key]].append(self.subsets[key])
        return list(groups.values())

    def _touch(self, one: Leaf, other: Leaf, check_time: CheckTime) -> bool:
        """It is remembered, since under a time limit the components are found more than once."""
        if (key := frozenset([id(one), id(other)])) not in self._touching:
            self._touching[key] = all(_meet(one, other, side, check_time) for side in (0, 1))
        return self._touching[key]


def _joined(
    leaves: Sequence[Leaf], touch: Callable[[Leaf, Leaf, CheckTime], bool], check_time: CheckTime
) -> Iterator[tuple[int, int]]:
    """Each subset with the first of its component, after one that it touches."""
    if not leaves:
        return
    table, left = _table(leaves), np.ones(len(leaves), dtype=bool)
    single = np.array([[face.is_known_point for face in leaf.faces] for leaf in leaves]).T
    for start in range(len(leaves)):
        reached = [start] if left[start] else []
        left[start] = False
        for one in reached:
            check_time()
            yield one, start
            single[:, one] = [not face.dimension(check_time) for face in leaves[one].faces]
            near = () if single[:, one].all() else left & _may_meet(table, single, one)
            for other in np.flatnonzero(near).tolist():
                if touch(leaves[one], leaves[other], check_time):
                    reached.append(other)
                    left[other] = False


def _may_meet(table: _Labels, single: NDArray[np.bool_], one: int) -> NDArray[np.bool_]:
    """Each side that is known to be a point in either subset must lie in the other's."""
    possible, mine = np.ones(len(table.rows), dtype=bool), slice(one, one + 1)
    sides = (
        (table.rows, table.columns, table.best_columns),
        (table.columns, table.rows, table.best_rows),
    )
    for (own, tight, replies), point in zip(sides, single, strict=True):
        possible &= own & own[mine] != 0
        possible &= ~point | _within(own, own[mine]) & _within(tight[mine], replies)
        possible &= ~point[mine] | _within(own[mine], own) & _within(tight, replies[mine])
    return possible


def _meet(one: Leaf, other: Leaf, side: int, check_time: CheckTime) -> bool:
    """Whether some strategy on both supports suits both opponents."""
    first, second = one.faces[side], other.faces[side]
    tight = sorted({*one.pair[1 - side].support, *other.pair[1 - side].support})
    shared = set(first.point.support).intersection(second.point.support)
    if any(
        len(face.point.support) == len(shared) and set(tight).issubset(face.replies)
        for face in (first, second)
    ):
        return True
    point = first.is_known_point or second.is_known_point
    return not point and first.polyhedron.has_face(shared, tight, check_time)
