"""The last phase of a run for sets: which leaves are maximal, and which of them touch."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import inf
from typing import Generic, TypeVar

from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.errors import UnsupportedError
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.questions.methods.index import Components, Indexer
from nashsweep.solving.runs.question import Report, RunOptions
from nashsweep.solving.runs.run import Stop
from nashsweep.timing import CheckTime, expiring
from nashsweep.tuning import TUNING

_GRACE_SECONDS = 0.6  # after a stop, to describe what was found

Subset = TypeVar("Subset")


class ComponentsInTime(Generic[Subset]):
    """With a check of the time, `subset` must do now whatever showing it would take long for."""

    def __init__(
        self,
        found: MaximalSubsets,
        subset: Callable[[Leaf, CheckTime | None], Subset],
        options: RunOptions,
    ) -> None:
        self._found, self._subset, self._options = found, subset, options
        self._made: dict[int, Subset] = {}
        self._groups: list[list[Leaf]] = []  # the most that any attempt has given

    def catch_up(self, check_time: CheckTime) -> None:
        """During a run, whose `check_time` this is."""

        def within(seconds: float) -> CheckTime:
            own = expiring(seconds)

            def both(work: int = 0) -> None:
                try:
                    check_time(work)
                except Stop:
                    raise TimeoutError from None
                own()

            return both

        with suppress(TimeoutError):
            self._found.settle_leaves(False, within((self._options.deadline - TUNING.clock()) / 2))
        self._join(within(inf), limited=True)

    def at_the_end(self, report: Report) -> list[list[Subset]]:
        """What cannot be described by the time limit, or soon after Ctrl-C, is left out."""
        found, options = self._found, self._options
        interrupted = not (report.complete or report.found == options.limit)
        left = 0 if interrupted else max(options.deadline - TUNING.clock(), 0)
        check_time = expiring(left + _GRACE_SECONDS)
        try:
            found.settle_leaves(report.complete, check_time)
            settled = True
        except TimeoutError:
            settled = False
            check_time = expiring(_GRACE_SECONDS / 2)
        self._join(check_time, limited=left < inf)
        if not settled or len(found.subsets) > sum(map(len, self._groups)):
            report.complete = False
            note = "There was no time to describe all that was found."
            report.stop_note = f"{report.stop_note} {note}".lstrip()
        return [[self._described(leaf, None) for leaf in group] for group in self._groups]

    def _join(self, check_time: CheckTime, limited: bool) -> None:
        describe = partial(self._described, check_time=check_time if limited else None)
        groups = self._found.components(check_time, describe)
        self._groups = max(groups, self._groups, key=lambda each: sum(map(len, each)))

    def _described(self, leaf: Leaf, check_time: CheckTime | None) -> Subset:
        if id(leaf) not in self._made:
            self._made[id(leaf)] = self._subset(leaf, check_time)
        return self._made[id(leaf)]


def indices_in_time(
    game: Bimatrix | SequenceForm, groups: Components, complete: bool, options: RunOptions
) -> list[int | None]:
    """None, and a warning, for each that is out of reach. A time limit covers them all."""
    if not complete:
        options.tell("indices are out of reach, since the components may not be whole")
        return [None] * len(groups)
    indexer, indices = Indexer(game, options.deadline), list[int | None]()
    for place in range(len(groups)):
        try:
            indices.append(indexer(groups, place))
        except UnsupportedError as error:
            options.tell(str(error))
            indices.append(None)
    return indices
