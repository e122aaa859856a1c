"""Results go to standard output or a file, and everything else to standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce, wraps
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

from nashsweep.files import check_writable, whole_file, write_lines
from nashsweep.games.display import printable
from nashsweep.games.game import Game
from nashsweep.games.tree import Tree
from nashsweep.messages import as_message
from nashsweep.present.document import Showing
from nashsweep.present.showing import answer_lines
from nashsweep.present.writing import GAME_FORMATS, chosen_format, game_lines

Command = TypeVar("Command", bound=Callable[..., Any])

SAYS_NO, BAD_INPUT, PARTIAL, INTERRUPTED = 1, 2, 3, 130
FORMATS = "table", "json", "latex"
_BLOCK_LINES = 1000

force_option = click.option("--force", is_flag=True, help="Replace the output file if it exists.")
_decimals_option = click.option(
    "--decimals", type=click.IntRange(0, 10_000), metavar="N", help="Round to N decimal places."
)
timeout_option = click.option("--timeout", type=float, metavar="S", help="Stop after S seconds.")
behaviour_option = click.option(
    "--behaviour", "--behavior", is_flag=True, help="For a tree: show the moves' probabilities."
)


_file_option = click.option(
    "-o", "--output", metavar="FILE", help="Write here, not to standard output."
)


class Output(NamedTuple):
    """Where an answer goes, and in which format."""

    style: str
    path: str | None = None  # None for standard output
    overwrite: bool = False
    decimals: int | None = None

    @property
    def is_terminal(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    def write(self, lines: Iterable[str]) -> None:
        emit(lines, self.path, self.overwrite)

    def show(self, answer: object, game: Any = None, **more: Any) -> None:
        """Only a terminal gets the game's payoffs, as they were read, above the answer."""
        game = game if self.is_terminal and self.style == "table" else None
        lines = answer_lines(answer, Showing(self.decimals, self.style, game=game, **more))
        self.write(_in_blocks(lines) if self.style == "json" and not self.is_terminal else lines)


def _in_blocks(lines: Iterable[str]) -> Iterator[str]:
    """A tree has a line for each node, and writing one takes longer than making it."""
    rest = iter(lines)
    while block := list(islice(rest, _BLOCK_LINES)):
        yield "\n".join(block)


def output_options(*styles: str, rounds: bool = False) -> Callable[[Any], Any]:
    """The command gets them as one `output`. A file that cannot be written is refused first."""

    def decorate(command: Callable[..., None]) -> Any:
        @wraps(command)
        def with_output(*given: Any, style: str | None, output: str | None, **options: Any) -> None:
            force, path = options.pop("force"), None if output == "-" else output
            if path is not None:
                style = chosen_format(path, style, styles) if Path(path).suffix else style
                check_writable(path, force)
                for key in ("certificate", "checkpoint"):
                    if options.get(key) and Path(options[key]).resolve() == Path(path).resolve():
                        raise click.UsageError(f"-o and --{key} name the same file")
            chosen = Output(style or "table", path, force, options.pop("decimals", None))
            command(*given, output=chosen, **options)

        options = [_format_option(styles, "table"), *[_decimals_option] * rounds]
        return with_options([*options, _file_option, force_option])(with_output)

    return decorate


def with_options(options: list[Any]) -> Callable[[Command], Command]:
    return lambda command: reduce(lambda inner, option: option(inner), reversed(options), command)


def _format_option(styles: Sequence[str], otherwise: str) -> Any:
    choice = click.Choice(styles, case_sensitive=False)
    text = f"Default: by the file's extension, else {otherwise}."
    return click.option("--format", "style", type=choice, help=text)


game_output = with_options([_format_option(GAME_FORMATS, "nfg or efg"), _file_option, force_option])


def emit_game(game: Game | Tree, style: str | None, output: str | None, force: bool) -> None:
    style = chosen_format(output, style, GAME_FORMATS) if output and Path(output).suffix else style
    emit(game_lines(game, style or ("efg" if isinstance(game, Tree) else "nfg")), output, force)


def emit(lines: Iterable[str], path: str | None = None, overwrite: bool = False) -> None:
    if path is None or path == "-":
        terminal = sys.stdout.isatty()
        for line in lines:
            sys.stdout.write((printable(line) if terminal else line) + "\n")
    else:
        with whole_file(path, overwrite) as file:
            write_lines(file, lines)


def tell(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def remark(message: object) -> None:
    """A note, a warning or an error."""
    tell(f"nashsweep: {as_message(message).worded('command')}")
