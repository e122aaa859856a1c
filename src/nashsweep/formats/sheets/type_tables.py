"""A table for each type, under a heading such as "Strong (probability 1/4)"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.bayesian import HOW_TO_HEAD, TypeTable, TypeTables
from nashsweep.formats.owners import side_of
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.blocks import side_by_side
from nashsweep.formats.sheets.cells import Line, Sheet
from nashsweep.formats.sheets.kinds import EMPTY, FORMULAS, LETTER, PAIR, kind_of
from nashsweep.formats.sheets.layouts import read_sheets
from nashsweep.formats.sheets.type_words import PROBABILITY, line_text, probability, type_name
from nashsweep.numerals.symbols import Symbols
from nashsweep.numerals.text import excerpt

_NUMBER = r"[-−]?[.0-9](?:[-0-9./e]|,(?=[0-9])| (?=[/%])|(?<=/) )*+%?"
_HEADING = re.compile(
    rf"(?:# *)?(?:(?:type|state)[:,][ ,]*)?(?P<name>.*?)[-–—,;: ]*(?:"
    rf"[(\[（]?(?:with )?\b(?!p[0-9]){PROBABILITY}(?: of)?[=:, ]*(?P<said>{_NUMBER}) *[)\]）]?"
    rf"|[(\[（](?P<bare>0?[.,][0-9]+|[0-9]+/[0-9]+|[0-9.,]+ ?%)[)\]）]):?",
    re.IGNORECASE,
)
_WITH_FORMULA = re.compile(
    rf"(?:# *)?(?:(?:type|state)[:,][ ,]*)?(?P<name>[^(\[]*?)[-–—,;: ]*(?:"
    rf"(?P<open>[(\[])?(?:with )?\b{PROBABILITY}(?: of)?(?: ?[=:,] ?|(?<!\bp) )"
    r"(?P<said>[^:]+?)(?(open) *[)\]])|(?<= )[(\[](?P<bare>[^,]+)[)\]]):?",
    re.IGNORECASE,
)
_PLAYER = re.compile(
    r"(?:(?:row|column) player|player ?[12]|payoffs?(?: \S+)*|matrix [AB])", re.IGNORECASE
)
_BETWEEN = re.compile(r" ?[,;×] ?| (?:vs\.?|versus|against|and|[x&/]) ", re.IGNORECASE)
_OWNED = re.compile(
    r"(row|column|player ?[12])(?: player)?(?:(?:['’]s)? type ?[:=]?| ?[:=]| is) *(.+)",
    re.IGNORECASE,
)


class Headed(NamedTuple):
    name: str
    probability: str  # empty for payoffs that have no heading
    place: str
    sheet: Sheet  # with the lines of this table alone

    @property
    def first_payoffs(self) -> Line | None:
        return next((line for line in self.sheet.lines if line.has_payoffs), None)


def headed_tables(sheets: Sequence[Sheet], symbols: Symbols) -> list[Headed]:
    found = []
    for sheet in sheets:
        named = _match(sheet.name, symbols)
        for lines in side_by_side(sheet.lines):
            start, *rest = _cut(sheet, lines, symbols)
            if named and not rest:
                start = _headed(named, named["name"], sheet.origin.rstrip(", "), start.sheet)
            found += [each for each in (start, *rest) if each.probability or each.sheet.lines]
    return found


def _match(text: str, symbols: Symbols) -> re.Match[str] | None:
    found = _WITH_FORMULA.fullmatch(text) if len(text) < 200 else None
    if found and (share := found["said"] or found["bare"]):
        kind = kind_of(share, symbols)
        if kind in FORMULAS or (kind == LETTER and (found["said"] or share == "p")):
            return found
    return _HEADING.fullmatch(text)


def _headed(match: re.Match[str], name: str, place: str, sheet: Sheet) -> Headed:
    return Headed(name, match["said"] or match["bare"], place, sheet._replace(name=""))


def _heading(
    sheet: Sheet, lines: list[Line], index: int, symbols: Symbols
) -> tuple[re.Match[str] | None, bool]:
    """And whether it is the whole line, and not just the corner of a table."""
    line, below = lines[index], lines[min(index + 1, len(lines) - 1)]
    several = len(line.cells) - line.cells.count("") > 1
    if PAIR in line.kinds[1:] or len(line.cells[0]) > 200:
        return None, False
    if several and (corner := _match(type_name(line.cells[0]), symbols)):
        # Beside numbers, a corner is told from a row's name by the blank line above it.
        return corner if line.gap or not index or not line.has_numbers else None, False
    names_columns = below.has_payoffs and len(line.cells) >= len(below.cells) - 1
    if several and names_columns and line.cells[-1].endswith(")"):  # such as "Tax (25%)"
        return None, False
    return _match(line_text(sheet, line), symbols), True


def _cut(sheet: Sheet, lines: list[Line], symbols: Symbols) -> Iterator[Headed]:
    """First what comes before any heading."""
    table = Headed("", "", "", sheet._replace(lines=[]))
    for index, line in enumerate(lines):
        above, match, whole = table.sheet.lines, *_heading(sheet, lines, index, symbols)
        if not match or _PLAYER.fullmatch(name := match["name"]):
            above.append(line)
            continue
        if not name and above and not line.gap and not above[-1].has_payoffs:
            name = re.sub(r"(?i)^(?:type|state)[:,][ ,]*", "", line_text(sheet, above.pop()))
        yield table
        header = (
            []
            if whole
            else [line._replace(cells=["", *line.cells[1:]], kinds=EMPTY + line.kinds[1:])]
        )
        table = _headed(
            match, name or sheet.name, sheet.place(line, 0), sheet._replace(lines=header)
        )
    yield table


def read_type_tables(found: Sequence[Headed], options: Options) -> TypeTables:
    tables = []
    for each in found:
        (name, share, place, sheet), first = each, each.first_payoffs
        if not share and first:
            raise sheet.error(first, 0, "this table has no probability", HOW_TO_HEAD)
        if share and not (name and (first or sheet.lines[1:])):
            cause = f"{excerpt(name)} has no payoffs" if name else "this probability has no type"
            raise InputError(cause, HOW_TO_HEAD, code="misfit", place=place)
        if share:
            chance = probability(share, place, sheet, options)
            tables.append(TypeTable((name,), chance, read_sheets([sheet], options), place))
    top = found[0].sheet
    title = "" if found[0].probability else line_text(top, top.lines[0]).lstrip("# ")
    types, knows = _owners([table.name for table in tables])
    tables = [table._replace(types=each) for table, each in zip(tables, types, strict=True)]
    return TypeTables(tables, knows, "a table for each type", title)


def _owners(names: Sequence[str]) -> tuple[list[tuple[str, ...]], str | None]:
    """The types in names such as "Strong, High", and who knows them if each is "Row: Strong"."""
    parts = [tuple(_BETWEEN.split(re.sub(r"^\((.*)\)$", r"\1", name))) for name in names]
    if any(len(pair) != 2 or not all(pair) for pair in parts):
        parts = [(name,) for name in names]
    owned = [
        sorted((side_of(m[1]) or 0, m[2]) for part in each if (m := _OWNED.fullmatch(part)))
        for each in parts
    ]
    sides = {tuple(side for side, _ in each) for each in owned}
    knows = {(0,): "row", (1,): "column", (0, 1): "own"}.get(min(sides))
    if not knows or len(sides) > 1 or len(min(sides)) != len(parts[0]):
        return parts, None
    return [tuple(name for _, name in each) for each in owned], knows
