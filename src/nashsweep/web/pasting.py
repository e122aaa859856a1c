"""Text that is pasted into the table: some of its cells, or else a whole game."""

import re
from contextlib import suppress
from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.sheets.amounts import plain_words, split_pair
from nashsweep.formats.sheets.kinds import EITHER, NUMERIC, PAIR, is_name, is_payoff, kind_of
from nashsweep.numerals.fields import field
from nashsweep.numerals.text import excerpt
from nashsweep.web.table import MOST_EDITED, Cells

_CODE = re.compile(r"[][{}=\\<]")
_TABLE_LINE = re.compile(r"[,;|&]|[0-9] +[-0-9]")
_SEPARATOR = re.compile(r"[,;|(]")


def pasted_cells(request: Any) -> dict[str, Any] | None:
    """Lines of cells, each one text or a pair, and notes on how they were read. None for a game.

    `into` is "rows" or "columns" for one of their names, "A" or "B" for a payoff, and "fill" for a
    payoff that a switch makes B from. `first` says whether it is in the table's first cell.
    """
    text, into = field(request, "text", str), field(request, "into", str)
    lines = _lines(text, into in ("rows", "columns"))
    if not lines or _has_names(lines):
        return None
    size = len(lines), max(map(len, lines))
    if field(request, "first", bool) and min(size) > 1 and max(size) > MOST_EDITED:
        return None
    if into == "A" and size == (1, 2) and {PAIR, EITHER}.isdisjoint(map(kind_of, lines[0])):
        return {"lines": [[lines[0]]], "notes": ["The two values were taken for one cell's pair."]}
    above, beside = int(into == "columns"), int(into == "rows")
    payoffs = [cell for line in lines[above:] for cell in line[beside:]]
    cells, notes = _payoffs(payoffs, into == "fill")
    read = iter(cells)
    return {
        "lines": [
            [[cell] if i < above or j < beside else next(read) for j, cell in enumerate(line)]
            for i, line in enumerate(lines)
        ],
        "notes": notes,
    }


def _lines(text: str, may_be_names: bool) -> Cells | None:
    """None unless it is one block: from a spreadsheet, of numbers between spaces, or a column."""
    lines = unix_lines(text).strip("\n").split("\n")
    if not all(map(str.strip, lines)) or (_CODE.search(text) and not all(map(_is_payoffs, lines))):
        return None
    if "\t" in text:
        return [[cell.strip() for cell in line.split("\t")] for line in lines]
    column = [line.strip() for line in lines]
    # Between spaces, a formula could not be told from several names.
    if not _SEPARATOR.search(text) and NUMERIC.issuperset(map(kind_of, text.split())):
        return [line.split() for line in column]
    are_names = may_be_names and not any(_TABLE_LINE.search(cell) for cell in column)
    are_payoffs = all(is_payoff(cell) and len(split_pair(cell)) <= 2 for cell in column)
    return [[cell] for cell in column] if are_names or are_payoffs else None


def _is_payoffs(line: str) -> bool:
    return all(is_payoff(cell.strip()) for cell in line.split("\t"))


def _has_names(lines: Cells) -> bool:
    """Whether it is a table with names along its top or its side, or with an empty corner."""
    if len(lines) < 2 or max(map(len, lines)) < 2:
        return False
    top, side = lines[0][1:], [line[0] for line in lines[1:]]
    return not lines[0][0] or all(map(is_name, top)) or all(map(is_name, side))


def _payoffs(cells: list[str], one_matrix: bool) -> tuple[Cells, list[str]]:
    """As in a file, 3,2 is a pair if all cells are like it, unless one matrix is expected."""
    are_sure = PAIR in (kinds := set(map(kind_of, cells)))
    if are_sure or (kinds == {EITHER} and not one_matrix):
        pairs = [split_pair(cell) if is_payoff(cell) else [cell] for cell in cells]
        read = [pair if len(pair) == 2 else [cell] for cell, pair in zip(cells, pairs, strict=True)]
        notes = ["A cell such as 3,2 was read as a pair, not as a decimal."] * (not are_sure)
    else:
        read, notes = [[cell] for cell in cells], []
    words = plain = [word for cell in read for word in cell]
    with suppress(InputError):  # then they stay as they are, and the table marks them
        plain = plain_words(words, str, "\t", None)
    if plain != words:
        old, new = next(pair for pair in zip(words, plain, strict=True) if pair[0] != pair[1])
        notes.append(f"{excerpt(old)} was read as {excerpt(new)}.")
    each = iter(plain)
    return [[next(each) for _ in cell] for cell in read], notes
