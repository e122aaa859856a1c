"""Excel workbooks, as cells."""

import re
from datetime import date, datetime, time, timedelta
from functools import partial, reduce
from io import BytesIO
from math import prod
from typing import Any
from xml.etree import ElementTree

import numpy as np

from nashsweep.errors import InputError
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.cells import DateCell, NumberCell, Sheet, lines_of
from nashsweep.games.display import printable
from nashsweep.numerals.floats import unshortened
from nashsweep.numerals.limits import MAX_CELLS
from nashsweep.numerals.text import excerpt

_ROW = re.compile(rb"<(?:\w+:)?row\b")
_LETTERS = re.compile(rb"""r(?<=\sr)\s*=\s*["']([A-Za-z]+)[0-9]+["']""")
_ROW_NUMBER = re.compile(rb"""r(?<=\sr)\s*=\s*["'][A-Za-z]*([0-9]+)["']""")
_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?=[\s>/])(?![^<>]*\sr\s*=)")
_STYLED = re.compile(
    rb' r="(\w++)" s="[1-9][^<>]*+>(?:<f.*?</f>)?<v>(-?[0-9]++(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)?)<'
)
# The reader gives these as empty cells, and at the edge of a table those would pass unseen.
_ERROR = re.compile(rb' t="e"')
_UNSAVED = re.compile(rb"f>(?<=[/:]f>)(?=\s*<)(?!\s*<(?:\w+:)?v>[^<])")


def read_workbook(data: bytes, members: dict[str, bytes], options: Options) -> list[Sheet]:
    # late: rarely needed
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    for xml in members.values():
        if b"sheetData" in xml:
            _check_extent(xml)
    try:
        book = CalamineWorkbook.from_filelike(BytesIO(data))
        known = {name.lower(): name for name in book.sheet_names}
        for name in options.sheets:
            if name.lower() not in known:
                listed = excerpt(", ".join(book.sheet_names), 200)
                raise InputError(f"there is no sheet {excerpt(name)}, only {listed}")
        visible = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        names = [known[name.lower()] for name in options.sheets] or visible
        tables = [_values(book, members, name) for name in names]
    except CalamineError as error:
        raise InputError(f"the workbook is damaged ({printable(str(error))})") from None
    sheets = []
    for name, table in zip(names, tables, strict=True):
        _check_values(members, name)
        cell = partial(_cell, {} if options.exact_floats else _fractions_in(table))
        rows = ((number, list(map(cell, row))) for number, row in enumerate(table, 1))
        sheets.append(Sheet(lines_of(rows, options.symbols), "", name, f"sheet {excerpt(name)}, "))
    return sheets


def _values(book: Any, members: dict[str, bytes], name: str) -> list[list[Any]]:
    sheet = book.get_sheet_by_name(name, load_merged_cells=False)
    try:
        return list(sheet.to_python(skip_empty_area=False))
    except BaseException as error:  # a panic in the library's Rust is no Exception
        if not isinstance(error, OverflowError) and type(error).__name__ != "PanicException":
            raise
    styled = _STYLED.findall(members.get(_member_of(members, name), b""))
    cell = next((f", cell {c.decode()}" for c, value in styled if abs(float(value)) >= 1e9), "")
    raise InputError(
        "this is formatted as a date or a duration, but is too large for one",
        "format it as a number",
        code="not-a-number",
        place=f"sheet {excerpt(name)}{cell}",
    )


def _fractions_in(table: list[list[Any]]) -> dict[float, float]:
    """Programs save 1/7 with 15, 16 or 17 digits."""
    saved = list({v for row in table for v in row if type(v) is float and not v.is_integer()})
    return dict(zip(saved, unshortened(np.array(saved)).tolist(), strict=True))


def _cell(mended: dict[float, float], value: object) -> str:
    if type(value) is float or type(value) is int:
        return NumberCell(repr(mended.get(value, value)).removesuffix(".0"))
    if isinstance(value, date | time | timedelta):
        return DateCell("'" + str(value).removesuffix(" 00:00:00" * isinstance(value, datetime)))
    return str(value).replace("\0", "")


def _check_extent(xml: bytes) -> None:
    """The reader fills the whole rectangle, even around one stray value far away."""
    if prod(_extent(xml)) > 2 * MAX_CELLS:
        # Cells that only have a style do not count, unless others are placed by counting them.
        height, width = _extent(xml if _UNPLACED.search(xml) else _without_empty_cells(xml))
        if height * width > 2 * MAX_CELLS:
            raise InputError(
                f"a sheet's used range, {height:,}×{width:,}, "
                f"is past the limit of {2 * MAX_CELLS:,} cells"
            )


def _without_empty_cells(xml: bytes) -> bytes:
    for tag in (b"c", b"row"):
        xml = re.sub(rb"<((?:\w+:)?%b)(?:\s[^<>]*+)?(?:(?<=/)>|/>|>\s*+</\1>)" % tag, b"", xml)
    return xml


def _extent(xml: bytes) -> tuple[int, int]:
    rows = _ROW.split(xml)[1:]
    width = max((len(_CELL.findall(row)) for row in rows), default=0) if b"<c>" in xml else 0
    for letters in set(_LETTERS.findall(xml)):
        column = reduce(lambda total, letter: 26 * total + letter - 64, letters[:9].upper(), 0)
        width = max(width, column)
    return max([len(rows), *(int(digits[:18]) for digits in set(_ROW_NUMBER.findall(xml)))]), width


def _check_values(members: dict[str, bytes], sheet: str) -> None:
    xml = members.get(_member_of(members, sheet), b"")
    causes = [
        (_ERROR, "holds an error value"),
        (_UNSAVED, "holds a formula with no saved value; open and save the workbook first"),
    ]
    for pattern, cause in causes:
        for found in pattern.finditer(xml):
            start = xml.rfind(b' r="', 0, found.start()) + 4
            if b't="str"' not in xml[start : found.start()]:  # a formula that gives empty text
                cell = xml[start : start + 12].partition(b'"')[0].decode(errors="replace")
                raise InputError(f"sheet {excerpt(sheet)}, cell {printable(cell)} {cause}")


def _member_of(members: dict[str, bytes], sheet: str) -> str:
    """The name in the archive of a sheet's cells."""
    try:
        book = ElementTree.fromstring(members["xl/workbook.xml"])
        links = ElementTree.fromstring(members["xl/_rels/workbook.xml.rels"])
    except (KeyError, ElementTree.ParseError):
        raise InputError("the workbook is damaged: its list of sheets cannot be read") from None
    entries = [entry for entry in book.iterfind(".//{*}sheet") if entry.get("name") == sheet]
    ids = [value for entry in entries for key, value in entry.items() if key.endswith("}id")]
    target = next((link.get("Target", "") for link in links if link.get("Id") in ids), "")
    return target[1:] if target.startswith("/") else f"xl/{target}"
