"""One line for each cell: the row, the column, and one or two payoffs."""

import re
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import product
from math import prod
from operator import itemgetter

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import IntArray
from nashsweep.formats.owners import (
    PAYOFF_WORDS,
    are_swapped,
    own_words,
    payoff_owners,
    side_of,
    unclear_owners,
    words_of,
)
from nashsweep.formats.parts import Contents, Options, Part
from nashsweep.formats.sheets.amounts import check_percents, numbers
from nashsweep.formats.sheets.blocks import Block
from nashsweep.formats.sheets.cells import Line, Sheet, unguarded
from nashsweep.formats.sheets.kinds import EMPTY, SYMBOL, TEXT, WORDS
from nashsweep.formats.sheets.misfits import COMMENT, note_left_out
from nashsweep.games.foreign import composed
from nashsweep.messages import Message
from nashsweep.numerals.text import excerpt

LONG = "one line for each cell"

_CHOICE = re.compile(
    r"(?:['’]s)?(?:^|[ _.])"
    r"(?:strateg(?:y|ies)|actions?|move|choice|name|label|index)(?: of)?(?![^\W_])",
    re.IGNORECASE,
)
_GENERIC = re.compile(
    r"(?:rows|col(?:umn)?s|[a-z]|(?:strategy|action|var|level))?[ _]?[0-9]*", re.IGNORECASE
)


