"""All equilibria of a tree: maximal Nash subsets of plans, in components."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

from nashsweep.errors import UnsupportedError
from nashsweep.exact.constraints import START
from nashsweep.exact.polyhedron import Leaf
from nashsweep.model.answer import NOTEBOOK_ROWS, Answer, Facts
from nashsweep.model.display import PLAIN, Lettering, counted, html_table, subsets_text
from nashsweep.model.outcome_rows import HEADER, OutcomeRows
from nashsweep.model.play import Places, Play, PlayInLeaf, hull, play_at
from nashsweep.model.sequences import Behaviour
from nashsweep.model.strategy_sets import Range
from nashsweep.model.tree import Tree
from nashsweep.timing import CheckTime, expiring, no_limit

_NOTEBOOK_SECONDS = 3


class _Equilibria:
    """What a subset and a component both tell."""

    _places: Places
    _leaves: list[PlayInLeaf]

    @cached_property
    def play(self) -> tuple[Play, ...]:
        """At each information set that the player's own moves can lead to.

        Each range that is more than a number takes a few exact LPs.
        """
        return tuple(filter(None, (play_at(p, self._leaves, no_limit) for p in self._places.all)))

    @cached_property
    def has_one_outcome(self) -> bool:
        """Whether all its equilibria lead to each end of the tree with the same probability."""
        for place in self._places.all:
            reaching = [leaf for leaf in self._leaves if leaf.reaches(place)]
            differ = len({tuple(leaf.inner_moves(place)) for leaf in reaching}) > 1
            if differ or not all(leaf.has_fixed_moves(place) for leaf in reaching):
                return False
        return True


class TreeSubset(_Equilibria):
    """Each of its plans for one player makes an equilibrium with each of those for the other."""

    def __init__(self, places: Places, leaf: Leaf) -> None:
        self._places, self._leaf = places, leaf
        self._facts: tuple[tuple[int, int], tuple[Range, Range]] | None = None

    @cached_property
    def _leaves(self) -> list[PlayInLeaf]:  # type: ignore[override]
        return [PlayInLeaf(self._leaf)]

    def _described(self, check_time: CheckTime) -> tuple[tuple[int, int], tuple[Range, Range]]:
        if self._facts is None:
            sizes, ranges, unit = [], [], self._places.form.denominator
            for face in self._leaf.faces:
                sizes.append(face.dimension(check_time))
                signs = (-1, 1) if sizes[-1] and self._places.form.total is None else (0,)
                ends = [face.extreme_earnings(sign, check_time)[1] / unit for sign in signs]
                ranges.append((ends[0], ends[-1]))
            self._facts = (sizes[0], sizes[1]), (ranges[1], ranges[0])
        return self._facts

    @property
    def dimensions(self) -> tuple[int, int]:
        """Of each player's plans, off the path too; (0, 0) is a single way of behaving."""
        return self._described(no_limit)[0]

    @property
    def payoff_ranges(self) -> tuple[Range, Range]:
        """The lowest and the highest expected payoff of the first player, and of the second."""
        return self._described(no_limit)[1]

    @cached_property
    def behaviour(self) -> tuple[Behaviour, ...]:
        """One equilibrium in its relative interior."""
        weights = [
            {i + 1: weight for i, weight in zip(*face.point, strict=True)}
            | {START + 1: face.polyhedron.own.unit(face.point)}
            for face in self._leaf.faces
        ]
        return tuple(self._places.form.sequences.behaviour_at(weights))

    def __repr__(self) -> str:
        return f"<TreeSubset: dimensions {self.dimensions}, {_payoffs_text(self.payoff_ranges)}>"


class TreeComponent(_Equilibria):
    """A connected set of equilibria: a union of maximal Nash subsets."""

    def __init__(self, places: Places, subsets: Sequence[TreeSubset]) -> None:
        self._places, self._subsets = places, tuple(subsets)

    @cached_property
    def _leaves(self) -> list[PlayInLeaf]:  # type: ignore[override]
        return [subset._leaves[0] for subset in self._subsets]

    @property
    def subsets(self) -> tuple[TreeSubset, ...]:
        return self._subsets

    @property
    def payoff_ranges(self) -> tuple[Range, Range]:
        first, second = map(hull, zip(*(s.payoff_ranges for s in self._subsets), strict=True))
        return first, second

    def __repr__(self) -> str:
        count = subsets_text(len(self._subsets))
        return f"<TreeComponent: {count}, {_payoffs_text(self.payoff_ranges)}>"


def _payoffs_text(ranges: Sequence[Range]) -> str:
    return "payoffs " + " and ".join(map(PLAIN.span, ranges))


class Outcomes(Answer[TreeSubset]):
    """The maximal Nash subsets of a tree, component by component."""

    def __init__(
        self, tree: Tree, places: Places, groups: Sequence[Sequence[TreeSubset]], facts: Facts
    ) -> None:
        super().__init__(chain.from_iterable(groups), facts)
        self._tree, self._places = tree, places
        self._components = tuple(TreeComponent(places, group) for group in groups)

    @property
    def tree(self) -> Tree:
        return self._tree

    @property
    def components(self) -> tuple[TreeComponent, ...]:
        """The connected components of the set of equilibria (of those found, if incomplete)."""
        return self._components

    @property
    def refinement(self) -> str | None:
        """None if these are all Nash equilibria."""
        return self._facts.filter

    def to_pandas(self, *, exact: bool = False) -> Any:
        """A row for each component, information set and move, in floats or else in Fractions."""
        try:
            import pandas
        except ImportError:
            raise UnsupportedError("to_pandas needs pandas") from None
        number, rows = Fraction if exact else float, []
        for place, component in enumerate(self.components, 1):
            for player, name, reached, moves, payoff, _ in component.play:
                lead = place, self._names.players[player], name, reached
                there = list(map(number, payoff)) if payoff else [None, None]
                overall = list(map(number, component.payoff_ranges[player]))
                rows += [[*lead, m, *map(number, moves[m]), *there, *overall] for m in moves]
        ranges = [
            f"{of}{end}" for of in ("", "payoff_there_", "payoff_") for end in ("low", "high")
        ]
        columns = ["component", "player", "information_set", "reached", "move", *ranges]
        return pandas.DataFrame(rows, columns=columns)

    def _count_text(self) -> str:
        if self.method in ("lemke", "first found"):
            return counted(len(self), "equilibrium", "equilibria")
        return f"{subsets_text(len(self))} in {counted(len(self.components), 'component')}"

    def _repr_html_(self) -> str:
        rows, remarks = rows_of(self, PLAIN, _NOTEBOOK_SECONDS, NOTEBOOK_ROWS)
        cut = [f"The first {NOTEBOOK_ROWS} are shown."] * (len(self.components) > NOTEBOOK_ROWS)
        return html_table(HEADER, rows, [*cut, *remarks, *self._summary()])


def rows_of(
    found: Outcomes, lettering: Lettering, seconds: float, most: int | None = None
) -> tuple[list[list[str]], list[str]]:
    """A table's rows, with the ranges that so many seconds give, and the remarks under it."""
    table, rows = OutcomeRows(found._places, lettering, expiring(seconds)), list[list[str]]()
    for number, component in enumerate(found.components[:most], 1):
        subsets = [(each._leaves[0], each.payoff_ranges) for each in component.subsets]
        rows += table.component(str(number), subsets)
    return rows, list(table.remarks())


def leaf_of(subset: TreeSubset) -> Leaf:
    return subset._leaf


def describe(subset: TreeSubset, check_time: CheckTime) -> None:
    """Compute now, where it can be stopped, what every answer shows of it."""
    subset._described(check_time)
