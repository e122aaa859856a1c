"""The table of texts that the page edits, to a game and back."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.json_game import word_matrix
from nashsweep.formats.parts import Options
from nashsweep.games.game import Game, names_of, payoffs_of
from nashsweep.numerals.fields import field, strings
from nashsweep.numerals.formula import Formula, Value, formula_text
from nashsweep.numerals.noise import EPSILON
from nashsweep.numerals.rounded import marked_entries, precision_of
from nashsweep.numerals.symbols import Symbols
from nashsweep.numerals.text import decimal_text, exact_text, parse_terms
from nashsweep.web.formulas import LONGEST_CELL, review_of
from nashsweep.web.names import name_doubts

MOST_EDITED = 20  # strategies of a player
_FILLS = ("", "zero_sum", "symmetric")

Cells = list[list[str]]


def cells_of(table: Any, key: str) -> Cells:
    m, n = (len(strings(table, side)) for side in ("rows", "columns"))
    rows = field(table, key, list)
    if not 1 <= min(m, n) <= max(m, n) <= MOST_EDITED or len(rows) != m:
        raise InputError(f"a table has from 1 to {MOST_EDITED} rows and columns, each with a name")
    return [[cell.strip() for cell in strings({key: row}, key, n)] for row in rows]


def _names(table: Any) -> list[list[str]]:
    """Of the players, rows and columns. One that is only spaces is empty, and so gets a number."""
    lists = strings(table, "players", 2), strings(table, "rows"), strings(table, "columns")
    return [[name if name.strip() else "" for name in names] for names in lists]


def _negated(cell: str) -> str:
    """In its own spelling, so that a printed float stays one."""
    try:
        if not parse_terms(cell)[0]:
            return cell
    except ValueError:
        return f"-({cell})" if any(map(str.isalpha, cell)) else ""
    return cell[1:] if cell[0] in "-−–" else "-" + cell.removeprefix("+")


def twin_columns(rows: Sequence[str], columns: Sequence[str]) -> list[int]:
    """Each row's column in a symmetric game: by name if both have the same names, else by place."""
    if sorted(rows) == sorted(set(columns)):
        return [columns.index(name) for name in rows]
    return list(range(len(rows)))


def _both_players(table: Any) -> tuple[Cells, Cells]:
    A, fill = cells_of(table, "A"), field(table, "fill", str)
    if fill not in _FILLS:
        raise InputError(f'"fill" must be one of {_FILLS}')
    if fill == "symmetric" and len(A) != len(A[0]):
        raise InputError("a symmetric game needs as many rows as columns")
    if fill == "symmetric":
        twins = twin_columns(table["rows"], table["columns"])
        return A, [[A[twins.index(j)][twin] for j in range(len(A))] for twin in twins]
    return A, [list(map(_negated, row)) for row in A] if fill else cells_of(table, "B")


def reviewed(table: Any) -> dict[str, Any]:
    """The cells that are no payoffs, the symbols, doubts about names, and B as filled in."""
    A, B = _both_players(table)
    typed = [A] if table["fill"] else [A, B]
    places = list(product(range(len(typed)), range(len(A)), range(len(A[0]))))
    causes, symbols = review_of([typed[player][i][j] for player, i, j in places])
    faults = [
        {"player": player, "row": i, "column": j, "cause": cause}
        for (player, i, j), cause in zip(places, causes, strict=True)
        if cause
    ]
    return {"faults": faults, "symbols": symbols, "doubts": name_doubts(*_names(table)), "B": B}


def game_of_table(table: Any, symbols: Symbols) -> Game:
    A, B = _both_players(table)
    players, rows, columns = _names(table)
    return Game(
        word_matrix(A, "A", Options(symbols=symbols)),
        word_matrix(B, "B", Options(symbols=symbols)),
        row_names=rows,
        column_names=columns,
        player_names=players,
        title=field(table, "title", str),
    )


def table_of(
    game: Game, spelled: Callable[[Value], str | None] = lambda _: None
) -> dict[str, Any] | None:
    """None if it is too large to edit."""
    if max(game.shape) > MOST_EDITED:
        return None
    both = map(marked_entries, payoffs_of(game))
    A, B = ([[spelled(p) or cell_text(p) for p in row] for row in M] for M in both)
    if any(len(cell) > LONGEST_CELL for row in A + B for cell in row):
        return None
    return names_of(game)._asdict() | {"A": A, "B": B, "fill": ""}


def cell_text(value: Value) -> str:
    """12.99 as a decimal, but 1/2 and 1/3 as fractions."""
    if isinstance(value, Formula):
        return formula_text(value)
    if precision_of(value) == EPSILON:  # so that it is read as a rounded float again
        return repr(float(value))
    text = exact_text(value)
    places = next((k for k in range(LONGEST_CELL) if 10**k % value.denominator == 0), None)
    return text if places is None else min(text, decimal_text(value, places), key=len)
