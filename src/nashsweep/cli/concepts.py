"""`nashsweep correlated` and `nashsweep stackelberg`, and the output of `solve --max-entropy`."""

import sys
from collections.abc import Callable

import click

from nashsweep.answers.commitment import Stackelberg
from nashsweep.answers.correlated import Correlated
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.stored.concepts import concept_json
from nashsweep.cli.games import game_command, words
from nashsweep.cli.output import (
    PARTIAL,
    as_read,
    decimals_option,
    emit,
    format_option,
    tell,
    timeout_option,
)
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.display import NOT_PROVED_BEST
from nashsweep.games.game import Game, origin_of
from nashsweep.present.latex import stated_latex
from nashsweep.present.table import stated_table
from nashsweep.questions.asking import OBJECTIVES
from nashsweep.questions.concepts import OutOfTime, best_commitment, best_correlated
from nashsweep.solving.runs.question import RunOptions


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
    show_answer(
        game, lambda limits: best_correlated(game, aim, coarse, limits), style, decimals, timeout
    )


@game_command("stackelberg")
@click.option("--leader", type=click.Choice(["row", "column"]), default="row", show_default=True)
@format_option("table", "json", "latex")
@decimals_option
@timeout_option
def stackelberg_command(
    game: Game, leader: str, style: str, decimals: int | None, timeout: float | None
) -> None:
    """Find the best strategy for a leader to commit to."""
    show_answer(
        game, lambda limits: best_commitment(game, leader, limits), style, decimals, timeout
    )


def show_answer(
    game: Game,
    find: Callable[[RunOptions], Correlated | Stackelberg | MaxEntropy],
    style: str,
    decimals: int | None,
    timeout: float | None,
) -> None:
    try:
        with ProgressBar() as bar:
            found = find(limits := RunOptions(timeout=timeout, progress=bar, tell=bar.remark))
    except OutOfTime as error:
        tell(f"nashsweep: {error}")
        sys.exit(PARTIAL)
    if style == "table":
        emit(stated_table(found, decimals, origin_of(game), as_read(game)))
    else:
        emit((concept_json if style == "json" else stated_latex)(found, decimals))
    if not isinstance(found, Correlated) and not found.complete:
        tell(f"nashsweep: {limits.stop_note} {NOT_PROVED_BEST}")
        sys.exit(PARTIAL)
