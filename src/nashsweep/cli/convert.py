"""`nashsweep convert`."""

from pathlib import Path
from typing import Any

import click

from nashsweep.cli.games import GameCommand, read_game, reading_options
from nashsweep.cli.output import emit_game, game_output


@click.command("convert", GameCommand, params=reading_options())
@click.argument("file")
@click.argument("file_b", required=False)
@game_output
def command(
    file: str,
    file_b: str | None,
    style: str | None,
    output: str | None,
    force: bool,
    **options: Any,
) -> None:
    """Write the game in FILE in another format, without loss."""
    if file_b and file_b != "-" and not output and not Path(file_b).exists():
        raise click.UsageError(f"a second file is read as B; to write {file_b}, put -o before it")
    emit_game(read_game(file, file_b, options), style, output, force)
