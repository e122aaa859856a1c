"""`nashsweep solve`."""

import sys

import click

from nashsweep.cli.games import GameFile, game_input
from nashsweep.cli.output import PARTIAL, emit, format_option, tell
from nashsweep.cli.progress import ProgressBar
from nashsweep.formats.results import gambit_line, solution_json
from nashsweep.formats.table import solution_table
from nashsweep.runs.run import Limits
from nashsweep.solution import Equilibrium
from nashsweep.solve import METHODS, Search


@click.command("solve")
@game_input
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@click.option("--one", is_flag=True, help="Find just one equilibrium, which is much faster.")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Stop after N equilibria.")
@click.option("--timeout", type=float, metavar="S", help="Stop after S seconds.")
@format_option("table", "json", "gambit")
def command(
    source: GameFile, method: str, one: bool, limit: int | None, timeout: float | None, style: str
) -> None:
    """List every extreme equilibrium of the game in FILE."""
    limits, bar = Limits(limit, timeout), ProgressBar()
    search = Search(source.game, method, limits, bar, one)
    if warning := search.run.engine.warning:
        tell(f"nashsweep: {warning}")
    found: list[Equilibrium] = []
    try:
        with bar:
            for equilibrium in search:
                if style == "gambit":
                    bar.print(gambit_line(equilibrium))
                else:
                    found.append(equilibrium)
                    if warning:
                        bar.note(f"found {equilibrium}")
    finally:
        if style != "gambit" and (found or sys.exc_info()[0] is None):
            solution = search.solution(found)
            emit(solution_table(solution) if style == "table" else solution_json(solution))
    if not search.run.complete:
        tell(f"nashsweep: {search.run.notes[-1]} The list is partial.")
        sys.exit(PARTIAL)
