"""The tables of a web page, as cells."""

import html
import re
from collections.abc import Iterator

from nashsweep.errors import InputError
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.formats.sheets.kinds import NUMERIC, kind_of
from nashsweep.formats.sheets.typeset import INNER_TABLE, as_cell, framed_sheet
from nashsweep.numerals.symbols import Symbols

# Python's own parser takes quadratic time on some broken pages.
_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<unseen>script|style)\b.*?(?:</(?P=unseen)|\Z)[^<>]*+>?"
    r"|<(?P<tag>/?[a-z][\w:]*+)(?P<attributes>[^<>]*+)>|(?P<text>[^<]++|<)",
    re.IGNORECASE | re.DOTALL,
)
_AS_TEXT = dict.fromkeys(["br", "p", "div", "hr", "li"], " ")
_AS_TEXT |= {"sup": "^{", "/sup": "}", "sub": "_{", "/sub": "}"}
_NEEDLESS = re.compile(r"(?<=[_^])\{(\w++|\*|\[\w++\])\}(?!\w)")
_REFERENCE = re.compile(r"\^\[\w{1,3}\]")


class _Table:
    def __init__(self) -> None:
        self.rows: list[tuple[int, list[list[str]]]] = []
        self.caption: list[str] = []
        self._covered: dict[int, int] = {}  # by column, the number of rows that a span fills
        self._wide: set[int] = set()  # rows that are one cell, as a note under a table is

    def add_cell(self, columns: int, rows: int) -> list[str]:
        cells = self.rows[-1][1]
        while self._covered.get(len(cells), 0) >= len(self.rows):
            cells.append([])
        start = len(cells)
        cells += ([] for _ in range(columns))
        self._covered |= dict.fromkeys(range(start, len(cells)), len(self.rows) + rows - 1)
        if start == 0 and len(self.rows) > 2 and columns == len(self.rows[-2][1]) > 1:
            self._wide.add(len(self.rows) - 1)
        return cells[start]

    def sheet(self, symbols: Symbols) -> Sheet:
        rows = [(number, list(map(_text, cells))) for number, cells in self.rows]
        notes = {index for index in self._wide if kind_of(rows[index][1][0]) not in NUMERIC}
        sheet = framed_sheet((row for k, row in enumerate(rows) if k not in notes), symbols)
        return sheet._replace(name=_text(self.caption))


def _text(pieces: list[str]) -> str:
    """Digits that a tag keeps apart, as in 5<br>3 or a struck-out number, make no number."""
    text = re.sub(r"(?<=[0-9])\0[\0\s]*+(?=[0-9])", "·", html.unescape("".join(pieces)))
    text = _NEEDLESS.sub(r"\1", text.replace("\0", ""))
    return " ".join(_REFERENCE.sub("", text).split())


def read_html(text: str, symbols: Symbols) -> Iterator[Sheet]:
    """A table inside another comes first, and leaves some words in its place."""
    table, cell, number, room = None, list[str](), 1, len(text)
    heading = list[str]()  # the last one, which names a table that has no caption
    outer: list[tuple[_Table | None, list[str]]] = []
    for token in _TOKEN.finditer(text):
        tag = (token["tag"] or "").lower()
        if tag == "table":
            outer.append((table, cell))
            table, cell = _Table(), []
            table.caption, heading = heading, []
        elif table and tag == "/table":
            sheet, (table, cell) = table.sheet(symbols), outer.pop()
            cell.append(html.escape(words := as_cell(sheet)))
            yield from [sheet] if not table or words == INNER_TABLE else ()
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
        elif table and tag == "caption":
            cell = table.caption = []
        elif not table and re.fullmatch("h[1-6]", tag):
            cell = heading = []
        elif re.fullmatch("/(?:t[dhr]|caption|h[1-6])", tag) and (table is None) == (tag[1] == "h"):
            cell = []
        else:
            cell.append(token["text"] or "\0" + _AS_TEXT.get(tag, ""))
        number += token[0].count("\n")


def _span(attributes: str, name: str) -> int:
    found = re.search(rf"\b{name}span\s*+=\s*+[\"']?([0-9]{{1,4}})", attributes, re.IGNORECASE)
    return max(int(found[1]), 1) if found else 1
