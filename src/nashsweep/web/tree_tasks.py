"""The outcomes of a tree, with the path of play that each lights up."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from nashsweep.answers.answer import summary_of
from nashsweep.answers.outcomes import Outcomes, places_of
from nashsweep.answers.play import Places, PlayInLeaf, has_one_outcome
from nashsweep.answers.stored.outcomes import outcomes_json
from nashsweep.games.display import Lettering
from nashsweep.games.tree_nodes import CHANCE
from nashsweep.messages import for_page
from nashsweep.present.as_latex import as_latex
from nashsweep.present.outcome_rows import Part
from nashsweep.present.outcomes import outcomes_document, parts_of, rejection_texts
from nashsweep.questions.outcomes import outcomes
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run
from nashsweep.web.answer_files import send_certificate, send_files
from nashsweep.web.page_task import PageTask
from nashsweep.web.sources import tree_of_source
from nashsweep.web.trees import shown_nodes
from nashsweep.web.views import LETTERINGS, MOST_SHOWN, View, numbers_both_ways

_RANGES_SECONDS = 2
_MOST_SETS = 20  # of a player, in one line of the answer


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
    task.tell(answer=_outcomes_view(found))
    send_files(
        task,
        partial(outcomes_json, found),
        lambda decimals: as_latex(outcomes_document(found, decimals, _RANGES_SECONDS)),
    )


def tell_tree_certificate(source: dict[str, Any], task: PageTask) -> None:
    send_certificate(task, partial(outcomes, tree_of_source(source)))


def _outcomes_view(found: Outcomes) -> View:
    (exact, remarks), (rounded, _) = (
        parts_of(found, lettering, _RANGES_SECONDS, MOST_SHOWN) for lettering in LETTERINGS
    )
    places, twins = places_of(found), {part.label: part for part in rounded}
    shown = list(shown_nodes(places.form.tree))
    *summary, verdict = summary_of(found)
    if len(found.components) > MOST_SHOWN:
        summary.append(f"The first {MOST_SHOWN} components are shown; a download has all.")
    items = []
    for part in exact:
        texts = (_player_texts(each) for each in (part, twins.get(part.label, part)))
        plays, payoffs = (list(zip(*each, strict=True)) for each in zip(*texts, strict=True))
        path = _path(places, part.leaves, shown)
        items.append(
            {"label": part.label, "plays": plays, "payoffs": payoffs, "marks": {"path": path}}
        )
    return {
        "players": found.tree.player_names,
        "items": items,
        "verdict": verdict,
        "complete": found.complete,
        "remarks": [*rejection_texts(found, Lettering()), *map(for_page, [*remarks, *summary])],
    }


def _player_texts(part: Part) -> tuple[list[str], list[str]]:
    """For each player the play, a line for each information set; and the payoff."""
    plays, payoffs = list[list[str]](), []
    for who, where, payoff, play in part.rows:
        if who:
            plays.append([])
            payoffs.append(payoff)
        if play:
            plays[-1].append(f"{where} → {play}" + f" (gets {payoff})" * bool(payoff and not who))
    for lines in (lines for lines in plays if len(lines) > _MOST_SETS):
        lines[_MOST_SETS:] = [f"… and {len(lines) - _MOST_SETS:,} more, which a download has"]
    return ["\n".join(lines) for lines in plays], payoffs


def _path(places: Places, leaves: Sequence[PlayInLeaf], shown: Sequence[int]) -> dict[int, Any]:
    """The nodes that play can reach, by their places on the page, with a mixed move's share."""
    nodes, reached = places.form.tree.nodes, dict[int, Fraction]()
    offset = len(places.form.tree.sets[0])
    for leaf in leaves:
        own = {0: Fraction(1)}
        for index in shown[1:]:
            if (node := nodes[index]).parent in own and node.chance:
                _, _, player, where, *_ = nodes[node.parent]
                moves = player < CHANCE and leaf.inner_moves(places.all[player * offset + where])
                if share := moves[node.move] if moves else Fraction(1):
                    own[index] = share
        reached |= own
    is_fixed = has_one_outcome(places, leaves)
    return {
        k: numbers_both_ways([share])[0] if is_fixed and share < 1 else None
        for k, index in enumerate(shown)
        if (share := reached.get(index, Fraction()))
    }
