"""Read a game from one or two files, in whatever format."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

from nashsweep.errors import InputError, blaming, warn
from nashsweep.files import PathLike
from nashsweep.formats.bayesian import HOW_TO_HEAD, KNOWS, TypeTable, bayesian_tree
from nashsweep.formats.decoding import shown
from nashsweep.formats.opening import INPUT_FORMATS, Opened, opened
from nashsweep.formats.parts import (
    DECIMALS,
    LAYOUTS,
    NAMES,
    SYMMETRIC,
    ZERO_SUM,
    Contents,
    Options,
    Part,
    assemble,
)
from nashsweep.games.game import Game, as_game, noted, with_origin
from nashsweep.games.tree import Tree, tree_for, with_values
from nashsweep.games.varying import Varying, as_varying
from nashsweep.messages import Message, Option, Phrase
from nashsweep.numerals.entries import exact_values
from nashsweep.numerals.symbols import Parameter, Symbols

CHOICES = {
    "input_format": INPUT_FORMATS,
    "layout": LAYOUTS,
    "names": NAMES,
    "decimal": DECIMALS,
    "knows": KNOWS,
}
Values = Mapping[str, Any] | Symbols | None
Wanted = Literal["table", "as given"]


class Reading(NamedTuple):
    input_format: str | None = None
    zero_sum: bool = False
    symmetric: bool = False
    minimize: bool = False
    exact_floats: bool = False
    encoding: str | None = None
    layout: str | None = None
    names: str | None = None
    decimal: str | None = None
    sheets: Sequence[str] = ()
    knows: str | None = None


def read(
    path: PathLike,
    path_b: PathLike | None = None,
    *,
    input_format: str | None = None,
    zero_sum: bool = False,
    symmetric: bool = False,
    minimize: bool = False,
    exact_floats: bool = False,
    encoding: str | None = None,
    layout: str | None = None,
    names: str | None = None,
    decimal: str | None = None,
    sheets: Sequence[str] = (),
    values: Mapping[str, Any] | None = None,
) -> Game:
    """Read a game from a file, or A and B from two files. `-` is standard input.

    The format is recognised by content. One matrix needs `zero_sum` (B = −A) or `symmetric`
    (B = Aᵀ). With `minimize` the numbers are costs, and the game's payoffs are their negatives.
    `values` gives numbers to the symbols in payoffs such as 1-2c.
    The other options settle what a file leaves open; an error names the one that is needed.
    """
    reading = Reading(
        input_format,
        zero_sum,
        symmetric,
        minimize,
        exact_floats,
        encoding,
        layout,
        names,
        decimal,
        sheets,
    )
    game = _read(path, path_b, reading, values, None, "table")
    assert isinstance(game, Game)
    return game


def read_tree(
    path: PathLike, path_b: PathLike | None = None, *, knows: str | None = None, **options: Any
) -> Tree:
    """Read a game tree as it is, or a Bayesian game from a spreadsheet with payoffs for each type.

    `knows` says who knows the type: "row", "column", "both" or "neither", and for pairs of types
    "own". A single table is one simultaneous move. The other options are those of `read`.
    """
    found = read_as_given(path, path_b, knows=knows, **options)
    with blaming(shown(path)), uncollected():
        return found if isinstance(found, Tree) else tree_for(found)


def read_varying(path: PathLike, path_b: PathLike | None = None, **options: Any) -> Varying:
    """A table, or else a tree, in which the symbols in `parameter` have no values."""
    return as_varying(read_as_given(path, path_b, **options))


def read_as_given(
    path: PathLike,
    path_b: PathLike | None = None,
    *,
    parameter: Parameter = None,
    values: Values = None,
    **options: Any,
) -> Tree | Game:
    """A tree or a sheet of types as a tree, and a table as a table."""
    return _read(path, path_b, Reading(**options), values, parameter, "as given")


def _read(
    path: PathLike,
    path_b: PathLike | None,
    reading: Reading,
    values: Values,
    parameter: Parameter,
    wanted: Wanted,
) -> Tree | Game:
    paths, notes, cautions = [path] if path_b is None else [path, path_b], list[str](), list[str]()
    symbols = (
        values
        if isinstance(values, Symbols)
        else Symbols(exact_values(values, reading.exact_floats), parameter)
    )
    options = _options(reading, len(paths))._replace(
        symbols=symbols, assume=cautions.append, note=notes.append
    )
    with uncollected():
        files = opened(paths, reading.input_format, reading.encoding, options)
        with blaming(" and ".join(map(shown, paths))):
            try:
                found = _built(files, reading, options, wanted)
            except InputError as error:
                if symbols.missing and error.code == "probabilities":
                    symbols.check()  # stand-ins need not sum to 1
                raise
            symbols.check()
        del files  # or the collector would go through all their cells as it starts again
    for caution in dict.fromkeys(cautions):
        warn(caution)
    return noted(with_values(found, symbols.used), dict.fromkeys([*notes, *cautions]))


def _built(files: Opened, reading: Reading, options: Options, wanted: Wanted) -> Tree | Game:
    if types := files.types(reading.knows, wanted == "table"):
        games = [_type_game(table, reading) for table in types.tables]
        return bayesian_tree(types, games, reading.knows, options)
    contents = files.contents()
    if reading.knows:
        text = "{knows} is for a spreadsheet with several types"
        raise InputError(text, HOW_TO_HEAD, knows=Option("knows"))
    if contents.is_guessed:
        options.note(Message(f"The file was read as {contents.layout}.", code="layout"))
    found = _as_tree(contents, reading)
    return as_game(found) if wanted == "table" else found


def _options(reading: Reading, files: int) -> Options:
    for option, allowed in CHOICES.items():
        if (value := getattr(reading, option)) not in (None, *allowed):
            raise InputError(f"unknown {option} {value!r}; choose from {', '.join(allowed)}")
    if reading.zero_sum and reading.symmetric:
        raise InputError("give only one of {one} and {other}", one=ZERO_SUM, other=SYMMETRIC)
    sheets = [reading.sheets] if isinstance(reading.sheets, str) else list(map(str, reading.sheets))
    one_matrix = reading.zero_sum or reading.symmetric or files > 1
    return Options(
        one_matrix, reading.exact_floats, reading.layout, reading.names, reading.decimal, sheets
    )


def _type_game(table: TypeTable, reading: Reading) -> Game:
    with blaming(table.place):
        return _as_game(table.contents, reading)


def _as_game(contents: Contents, reading: Reading) -> Game:
    _, zero_sum, symmetric, minimize, *_ = reading
    first, second = _both_players(contents, zero_sum, symmetric)
    if minimize:
        first, second = (part._replace(payoffs=-part.payoffs) for part in (first, second))
    remarks = ["B = −A"] * zero_sum + ["B = Aᵀ"] * symmetric + ["costs negated"] * minimize
    game = assemble(first, second, contents.title)
    return with_origin(game, ", ".join([contents.layout, *remarks]), None)


def _as_tree(contents: Contents, reading: Reading) -> Tree | Game:
    if not contents.tree:
        return _as_game(contents, reading)
    if reading.zero_sum or reading.symmetric:
        raise _not_single("this is a tree", reading.zero_sum)
    if reading.minimize:
        return Tree(contents.tree.negated(), f"{contents.layout}, costs negated")
    return Tree(contents.tree, contents.layout)


@contextmanager
def uncollected() -> Iterator[None]:
    """The garbage collector would walk over millions of cells again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _not_single(cause: str, zero_sum: bool) -> InputError:
    text, option = (
        "{option} is for a single matrix, but {cause}",
        ZERO_SUM if zero_sum else SYMMETRIC,
    )
    return InputError(text, code="whole-game", option=option, cause=cause)


