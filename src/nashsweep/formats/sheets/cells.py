"""A sheet: lines of cells, each with its kind and its place in the file."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.sheets.kinds import EMPTY, FORMULAS, NUMERIC, TEXT, kinds_of
from nashsweep.numerals.symbols import Symbols
from nashsweep.numerals.text import excerpt


class NumberCell(str):
    """One number, as in a workbook. Its point is decimal, whatever the text around it uses."""


class DateCell(str):
    """A workbook's date or time, marked as text. It may be a name, but never a payoff."""


class PairCell(str):
    """Two cells that were joined. They keep their types."""

    halves: list[str]

    @classmethod
    def of(cls, first: str, second: str) -> "PairCell":
        cell = cls(f"({first};{second})")
        cell.halves = [first, second]
        return cell


def date_hint(cell: str) -> str:
    return (
        "; it is a date or time, so the spreadsheet may have converted a fraction such as 1/3: "
        "type =1/3 in a cell that is formatted as a number"
    ) * isinstance(cell, DateCell)


def unguarded(name: str) -> str:
    """A leading apostrophe is a spreadsheet's mark for text."""
    return name.removeprefix("'")


def quoted(cell: str) -> str:
    return excerpt(unguarded(cell) if isinstance(cell, DateCell) else cell)


class Line(NamedTuple):
    number: int  # in the file, from 1
    cells: list[str]  # trimmed, and without empty ones at the end
    kinds: str
    gap: int = 0  # blank lines just before it
    columns: Sequence[int] = ()  # where each cell was, if some have been moved or left out

    def column(self, index: int) -> int:
        """In the file, also of a cell that is missing at the end."""
        if not self.columns:
            return index
        last = len(self.columns) - 1
        return self.columns[min(index, last)] + max(index - last, 0)

    def taking(self, indices: Sequence[int]) -> "Line":
        kinds = "".join(self.kinds[j : j + 1] or EMPTY for j in indices).rstrip()
        cells = [self.cells[j] if j < len(self.cells) else "" for j in indices[: len(kinds)]]
        return Line(self.number, cells, kinds, self.gap, list(map(self.column, indices)))

    @property
    def indent(self) -> int:
        return len(self.kinds) - len(self.kinds.lstrip())

    @property
    def is_wide(self) -> bool:
        return len(self.kinds.strip()) > 1

    @property
    def has_numbers(self) -> bool:
        """In a long line, a lone number at the left is the corner of a header."""
        kinds = self.kinds
        return not NUMERIC.isdisjoint(kinds[len(kinds) > 3 :]) and self.cells[0][:2] != "# "

    @property
    def has_payoffs(self) -> bool:
        rest = self.kinds.lstrip()[1:]
        return self.has_numbers or (TEXT not in rest and not FORMULAS.isdisjoint(rest))


class Sheet(NamedTuple):
    lines: list[Line]
    delimiter: str = ""  # none in a workbook
    name: str = ""
    origin: str = ""  # for messages: the file or sheet, if there are several
    players: Sequence[str] = ("", "")  # if the table's frame names them
    title: str = ""  # if it stands outside the cells

    def place(self, line: Line, column: int) -> str:
        column = line.column(column) + 1
        if self.delimiter:
            return f"{self.origin}line {line.number}, cell {column}"
        letters = ""
        while column:
            column, rest = divmod(column - 1, 26)
            letters = chr(ord("A") + rest) + letters
        return f"{self.origin}cell {letters}{line.number}"

    def error(
        self, line: Line, column: int, cause: str, remedy: str = "", /, **parts: Any
    ) -> InputError:
        cause += date_hint(line.cells[column]) if column < len(line.cells) else ""
        return InputError(
            cause, remedy, place=self.place(line, column), **{"code": "misfit"} | parts
        )

    def error_at_end(self, line: Line, cause: str) -> InputError:
        """The cause follows the text of the line's last cell."""
        return self.error(line, len(line.cells) - 1, f"{quoted(line.cells[-1])} {cause}")


def _trimmed(cell: str) -> str:
    return cell.strip() if type(cell) is str and cell[:1] != "'" else cell


def lines_of(
    rows: Iterable[tuple[int, list[str]]], symbols: Symbols, are_plain: bool = False
) -> list[Line]:
    """Plain cells are strings, and none is marked as text."""
    filled, gap = [], 0
    for number, raw in rows:
        cells = list(map(str.strip if are_plain else _trimmed, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            filled.append((number, cells, gap))
        gap = 0 if cells else gap + 1
    kinds, end = kinds_of(list(chain.from_iterable(row[1] for row in filled)), symbols), 0
    return [Line(n, cells, kinds[end : (end := end + len(cells))], gap) for n, cells, gap in filled]
