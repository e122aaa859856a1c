"""From an engine's finds to Nash subsets and their components, for tables and trees alike."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any, Generic

from nashsweep.answers.answer import facts_of
from nashsweep.answers.sets import Member, Sets, describe
from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.engines.protocol import Found
from nashsweep.errors import UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.display import subsets_text
from nashsweep.questions.methods.index import Indexer
from nashsweep.questions.shared.nash import NashQuestion
from nashsweep.solving.runs.question import Report, Result
from nashsweep.timing import CheckTime, Deadline, Stop, no_limit
from nashsweep.tuning import TUNING


class SetsQuestion(NashQuestion[Pair, Result], Generic[Member, Result]):
    """Its items are equilibria of the solved game, one in each set that turns up."""

    _barred: Sequence[Collection[int]] = (), ()  # each player's moves that must not be played
    _parts: Sequence[Sequence[Collection[int]]] = ()  # of a tree, that are independent

    def start(self) -> None:
        # Without a planner the time is up, perhaps before all floats were converted.
        sides = self.planner.sides if self.planner else ()
        self._found = MaximalSubsets(sides, self._barred, self._parts)
        self._made: dict[int, list[Member]] = {}
        self._joined: list[list[Leaf]] = []  # the most that any attempt has given

    def items(self, found: Found, check_time: CheckTime) -> Iterable[Pair]:
        leaf = self._found.add(found, check_time, at_once=self.options.limit is not None)
        return [leaf.pair] if leaf else []

    def count_text(self, count: int) -> str:
        return subsets_text(count)

    @abstractmethod
    def _subsets(self, leaf: Leaf, check_time: CheckTime) -> Iterable[Member]:
        """What is wanted of a maximal Nash subset."""

    def catch_up(self, deadline: Deadline) -> None:
        with suppress(Stop):
            self._found.settle_leaves(False, deadline.within(deadline.left / 2))
        self._join(deadline)

    def _groups(self, report: Report, deadline: Deadline) -> list[list[Member]]:
        """The components. What cannot be described by the deadline is left out."""
        found, settled = self._found, False
        with suppress(Stop):
            sooner = deadline.within(deadline.left - TUNING.assembly_seconds / 3)
            found.settle_leaves(report.complete, sooner)
            settled = True
        self._join(deadline)
        if not settled or len(found.subsets) > sum(map(len, self._joined)):
            report.leave_out("There was no time to describe all that was found.")
        groups = ([s for leaf in group for s in self._described(leaf)] for group in self._joined)
        return list(filter(None, groups))

    def _join(self, deadline: Deadline) -> None:
        described = partial(self._described, limit=deadline if deadline.end < inf else None)
        groups = self._found.components(deadline, described)
        self._joined = max(groups, self._joined, key=lambda each: sum(map(len, each)))

    def _described(self, leaf: Leaf, limit: CheckTime | None = None) -> list[Member]:
        """Under a limit, this does now whatever showing them would take long for."""
        if id(leaf) not in self._made:
            made = list(self._subsets(leaf, limit or no_limit))
            for subset in made if limit else ():
                describe(subset, limit or no_limit)
            self._made[id(leaf)] = made
        return self._made[id(leaf)]

    def indices(self, found: Sets[Member, Any]) -> list[int | None]:
        """None, and a warning, for each that is out of reach. A time limit covers them all."""
        groups, tell = [each.subsets for each in found.components], self.options.tell
        if not isinstance(indexer := facts_of(found).indexer, Indexer):
            tell("indices are out of reach, since the components may not be whole")
            return [None] * len(groups)
        indexer, indices = Indexer(indexer.game, self.options.deadline), list[int | None]()
        for place in range(len(groups)):
            try:
                indices.append(indexer(groups, place))
            except UnsupportedError as error:
                tell(str(error))
                indices.append(None)
        return indices
