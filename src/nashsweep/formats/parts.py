"""What a reader is told, what it finds, and how the finds make a game."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from nashsweep.errors import InputError, warn
from nashsweep.games.foreign import matching
from nashsweep.games.game import Game, Names
from nashsweep.games.tree_builder import TreeBuilder
from nashsweep.games.tree_nodes import TreeNodes
from nashsweep.messages import Message, Option, joined
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols

LAYOUTS = ("pairs", "blocks", "long")
NAMES = ("none", "rows", "columns", "both")
DECIMALS = ("point", "comma")

ZERO_SUM, SYMMETRIC = Option("zero_sum", True), Option("symmetric", True)


class Options(NamedTuple):
    one_matrix: bool = False  # whether one matrix is all that this file needs to hold
    exact_floats: bool = False
    layout: str | None = None
    names: str | None = None
    decimal: str | None = None
    sheets: Sequence[str] = ()
    symbols: Symbols = NO_SYMBOLS
    # What a reader took for granted. Both go into the answer's notes, and the first is a warning.
    assume: Callable[[str], None] = warn
    note: Callable[[str], None] = lambda _: None


class Part(NamedTuple):
    """One player's payoffs."""

    payoffs: RationalMatrix
    rows: Sequence[str] | None = None
    columns: Sequence[str] | None = None
    player: str = ""
    is_second: bool = False  # of a single matrix: whether its heading gives it to player 2


class Contents(NamedTuple):
    parts: Sequence[Part]
    layout: str  # in words, for the user
    title: str = ""
    tree: TreeNodes | None = None  # then there are no parts
    is_guessed: bool = False  # whether the layout was worked out from the cells


def tree_contents(builder: TreeBuilder, players: Sequence[str], kind: str, title: str) -> Contents:
    return Contents([], kind, title, builder.tree(title, players))


def ambiguous(
    what: str, readings: Sequence[tuple[str, Sequence[Option]]], place: str = ""
) -> InputError:
    """Each reading is in words, with the options that pick it."""
    each = [
        Message("{how}, with {options}", how=how, options=joined(options, " and "))
        for how, options in readings
    ]
    return InputError(
        "{what} has more than one reading",
        "read it as {readings}",
        code="ambiguous",
        place=place,
        what=what,
        readings=joined(each, "; or as "),
    )


def one_strategy(shape: Sequence[int], layout: str, option: Option) -> InputError:
    """Few games are like that, but many misread ones are."""
    return InputError(
        "read as {layout}, this is {size}, which leaves a player only one strategy",
        "if that is meant, say so with {option}, and otherwise check how the cells are separated",
        code="ambiguous",
        layout=layout,
        size="{}×{}".format(*shape),
        option=option,
    )


def both_matrices(
    matrices: Iterable[RationalMatrix], kind: str, names: Names | None = None
) -> Contents:
    title, players, rows, columns = names or Names("", ("", ""), (), ())
    sides = zip(matrices, players, strict=True)
    return Contents([Part(M, rows or None, columns or None, who) for M, who in sides], kind, title)


def assemble(first: Part, second: Part, title: str) -> Game:
    """Where both matrices name their strategies, the names decide what belongs together."""
    B, rows, columns = second.payoffs, second.rows, second.columns
    if first.rows and first.columns and rows and columns:
        crossed = (set(rows), set(columns)) == (set(first.columns), set(first.rows))
        if crossed and set(rows) != set(columns):
            B, rows, columns = B.transposed(), columns, rows
    if first.payoffs.shape == B.shape:
        if first.rows and rows and list(first.rows) != list(rows):
            B = B.select(matching(first.rows, rows, "rows"))
        if first.columns and columns and list(first.columns) != list(columns):
            B = B.select((slice(None), matching(first.columns, columns, "columns")))
    return Game(
        first.payoffs,
        B,
        row_names=first.rows or rows,
        column_names=first.columns or columns,
        player_names=[first.player, second.player],
        title=title,
    )
