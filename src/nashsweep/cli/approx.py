"""`nashsweep approx`."""

import click

from nashsweep.cli.games import game_command
from nashsweep.cli.output import FORMATS, Output, output_options
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.game import Game
from nashsweep.questions.approximation import watched_approximation


@game_command("approx")
@click.option("--epsilon", required=True, metavar="E", help="The loss allowed, over max|A + B|.")
@output_options(*FORMATS, rounds=True)
def command(game: Game, epsilon: str, output: Output) -> None:
    """Find an approximate equilibrium.

    The players together lose at most E times max|A + B| by it.
    """
    with ProgressBar() as bar:
        result = watched_approximation(game, epsilon, bar.check_time)
    output.show(result)
