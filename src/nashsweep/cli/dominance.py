"""`nashsweep dominance`."""

import click

from nashsweep.cli.games import game_command
from nashsweep.cli.output import emit, emit_game, force_option, format_option
from nashsweep.cli.progress import ProgressBar
from nashsweep.games.game import Game
from nashsweep.present.facts import dominance_json, dominance_table
from nashsweep.questions.dominance import watched_dominance


@game_command("dominance")
@click.option(
    "--weak", is_flag=True, help="Also remove weakly dominated ones; may lose equilibria."
)
@format_option("table", "json", "latex")
@click.option("-o", "--output", metavar="FILE", help="Write the smaller game, by its extension.")
@force_option
def command(game: Game, weak: bool, style: str, output: str | None, force: bool) -> None:
    """Remove dominated strategies step by step, and say why."""
    with ProgressBar() as bar:
        result = watched_dominance(game, weak, bar.check_time)
    if output != "-" and style == "latex":
        from nashsweep.present.steps_latex import dominance_latex  # late: seldom needed

        emit(dominance_latex(game, result, weak))
    elif output != "-":
        emit(
            dominance_json(result, weak) if style == "json" else dominance_table(game, result, weak)
        )
    if output:
        emit_game(result.game, None, output, force)
