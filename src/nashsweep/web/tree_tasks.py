"""The outcomes of a tree, with the path of play that each lights up."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from nashsweep.answers.outcomes import places_of
from nashsweep.answers.play import Places, PlayInLeaf
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.questions.outcomes import outcomes
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run
from nashsweep.web.answer_files import send_certificate, send_files
from nashsweep.web.page_task import PageTask
from nashsweep.web.sources import tree_of_source
from nashsweep.web.trees import shown_nodes
from nashsweep.web.views import answer_view, numbers_both_ways

_RANGES_SECONDS = 2


def tell_outcomes(source: dict[str, Any], task: PageTask, refine: str | None = None) -> None:
    from nashsweep.questions.refinements.refined import (
        question_for,  # late: a table needs none of it
    )

    options = RunOptions(progress=task.progress, tell=task.note, judges_pace=True)
    run = Run(question_for(tree_of_source(source), Request(refine=refine)), options)
    run.finish()
    found = run.answer()
    if run.report.stop_note:
        task.note(run.report.stop_note)
    places = places_of(found)
    shown = list(shown_nodes(places.form.tree))
    view = answer_view(
        found, lambda example: {"path": _path(places, example, shown)}, seconds=_RANGES_SECONDS
    )
    task.tell(answer=view)
    send_files(task, found, seconds=_RANGES_SECONDS)


def tell_tree_certificate(source: dict[str, Any], task: PageTask) -> None:
    send_certificate(task, partial(outcomes, tree_of_source(source)))


def _path(places: Places, example: PlayInLeaf, shown: Sequence[int]) -> dict[int, Any]:
    """The nodes that play reaches, by their places on the page, with a mixed move's share."""
    nodes, reached = places.form.tree.nodes, {0: Fraction(1)}
    offset = len(places.form.tree.sets[0])
    for index in shown[1:]:
        if (node := nodes[index]).parent in reached and node.chance:
            _, _, player, where, *_ = nodes[node.parent]
            moves = player < CHANCE and example.inner_moves(places.all[player * offset + where])
            if share := moves[node.move] if moves else Fraction(1):
                reached[index] = share
    return {
        k: numbers_both_ways([share])[0] if share < 1 else None
        for k, index in enumerate(shown)
        if (share := reached.get(index, Fraction()))
    }
