"""Maximal Nash subsets from single equilibria, and their components, with no vertex listed."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashsweep.exact.arrays import integer_array
from nashsweep.exact.faces import Face
from nashsweep.exact.masks import mask_of
from nashsweep.exact.mixture import Pair
from nashsweep.model.game import Game
from nashsweep.model.strategy_sets import FaceSet
from nashsweep.model.subsets import NashSubset
from nashsweep.timing import CheckTime, no_limit

Supports = tuple[tuple[int, ...], tuple[int, ...]]


class _Labels(NamedTuple):
    """Of an equilibrium, as bit masks. Or of many, as arrays of them."""

    rows: Any
    columns: Any
    best_rows: Any
    best_columns: Any


def _table(labels: Sequence[_Labels]) -> _Labels:
    return _Labels(*(integer_array(masks) for masks in zip(*labels, strict=True)))


def _within(inner: Any, outer: Any) -> Any:
    return inner & outer == inner


class MaximalSubsets:
    def __init__(self, game: Game) -> None:
        self.game, self._payoffs = game, (game._B, game._A.transposed())
        self.subsets: dict[Supports, NashSubset] = {}
        self._sides: dict[Supports, tuple[FaceSet, FaceSet]] = {}
        self._inner_labels: dict[Supports, _Labels] = {}
        self._seen: set[Supports] = set()
        self._leaves: dict[Supports, tuple[Pair, _Labels]] = {}

    def _labels(self, pair: Pair) -> _Labels:
        (x, y), (B, transposed) = pair, self._payoffs
        replies = y.best_replies(transposed.numerators), x.best_replies(B.numerators)
        return _Labels(*map(mask_of, (x.support, y.support, *replies)))

    def _keep(
        self,
        pair: Pair,
        faces: tuple[Face | None, Face | None] = (None, None),
        labels: _Labels | None = None,
    ) -> Pair | None:
        rows, columns = key = pair[0].support, pair[1].support
        if key in self.subsets:
            return None
        self._inner_labels[key] = labels or self._labels(pair)
        xs = FaceSet(self._payoffs[0], pair[0], columns, faces[0])
        ys = FaceSet(self._payoffs[1], pair[1], rows, faces[1])
        self._sides[key], self.subsets[key] = (xs, ys), NashSubset(xs, ys, self.game._names)
        return pair

    def add(self, pair: Pair, check_time: CheckTime) -> Pair | None:
        """Take all y that suit x, and all x that suit those. If that is new, an inner point."""
        (x, y), (B, transposed) = pair, self._payoffs
        replies = tuple(x.best_replies(B.numerators))
        if (x.support, replies) in self._seen:
            return None
        ys = Face.of(transposed.numerators, replies, x.support, check_time, y)
        xs = ys and Face.of(B.numerators, ys.replies, ys.point.support, check_time, x)
        assert xs and ys  # they hold the pair
        self._seen.add((x.support, replies))
        return self._keep((xs.point, ys.point), (xs, ys))

    def add_leaf(self, pair: Pair, check_time: CheckTime) -> Pair:
        """An inner point of a leaf of the search. Whether that is maximal is settled later."""
        key, labels = (pair[0].support, pair[1].support), self._labels(pair)
        # With the same supports, more best replies mean a point on the other's boundary.
        if key not in self._leaves or labels < self._leaves[key][1]:
            self._leaves[key] = pair, labels
        return pair

    def settle_leaves(self, complete: bool, check_time: CheckTime) -> None:
        """Each maximal subset is a leaf. So with all leaves at hand, no LP is needed."""
        leaves, self._leaves, doubtful = list(self._leaves.values()), {}, []
        table = _table([labels for _, labels in leaves]) if leaves else None
        for place, (pair, (rows, columns, best_rows, best_columns)) in enumerate(leaves):
            if table and (rows, columns) != (best_rows, best_columns):
                around = _within(table.rows[[place]], table.rows) & _within(
                    table.rows, table.best_rows[[place]]
                )
                others = table.columns[around].tolist()
                if (
                    sum(_within(columns, each) and _within(each, best_columns) for each in others)
                    > 1
                ):
                    continue
                if not complete:
                    doubtful.append(pair)
                    continue
            self._keep(pair, labels=leaves[place][1])
        for pair in doubtful:
            self.add(pair, check_time)

    def components(self, check_time: CheckTime | None) -> list[list[NashSubset]]:
        """Small supports first. With a check of the time, those that are described in time."""
        keys = sorted(self.subsets, key=lambda key: (len(key[0]) + len(key[1]), key))
        leaders: dict[Supports, Supports] = {}
        with suppress(TimeoutError):
            self._join(keys, leaders, check_time)
        groups: defaultdict[Supports, list[NashSubset]] = defaultdict(list)
        for key in filter(leaders.__contains__, keys):
            groups[leaders[key]].append(self.subsets[key])
        return list(groups.values())

    def _join(
        self, keys: list[Supports], leaders: dict[Supports, Supports], check_time: CheckTime | None
    ) -> None:
        """Each subset in turn with those before it, so that this can stop after any."""
        if not keys:
            return
        table = _table([self._inner_labels[key] for key in keys])
        single, group = np.ones((2, len(keys)), dtype=bool), np.arange(len(keys))
        done = 0
        try:
            for one, key in enumerate(keys):
                if check_time:
                    check_time()
                    for side in self._sides[key]:
                        side.describe(check_time)
                single[:, one] = [not size for size in self.subsets[key].dimensions]
                touched = set()
                if not single[:, one].all():  # a single point touches nothing, since it is maximal
                    near = _may_meet(table, single, one)[:one] & ~single[:, :one].all(axis=0)
                    for other in np.flatnonzero(near).tolist():
                        if group[other] not in touched and self._meet(
                            key, keys[other], check_time or no_limit
                        ):
                            touched.add(group[other])
                    group[np.isin(group, list(touched))] = one
                done += 1
        finally:
            leaders |= {key: keys[leader] for key, leader in zip(keys[:done], group, strict=False)}

    def _meet(self, one: Supports, other: Supports, check_time: CheckTime) -> bool:
        """Where neither side is a point, some strategy on both supports must suit both."""
        for player, (first, second) in enumerate(
            zip(self._sides[one], self._sides[other], strict=True)
        ):
            if first.dimension and second.dimension:
                if first.contains(second.inner) or second.contains(first.inner):
                    continue
                shared = sorted(set(one[player]).intersection(other[player]))
                tight = sorted({*one[1 - player], *other[1 - player]})
                if not Face.of(self._payoffs[player].numerators, shared, tight, check_time):
                    return False
        return True


def _may_meet(table: _Labels, single: NDArray[np.bool_], one: int) -> NDArray[np.bool_]:
    """This settles each side that is a point in either subset."""
    possible = np.ones(len(table.rows), dtype=bool)
    sides = (
        (table.rows, table.columns, table.best_columns),
        (table.columns, table.rows, table.best_rows),
    )
    for (own, tight, replies), point in zip(sides, single, strict=True):
        mine = slice(one, one + 1)
        possible &= own & own[mine] != 0
        possible &= ~point | _within(own, own[mine]) & _within(tight[mine], replies)
        possible &= ~point[mine] | _within(own[mine], own) & _within(tight, replies[mine])
    return possible
