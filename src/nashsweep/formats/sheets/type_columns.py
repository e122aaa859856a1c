"""One line for each cell, with further columns for the types and their probability."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.bayesian import KNOWS, TypeTable, TypeTables
from nashsweep.formats.parts import Options, side_of
from nashsweep.formats.sheets.blocks import Block, _stacked, has_payoffs
from nashsweep.formats.sheets.cells import Line, Sheet, is_name, is_sure_pair, shared_decimal
from nashsweep.formats.sheets.long import read_long
from nashsweep.formats.sheets.type_words import PROBABILITY, probability, type_name
from nashsweep.numerals.text import excerpt

_TYPE = re.compile(r"(?<![a-z])(?:types?|state|theta|θ)(?![a-z])")
_CHANCE = re.compile(rf"{PROBABILITY}|.*(?<![a-z])(?:probability|prob|prior)(?![a-z]).*")
_COMMENT = re.compile(r"(?:comment|note|remark|description)s?")
_NOT_THE_PLAYER = re.compile(
    r"(?<![a-z])(?:types?|theta|θ|actions?|strategy|move|choice|of|player)(?![a-z])|['’]s|[\W_]"
)


class Columns(NamedTuple):
    sheet: Sheet
    header: Line
    types: list[int]
    chance: list[int]
    rest: list[int]


def _words(cell: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type_name(cell[:200])).lower()


def typed_columns(sheet: Sheet, options: Options) -> Columns | None:
    first = next((k for k, line in enumerate(sheet.lines) if has_payoffs(line)), 0)
    if not first or options.layout not in (None, "long"):
        return None
    header, line = sheet.lines[first - 1 : first + 1]
    words = list(map(_words, header.cells[:20]))
    chance = [j for j, word in enumerate(words) if _CHANCE.fullmatch(word)]
    types = [j for j, word in enumerate(words) if _TYPE.search(word) and j not in chance]
    # A column without a heading is a margin, or the line numbers that pandas writes.
    unused = [j for j, word in enumerate(words) if _COMMENT.fullmatch(word)]
    unused += [j for j, c in enumerate(line.cells[: len(words)]) if not (c or words[j])]
    unused += [
        j
        for j, c in enumerate(line.cells[: len(words)])
        if not any(words[: j + 1]) and c in ("0", "1")
    ]
    rest = [j for j in range(len(header.cells)) if j not in {*chance, *types, *unused}]
    if not types or not all(header.cells[j] for j in rest) or any(map(is_sure_pair, line.cells)):
        return None
    body = list(takewhile(has_payoffs, sheet.lines[first : first + 1000]))
    if len({"".join(each.cells[types[0] : types[0] + 1]) for each in body}) == len(body) > 1:
        return None  # a type has several lines, so this is a strategy such as "Type A"
    fits = len(rest) >= 3 if chance else len(rest) == 4 - options.one_matrix
    return Columns(sheet, header, types, chance, rest) if fits else None


def read_type_columns(columns: Columns, options: Options) -> TypeTables:
    sheet, header, types, chance, rest = columns
    if len(chance) != 1 or len(types) > 2 or len(rest) > 4:
        cause = (
            "a table of types needs one or two columns of types, one 'probability' (of the pair, "
            "if there are two), both players' actions, and the payoffs"
        )
        cause = cause if chance else "the types have no probabilities; add a column 'probability'"
        raise sheet.error(header, types[0], cause)
    block, *others = _stacked(sheet, sheet.lines)
    if others:
        raise sheet.error(others[0].above[0], 0, "this line has no payoffs, or starts a new table")
    body = [line for line in sheet.lines if has_payoffs(line)]
    rest = _actions_first(header, body, rest)
    types, knows = _owners(header, types, rest[:2])
    groups: dict[tuple[str, ...], list[Line]] = {}
    for line in body:
        for j, cell in enumerate(line.cells):
            if cell and j > min(types + chance + rest) and not any(header.cells[j : j + 1]):
                raise sheet.error(line, j, "this cell's column has no heading")
        line = line._replace(cells=line.cells + [""] * (len(header.cells) - len(line.cells)))
        if not all(key := tuple(type_name(line.cells[j]) for j in types)):
            raise sheet.error(line, types[key.index("")], "every line needs its type")
        groups.setdefault(key, []).append(line)
    payoffs = [cell for line in body for j in rest[2:] for cell in line.cells[j : j + 1]]
    marked = options._replace(decimal=options.decimal or shared_decimal(payoffs, sheet.delimiter))
    tables = []
    for key, lines in groups.items():
        top, *own = (
            line._replace(cells=[line.cells[j] for j in rest], columns=rest, gap=0)
            for line in (header, *lines)
        )
        part = sheet._replace(origin=f"{sheet.origin}type {excerpt(', '.join(key), 60)}, ")
        share = _probability(sheet, lines, chance[0], options)
        contents = read_long(Block(part, [top], own), marked)
        tables.append(TypeTable(key, share, contents, sheet.place(lines[0], types[0])))
    return TypeTables(tables, knows, "one line for each type and cell", block.title(True))


def _player(header: Line, column: int) -> int | str:
    """Whose a column is: a side, or else a name."""
    name = _NOT_THE_PLAYER.sub("", _words(header.cells[column]))
    return name if (side := side_of(name)) is None else side


def _actions_first(header: Line, body: Sequence[Line], rest: list[int]) -> list[int]:
    text = [j for j in rest if all(any(map(is_name, line.cells[j : j + 1])) for line in body)]
    actions = text if len(text) == 2 else rest[:2]
    payoffs = [j for j in rest if j not in actions]
    if [_player(header, j) for j in actions] == [1, 0]:
        actions.reverse()
    return actions + payoffs


def _owners(header: Line, types: list[int], actions: list[int]) -> tuple[list[int], str | None]:
    """A type is its owner's to know. Of two, the row player's comes first."""
    players = [_player(header, j) for j in actions]
    owners = [_player(header, j) for j in types]
    sides = [players.index(who) if who != "" and who in players else who for who in owners]
    if sides in ([0], [1]):
        return types, KNOWS[sides == [1]]
    return types[:: -1 if sides == [1, 0] else 1], "own" if set(sides) == {0, 1} else None


def _probability(sheet: Sheet, lines: Sequence[Line], column: int, options: Options) -> Any:
    """It is on each line of the type, or on just some."""
    words = {line.cells[column]: line for line in reversed(lines) if line.cells[column]}
    if not words:
        raise sheet.error(lines[0], column, "this type has no probability")
    places = [sheet.place(line, column) for line in sorted(words.values())]
    first, *others = (
        probability(line.cells[column], place, sheet, options)
        for line, place in zip(sorted(words.values()), places, strict=True)
    )
    for share, place in zip(others, places[1:], strict=True):
        if share != first:
            raise InputError(f"{place}: this type has another probability at {places[0]}")
    return first
