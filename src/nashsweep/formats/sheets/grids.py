"""Payoffs in rows and columns: a pair in each cell, or a block for each player."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from nashsweep.errors import InputError
from nashsweep.formats.owners import (
    PAYOFF_WORDS,
    are_swapped,
    check_numbering,
    named_owners,
    side_of,
    sides_of,
    words_of,
)
from nashsweep.formats.parts import Contents, Options, Part, ambiguous
from nashsweep.formats.sheets.amounts import (
    check_percents,
    numbers,
    plain_halves,
    split_pair,
    thousands_mark,
)
from nashsweep.formats.sheets.cells import date_hint, quoted, unguarded
from nashsweep.formats.sheets.edges import Frame
from nashsweep.formats.sheets.kinds import EITHER, EMPTY, LETTER, LETTERS, PAIR, SINGLE, TEXT, UNSET
from nashsweep.messages import Option
from nashsweep.numerals.limits import check_cells


class Grid:
    """One way to read the blocks of a sheet."""

    def __init__(self, layout: str, frames: Sequence[Frame]) -> None:
        self.layout, self.frames, self.shape = layout, frames, frames[0].shape
        for frame in frames:
            check_cells(*frame.shape)

    @cached_property
    def _kinds(self) -> str:
        return "".join(frame.kinds for frame in self.frames)

    @cached_property
    def faults(self) -> int:
        """The number of cells that this layout does not account for."""
        if self.layout == "pairs":
            bad = len(self._kinds) - sum(map(self._kinds.count, (PAIR, EITHER, LETTERS)))
        else:
            bad = sum(map(self._kinds.count, (EMPTY, TEXT, PAIR, LETTERS)))
        shapes = {tuple(sorted(frame.shape)) for frame in self.frames}
        bad += sum(frame.named_rows and "" in frame.block.side for frame in self.frames)
        return bad + (len(shapes) > 1) + (0 in self.shape)

    @property
    def lacks_values(self) -> bool:
        return any(kind in self._kinds for kind in (LETTER, LETTERS, UNSET))

    @property
    def spells_out_its_shape(self) -> bool:
        """Whether it can be believed that a player has only one strategy."""
        first, sheet = self.frames[0], self.frames[0].block.sheet
        if first.names == "none":  # two tables agree on it, or a workbook leaves nothing to cut
            is_apart = self.frames[-1].block.sheet is not sheet
            return self.layout == "blocks" and (
                is_apart or (not sheet.delimiter and len(self.frames) == 1)
            )
        return first.names == "both" and (
            len(self.frames) > 1 or all(sheet.players) or not first.corner or "\\" in first.corner
        )

    @property
    def description(self) -> str:
        first = self.frames[0]
        edges = ["row"] * first.named_rows + ["column"] * bool(first.header)
        if self.layout == "pairs":
            kind = "pairs in cells"
        elif len(self.frames) == 1:
            kind = "one matrix"
        else:
            kind = "two blocks" if first.block.sheet is self.frames[1].block.sheet else "two tables"
        return f"{kind} with {' and '.join(edges)} names" if edges else f"{kind} without names"

    def contents(self, options: Options) -> Contents:
        frames, first = self.frames, self.frames[0]
        for frame in frames:
            if 0 in frame.shape:
                cause = "there are no payoffs beside these names"
                raise frame.block.sheet.error(frame.block.body[0], 0, cause)
        if self.layout == "pairs":
            frames, sides = [first, first], _split(first, options)
        else:
            sides = [frame.cells for frame in frames]
        for frame, words in zip(frames, sides, strict=True):
            check_percents(words, frame.place)
        size, words = len(sides[0]), list(chain(*sides))

        def place(index: int) -> str:
            return first.place(index) if index < size else frames[1].place(index - size)

        # All at once, since a decimal mark in one block shows that of the other.
        payoffs = numbers(words, place, first.block.sheet.delimiter, options)
        parts = [
            Part(payoffs.select((0, span)).reshaped(*frame.shape), *_names(frame))
            for frame, span in zip(frames, (slice(size), slice(size, None)), strict=False)
        ]
        if self.layout == "pairs":
            parts = parts[:: -1 if _are_pairs_turned(first) else 1]
            return Contents(parts, self.description, first.block.title(), is_guessed=True)
        parts, title = _in_players_order(frames, parts, options.layout)
        pointed = options.decimal == "point" or any("." in word for word in words[:1000])
        commas = not pointed and any("," in word for word in words[:1000])
        return Contents(
            parts, self.description + ", decimal commas" * commas, title, is_guessed=True
        )


def _split(frame: Frame, options: Options) -> list[list[str]]:
    """Each player's half of the cells."""
    cells = frame.cells
    if not options.layout and (index := _thousands(cells, frame.kinds)) is not None:
        raise ambiguous(
            quoted(cells[index]),
            [("a pair", [Option("layout", "pairs")]), ("a number", [Option("layout", "blocks")])],
            frame.place(index),
        )
    if halves := plain_halves(cells):
        return halves
    pairs = [split_pair(cell) if cell else ["", ""] for cell in cells]
    for index, pair in enumerate(pairs):
        if len(pair) != 2:
            cause = f"{quoted(cells[index])} is not a pair of payoffs{date_hint(cells[index])}"
            raise InputError(cause, code="not-a-pair", place=frame.place(index))
    return [[pair[side] for pair in pairs] for side in (0, 1)]


