"""The tables of a web page, as cells."""

import html
import re
from collections.abc import Iterator

from nashsweep.errors import InputError
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.formats.sheets.typeset import framed_sheet

# Python's own parser takes quadratic time on some broken pages.
_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<unseen>script|style)\b.*?(?:</(?P=unseen)|\Z)[^<>]*+>?"
    r"|<(?P<tag>/?[a-z][\w:]*+)(?P<attributes>[^<>]*+)>|(?P<text>[^<]++|<)",
    re.IGNORECASE | re.DOTALL,
)
# So that 5<br>3 and 5<sup>3</sup> are not read as 53.
_AS_TEXT = dict.fromkeys(["br", "p", "div", "hr", "li"], " ") | {"sup": "^", "sub": "_"}


class _Table:
    def __init__(self) -> None:
        self.rows: list[tuple[int, list[list[str]]]] = []
        self._covered: dict[int, int] = {}  # by column, the number of rows that a span fills

    def add_cell(self, columns: int, rows: int) -> list[str]:
        cells = self.rows[-1][1]
        while self._covered.get(len(cells), 0) >= len(self.rows):
            cells.append([])
        start = len(cells)
        cells += ([] for _ in range(columns))
        self._covered |= dict.fromkeys(range(start, len(cells)), len(self.rows) + rows - 1)
        return cells[start]

    def sheet(self) -> Sheet:
        return framed_sheet(
            (number, [" ".join(html.unescape("".join(cell)).split()) for cell in cells])
            for number, cells in self.rows
        )


def read_html(text: str) -> Iterator[Sheet]:
    """Of nested tables, the innermost."""
    table, cell, number, room = None, list[str](), 1, len(text)
    for token in _TOKEN.finditer(text):
        tag = (token["tag"] or "").lower()
        if tag in ("table", "/table"):
            yield from [table.sheet()] if table and tag == "/table" else ()
            table, cell = _Table() if tag == "table" else None, []
        elif table and tag in ("tr", "td", "th"):
            if tag == "tr" or not table.rows:
                table.rows.append((number, []))
            cell, before = [], len(table.rows[-1][1])
            if tag != "tr":
                cell = table.add_cell(*(_span(token["attributes"], n) for n in ("col", "row")))
            if (room := room - len(table.rows[-1][1]) + before) < 0:
                raise InputError(
                    f"line {number}: the spans make this table far larger than its file"
                )
        elif tag in ("/td", "/th", "/tr"):
            cell = []
        elif table:
            cell.append(token["text"] or _AS_TEXT.get(tag, ""))
        number += token[0].count("\n")


def _span(attributes: str, name: str) -> int:
    found = re.search(rf"\b{name}span\s*+=\s*+[\"']?([0-9]{{1,4}})", attributes, re.IGNORECASE)
    return max(int(found[1]), 1) if found else 1
