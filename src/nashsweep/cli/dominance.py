"""`nashsweep dominance`."""

import click

from nashsweep.cli.games import game_command
from nashsweep.cli.output import FORMATS, Output, emit_game, force_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.files import check_writable
from nashsweep.games.game import Game
from nashsweep.questions.dominance import watched_dominance


@game_command("dominance")
@click.option(
    "--weak", is_flag=True, help="Also remove weakly dominated ones; may lose equilibria."
)
@click.option(
    "--format", "style", type=click.Choice(FORMATS, False), default="table", show_default=True
)
@click.option("-o", "--output", metavar="FILE", help="Write the smaller game, by its extension.")
@force_option
def command(game: Game, weak: bool, style: str, output: str | None, force: bool) -> None:
    """Remove dominated strategies step by step, and say why."""
    if output and output != "-":
        check_writable(output, force)
    with ProgressBar() as bar:
        result = watched_dominance(game, weak, bar.check_time)
    if output != "-":
        Output(style).show(result)
    if output:
        emit_game(result.game, None, output, force)
