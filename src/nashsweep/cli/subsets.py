"""`nashsweep subsets`."""

from typing import Any

import click

from nashsweep.answers.subsets import Subsets
from nashsweep.cli.games import game_command
from nashsweep.cli.output import FORMATS, Output, behaviour_option, output_options
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import exit_if_partial, finish_and_show, run_options, running
from nashsweep.games.game import Game
from nashsweep.games.sequences import Sequences
from nashsweep.questions.behaviour import recalling_tree
from nashsweep.questions.shared.asking import checked_request
from nashsweep.questions.subsets import SubsetsQuestion
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run


@game_command("subsets")
@output_options(*FORMATS, rounds=True)
@behaviour_option
@click.option("--index", is_flag=True, help="Also give each component's index; may be slow.")
@run_options("subsets")
def command(game: Game, output: Output, behaviour: bool, index: bool, **options: Any) -> None:
    """Describe all equilibria as sets, without their vertices.

    In a maximal Nash subset, each of the one player's strategies makes an equilibrium with each of
    the other's. Subsets that touch form a component.
    """
    tree = recalling_tree(game) if behaviour else None
    request = checked_request(options["method"], options["tolerance"])
    with running(options, bar := ProgressBar()) as chosen:
        question = SubsetsQuestion(game, request, options["certificate"])
        show_subsets(question, chosen, bar, output, tree, index)


def show_subsets(
    question: SubsetsQuestion,
    options: RunOptions,
    bar: ProgressBar,
    output: Output,
    tree: Sequences | None,
    index: bool = False,
) -> None:
    def show(found: Subsets) -> None:
        indices = question.indices(found) if index else None
        output.show(found, question.game, indices=indices, tree=tree)

    finish_and_show(run := Run(question, options), bar, show)
    exit_if_partial(run.report)
