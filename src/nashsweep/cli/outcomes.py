"""`nashsweep outcomes`."""

from typing import Any

import click

from nashsweep.answers.outcomes import Outcomes
from nashsweep.cli.games import game_command
from nashsweep.cli.output import FORMATS, Output, output_options
from nashsweep.cli.plays import given_in
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import (
    choosing_options,
    exit_if_partial,
    finish_and_show,
    refining_options,
    run_options,
    running,
)
from nashsweep.games.tree import Tree, sequence_form_of
from nashsweep.questions.induction import Induction, backward_induction
from nashsweep.questions.outcomes import outcomes_request
from nashsweep.questions.sequential_steps import sequential_steps
from nashsweep.questions.shared.asking import SEQUENTIAL
from nashsweep.solving.runs.run import Run
from nashsweep.tuning import TUNING


@game_command("outcomes", tree=lambda _: True)
@refining_options
@choosing_options
@click.option("--index", is_flag=True, help="Also give each component's index; may be slow.")
@click.option("--steps", is_flag=True, help="Show backward induction, or the beliefs and choices.")
@output_options(*FORMATS, rounds=True)
@run_options("subsets", of_matrix=False)
def command(tree: Tree, index: bool, steps: bool, output: Output, **options: Any) -> None:
    """Describe all equilibria of a tree or a Bayesian game.

    For each component: the payoffs, what is played and believed on the path, and what keeps that
    standing off it. A probability that varies is given as its exact range.

    MOVES names a move at some information sets ("strong: beer; weak: beer"). It must be surely
    played there, also off the path. If both players have a set of that name, put the player first
    ("Ann: start: C"), or name it twice, once for each.
    """
    from nashsweep.questions.refinements.refined import (
        question_for,  # late: other commands need none of it
    )

    def show(found: Outcomes) -> None:
        indices = question.indices(found) if index else None
        worked = sequential_steps(found) if with_beliefs else induction
        if with_beliefs and output.style == "json":
            output.show(worked)
            return
        seconds = TUNING.ranges_seconds if run.report.complete else 0.5
        if chosen.timeout:
            seconds = max(chosen.deadline.left, 0.5)
        output.show(found, seconds=seconds, indices=indices, then=worked)

    wanted = outcomes_request(*(options[key] for key in ("refine", "one", "best", "worst")))
    wanted = wanted._replace(given=given_in(options["given"], tree))
    if index and (wanted.refine or wanted.given or wanted.one or wanted.weights):
        raise click.UsageError(
            "--index needs all equilibria, so no --refine, --given, --one, --best or --worst"
        )
    with_beliefs = steps and wanted.refine in SEQUENTIAL and _hides_moves(tree)
    induction = induction_for(tree, output) if steps and not with_beliefs else None
    question = question_for(tree, wanted, options["certificate"])
    with running(options, bar := ProgressBar()) as chosen:
        run = Run(question, chosen)
        finish_and_show(run, bar, show)
    exit_if_partial(run.report, wanted.weights)


def _hides_moves(tree: Tree) -> bool:
    return any(len(nodes) > 1 for own in sequence_form_of(tree).members for nodes in own)


def induction_for(tree: object, output: Output) -> Induction:
    if output.style == "json":
        raise click.UsageError("--steps needs --format table or latex")
    return backward_induction(tree)
