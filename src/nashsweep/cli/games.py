"""The arguments and options that name a game, shared by the commands."""

import functools
import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from nashsweep.cli.symbols import parse_values, with_command_lines
from nashsweep.errors import UnsupportedError, blaming
from nashsweep.formats.bayesian import KNOWS
from nashsweep.formats.decoding import shown
from nashsweep.formats.opening import INPUT_FORMATS
from nashsweep.formats.parts import DECIMALS, LAYOUTS, NAMES
from nashsweep.formats.reading import read, read_tree, read_varying
from nashsweep.games.game import Game
from nashsweep.games.tree import Tree
from nashsweep.numerals.symbols import MissingValues

Found = TypeVar("Found")


class ReadingOption(click.Option):
    """Listed apart in the help, after the command's own options."""


class GameCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["arguments"] = list(args)  # for an error that shows the line that would work
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, reading in (("Options", False), ("Reading the game", True)):
            own = [
                p
                for p in self.get_params(ctx)
                if isinstance(p, click.Option) and isinstance(p, ReadingOption) == reading
            ]
            with formatter.section(title):
                formatter.write_dl([entry for p in own if (entry := p.get_help_record(ctx))])


def _choice(values: tuple[str, ...], text: str) -> dict[str, Any]:
    return {
        "type": click.Choice(values, case_sensitive=False),
        "metavar": "WORD",
        "help": f"{text}: {', '.join(values)}.",
    }


_OPTIONS: dict[str, dict[str, Any]] = {
    "--set": {
        "multiple": True,
        "metavar": "NAME=NUMBER",
        "help": "Values for the symbols in payoffs such as 1-2c, as in c=2 or v=4,c=1/2.",
    },
    "--zero-sum": {"is_flag": True, "help": "The file holds only A, and B = -A."},
    "--symmetric": {"is_flag": True, "help": "The file holds only A, and B is its transpose."},
    "--minimize": {"is_flag": True, "help": "The numbers are costs; payoffs are their negatives."},
    "--exact-floats": {"is_flag": True, "help": "Do not read 0.6666666666666666 as 2/3."},
    "--input-format": _choice(INPUT_FORMATS, "If not as recognised"),
    "--encoding": {"metavar": "NAME", "help": "A code page, such as cp1251."},
    "--layout": _choice(LAYOUTS, "Of a table"),
    "--names": _choice(NAMES, "Which strategies a table names"),
    "--decimal": _choice(DECIMALS, "A table's decimal mark"),
    "--sheet": {
        "multiple": True,
        "metavar": "NAME",
        "help": "A sheet, or a LaTeX or HTML table's number; twice for A and B.",
    },
}


def game_command(
    name: str, tree: Callable[[dict[str, Any]], object] | None = None
) -> Callable[[Callable[..., None]], click.Command]:
    """A command that takes FILE [FILE_B], and gets the game as its first argument.

    It gets the tree instead if `tree` is true of its options, and a game with a parameter if
    they have an `over`.
    """

    def decorate(command: Callable[..., None]) -> click.Command:
        @functools.wraps(command)
        def with_game(file: str, file_b: str | None, **options: Any) -> None:
            over, as_tree = options.get("over"), tree and tree(options)
            if not (over or as_tree) and options.pop("knows", None):
                raise click.UsageError("--knows is for a game that is read as a tree")
            reader = _read_varying if over else read_tree_argument if as_tree else read_game
            with blaming(shown(file), UnsupportedError):
                command(reader(file, file_b, options), **options)

        files = [click.Argument(["file"]), click.Argument(["file_b"], required=False)]
        params = [*files, *reading_options(bool(tree))]
        return click.command(name, GameCommand, params=params)(with_game)

    return decorate


def reading_options(tree: bool = False) -> list[click.Parameter]:
    knows = {"--knows": _choice(KNOWS, "Who knows a spreadsheet's type")} if tree else {}
    return [ReadingOption([flag], **settings) for flag, settings in (_OPTIONS | knows).items()]


def _read(
    reader: Callable[..., Found], files: list[str | None], options: dict[str, Any], **more: Any
) -> Found:
    given = {flag: options.pop(flag[2:].replace("-", "_")) for flag in _OPTIONS}
    settings = {flag[2:].replace("-", "_"): value for flag, value in given.items()}
    sheets, values = settings.pop("sheet"), parse_values(settings.pop("set"))
    try:
        return reader(*files, sheets=sheets, values=values, **settings, **more)
    except MissingValues as error:
        raise with_command_lines(error, files, given | {"--knows": more.get("knows")}) from None


def read_game(file: str, file_b: str | None, options: dict[str, Any]) -> Game:
    """Takes the reading options out of `options`."""
    return _read(read, [file, file_b], options)


def read_tree_argument(file: str, file_b: str | None, options: dict[str, Any]) -> Tree:
    return _read(read_tree, [file, file_b], options, knows=options.pop("knows"))


def _read_varying(file: str, file_b: str | None, options: dict[str, Any]) -> object:
    over, knows = options["over"], options.pop("knows", None)
    parameter = [name for name, *_ in over] if isinstance(over, list) else over[0]
    return _read(read_varying, [file, file_b], options, parameter=parameter, knows=knows)


def words(text: str | None) -> list[str] | None:
    """The numbers in an option such as 1/2,1/2."""
    return None if text is None else re.split(r"\s*[,;]\s*|\s+", text.strip("()[] "))


def label_index(game: Game, label: int) -> int:
    if not 1 <= label <= sum(game.shape):
        raise click.BadParameter(
            f"this game's labels are 1 to {sum(game.shape)}", param_hint="--label"
        )
    return label - 1
