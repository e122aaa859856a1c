"""`nashsweep correlated` and `nashsweep stackelberg`, and the output of `solve --max-entropy`."""

from typing import Any

import click

from nashsweep.cli.games import game_command, words
from nashsweep.cli.output import FORMATS, Output, output_options, timeout_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import exit_if_partial
from nashsweep.games.game import Game
from nashsweep.questions.correlated import CorrelatedQuestion
from nashsweep.questions.shared.asking import OBJECTIVES
from nashsweep.questions.stackelberg import StackelbergQuestion
from nashsweep.solving.runs.question import Question, RunOptions
from nashsweep.solving.runs.run import Run


@game_command("correlated")
@click.option("--coarse", is_flag=True, help="Players decide whether to obey before any advice.")
@click.option(
    "--weights",
    default="welfare",
    metavar="U,V",
    help="Of the two payoffs: two numbers, or welfare (the default), row or column.",
)
@output_options(*FORMATS, rounds=True)
@timeout_option
def correlated_command(
    game: Game, coarse: bool, weights: str, output: Output, timeout: float | None
) -> None:
    """Find the best correlated equilibrium."""
    aim = OBJECTIVES.get(weights) or words(weights)
    show_answer(game, CorrelatedQuestion(game, aim, coarse), output, timeout)


@game_command("stackelberg")
@click.option("--leader", type=click.Choice(["row", "column"]), default="row", show_default=True)
@output_options(*FORMATS, rounds=True)
@timeout_option
def stackelberg_command(game: Game, leader: str, output: Output, timeout: float | None) -> None:
    """Find the best strategy for a leader to commit to."""
    show_answer(game, StackelbergQuestion(game, leader), output, timeout)


def show_answer(
    game: Game, question: Question[Any, Any], output: Output, timeout: float | None
) -> None:
    with ProgressBar() as bar:
        run = Run(question, RunOptions(timeout=timeout, progress=bar, tell=bar.remark))
        found = run.result()
    output.show(found, game)
    exit_if_partial(run.report, optimum=True)
