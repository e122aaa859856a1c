"""The table of texts that the page edits, to a game and back."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.json_game import word_matrix
from nashsweep.formats.parts import Options
from nashsweep.model.game import Game, names_of
from nashsweep.numerals.fields import field, strings
from nashsweep.numerals.text import decimal_text, exact_text, parse_terms
from nashsweep.web.names import name_doubts

MOST_EDITED = 20  # strategies of a player
_LONGEST_CELL = 200  # characters
_FILLS = ("", "zero_sum", "symmetric")

Cells = list[list[str]]


def _cells(table: Any, key: str) -> Cells:
    m, n = (len(strings(table, side)) for side in ("rows", "columns"))
    rows = field(table, key, list)
    if not 1 <= min(m, n) <= max(m, n) <= MOST_EDITED or len(rows) != m:
        raise InputError(f"a table has from 1 to {MOST_EDITED} rows and columns, each with a name")
    return [[cell.strip() for cell in strings({key: row}, key, n)] for row in rows]


def _names(table: Any) -> list[list[str]]:
    """Of the players, rows and columns. One that is only spaces is empty, and so gets a number."""
    lists = strings(table, "players", 2), strings(table, "rows"), strings(table, "columns")
    return [[name if name.strip() else "" for name in names] for names in lists]


def _fault(cell: str) -> str | None:
    if len(cell) > _LONGEST_CELL:
        return f"a payoff of over {_LONGEST_CELL} characters must come from a file"
    try:
        parse_terms(cell)
    except ValueError as cause:
        return f"{cause if cell else 'the payoff is empty'}; write one such as 3, 0.5 or -1/3"
    return None


def _negated(cell: str) -> str:
    """In its own spelling, so that a printed float stays one."""
    if _fault(cell) or not parse_terms(cell)[0]:
        return "" if _fault(cell) else cell
    return cell[1:] if cell[0] in "-−–" else "-" + cell.removeprefix("+")


def twin_columns(rows: Sequence[str], columns: Sequence[str]) -> list[int]:
    """Each row's column in a symmetric game: by name if both have the same names, else by place."""
    if sorted(rows) == sorted(set(columns)):
        return [columns.index(name) for name in rows]
    return list(range(len(rows)))


def _both_players(table: Any) -> tuple[Cells, Cells]:
    A, fill = _cells(table, "A"), field(table, "fill", str)
    if fill not in _FILLS:
        raise InputError(f'"fill" must be one of {_FILLS}')
    if fill == "symmetric" and len(A) != len(A[0]):
        raise InputError("a symmetric game needs as many rows as columns")
    if fill == "symmetric":
        twins = twin_columns(table["rows"], table["columns"])
        return A, [[A[twins.index(j)][twin] for j in range(len(A))] for twin in twins]
    return A, [list(map(_negated, row)) for row in A] if fill else _cells(table, "B")


def _faults(matrices: list[Cells]) -> Iterator[dict[str, Any]]:
    for player, cells in enumerate(matrices):
        for i, row in enumerate(cells):
            for j, cell in enumerate(row):
                if cause := _fault(cell):
                    yield {"player": player, "row": i, "column": j, "cause": cause}


def reviewed(table: Any) -> dict[str, Any]:
    """The cells that are no numbers, doubts about names, and B as a switch fills it in."""
    A, B = _both_players(table)
    faults = list(_faults([A] if table["fill"] else [A, B]))
    return {"faults": faults, "doubts": name_doubts(*_names(table)), "B": B}


def game_of_table(table: Any) -> Game:
    A, B = _both_players(table)
    players, rows, columns = _names(table)
    return Game(
        word_matrix(A, "A", Options()),
        word_matrix(B, "B", Options()),
        row_names=rows,
        column_names=columns,
        player_names=players,
        title=field(table, "title", str),
    )


def table_of(game: Game) -> dict[str, Any] | None:
    """None if it is too large to edit."""
    if max(game.shape) > MOST_EDITED:
        return None
    A, B = ([list(map(_shortest, row)) for row in M] for M in (game.A, game.B))
    if any(len(cell) > _LONGEST_CELL for row in A + B for cell in row):
        return None
    return names_of(game)._asdict() | {"A": A, "B": B, "fill": ""}


def _shortest(value: Fraction) -> str:
    """12.99 as a decimal, but 1/2 and 1/3 as fractions."""
    text = exact_text(value)
    places = next((k for k in range(_LONGEST_CELL) if 10**k % value.denominator == 0), None)
    return text if places is None else min(text, decimal_text(value, places), key=len)
