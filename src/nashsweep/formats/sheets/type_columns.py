"""One line for each cell, with further columns for the types and their probability."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.bayesian import KNOWS, TypeTable, TypeTables
from nashsweep.formats.owners import named_owners, own_words, side_of, words_of
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.amounts import evident_mark, numbers_in
from nashsweep.formats.sheets.blocks import Block, stacked
from nashsweep.formats.sheets.cells import Line, Sheet
from nashsweep.formats.sheets.kinds import PAIR, WORDS
from nashsweep.formats.sheets.long import LongTable
from nashsweep.formats.sheets.misfits import COMMENT
from nashsweep.formats.sheets.type_words import PROBABILITY, probability, type_name
from nashsweep.numerals.text import excerpt

_TYPE = frozenset(["type", "types", "state", "theta", "θ"])
_CHANCE = re.compile(rf"{PROBABILITY}|.*(?<![a-z])(?:probability|prob|prior)(?![a-z]).*")


class Columns(NamedTuple):
    sheet: Sheet
    header: Line
    types: list[int]
    chance: list[int]
    rest: list[int]


def _words(cell: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type_name(cell[:200])).lower()


def _cell(line: Line, column: int) -> str:
    return "".join(line.cells[column : column + 1])


def typed_columns(sheet: Sheet, options: Options) -> Columns | None:
    block = next(iter(stacked(sheet, sheet.lines[:1000], checked=False)), None)
    if not block or not block.above or options.layout not in (None, "long"):
        return None
    header, line = block.above[-1], block.body[0]
    words = list(map(_words, header.cells[:20]))
    chance = [j for j, word in enumerate(words) if _CHANCE.fullmatch(word)]
    types = [j for j, word in enumerate(words) if _TYPE & words_of(word) and j not in chance]
    # A column without a heading is a margin, or the line numbers that pandas writes.
    unused = [j for j, word in enumerate(words) if COMMENT.fullmatch(word)]
    unused += [j for j, c in enumerate(line.cells[: len(words)]) if not (c or words[j])]
    unused += [
        j
        for j, c in enumerate(line.cells[: len(words)])
        if not any(words[: j + 1]) and c in ("0", "1")
    ]
    rest = [j for j in range(len(header.cells)) if j not in {*chance, *types, *unused}]
    if not types and len(chance) == 1 and len(rest) > 4 - options.one_matrix:
        types = _before_probability(block, rest, chance[0], options)
        rest = [j for j in rest if j not in types]
    if not types or not all(header.cells[j] for j in rest) or PAIR in line.kinds:
        return None
    if len({_cell(each, types[0]) for each in block.body}) == len(block.body) > 1:
        return None  # a type has several lines, so this is a strategy such as "Type A"
    fits = len(rest) >= 3 if chance else len(rest) == 4 - options.one_matrix
    return Columns(sheet, header, types, chance, rest) if fits else None


def _before_probability(block: Block, rest: list[int], chance: int, options: Options) -> list[int]:
    """Types under headings of their own, such as Quality. Actions and payoffs are left over."""
    kinds = block.column_kinds()
    wordy = [j for j in rest if j < len(kinds) and kinds[j] <= WORDS]
    before = [j for j in rest if j < chance]
    if len(wordy) < 3 and not (before and len(wordy) > len(set(wordy) & set(before)) > 0):
        return []
    if len(before) in (1, 2) and len(rest) - len(before) == 4 - options.one_matrix:
        return before
    header = block.above[-1]
    cause = "no heading says which column has the types"
    remedy = f"if it is {excerpt(header.cells[wordy[0]])}, put the word 'type' into that heading"
    raise block.sheet.error(header, wordy[0], cause, remedy)


def read_type_columns(columns: Columns, options: Options) -> TypeTables:
    sheet, header, types, chance, rest = columns
    if len(chance) != 1 or len(types) > 2 or len(rest) > 4:
        cause = (
            "a table of types needs one or two columns of types, one 'probability' (of the pair, "
            "if there are two), both players' actions, and the payoffs"
        )
        cause = cause if chance else "the types have no probabilities; add a column 'probability'"
        raise sheet.error(header, types[0], cause)
    block, *others = stacked(sheet, sheet.lines)
    if others:
        raise sheet.error(others[0].above[0], 0, "this line has no payoffs, or starts a new table")
    groups: dict[tuple[str, ...], list[Line]] = {}
    whole = LongTable(block, rest)
    types, knows = _owners(header, types, whole.keys)
    for line in block.body:
        for j, cell in enumerate(line.cells):
            if cell and j > min(types + chance + rest) and not _cell(header, j):
                raise sheet.error(line, j, "this cell's column has no heading")
        if not all(key := tuple(type_name(_cell(line, j)) for j in types)):
            raise sheet.error(line, types[key.index("")], "every line needs its type")
        groups.setdefault(key, []).append(line)
    words = [n for line in block.body for j in whole.payoffs for n in numbers_in(_cell(line, j))]
    marked = options._replace(decimal=options.decimal or evident_mark(words))
    tables = []
    for key, lines in groups.items():
        part = sheet._replace(origin=f"{sheet.origin}type {excerpt(', '.join(key), 60)}, ")
        share = _probability(sheet, lines, chance[0], options)
        contents = whole.of_lines(part, lines).contents(marked)
        tables.append(TypeTable(key, share, contents, sheet.place(lines[0], types[0])))
    return TypeTables(tables, knows, "one line for each type and cell", block.title(True))


def _owners(header: Line, types: list[int], actions: list[int]) -> tuple[list[int], str | None]:
    """A type is its owner's to know. Of two, the row player's comes first."""
    headings, players = ([header.cells[j] for j in each] for each in (types, actions))
    marks = (side_of(" ".join(words)) for words in own_words(headings))
    named = named_owners(headings, players)
    sides = [mark if name is None else name for name, mark in zip(named, marks, strict=True)]
    if sides in ([0], [1]):
        return types, KNOWS[sides == [1]]
    return types[:: -1 if sides == [1, 0] else 1], "own" if set(sides) == {0, 1} else None


def _probability(sheet: Sheet, lines: Sequence[Line], column: int, options: Options) -> Any:
    """It is on each line of the type, or on just some."""
    words = {_cell(line, column): line for line in reversed(lines) if _cell(line, column)}
    if not words:
        raise sheet.error(lines[0], column, "this type has no probability")
    places = [sheet.place(line, column) for line in sorted(words.values())]
    first, *others = (
        probability(line.cells[column], place, sheet, options)
        for line, place in zip(sorted(words.values()), places, strict=True)
    )
    for share, place in zip(others, places[1:], strict=True):
        if share != first:
            cause = f"this type has another probability at {places[0]}"
            raise InputError(cause, code="probabilities", place=place)
    return first
