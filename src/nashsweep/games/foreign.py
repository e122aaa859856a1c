"""Games and tables of other libraries, recognised without importing those libraries."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from nashsweep.errors import InputError
from nashsweep.messages import Option
from nashsweep.numerals.entries import matrix_rows
from nashsweep.numerals.text import excerpt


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


def stack_layout(
    shape: Sequence[int],
    layout: str | None,
    option: Callable[[str], Option | str] = lambda layout: Option("layout", layout),
) -> str:
    """Whether three dimensions are two matrices ("blocks") or a matrix of pairs."""
    fits = [name for name, size in (("blocks", shape[0]), ("pairs", shape[2])) if size == 2]
    size = "×".join(map(str, shape))
    if not fits:
        raise InputError(f"a {size} array is neither two matrices nor a matrix of pairs")
    if layout and layout not in fits:
        raise InputError("a {size} array does not fit {option}", size=size, option=option(layout))
    if len(fits) == 2 and not layout:
        raise InputError(
            "a {size} array may be two matrices or a matrix of pairs",
            "say which with {blocks} or {pairs}",
            code="ambiguous",
            size=size,
            blocks=option("blocks"),
            pairs=option("pairs"),
        )
    return layout or fits[0]


def _has_pairs(values: Any) -> bool:
    """Whether it is written as lists of tuples, as payoff tables are."""
    return len(shape_of(values)) == 3 and (
        (type(values), type(values[0]), type(values[0][0])) == (list, list, tuple)
    )


def shape_of(value: Any) -> tuple[int, ...]:
    """Of an array, or of nested lists by their first items."""
    shape: tuple[int, ...] = ()
    while len(shape) < 4 and isinstance(value, list | tuple) and value:
        shape, value = (*shape, len(value)), value[0]
    rest = getattr(value, "shape", ())
    return shape if callable(rest) else (*shape, *rest)  # OpenSpiel's games have such a method


def _unstacked(values: Any, layout: str | None) -> Sequence[Any]:
    layout = layout or ("pairs" if _has_pairs(values) else None)
    if stack_layout(shape_of(values), layout, 'Game(payoffs, layout="{}")'.format) == "blocks":
        return values[0], values[1]
    if hasattr(values, "shape"):
        return values[:, :, 0], values[:, :, 1]
    rows = matrix_rows(values, "the table")
    for i, row in enumerate(rows):
        for j, pair in enumerate(row):
            if shape_of(pair) != (2,):
                raise InputError(f"entry [{i}][{j}] is not a pair of payoffs")
    return [[[pair[side] for pair in row] for row in rows] for side in (0, 1)]


def unpack(A: Any, B: Any, layout: str | None = None) -> Unpacked:
    """Two matrices, and whatever names came with them."""
    if B is None and len(shape_of(A)) == 3:
        A, B = _unstacked(A, layout)
    elif layout is not None:
        raise InputError("layout is for one array of three dimensions, with both players' payoffs")
    for package, name, convert in _GAMES:
        if _is(A, package, name):
            if B is not None:
                raise InputError("give either a game or two matrices, not a game and a matrix")
            if len(getattr(A, "players", "12")) != 2:
                raise InputError(f"nashsweep solves two-player games; this has {len(A.players)}")
            return convert(A)
    first, second = _labels(A), _labels(B)
    A, B = frame_values(A), frame_values(B)
    names = []
    for axis, (own, other) in enumerate(zip(first, second, strict=True)):
        # A default index is no list of names, but the same numbers in another order refer to it.
        if (
            own
            and other
            and own.names != other.names
            and ((own.chosen and other.chosen) or sorted(own.names) == sorted(other.names))
        ):
            order = matching(own.names, other.names, ("rows", "columns")[axis])
            B = (
                [[row[j] for j in order] for row in matrix_rows(B, "B")]
                if axis
                else [B[i] for i in order]
            )
            other = None
        names.append(next((each.names for each in (own, other) if each and each.chosen), None))
    return Unpacked(A, B, names[0], names[1])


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


class _Labels(NamedTuple):
    names: list[str]
    chosen: bool  # not just the default index


def _labels(value: Any) -> list[_Labels | None]:
    if isinstance(value, list | tuple) and value and _is(value[0], "pandas", "Series"):
        if not all(
            value[0].index.equals(row.index) for row in value if _is(row, "pandas", "Series")
        ):
            raise InputError("these rows are series with different labels; make a frame of them")
        return [None, _axis_labels(value[0].index)]
    if not _is(value, "pandas", "DataFrame"):
        return [None, None]
    if "Unnamed: 0" in value.columns:
        raise InputError(
            "the column 'Unnamed: 0' is an index, not a strategy; read it with index_col=0"
        )
    return list(map(_axis_labels, value.axes))


def _axis_labels(axis: Any) -> _Labels:
    chosen = not _is(axis, "pandas", "RangeIndex") or list(axis) != list(range(len(axis)))
    return _Labels(list(map(str, axis)), chosen)


def frame_values(value: Any) -> Any:
    """A pandas frame's entries, each in the type of its column. Anything else stays as it is."""
    if not _is(value, "pandas", "DataFrame"):
        return value
    columns = [series.to_numpy() for _, series in value.items()]
    if len({column.dtype for column in columns}) == 1:
        return np.column_stack(columns)
    # One array for all would turn long integers into floats, and short floats into long ones.
    return list(zip(*columns, strict=True))


