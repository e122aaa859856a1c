"""All equilibria of a tree: maximal Nash subsets of plans, in components."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from nashsweep.answers.answer import Facts, frame_float, is_optimum
from nashsweep.answers.beliefs import Limits, named_trembles
from nashsweep.answers.play import (
    Belief,
    Places,
    Play,
    PlayInLeaf,
    RefinedPlay,
    has_one_outcome,
    play_at,
)
from nashsweep.answers.sets import Component, Sets, Subset
from nashsweep.answers.strategy_sets import FaceSet, Range
from nashsweep.errors import UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.display import PLAIN, counted, refined_text, subsets_text
from nashsweep.games.sequences import Behaviour
from nashsweep.games.tree import Tree
from nashsweep.games.tree_open_spiel import open_spiel_policy
from nashsweep.games.tree_symmetry import first_alike
from nashsweep.games.trembles import Mixes, Tremble, Trembles
from nashsweep.timing import CheckTime, no_limit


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
        return has_one_outcome(self._places, self._leaves)


class TreeSubset(Subset, _Equilibria):
    """Each of its plans for one player makes an equilibrium with each of those for the other."""

    def __init__(self, places: Places, leaf: Leaf) -> None:
        form, played = places.form, (each.support for each in leaf.pair[::-1])
        xs, ys = (
            FaceSet(
                face, form.denominator, tight, settled=True, constant_sum=form.total is not None
            )
            for face, tight in zip(leaf.faces, played, strict=True)
        )
        super().__init__(xs, ys)
        self._places, self._leaf = places, leaf

    @cached_property
    def _leaves(self) -> list[PlayInLeaf]:  # type: ignore[override]
        return [PlayInLeaf(self._leaf)]

    @cached_property
    def behaviour(self) -> tuple[Behaviour, ...]:
        """One equilibrium, whose outcome is in its relative interior."""
        return tuple(self._places.form.behaviour(self._pair))

    @cached_property
    def example(self) -> "TreeSubset":
        """The simple equilibrium that a table shows for it, as a set with one member."""
        return TreeSubset(self._places, self._leaves[0].example(self._places, no_limit).leaf)

    @cached_property
    def end_probabilities(self) -> dict[tuple[str, ...], Fraction]:
        """Of each end that `behaviour` reaches, by the moves that lead there, chance's too."""
        return dict(self._places.form.ends(self._pair))

    def policy(self, game: Any) -> Any:
        """`behaviour` as a TabularPolicy, in floats, for the OpenSpiel game that was solved."""
        return open_spiel_policy(game, self._places.form.tree, self.behaviour)

    @property
    def beliefs(self) -> tuple[Belief, ...]:
        """Those that support `behaviour`, if the refinement is about beliefs."""
        return ()

    @property
    def trembles(self) -> tuple[Tremble, ...]:
        """A behaviour in which every move has a chance. It tends to `behaviour` and `beliefs`."""
        return ()

    def __repr__(self) -> str:
        return f"<TreeSubset: dimensions {self.dimensions}, {_payoffs_text(self.payoff_ranges)}>"