def _both_players(contents: Contents, zero_sum: bool, symmetric: bool) -> tuple[Part, Part]:
    given = contents.parts[0]
    m, n = given.payoffs.shape
    if len(contents.parts) == 2:
        if zero_sum or symmetric:
            raise _not_single("both players' payoffs are here", zero_sum)
        return given, contents.parts[1]
    if not (zero_sum or symmetric):
        raise InputError(
            "this is a single {m}×{n} matrix, read as {layout}",
            "{add} {zero_sum} (B = −A) or {symmetric} (B = Aᵀ), or give the other player's payoffs "
            "too: in a second block, column or file",
            code="one-matrix",
            m=m,
            n=n,
            layout=contents.layout,
            add=Phrase("add", "add", "tick"),
            zero_sum=ZERO_SUM,
            symmetric=SYMMETRIC,
        )
    if symmetric and m != n:
        text = "{option} needs a square matrix, but this is {m}×{n}"
        raise InputError(text, option=SYMMETRIC, m=m, n=n)
    other = given._replace(payoffs=-given.payoffs, player="")
    if symmetric:
        other = other._replace(payoffs=given.payoffs.transposed())
        if given.rows and given.columns and set(given.rows) == set(given.columns):
            other = other._replace(rows=given.columns, columns=given.rows)
    return (other, given) if given.is_second else (given, other)