def _nashpy(game: Any) -> Unpacked:
    return Unpacked(*game.payoff_matrices)


def _quantecon(game: Any) -> Unpacked:
    first, second = game.players
    return Unpacked(first.payoff_array, second.payoff_array.T)  # each player's own moves are rows


def _pygambit(game: Any) -> Unpacked:
    if hasattr(game, "get_strategies"):  # from version 17, where names stand for players
        rows, columns = map(list, map(game.get_strategies, players := list(game.players)))
        A, B = game.to_arrays()
        return Unpacked(A, B, rows, columns, players, game.title)
    if game.is_tree:
        A, B = game.to_arrays()
    else:
        m, n = (len(player.strategies) for player in game.players)
        outcomes = [[game[i, j] for j in range(n)] for i in range(m)]
        A, B = (  # as in Gambit, a cell with no outcome pays nothing
            [[0 if outcome is None else outcome[player] for outcome in row] for row in outcomes]
            for player in game.players
        )
    rows, columns = ([strategy.label for strategy in player.strategies] for player in game.players)
    return Unpacked(A, B, rows, columns, [player.label for player in game.players], game.title)


def _open_spiel(game: Any) -> Unpacked:
    if game.num_players() != 2:
        raise InputError(f"nashsweep solves two-player games; this has {game.num_players()}")
    title = game.get_type().long_name
    if hasattr(game, "action_name"):  # a tensor game
        rows, columns = (
            [game.action_name(player, action) for action in range(count)]
            for player, count in enumerate(game.shape())
        )
        A, B = map(game.player_utilities, (0, 1))
        return Unpacked(A, B, rows, columns, None, title)
    if not hasattr(game, "row_utilities"):
        raise InputError(
            "this OpenSpiel game is no matrix game. outcomes and as_tree take it as it is, and "
            "pyspiel.extensive_to_matrix_game makes a matrix of it"
        )
    rows = list(map(game.row_action_name, range(game.num_rows())))
    columns = list(map(game.col_action_name, range(game.num_cols())))
    return Unpacked(game.row_utilities(), game.col_utilities(), rows, columns, None, title)


_GAMES = [
    ("nashpy", "Game", _nashpy),
    ("quantecon", "NormalFormGame", _quantecon),
    ("pygambit", "Game", _pygambit),
    ("pyspiel", "Game", _open_spiel),
]