class RefinedSubset(TreeSubset):
    """Its leaf has the right outcomes, perhaps in a reduced tree. `mixes` are a whole example."""

    def __init__(
        self,
        places: Places,
        searched: Places,
        leaf: Leaf,
        mixes: Mixes,
        beliefs: Iterable[Belief],
        trembles: Trembles | None = None,
    ) -> None:
        super().__init__(searched, leaf)
        self._places, self._searched = places, searched
        self._trembles = trembles
        self._mixes, self._beliefs, self._sizes = mixes, tuple(beliefs), list[int]()

    @cached_property
    def _pair(self) -> Pair:
        return self._places.form.plans(self._mixes)

    @cached_property
    def _leaves(self) -> list[PlayInLeaf]:  # type: ignore[override]
        point = Leaf.alone(self._places.form.polyhedra, self._pair)
        return [RefinedPlay(point, self._leaf, self._searched, self._mixes, self._beliefs)]

    @property
    def dimensions(self) -> tuple[int, int]:
        """Of each player's plans, without the play off the path."""
        self._describe(no_limit)
        return self._sizes[0], self._sizes[1]

    def _describe(self, check_time: CheckTime) -> None:
        if not self._sizes:
            super()._describe(check_time)
            self._sizes = PlayInLeaf(self._leaf).dimensions_on_path(self._searched, check_time)

    @cached_property
    def behaviour(self) -> tuple[Behaviour, ...]:
        records = self._places.form.behaviour(self._pair)
        return tuple(
            record._replace(moves=dict(zip(p.moves, self._mixes[p.player, p.where], strict=True)))
            for record, p in zip(records, self._places.all, strict=True)
        )

    @cached_property
    def example(self) -> TreeSubset:
        point = Leaf.alone([face.polyhedron for face in self._leaf.faces], self._leaf.pair)
        support = self._mixes, self._beliefs, self._trembles
        return RefinedSubset(self._places, self._searched, point, *support)

    @property
    def beliefs(self) -> tuple[Belief, ...]:
        return self._beliefs if self._trembles is None else self._with_nodes

    @cached_property
    def _with_nodes(self) -> tuple[Belief, ...]:
        return tuple(map(Limits(self._places, self._trembles or {}).with_nodes, self._beliefs))

    @cached_property
    def trembles(self) -> tuple[Tremble, ...]:
        return named_trembles(self._places, self._trembles or {})


class Rejection(NamedTuple):
    """A sequential equilibrium that fails the intuitive criterion."""

    behaviour: tuple[Behaviour, ...]
    payoffs: tuple[Fraction, Fraction]
    message: str  # that nobody sends
    type: str  # that would gain by it, under every best reply to a belief on the tempted types
    tempted: tuple[str, ...]
    partly: bool  # whether other outcomes of its Nash subset pass


class D1Rejection(NamedTuple):
    """A sequential equilibrium that fails D1."""

    behaviour: tuple[Behaviour, ...]
    payoffs: tuple[Fraction, Fraction]
    message: str  # that nobody sends
    struck_out: dict[str, str]  # each such type, with one that strikes it out
    left: tuple[str, ...]
    # Each best reply to a belief on those left pays one of these more, or is not a given move.
    gainers: tuple[str, ...]
    partly: bool


AnyRejection = Rejection | D1Rejection


class Refined(NamedTuple):
    name: str
    searched: Places
    rejected: Sequence[AnyRejection] = ()


class TreeComponent(Component[TreeSubset], _Equilibria):
    """A connected set of equilibria: a union of maximal Nash subsets."""

    @property
    def _places(self) -> Places:  # type: ignore[override]
        return self.subsets[0]._places

    @cached_property
    def _leaves(self) -> list[PlayInLeaf]:  # type: ignore[override]
        return [subset._leaves[0] for subset in self.subsets]

    def __repr__(self) -> str:
        count = subsets_text(len(self.subsets))
        return f"<TreeComponent: {count}, {_payoffs_text(self.payoff_ranges)}>"


def _payoffs_text(ranges: Sequence[Range]) -> str:
    return "payoffs " + " and ".join(map(PLAIN.span, ranges))


