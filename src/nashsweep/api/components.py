"""The last phase of a run for sets: which leaves are maximal, and which of them touch."""

from collections.abc import Callable
from math import inf
from typing import TypeVar

from nashsweep.errors import UnsupportedError
from nashsweep.exact.polyhedron import Leaf
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.model.sequence_form import SequenceForm
from nashsweep.questions.index import Components, Indexer
from nashsweep.runs.question import Report, RunOptions
from nashsweep.structure.maximal import MaximalSubsets
from nashsweep.timing import CheckTime, expiring
from nashsweep.tuning import TUNING

_GRACE_SECONDS = 0.6  # after a stop, to describe what was found

Subset = TypeVar("Subset")


def components_in_time(
    found: MaximalSubsets,
    subset: Callable[[Leaf, CheckTime | None], Subset],
    report: Report,
    options: RunOptions,
) -> list[list[Subset]]:
    """What cannot be described by the time limit, or soon after Ctrl-C, is left out.

    With a check of the time, `subset` must do now whatever showing the subset would take long for.
    """
    interrupted = not (report.complete or report.found == options.limit)
    left = 0 if interrupted else max(options.deadline - TUNING.clock(), 0)
    check_time, made = expiring(left + _GRACE_SECONDS), dict[int, Subset]()
    try:
        found.settle_leaves(report.complete, check_time)
        settled = True
    except TimeoutError:
        settled = False
        check_time = expiring(_GRACE_SECONDS / 2)

    def describe(leaf: Leaf) -> None:
        made[id(leaf)] = subset(leaf, check_time if left < inf else None)

    groups = found.components(check_time, describe)
    if not settled or len(found.subsets) > sum(map(len, groups)):
        report.complete = False
        note = "There was no time to describe all that was found."
        report.stop_note = f"{report.stop_note} {note}".lstrip()
    return [[made.get(id(leaf)) or subset(leaf, None) for leaf in group] for group in groups]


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
