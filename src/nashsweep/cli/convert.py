"""`nashsweep convert`."""

from pathlib import Path
from typing import Any

import click

from nashsweep.cli.games import GameCommand, read_game, read_tree_argument, reading_options
from nashsweep.cli.output import emit_game, game_output
from nashsweep.files import check_writable


@click.command("convert", GameCommand, params=reading_options(tree=True))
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
    if file_b and not output and file_b.lower().endswith(".efg"):  # a tree is never B
        file_b, output = None, file_b
    if file_b and file_b != "-" and not output and not Path(file_b).exists():
        raise click.UsageError(f"a second file is read as B; to write {file_b}, put -o before it")
    if output and output != "-":
        check_writable(output, force)
    as_tree = options["knows"] or (style or Path(output or "").suffix[1:].lower()) == "efg"
    game = (read_tree_argument if as_tree else read_game)(file, file_b, options)
    emit_game(game, style, output, force)
