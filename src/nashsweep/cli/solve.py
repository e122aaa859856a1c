"""`nashsweep solve`."""

import click

from nashsweep.cli.output import emit
from nashsweep.cli.progress import ProgressBar
from nashsweep.errors import UnsupportedError
from nashsweep.formats.reading import read
from nashsweep.formats.results import gambit_line, solution_json
from nashsweep.formats.table import solution_table
from nashsweep.solve import METHODS, solve


@click.command("solve")
@click.argument("file")
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@click.option(
    "--format",
    "style",
    type=click.Choice(["table", "json", "gambit"]),
    default="table",
    show_default=True,
)
def command(file: str, method: str, style: str) -> None:
    """List every extreme equilibrium of the game in FILE."""
    game = read(file)
    try:
        with ProgressBar() as bar:
            solution = solve(game, method=method, progress=bar)
    except UnsupportedError as error:
        raise UnsupportedError(f"{file}: {error}") from None
    if style == "table":
        emit(solution_table(solution))
    else:
        emit(solution_json(solution) if style == "json" else map(gambit_line, solution))
