"""Which of a player's information sets can vary on their own within a face, and which cannot.

Let p be a move's probability at an inner point. Its *shift* is its weight, less p times the weight
of the move before: a linear form, which is 0 just where the move keeps that probability or is ruled
out. The shifts are coordinates of the face, and each belongs to one information set. So the sets
that depend on each other are those that meet in one of the face's equations or facets.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import TypeVar

from flint import fmpq

from nashsweep.exact.constraints import START
from nashsweep.exact.polyhedron import Face
from nashsweep.exact.sparse import AffineSpace, Form, SparseSimplex, added
from nashsweep.timing import CheckTime

_MOST_DEVIATIONS = 2000  # after one move of the opponent's
_MOST_COMPARED = 30

Key = TypeVar("Key")


def dependent_sets(face: Face, check_time: CheckTime) -> dict[int, frozenset[int]] | None:
    """The group of each set that is not free. None if the opponent has too many ways to deviate.

    At a free set, all probabilities within the moves' ranges go with any play elsewhere.
    """
    shifts, groups = _Shifts(face, check_time), dict[int, frozenset[int]]()
    rows: dict[int, Form] = {i: shifts.space.reduced({i: fmpq(1)}) for i in face.point.support}
    if (regrets := _regrets(face, SparseSimplex(rows), check_time)) is None:
        return None

    def is_news(sets: set[int]) -> bool:
        return bool(sets) and not sets <= groups.get(min(sets), frozenset())

    def join(sets: set[int]) -> None:
        group = frozenset(sets).union(*(groups.get(each, ()) for each in sets))
        groups.update(dict.fromkeys(group, group))

    for equation in shifts.equations():
        join(shifts.sets_in(equation))
    bounds = dict(enumerate(map(shifts.space.reduced, regrets), face.polyhedron.own.size))
    whole, spare = SparseSimplex(rows | bounds), START - 1 - face.polyhedron.own.size
    for name, form in sorted(bounds.items(), key=lambda bound: len(bound[1])):
        if is_news(sets := shifts.sets_in(form)):
            # A bound is a facet if the others alone let it be broken.
            looser = whole.loosened(name, spare - name)
            if looser.maximum({name: -1}, check_time) > -1:
                join(sets)
            else:
                whole = looser
    return groups


def independent_columns(
    columns: Mapping[Key, Sequence[Hashable]], check_time: CheckTime
) -> list[list[Key]]:
    """The finest groups of a table's columns, such that its rows are all their combinations."""

    def count(keys: Iterable[Key]) -> int:
        check_time()
        return len(set(zip(*map(columns.__getitem__, keys), strict=True)))

    columns = {key: list(map(column.index, column)) for key, column in columns.items()}
    groups, seen = list[list[Key]](), list[Key]()
    for key in columns:
        seen.append(key)
        groups = [g for g in groups if count(g) * count(set(seen) - set(g)) == count(seen)]
        apart = set().union(*groups)
        groups.append([each for each in seen if each not in apart])
    return groups


class _Shifts:
    """Move i's shift is the variable START − 1 − i, so that the weights are solved in shifts."""

    def __init__(self, face: Face, check_time: CheckTime) -> None:
        own, flat = face.polyhedron.own, face.space(check_time)
        self._sets, self._weights = own.equations, own.weights(face.point)
        self._where = {i: k for k, (_, moves) in enumerate(own.equations) for i in moves}
        self._ways: dict[int, tuple[int, ...]] = {START: (START,)}  # the player's moves up to each
        self._varying = set[int]()
        self.space = AffineSpace()
        self.space.solved = dict(flat.solved)
        for i in face.point.support:
            check_time()
            before = self._sets[self._where[i]].before
            self._ways[i] = (*self._ways[before], i)
            shift = {i: fmpq(1), before: fmpq(-self._weights[i], self._weights[before])}
            if flat.reduced(shift):
                self._varying.add(i)
                self.space.add_equation(shift | {START - 1 - i: -1})

    def equations(self) -> Iterator[Form]:
        for variable in (v for v in self.space.solved if v < START):
            yield added(self.space.reduced({variable: 1}), {variable: -1})

    def sets_in(self, form: Form) -> set[int]:
        """Those on which its sign depends. None, if it only bounds the probability of one move."""
        ways = (self._ways[START - 1 - v][:-1] for v in form if v < START)
        options = (self._sets_after(move, form) for move in {i for way in ways for i in way})
        return min((sets for sets in options if sets is not None), key=len, default=set())

    def _sets_after(self, move: int, form: Form) -> set[int] | None:
        """The same, if the form is this move's weight times a function of later play."""
        weight = self.space.reduced({move: fmpq(1)})
        rest = added(form, weight, -form.get(START, 0) / weight[START])
        factors, sets = {START - 1 - v: factor for v, factor in rest.items()}, set[int]()
        for way in map(self._ways.__getitem__, factors):
            if move not in way[:-1]:
                return None
            sets.update(self._where[i] for i in way[way.index(move) + 1 :] if i in self._varying)
        if len(sets) == 1:  # its shifts sum to 0, so one may stand for all the others
            each = [factors.get(i, 0) for i in self._sets[min(sets)].moves if i in self._varying]
            if max(map(each.count, each[:2])) >= len(each) - 1:
                return set()
        return sets


def _regrets(face: Face, plans: SparseSimplex, check_time: CheckTime) -> list[Form] | None:
    """What the opponent loses by one move that is not best, with each way to go on after it."""
    side, played, replies = face.polyhedron, set(face.point.support), {START, *face.replies}
    assert side.sparse
    space = face.space(check_time)
    regrets, later = list[Form](), dict[int, list[Form]]()
    for before, moves in reversed(side.other.equations):
        earnings = {}
        for j in moves:
            check_time()
            now = space.reduced(
                {i: fmpq(c) for i, c in side.sparse.columns[j].items() if i in played}
            )
            earnings[j] = [added(now, form) for form in later.pop(j, [{}])]
        options = _highest(form for each in earnings.values() for form in each)
        if before in replies:
            (best,) = earnings[next(j for j in moves if j in replies)]
            regrets += (added(best, form, -1) for form in options)
            options = [best]
        so_far = later.get(before, [{}])
        if len(so_far) > 1:  # here the ways multiply
            options = _undominated(options, plans, check_time)
        if len(so_far) * len(options) > _MOST_DEVIATIONS:
            return None
        later[before] = _highest(added(*pair) for pair in product(so_far, options))
    return [form for form in regrets if form.keys() - {START}]


def _highest(forms: Iterable[Form]) -> list[Form]:
    """Of those that differ only by a constant."""
    ordered = sorted(forms, key=lambda form: form.get(START, 0))
    return list({frozenset(t for t in f.items() if t[0] != START): f for f in ordered}.values())


def _undominated(forms: Sequence[Form], plans: SparseSimplex, check_time: CheckTime) -> list[Form]:
    """Without some that never exceed one of the others."""
    kept = list[Form]()
    for form in forms if len(forms) <= _MOST_COMPARED else ():
        if all(plans.maximum(added(form, other, -1), check_time) > 0 for other in kept):
            kept = [k for k in kept if plans.maximum(added(k, form, -1), check_time) > 0] + [form]
    return kept or list(forms)
