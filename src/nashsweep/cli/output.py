"""Results go to standard output or a file, and everything else to standard error."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from nashsweep.files import whole_file, write_lines
from nashsweep.games.display import printable
from nashsweep.games.game import Game
from nashsweep.games.tree import Tree
from nashsweep.messages import as_message
from nashsweep.present.writing import GAME_FORMATS, chosen_format, game_lines

Command = TypeVar("Command", bound=Callable[..., Any])
Read = TypeVar("Read")

SAYS_NO, BAD_INPUT, PARTIAL, INTERRUPTED = 1, 2, 3, 130

force_option = click.option("--force", is_flag=True, help="Replace the output file if it exists.")
decimals_option = click.option(
    "--decimals", type=click.IntRange(0, 10_000), metavar="N", help="Round to N decimal places."
)
timeout_option = click.option("--timeout", type=float, metavar="S", help="Stop after S seconds.")
behaviour_option = click.option(
    "--behaviour", "--behavior", is_flag=True, help="For a tree: show the moves' probabilities."
)


def game_output(command: Command) -> Command:
    style = click.Choice(GAME_FORMATS, case_sensitive=False)
    command = force_option(command)
    command = click.option(
        "-o", "--output", metavar="FILE", help="Write here, not to standard output."
    )(command)
    return click.option(
        "--format", "style", type=style, help="Default: by extension, else nfg or efg."
    )(command)


def emit_game(game: Game | Tree, style: str | None, output: str | None, force: bool) -> None:
    style = chosen_format(output, style, GAME_FORMATS) if output and Path(output).suffix else style
    emit(game_lines(game, style or ("efg" if isinstance(game, Tree) else "nfg")), output, force)


def format_option(*styles: str) -> Callable[[Command], Command]:
    choice = click.Choice(styles, case_sensitive=False)
    return click.option("--format", "style", type=choice, default=styles[0], show_default=True)


def emit(lines: Iterable[str], path: str | None = None, overwrite: bool = False) -> None:
    if path is None or path == "-":
        terminal = sys.stdout.isatty()
        for line in lines:
            sys.stdout.write((printable(line) if terminal else line) + "\n")
    else:
        with whole_file(path, overwrite) as file:
            write_lines(file, lines)


def as_read(game: Read) -> Read | None:
    """The game whose payoffs are shown above its answer. Piped output has only the answer."""
    return game if sys.stdout.isatty() else None


def tell(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def remark(message: object) -> None:
    """A note, a warning or an error."""
    tell(f"nashsweep: {as_message(message).worded('command')}")
