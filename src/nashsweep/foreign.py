"""Games and tables of other libraries, recognised without importing those libraries."""

import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from nashsweep.errors import InputError
from nashsweep.exact.numbers import excerpt


class Unpacked(NamedTuple):
    A: Any
    B: Any
    rows: Sequence[object] | None = None
    columns: Sequence[object] | None = None
    players: Sequence[object] | None = None
    title: str = ""


def _is(value: Any, package: str, name: str) -> bool:
    return any(
        kind.__name__ == name and kind.__module__.partition(".")[0] == package
        for kind in type(value).__mro__
    )


def unpack(A: Any, B: Any) -> Unpacked:
    """Two matrices, and whatever names came with them."""
    for package, name, convert in _GAMES:
        if _is(A, package, name):
            if B is not None:
                raise InputError("give either a game or two matrices, not a game and a matrix")
            if len(getattr(A, "players", "12")) != 2:
                raise InputError(f"nashsweep solves two-player games; this has {len(A.players)}")
            return convert(A)
    (A, rows, columns), (B, other_rows, other_columns) = _frame(A), _frame(B)
    if rows and other_rows and rows != other_rows:
        B = [B[i] for i in matching(rows, other_rows, "rows")]
    if columns and other_columns and columns != other_columns:
        order = matching(columns, other_columns, "columns")
        B = [[row[j] for j in order] for row in B]
    return Unpacked(A, B, rows or other_rows, columns or other_columns)


def composed(name: str) -> str:
    """An accent may be stored with its letter or after it."""
    return name if name.isascii() else unicodedata.normalize("NFC", name)


def matching(first: Sequence[str], second: Sequence[str], what: str) -> list[int]:
    """Where each of A's names is among B's."""
    loose = [[composed(name).casefold() for name in names] for names in (first, second)]
    if loose[0] == loose[1] and set(first) != set(second):
        return list(range(len(first)))
    places = {name: place for place, name in enumerate(second)}
    if len(first) != len(second):
        raise InputError(f"A has {len(first)} {what}, but B has {len(second)}")
    for name in first:
        if name not in places:
            raise InputError(f"A and B must name the same {what}, but B has no {excerpt(name)}")
    if len(set(first)) != len(first):
        raise InputError(f"B's {what} are in another order than A's, and their names repeat")
    return [places[name] for name in first]


def _frame(value: Any) -> tuple[Any, list[str] | None, list[str] | None]:
    if not _is(value, "pandas", "DataFrame"):
        return value, None, None
    if "Unnamed: 0" in value.columns:
        raise InputError(
            "the column 'Unnamed: 0' is an index, not a strategy; read it with index_col=0"
        )
    rows, columns = (
        None
        if list(map(str, axis)) == list(map(str, range(len(axis))))
        and _is(axis, "pandas", "RangeIndex")
        else list(map(str, axis))
        for axis in value.axes
    )
    if len(set(value.dtypes)) <= 1:
        return value.to_numpy(), rows, columns
    # One array for all would turn long integers into floats.
    return (
        list(zip(*(series.to_numpy() for _, series in value.items()), strict=True)),
        rows,
        columns,
    )


def _nashpy(game: Any) -> Unpacked:
    return Unpacked(*game.payoff_matrices)


def _quantecon(game: Any) -> Unpacked:
    first, second = game.players
    return Unpacked(first.payoff_array, second.payoff_array.T)  # each player's own moves are rows


def _pygambit(game: Any) -> Unpacked:
    A, B = game.to_arrays()
    rows, columns = ([strategy.label for strategy in player.strategies] for player in game.players)
    return Unpacked(A, B, rows, columns, [player.label for player in game.players], game.title)


_GAMES = [
    ("nashpy", "Game", _nashpy),
    ("quantecon", "NormalFormGame", _quantecon),
    ("pygambit", "Game", _pygambit),
]