class LongTable:
    """A block, with the part that each column has if it is a long table."""

    def __init__(self, block: Block, columns: Sequence[int] | None = None) -> None:
        self.block, self._kinds = block, block.column_kinds()
        width, cells = len(self._kinds), block.above[-1].cells if block.above else []
        if block.sheet.delimiter == " " and (len(cells), width) == (4, 5):
            cells = [""] * (block.body[0].cells[0] == "0") + cells  # as pandas prints its index
        if columns is not None:  # then the header is known, and a column may be all empty
            self._kinds += [{EMPTY}] * (len(cells) - width)
            width = len(cells)
        spare = [cell for cell in cells[width:] if not COMMENT.fullmatch(cell)]
        self.header = cells[:width] if len(cells) >= width and not spare else []
        if columns is None:  # pandas writes a first column of line numbers, with no heading
            columns = range(width >= 5 and self.header[:1] == [""], width)
        used = [j for j in columns if not (self._is_text(j) and COMMENT.fullmatch(self._name(j)))]
        self.keys = self._keys(used)
        self.payoffs = [j for j in used if j not in self.keys]
        if len(self.payoffs) > 2:
            self.payoffs = [j for j in self.payoffs if not self._is_text(j)]
        self._left_out = [j for j in columns if j not in self.keys + self.payoffs]
        self._is_swapped = self._sides() == [1, 0]
        self.keys = self.keys[::-1] if self._is_swapped else self.keys

    def of_lines(self, sheet: Sheet, lines: list[Line]) -> "LongTable":
        """Some of its lines, with their columns in the same parts."""
        part = copy(self)
        part.block = Block(sheet, self.block.above, lines)
        return part

    def _name(self, column: int) -> str:
        return unguarded(self.header[column]) if self.header else ""

    def _is_text(self, column: int) -> bool:
        return self._kinds[column] <= {TEXT, EMPTY}

    def _is_wordy(self, column: int) -> bool:
        return self._kinds[column] <= WORDS | {SYMBOL} and self._kinds[column] != {SYMBOL}

    def _keys(self, columns: list[int]) -> list[int]:
        """They come first, unless there is a header, and it or their words show otherwise."""
        unpaid = [j for j in columns if PAYOFF_WORDS.isdisjoint(words_of(self._name(j)))]
        wordy = list(filter(self._is_wordy, columns))
        return (unpaid if len(unpaid) == 2 else wordy if self.header and wordy[1:] else columns)[:2]

    def _sides(self) -> list[int | None]:
        """What the headings of the strategies say, as do Row and Column, or s2 and s1."""
        marks = (" ".join(words - {"i"}) for words in own_words(list(map(self._name, self.keys))))
        return [
            side_of(name.removesuffix("s")) if mark in ("a", "b") else side_of(mark.rstrip("s"))
            for name, mark in zip(map(self._name, self.keys), marks, strict=True)
        ]

    def _column(self, column: int) -> list[str]:
        if EMPTY in self._kinds[column]:
            return ["".join(line.cells[column : column + 1]) for line in self.block.body]
        return list(map(itemgetter(column), map(itemgetter(1), self.block.body)))

    @cached_property
    def _names(self) -> list[list[str]]:
        """Of each line's row, and of its column."""
        columns = list(map(self._column, self.keys))
        return [c if "".join(c).isascii() else list(map(composed, c)) for c in columns]

    @cached_property
    def _strategies(self) -> list[list[str]]:
        return [list(dict.fromkeys(names)) for names in self._names]

    @cached_property
    def _cells(self) -> IntArray:
        """Each line's place in the matrix, counted row by row."""
        i, j = (
            np.array(
                list(map({name: k for k, name in enumerate(own)}.__getitem__, names)), np.int64
            )
            for own, names in zip(self._strategies, self._names, strict=True)
        )
        return i * self.shape[1] + j

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._strategies[0]), len(self._strategies[1])

    @cached_property
    def _is_tidy(self) -> bool:
        """Whether each pair of strategies has one line."""
        return prod(self.shape) == len(self.block.body) and bool(
            np.bincount(self._cells).max() == 1
        )

    @property
    def fits(self) -> bool:
        is_shaped = len(self.keys) == 2 and len(self.payoffs) in (1, 2)
        return is_shaped and min(self.shape) > 1 and self._is_tidy

    @property
    def is_plain(self) -> bool:
        """Whether it is surely meant as a long table, even if it has faults."""
        if len(self.keys) < 2 or not self.payoffs or (self.header and not self._name(self.keys[0])):
            return False
        if [self._name(j)[:3].lower() for j in self.keys] == ["row", "col"]:
            return len(self.payoffs) <= 2 and not re.fullmatch(
                r"col\w*+ ?[0-9]+", self._name(self.payoffs[0]).lower()
            )
        if not self._is_wordy(max(self.keys)) or len(self.payoffs) > 3:
            return False
        return (
            self._kinds[max(self.keys)] == {TEXT}
            if min(self.shape) == len(self.block.body)
            else True
        )

    @property
    def is_labelled(self) -> bool:
        """Whether something other than its numbers speaks for this layout."""
        return len(self.payoffs) == 2 and bool(self.header or self._is_wordy(min(self.keys)))

    @property
    def spells_out_its_shape(self) -> bool:
        """A lone letter all down a column may rather be a payoff."""
        single = [j for j, count in zip(self.keys, self.shape, strict=True) if count == 1]
        return bool(self.header) and all(self._kinds[j] == {TEXT} for j in single)

    def contents(self, options: Options) -> Contents:
        (sheet, above, body, _), count = self.block, len(self.payoffs)
        if len(self.keys) < 2 or count not in (1, 2):
            width = len(self.keys) + count
            raise sheet.error(body[0], 0, f"one line a cell needs 3 or 4 columns, not {width}")
        named = above[-1].cells if above and not body[0].gap and not self.header else []
        if (count, len(named)) == (1, 4) and all(named) and sheet.delimiter != " ":
            cause = f"the column {excerpt(named[-1])} has no payoffs, or another column is missing"
            raise sheet.error(body[0], 3, cause)
        rows, columns = self._strategies
        if not self._is_tidy or "" in rows or "" in columns:
            raise self._fault()
        order, size = np.argsort(self._cells), len(body)

        def place(index: int) -> str:
            return sheet.place(body[index % size], self.payoffs[index // size])

        words = [word for column in self.payoffs for word in self._column(column)]
        for start in range(0, len(words), size):
            check_percents(words[start : start + size], lambda k: place(start + k))  # noqa: B023
        payoffs = numbers(words, place, sheet.delimiter, options).reshaped(count, size)
        note_left_out([(j, self._name(j)) for j in self._left_out], options)
        names = list(map(unguarded, rows)), list(map(unguarded, columns))
        players = [_player(self._name(j)) for j in self.keys]
        players = players if count == 2 and len(set(players) - {""}) == 2 else ["", ""]
        owners = self._owners(options)
        sides = [1, 0] if are_swapped(owners) else range(count)
        parts = [
            Part(payoffs.select((side, order)).reshaped(len(rows), len(columns)), *names, player)
            for side, player in zip(sides, players, strict=False)
        ]
        parts[0] = parts[0]._replace(is_second=owners == [1])
        return Contents(parts, LONG, self.block.title(bool(self.header)), is_guessed=True)

    def _fault(self) -> InputError:
        sheet, seen = self.block.sheet, dict[tuple[str, ...], Line]()
        for line, key in zip(self.block.body, zip(*self._names, strict=True), strict=True):
            if not all(key):
                cause = "every line needs the names of its row and its column"
                return sheet.error(line, min(self.keys), cause)
            if seen.setdefault(key, line) is not line:
                return sheet.error(line, 0, f"{_cell(key)} is already on line {seen[key].number}")
        missing = next(key for key in product(*self._strategies) if key not in seen)
        return InputError(
            f"{sheet.origin}with two columns of text this looks like one line for each cell, "
            f"but no line gives the payoffs of {_cell(missing)}",
            code="misfit",
        )

    def _owners(self, options: Options) -> list[int | None]:
        if not self.header:
            return [None] * len(self.payoffs)
        line: Line = self.block.above[-1]
        place = self.block.sheet.place(line, self.payoffs[0])
        headings = list(map(self._name, self.payoffs))
        owners = payoff_owners(headings, list(map(self._name, self.keys)), place)
        if owners == [None, None]:
            if self._is_swapped:
                raise unclear_owners(headings, place)
            text = f"The column {excerpt(headings[0])} was read as the row player's payoffs."
            options.note(Message(text, code="first-is-row"))
        return owners


def _player(heading: str) -> str:
    """The name in a heading such as "seller" or "Seller's action"; none in "row" or "s1"."""
    name = _CHOICE.sub("", heading[:200]).strip(" _.:")
    return "" if side_of(name) is not None or _GENERIC.fullmatch(name) else name


def _cell(key: tuple[str, ...]) -> str:
    return "row {} against column {}".format(*(excerpt(unguarded(name)) for name in key))