class Outcomes(Sets[TreeSubset, TreeComponent]):
    """The maximal Nash subsets of a tree, component by component."""

    def __init__(
        self,
        tree: Tree,
        places: Places,
        groups: Sequence[Sequence[TreeSubset]],
        facts: Facts,
        refined: Refined | None = None,
    ) -> None:
        super().__init__(TreeComponent._all(groups, facts), facts)
        self._tree, self._places, self._refined = tree, places, refined

    @property
    def tree(self) -> Tree:
        return self._tree

    @property
    def refinement(self) -> str | None:
        """None if these are all Nash equilibria."""
        return self._refined and self._refined.name

    @property
    def filter(self) -> str | None:
        """Such as "best welfare", or "with the given moves", if only those were asked for."""
        return self._facts.filter

    @property
    def given(self) -> tuple[dict[str, str], dict[str, str]]:
        """For each player, the information sets at which a move was given, with that move."""
        return self._places.form.tree.named(self._places.form.given)

    @property
    def rejected(self) -> tuple[AnyRejection, ...]:
        """Under "intuitive" and "d1", an example from each Nash subset in which some fail."""
        return tuple(self._refined.rejected if self._refined else ())

    def to_pandas(self, *, exact: bool = False) -> Any:
        """A row for each component, information set and move, in floats or else in Fractions.

        Its `attrs` have `complete`, `refinement`, `filter` and `given`.
        """
        try:
            import pandas
        except ImportError:
            raise UnsupportedError("to_pandas needs pandas") from None
        number, rows = Fraction if exact else frame_float, []
        for place, component in enumerate(self.components, 1):
            plays = (
                play_at(p, component._leaves, no_limit, with_beliefs=False)
                for p in self._places.all
            )
            for player, name, reached, moves, payoff, _ in filter(None, plays):
                lead = place, self._names.players[player], name, reached
                there = list(map(number, payoff)) if payoff else [None, None]
                overall = list(map(number, component.payoff_ranges[player]))
                rows += [[*lead, m, *map(number, moves[m]), *there, *overall] for m in moves]
        ranges = [
            f"{of}{end}" for of in ("", "payoff_there_", "payoff_") for end in ("low", "high")
        ]
        columns = ["component", "player", "information_set", "reached", "move", *ranges]
        frame = pandas.DataFrame(rows, columns=columns)
        frame.attrs = {key: getattr(self, key) for key in ("complete", "refinement", "filter")}
        frame.attrs |= {"given": self.given} if any(self.given) else {}
        return frame

    @property
    def _is_one(self) -> bool:
        """Whether it has a single equilibrium in place of a whole subset."""
        return is_optimum(self.filter) or self.method in ("induction", "lemke", "first found")

    def _count_text(self) -> str:
        kind = refined_text(self.refinement)
        if self._is_one:
            return counted(len(self), f"{kind}equilibrium", f"{kind}equilibria")
        sets = f"{counted(len(self), 'set')} of {kind}outcomes" if kind else subsets_text(len(self))
        return f"{sets} in {counted(len(self.components), 'component')}"


def places_of(found: Outcomes) -> Places:
    return found._places


def kinds_of(found: Outcomes, check_time: CheckTime) -> Callable[[Sequence[TreeSubset]], Hashable]:
    """A key for components, which is equal only if a symmetry turns the one into the other.

    It also serves for those parts of a component of Nash equilibria that symmetries keep together.
    """
    form, refined = found._places.form, bool(found.refinement)

    def moves(subset: TreeSubset) -> frozenset[int]:
        # They identify a maximal Nash subset, and those on the path still identify its component.
        play = play_of(subset)
        counted = filter(play.reaches if refined else play.allows, found._places.all)
        return frozenset(p.player * form.sizes[0] + i for p in counted for i in play.used(p))

    firsts: Sequence[int] = range(len(found))
    if len({subset.payoff_ranges for subset in found}) < len(found):
        firsts = first_alike(form, list(map(moves, found)), check_time)
    kinds = dict(zip(map(id, found), firsts, strict=True))

    def kind(subsets: Sequence[TreeSubset]) -> Hashable:
        # What has been found of two components need not correspond.
        is_whole = found.complete or (len(subsets) == 1 and not refined)
        return frozenset(kinds[id(each)] for each in subsets) if is_whole else (id(subsets[0]),)

    return kind


def is_one(found: Outcomes) -> bool:
    return found._is_one


def play_of(subset: TreeSubset) -> PlayInLeaf:
    return subset._leaves[0]


def refined_of(found: Outcomes) -> Refined | None:
    return found._refined


def leaf_of(subset: TreeSubset) -> Leaf:
    return subset._leaf
