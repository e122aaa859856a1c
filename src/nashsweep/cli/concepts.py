"""`nashsweep correlated` and `nashsweep stackelberg`, and the output of `solve --max-entropy`."""

from typing import Any

import click

from nashsweep.answers.stored.concepts import concept_json
from nashsweep.cli.games import game_command, words
from nashsweep.cli.output import (
    as_read,
    decimals_option,
    emit,
    format_option,
    timeout_option,
)
from nashsweep.cli.progress import ProgressBar
from nashsweep.cli.running import exit_if_partial
from nashsweep.games.game import Game, origin_of
from nashsweep.present.latex import stated_latex
from nashsweep.present.table import stated_table
from nashsweep.questions.asking import OBJECTIVES
from nashsweep.questions.correlated import CorrelatedQuestion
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
@format_option("table", "json", "latex")
@decimals_option
@timeout_option
def correlated_command(
    game: Game, coarse: bool, weights: str, style: str, decimals: int | None, timeout: float | None
) -> None:
    """Find the best correlated equilibrium."""
    aim = OBJECTIVES.get(weights) or words(weights)
    show_answer(game, CorrelatedQuestion(game, aim, coarse), style, decimals, timeout)


@game_command("stackelberg")
@click.option("--leader", type=click.Choice(["row", "column"]), default="row", show_default=True)
@format_option("table", "json", "latex")
@decimals_option
@timeout_option
def stackelberg_command(
    game: Game, leader: str, style: str, decimals: int | None, timeout: float | None
) -> None:
    """Find the best strategy for a leader to commit to."""
    show_answer(game, StackelbergQuestion(game, leader), style, decimals, timeout)


def show_answer(
    game: Game,
    question: Question[Any, Any],
    style: str,
    decimals: int | None,
    timeout: float | None,
) -> None:
    with ProgressBar() as bar:
        run = Run(question, RunOptions(timeout=timeout, progress=bar, tell=bar.remark))
        found = run.result()
    if style == "table":
        emit(stated_table(found, decimals, origin_of(game), as_read(game)))
    else:
        emit((concept_json if style == "json" else stated_latex)(found, decimals))
    exit_if_partial(run.report, optimum=True)
