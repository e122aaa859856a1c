"""`nashsweep approx`."""

import click

from nashsweep.cli.games import game_command
from nashsweep.cli.output import decimals_option, emit, format_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.game import Game
from nashsweep.present.facts import approximation_json, approximation_table
from nashsweep.questions.approximation import watched_approximation


@game_command("approx")
@click.option("--epsilon", required=True, metavar="E", help="The loss allowed, over max|A + B|.")
@format_option("table", "json")
@decimals_option
def command(game: Game, epsilon: str, style: str, decimals: int | None) -> None:
    """Find an approximate equilibrium.

    The players together lose at most E times max|A + B| by it.
    """
    with ProgressBar() as bar:
        result = watched_approximation(game, epsilon, bar.check_time)
    if style == "json":
        emit(approximation_json(result, decimals))
    else:
        emit(approximation_table(game, result, decimals))
