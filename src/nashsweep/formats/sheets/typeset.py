"""What tables in LaTeX and in HTML have in common: the players' names around them, and a choice."""

from collections.abc import Iterable, Sequence

from nashsweep.errors import InputError
from nashsweep.formats.sheets.cells import Sheet, lines_of, unguarded
from nashsweep.formats.sheets.kinds import WORDS
from nashsweep.numerals.symbols import Symbols
from nashsweep.numerals.text import excerpt

INNER_TABLE = "a table"


def framed_sheet(rows: Iterable[tuple[int, list[str]]], symbols: Symbols) -> Sheet:
    """One player's name may stand alone above the columns' names, the other's beside the rows'."""
    lines, players = [line._replace(gap=0) for line in lines_of(rows, symbols)], ["", ""]
    if len(lines) > 2 and not any(lines[0].cells[:-1]) and len(lines[0].cells) > 1:
        top, header = lines[:2]
        if not header.cells[0] or not header.has_numbers:
            players[1], lines = top.cells[-1], lines[1:]
    side = [line for line in lines if line.cells[0]]
    if len(side) == 1 and side[0].kinds[0] in WORDS and lines[0].cells[1:2] == [""]:
        players[0] = side[0].cells[0]
        lines = [line.taking(range(1, len(line.cells))) for line in lines if line.cells[1:]]
    return Sheet(lines, "&", players=list(map(unguarded, players)))


def _is_table(sheet: Sheet) -> bool:
    return any(line.has_payoffs for line in sheet.lines)


def as_cell(inner: Sheet) -> str:
    """What a table leaves in the cell of another. Some are only a name on several lines."""
    if _is_table(inner):
        return INNER_TABLE
    return " ".join(cell for line in inner.lines for cell in line.cells)[:200]


def chosen(sheets: Sequence[Sheet], numbers: Sequence[str], kind: str) -> list[Sheet]:
    """Tables with numbers in them count from 1."""
    if not sheets:
        raise InputError(f"this looks like {kind}, but has no whole table; paste just the table")
    tables = [sheet for sheet in sheets if _is_table(sheet)] or list(sheets)
    by_number = {str(number): table for number, table in enumerate(tables, 1)}
    for number in numbers:
        if number not in by_number:
            raise InputError(f"there is no table {excerpt(number)}; choose from 1 to {len(tables)}")
    return [by_number[number] for number in numbers] or tables
