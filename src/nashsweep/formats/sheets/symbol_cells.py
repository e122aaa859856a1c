"""Tell payoffs with symbols from names, by their places: a strategy may be called c too.

Afterwards a lone symbol that is a payoff is a `SymbolCell`, and a name that looks like a formula
has a spreadsheet's apostrophe. So the layouts are recognised just as they are with numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import NamedTuple

from nashsweep.errors import warn
from nashsweep.formats.formula_words import Kind, kind_of
from nashsweep.formats.parts import Options, side_of
from nashsweep.formats.sheets.cells import (
    Line,
    Sheet,
    SymbolCell,
    is_number,
    is_pair_like,
    is_sure_pair,
    unguarded,
)
from nashsweep.numerals.spelling import NAME, bare_name, plain_spelling, symbol_key
from nashsweep.numerals.symbols import Symbols, active
from nashsweep.numerals.text import excerpt

_OFTEN_A_NAME = rf"[0-9.]++ ?{NAME}|{NAME}(?:-\w++|\+{NAME})++|\({NAME}\)"  # 10k, l-r, a+b, (a)
_IF_NAMES = "If it names a strategy, say so with --names (names=)."


class _Row(NamedTuple):
    line: Line  # whose cells are changed in place
    kinds: list[Kind]

    @property
    def indent(self) -> int:
        return next(j for j, kind in enumerate(self.kinds) if kind)

    @property
    def first(self) -> str:
        """After any margin."""
        return self.line.cells[self.indent]

    @property
    def rest(self) -> tuple[str, ...]:
        return tuple(self.line.cells[self.indent + 1 :])

    @property
    def is_wide(self) -> bool:
        return len(self.kinds) > self.indent + 1


class _Run(NamedTuple):
    """Lines of payoffs, one under the other."""

    header: _Row | None
    named: bool  # whether the header shows that the rows have names
    rows: list[_Row]


class _Evidence(NamedTuple):
    """From all the tables of a game."""

    inner: set[str]  # the symbols that occur away from the edges
    corners: Mapping[tuple[str, ...], set[str]]  # what stands before a table's first line


def with_symbol_cells(sheets: Sequence[Sheet], options: Options) -> list[Sheet]:
    if not (symbols := active()):
        return list(sheets)
    tables = [[_row(line) for line in sheet.lines] for sheet in sheets]
    evidence = _evidence(tables, symbols)
    for sheet, rows in zip(sheets, tables, strict=True):
        _Marker(sheet, rows, options, symbols, evidence).mark()
    return [s._replace(lines=[r.line for r in t]) for s, t in zip(sheets, tables, strict=True)]


def _evidence(tables: list[list[_Row]], symbols: Symbols) -> _Evidence:
    inner = {
        symbol_key(name)
        for rows in tables
        for cell in _sure_payoffs(rows)
        for word in re.findall(NAME, plain_spelling(cell))
        for way in symbols.products(bare_name(word))
        for name in way
    }
    corners: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for rows in tables:
        for above, row in zip([None, *rows], rows, strict=False):
            if row.line.gap or not above or not above.is_wide:
                if row.first in corners[row.rest]:  # two tables start alike, as under headers
                    inner.update(map(symbol_key, (row.first, *row.rest)))
                corners[row.rest].add(row.first)
    return _Evidence(inner, corners)


def _sure_payoffs(rows: list[_Row]) -> Iterator[str]:
    """The formulas, and the lone symbols that stand where no name would."""
    for index, row in enumerate(rows):
        is_inner = (index and not row.line.gap) or Kind.NUMBER in row.kinds
        for j, kind in enumerate(row.kinds[row.indent :]):
            if kind == Kind.FORMULA or (kind == Kind.SYMBOL and j and is_inner):
                yield row.line.cells[row.indent + j]


def check_names(sheets: Sequence[Sheet], options: Options, is_thin: bool) -> None:
    """Of tables that were read with no symbol in force: whether formulas passed for names.

    That is an error only if the game `is_thin`, with one strategy for a player, and then lone
    letters count too. Otherwise they may well be names, such as q/2 or 5-10k.
    """
    with Symbols():
        for sheet in with_symbol_cells([s._replace(lines=s.lines[:50]) for s in sheets], options):
            found = [
                (line, j, cell)
                for line in sheet.lines
                for j, cell in enumerate(line.cells)
                if (isinstance(cell, SymbolCell) and (is_thin or not j))
                or (not is_number(cell) and kind_of(cell) == Kind.FORMULA)
            ]
            for line, j, cell in found:
                is_plain = kind_of(cell) == Kind.FORMULA and not re.fullmatch(_OFTEN_A_NAME, cell)
                if is_thin and (is_plain or (j and cell.islower())):
                    raise sheet.error(line, j, f"{excerpt(cell)} is not a number. {_IF_NAMES}")
            for line, j, cell in found[:1]:
                warn(
                    f"{excerpt(cell)} ({sheet.place(line, j)}) was not read as a payoff. If it is "
                    "one, give its symbols values with --set (values=)."
                )


def _row(line: Line) -> _Row:
    kinds = [Kind.NUMBER if is_number(cell) else kind_of(cell) for cell in line.cells]
    if line.cells[0].startswith("# "):
        kinds = [Kind.TEXT] * len(kinds)
    return _Row(line._replace(cells=list(line.cells)), kinds)


def _as_name(row: _Row, j: int) -> None:
    if row.kinds[j] == Kind.FORMULA:
        row.line.cells[j] = "'" + row.line.cells[j]


def _as_payoff(row: _Row, j: int, words_too: bool) -> None:
    """A word such as cost may be a symbol that nobody has declared."""
    is_word = words_too and re.fullmatch(r"[a-z][a-z_0-9]*+", row.line.cells[j])
    if is_word or row.kinds[j] in (Kind.LETTER, Kind.SYMBOL):
        row.line.cells[j] = SymbolCell(row.line.cells[j])


class _Marker:
    def __init__(
        self,
        sheet: Sheet,
        rows: list[_Row],
        options: Options,
        symbols: Symbols,
        evidence: _Evidence,
    ) -> None:
        self._sheet, self._rows, self._options, self._symbols = sheet, rows, options, symbols
        self._inner, self._corners = evidence
        self._headers: set[frozenset[str]] = set()
        self._has_width = any(row.is_wide for row in rows)
        self._only_letters = all(set(row.kinds[rows[-1].indent :]) == {Kind.LETTER} for row in rows)

    def mark(self) -> None:
        for run in list(self._runs()):
            self._mark_columns(run)

    def _runs(self) -> Iterator[_Run]:
        run = _Run(None, False, [])
        for index, row in enumerate(self._rows):
            if row.line.gap and run.rows:
                yield run
                run = _Run(None, False, [])
            named = self._has_corner(index, run)
            if not named and self._is_payoffs(index, run):
                run.rows.append(row)
                continue
            for j in range(len(row.kinds)):
                _as_name(row, j)
            if run.rows:
                yield run
            self._headers |= {frozenset(row.rest), frozenset((row.first, *row.rest))}
            run = _Run(row if row.is_wide or named else None, named, [])
        if run.rows:
            yield run

    def _has_corner(self, index: int, run: _Run) -> bool:
        """Whether the line is plainly a header over named rows."""
        row, below = self._rows[index], self._rows[index + 1 : index + 2]
        if not below or not below[0].is_wide:
            return False
        above, under = run.rows[-1] if run.rows else run.header, below[0]
        if row.indent > under.indent:  # but a player's name may stand beside one of the rows
            beside = above and (above.indent > row.indent or (run.rows and above.indent))
            return not beside and len(row.kinds) >= len(under.kinds) - 1
        if run.rows or run.named or not row.is_wide:
            return False
        if len(row.kinds) == len(under.kinds) - 1 and max(row.kinds) < Kind.FORMULA:
            return True
        top = row.rest
        side = tuple(each.first for each in self._rows[index + 1 : index + 1 + len(top)])
        shared = (len(top) > 1 and top == side) or len(self._corners[top]) > 1
        return shared and row.kinds[row.indent] < Kind.SYMBOL and Kind.NUMBER not in row.kinds

    def _is_payoffs(self, index: int, run: _Run) -> bool:
        """From the plainest signs to the weakest. A line `opens` a table if none goes on above."""
        row, names = self._rows[index], self._options.names
        first, *rest = kinds = row.kinds[row.indent :]
        if not rest:
            return first == Kind.NUMBER or (first >= Kind.SYMBOL and not self._has_width)
        above = run.rows[-1] if run.rows else run.header
        opens = not above or (not run.named and len(above.kinds) != len(row.kinds))
        if opens and names in ("columns", "both"):
            return False
        below = self._rows[index + 1 : index + 2]
        over_pairs = below and is_sure_pair(below[0].line.cells[-1])
        if opens and over_pairs and not re.search("[,;|]", "".join(row.rest)):
            return Kind.NUMBER in rest
        fits = not opens or not below or len(below[0].kinds) == len(row.kinds)
        if Kind.NUMBER in rest or (Kind.FORMULA in rest and (fits or Kind.TEXT not in rest)):
            return True
        restarts = opens or (run.rows and below and below[0].first == run.rows[0].first)
        if self._only_letters or (not opens and first == Kind.FORMULA):
            return True
        if rest[-1] < Kind.LETTER or (restarts and frozenset(row.rest) in self._headers):
            return False
        if not opens and (
            run.rows
            or run.named
            or rest[-1] == Kind.SYMBOL
            or min(rest) < Kind.LETTER
            or row.line.cells[-1].islower()
        ):
            return True
        if rest[-1] == Kind.SYMBOL and rest[1:] and below and below[0].first == row.first:
            return True  # as in the first line of a long table
        if min(rest) < Kind.LETTER:
            return False
        if names or first == Kind.FORMULA or (first == Kind.NUMBER and len(kinds) <= 3):
            return True
        if "," in row.line.cells[-1] and below and "," in below[0].line.cells[-1]:
            return True
        start = row.indent + (first < Kind.SYMBOL)
        labelled = first == Kind.TEXT or side_of(row.first) is not None
        return self._are_payoffs([(row, j) for j in range(start, len(row.kinds))], "line", labelled)

    def _are_payoffs(self, places: list[tuple[_Row, int]], edge: str, labelled: bool) -> bool:
        """Of lone letters along an edge. Names do not repeat, and a symbol must occur somewhere."""
        cells = [row.line.cells[j] for row, j in places]
        declared = [row.line.cells[j] for row, j in places if row.kinds[j] == Kind.SYMBOL]
        needed = any(symbol_key(cell) not in self._inner for cell in declared)
        half = len(cells) // 2  # two blocks with no gap between them have the same names
        repeats = len(set(cells)) < len(cells) and not (half > 1 and cells[:half] == cells[half:])
        if (repeats and "".join(cells).islower()) or (declared == cells and (needed or repeats)):
            return True
        line, j = places[0][0].line, places[0][1]
        if declared == cells or needed:
            cause = f"the letters in this {edge} may be names or payoffs; say which with --names"
            raise self._sheet.error(line, j, f"{cause} none, rows, columns or both")
        if declared and not labelled:
            self._symbols.doubts.add(
                f"The {edge} with {excerpt(declared[0])} ({self._sheet.place(line, j)}) was read "
                "as names. If that is meant, --names (names=) says so."
            )
        return False

    def _mark_columns(self, run: _Run) -> None:
        width = max(len(row.kinds) for row in run.rows)
        columns = [
            [row for row in run.rows if j < len(row.kinds) and row.kinds[j]] for j in range(width)
        ]
        keys, names_last = self._keys(run, columns), self._has_names_last(run, columns)
        head = run.rows[0] if _may_head(run) else None
        for j, rows in enumerate(columns):
            kinds = {row.kinds[j] for row in rows}
            leads = not j or not columns[j - 1] or (j == 1 and len(columns[0]) == 1 < len(rows))
            if j in keys or (leads and rows and not names_last and self._names_rows(run, rows, j)):
                for row in rows:
                    _as_name(row, j)
            elif (names_last and j == width - 1) or (kinds == {Kind.TEXT} and len(rows) > 1):
                # As symbols these would be read, and the table would never be mended.
                for row in rows:
                    row.line.cells[j] = "'" + unguarded(row.line.cells[j])
            else:
                if (
                    leads
                    and Kind.NUMBER not in kinds
                    and any(map(self._is_unknown, _cells(rows, j)))
                ):
                    self._symbols.note = _IF_NAMES * (not self._options.names)
                for row in rows:
                    _as_payoff(row, j, words_too=row is not head)

    def _has_names_last(self, run: _Run, columns: list[list[_Row]]) -> bool:
        last, margin = _cells(columns[-1], -1), min(row.indent for row in run.rows)
        return (
            not (self._options.names or (run.header and run.header.indent > margin))
            and len(set(last)) == len(run.rows) > 1
            and all(row.kinds[-1] <= Kind.LETTER for row in run.rows)
            and any(row.kinds[margin] >= Kind.FORMULA for row in run.rows)
        )

    def _is_unknown(self, cell: str) -> bool:
        return not all(map(self._symbols.products, re.findall(NAME, plain_spelling(cell))))

    def _keys(self, run: _Run, columns: list[list[_Row]]) -> list[int]:
        """The columns of names in a table with a line for each cell."""
        if run.named and run.header and run.header.indent and len(columns) != 5:
            return []
        may_be_long = len(columns) == 4 and (bool(run.header) or not self._options.one_matrix)
        texts = {
            j: _cells(rows, j)
            for j, rows in enumerate(columns[:8])
            if len(rows) == len(run.rows)
            and all(row.kinds[j] < Kind.FORMULA + (j < 2 and may_be_long) for row in rows)
        }
        if (layout := self._options.layout) != "long":
            texts = {j: cells for j, cells in texts.items() if 1 < len(set(cells)) < len(cells)}
        # The first that tell the lines apart. Further columns of lone letters are payoffs.
        for count in range(2, len(texts) + 1 if layout in (None, "long") else 0):
            keys = list(texts)[:count]
            if len(set(zip(*map(texts.__getitem__, keys), strict=True))) == len(run.rows):
                are_words = all(any(row.kinds[j] < Kind.SYMBOL for row in run.rows) for j in keys)
                is_tidy = prod(len(set(texts[j])) for j in keys) == len(run.rows)
                leads = not any(columns[: keys[0]]) and keys[-1] + 1 < len(columns)
                return keys if are_words or layout or (is_tidy and leads) else []
        return []

    def _names_rows(self, run: _Run, rows: list[_Row], j: int) -> bool:
        cells, kinds = _cells(rows, j), {row.kinds[j] for row in rows}
        if self._options.names:
            return self._options.names in ("rows", "both")
        if run.named and not (run.header and run.header.indent > j + 1 < len(rows[0].kinds)):
            return True
        if any(map(is_pair_like, rows[-1].line.cells[j + 1 :])):
            return max(kinds) < Kind.LETTER or not any("," in c or is_pair_like(c) for c in cells)
        if max(kinds) >= Kind.FORMULA or self._only_letters:
            return False
        return Kind.TEXT in kinds or not self._are_payoffs(
            [(row, j) for row in rows], "column", bool(run.header)
        )


def _may_head(run: _Run) -> bool:
    """Whether its first line may yet be names, some of which are numbers."""
    kinds = run.rows[0].kinds[min(row.indent for row in run.rows) :]
    return not run.header and kinds[0] <= Kind.TEXT and Kind.FORMULA not in kinds


def _cells(rows: list[_Row], j: int) -> list[str]:
    return [row.line.cells[j] for row in rows]
