"""What a reader is told, what it finds, and how the finds make a game."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from nashsweep.errors import warn
from nashsweep.model.foreign import matching
from nashsweep.model.game import Game
from nashsweep.model.sequences import Sequences, sequences_of
from nashsweep.model.tree_builder import TreeBuilder
from nashsweep.model.tree_nodes import TreeNodes
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.structure.strategic_form import (
    check_size,
    payoff_matrices,
    strategy_names,
    with_strategies,
)

LAYOUTS = ("pairs", "blocks", "long")
NAMES = ("none", "rows", "columns", "both")
DECIMALS = ("point", "comma")

_FILLER = r"(?:payoffs?|utilit(?:y|ies)|matrix|player|of|for|to|the|is|are|['’]s|p|u|[ _:=])*"
_SIDES = [
    re.compile(rf"{_FILLER}(?:{marks}){_FILLER}(?:\((?:{marks})s?{_FILLER}\):?)?", re.IGNORECASE)
    for marks in ("a|1|i|row|first", "b|2|ii|col|column|second")
]
_PLAYER = re.compile(
    r"\b(?:player ?(?:[12]|ii?)|(?:row|column|first|second) player)\b", re.IGNORECASE
)


class Options(NamedTuple):
    one_matrix: bool = False  # whether one matrix is all that this file needs to hold
    exact_floats: bool = False
    layout: str | None = None
    names: str | None = None
    decimal: str | None = None
    sheets: Sequence[str] = ()


class Part(NamedTuple):
    """One player's payoffs."""

    payoffs: RationalMatrix
    rows: Sequence[str] | None = None
    columns: Sequence[str] | None = None
    player: str = ""


class Contents(NamedTuple):
    parts: Sequence[Part]
    layout: str  # in words, for the user
    title: str = ""
    tree: TreeNodes | None = None  # then there are no parts


def tree_contents(builder: TreeBuilder, players: Sequence[str], kind: str, title: str) -> Contents:
    return Contents([], kind, title, builder.tree(title, players))


def strategic_form(tree: TreeNodes) -> tuple[list[Part], Sequences]:
    sequences = sequences_of(tree)
    check_size(sequences.players)
    sequences = sequences._replace(players=list(map(with_strategies, sequences.players)))
    rows, columns = map(strategy_names, sequences.players)
    sides = zip(payoff_matrices(sequences), tree.players, strict=True)
    return [Part(M, rows, columns, player) for M, player in sides], sequences


def warn_of_one_strategy(what: str, remedy: str) -> None:
    """Few games are like that, but many misread ones are."""
    warn(f"As it was read, {what} leaves a player only one strategy. {remedy}")


def side_of(label: str) -> int | None:
    """The player that a label such as "B" or "payoff 1" plainly stands for."""
    return next((side for side, form in enumerate(_SIDES) if form.fullmatch(label[:60])), None)


def are_swapped(headings: Sequence[str]) -> bool:
    """Whether two headings name the second player and then the first, among other words."""
    mentions = [{side_of(words) for words in _PLAYER.findall(heading)} for heading in headings]
    return list(map(side_of, headings)) == [1, 0] or mentions == [{1}, {0}]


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