def _thousands(cells: list[str], kinds: str) -> int | None:
    """Where a pair seems to be one number. Accountants put negative ones in parentheses."""
    if SINGLE in kinds and "," in cells[index := kinds.index(SINGLE)]:
        return index  # such as 2,000
    is_mixed = PAIR in kinds and EITHER in kinds
    return 0 if is_mixed and all(thousands_mark(cell.strip("()")) for cell in cells) else None


def _names(frame: Frame) -> tuple[list[str] | None, list[str] | None]:
    rows = list(map(unguarded, frame.block.side)) if frame.named_rows else None
    if not frame.header:
        return rows, None
    cells, n = frame.header.cells, frame.shape[1]
    cells = cells[frame.named_rows :] if len(cells) > n or not cells[0] else cells
    return rows, [*map(unguarded, cells), *[""] * (n - len(cells))]


def _axes(frame: Frame) -> list[str]:
    """The row and the column player, as a corner such as "Seller \\ Buyer" has them."""
    corner = frame.corner if frame.corner[:1] != "'" else ""
    return names if len(names := re.split(r" ?[\\/] ?", corner)) == 2 else []


def _players(frame: Frame) -> Sequence[str]:
    block = frame.block
    return _axes(frame) or ((block.row_player, "") if block.row_player else block.sheet.players)


def _are_pairs_turned(frame: Frame) -> bool:
    """By a title such as "Payoffs (Buyer, Seller)"."""
    titles = " ".join(", ".join(line.cells) for line in frame.block.above)
    orders = re.findall(r"\(([^(),]++),([^(),]++)\)", titles[:2000])
    return any(_owners(order, _players(frame)) == [1, 0] for order in orders)


def _in_players_order(
    frames: Sequence[Frame], parts: list[Part], layout: str | None
) -> tuple[list[Part], str]:
    """With the title. A corner names its player, and so does a caption if each block has one."""
    captions, corners = [each.block.caption for each in frames], [each.corner for each in frames]
    axes, players = list(map(_axes, frames)), _players(frames[0])
    if len(frames) == 1:
        owner = _owners(captions, players) if PAYOFF_WORDS & words_of(captions[0]) else None
        return [parts[0]._replace(is_second=owner == [1])], frames[0].block.title()
    if len(axes[0]) == 2 and axes[1] == axes[0][::-1] != axes[0]:
        payoffs, rows, columns = parts[1][:3]
        parts[1], corners = Part(payoffs.transposed(), columns, rows), axes[0]
    elif len(axes[0]) == 2 and axes[0] == axes[1]:
        corners = ["", ""]
    captioned = all(captions) and (not all(corners) or corners[0] == corners[1])
    labels = captions if captioned else corners
    marks = [label or each.block.sheet.name for label, each in zip(labels, frames, strict=True)]
    owners = _owners(marks, players)
    if owners == [None, None] and all(captions):
        owners = _owners(captions, corners if not captioned else players)
    if owners == [None, None] and captioned:
        check_numbering(captions, layout)
    parts = [
        part._replace(player=unguarded(label) if side_of(label) is None else "")
        for part, label in zip(parts, labels, strict=True)
    ]
    return parts[:: -1 if are_swapped(owners) else 1], frames[0].block.title(captioned)


def _owners(headings: Sequence[str], players: Sequence[str]) -> list[int | None]:
    """An apostrophe marks a name that only looks like a side."""
    headings = ["" if heading[:1] == "'" else heading for heading in headings]
    named = named_owners(headings, players)
    return named if set(named) != {None} else sides_of(headings)
