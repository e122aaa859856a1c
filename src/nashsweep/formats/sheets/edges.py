"""Whether a block's first line and first column are names. Numbers may be, so it can be open."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nashsweep.formats.owners import side_of
from nashsweep.formats.sheets.blocks import Block, is_ordered
from nashsweep.formats.sheets.cells import DateCell, Line, quoted
from nashsweep.formats.sheets.kinds import (
    AMOUNT,
    EITHER,
    EMPTY,
    LETTER,
    LETTERS,
    NUMBERS,
    PAIR,
    SINGLE,
    SYMBOL,
    TEXT,
    WORDS,
)
from nashsweep.messages import Option
from nashsweep.numerals.text import excerpt

_AXIS = re.compile(r"prices?|quantit(?:y|ies)|strateg(?:y|ies)|payoffs?", re.IGNORECASE)

Verdict = bool | None  # names, payoffs, or either


class Frame(NamedTuple):
    """A block with its header taken out of the text above it or out of its body."""

    block: Block
    header: Line | None
    named_rows: bool = False

    @property
    def corner(self) -> str:
        full = self.header and self.named_rows and len(self.header.cells) >= self.block.width
        return self.header.cells[0] if self.header and full else ""

    @property
    def shape(self) -> tuple[int, int]:
        width = max(self.block.width, len(self.header.cells) if self.header else 0)
        return len(self.block.body), width - self.named_rows

    @property
    def kinds(self) -> str:
        """Of the payoffs, row by row."""
        n, skip = self.shape[1], self.named_rows
        return "".join(line.kinds[skip:].ljust(n) for line in self.block.body)

    @property
    def cells(self) -> list[str]:
        width, skip = self.shape[1] + self.named_rows, self.named_rows
        rows = (line.cells[skip:] + [""] * (width - len(line.cells)) for line in self.block.body)
        return [cell for row in rows for cell in row]

    def place(self, index: int) -> str:
        i, j = divmod(index, self.shape[1])
        return self.block.sheet.place(self.block.body[i], self.named_rows + j)

    @property
    def names(self) -> str:
        """As the option says it."""
        return ("none", "rows", "columns", "both")[self.named_rows + 2 * bool(self.header)]


class _Edge(NamedTuple):
    cells: list[str]
    kinds: set[str]

    @classmethod
    def top(cls, block: Block, start: int = 1) -> "_Edge":
        return cls(block.body[0].cells[start:], set(block.body[0].kinds[start:]))

    @classmethod
    def side(cls, block: Block, start: int = 0) -> "_Edge":
        return cls(block.side[start:], {line.kinds[0] for line in block.body[start:]})

    @property
    def is_ordered(self) -> bool:
        return is_ordered(self.cells)

    @property
    def is_counting(self) -> bool:
        return any(self.cells == list(map(str, range(s, s + len(self.cells)))) for s in (0, 1))


def framings(blocks: Sequence[Block], pairs: bool, names: str | None) -> Iterator[list[Frame]]:
    """Each way to take the edges of one block or two that their looks leave open."""
    frames = _under_text(blocks)
    bare = [each.block for each in frames if not each.header]
    tops = [
        False
        if each.header or len(each.block.body) < 2
        else names in ("columns", "both")
        if names
        else _top_of_pairs(each.block)
        if pairs
        else _top(each.block, [block for block in bare if block is not each.block])
        for each in frames
    ]
    for chosen in _choices(tops):
        topped = [_promoted(f) if top else f for f, top in zip(frames, chosen, strict=True)]
        sides = [
            names in ("rows", "both")
            if names
            else _side_of_pairs(each)
            if pairs
            else _side(each, [other for other in topped if other is not each])
            for each in topped
        ]
        for rows in _choices(sides):
            yield list(map(_with_side, topped, rows))


def _choices(verdicts: Sequence[Verdict]) -> Iterator[list[bool]]:
    for choice in (False, True)[: 1 + (None in verdicts)]:
        yield [choice if verdict is None else verdict for verdict in verdicts]


def _promoted(frame: Frame) -> Frame:
    return Frame(frame.block._replace(body=frame.block.body[1:]), frame.block.body[0])


def _with_side(frame: Frame, named: bool) -> Frame:
    """Over rows without names, words that are one too few for the columns are a title."""
    block, header, _ = frame
    if header and not named and len(header.cells) < block.width and not header.has_numbers:
        return Frame(block._replace(above=[*block.above, header]), None)
    return frame._replace(named_rows=named)


def _under_text(blocks: Sequence[Block]) -> list[Frame]:
    """Spaces separate a heading's words too. But the columns of two blocks have the same names."""
    frames = list(map(_text_header, blocks))
    tops = [each.header.cells for each in frames if each.header and each.header.cells[0]]
    if len(tops) == 2 and all(
        block.sheet.delimiter == " " and block.body[-1].kinds[0] not in WORDS for block in blocks
    ):
        same = sorted(map(str.casefold, tops[0])) == sorted(map(str.casefold, tops[1]))
        if not same and (blocks[0].side != blocks[1].side or tops[0][1:] != tops[1][1:]):
            return [Frame(block, None) for block in blocks]
    return frames


def _text_header(block: Block) -> Frame:
    """The last text above the payoffs names the columns if it is about as wide as they are."""
    above, sheet, width = block.above, block.sheet, block.width
    named = block.body[-1].kinds[0] in WORDS
    wide = [
        line
        for line in above
        if len(line.cells) > 1
        and not line.cells[0].startswith("# ")
        and len(line.cells) - line.cells.count("") >= width - 1
        and (sheet.delimiter != " " or len(line.cells) <= width)
    ]
    if not wide:
        return Frame(block, None)
    header, last = wide[-1], above[-1]
    if header is not last and named and not last.gap and not last.cells[0].startswith("#"):
        raise sheet.error(last, len(last.cells), f"the row {excerpt(last.cells[0])} lacks payoffs")
    under_header = len(wide) > 1 and len(wide[-2].cells) == width
    if under_header and named and header.cells[0] and not header.gap:
        raise sheet.error(header, 1, f"{quoted(header.cells[1])} is not a number")
    is_apart = header is not last or block.body[0].gap > block.body[-1].gap
    if sheet.delimiter == " " and not named and header.cells[0] and is_apart:
        return Frame(block, None)
    if header.gap == 0 == block.body[0].gap or len(header.cells) <= width or not header.cells[0]:
        return Frame(block._replace(above=above[: above.index(header)]), header)
    return Frame(block, None)


def _top_of_pairs(block: Block) -> bool:
    kinds = block.body[0].kinds
    bracketed = [line.cells[-1][0] in "([" for line in (block.body[0], block.body[-1])]
    if kinds[0] == EMPTY and bracketed == [True, False]:  # as are Colonel Blotto's strategies
        return True
    if kinds[0] == EMPTY and PAIR in block.body[-1].kinds[1:]:
        return PAIR not in kinds or PAIR not in _Edge.side(block).kinds
    return not {PAIR, EITHER, LETTERS} & set(kinds)


def _side_of_pairs(frame: Frame) -> bool:
    kinds = _Edge.side(frame.block).kinds
    if frame.header and not frame.header.cells[0]:
        return True
    inner = frame.block.body[-1].kinds[1:]
    return not {PAIR, EITHER} & kinds and not (LETTERS in kinds and set(inner) <= {LETTERS, PAIR})


def _top(block: Block, twins: Sequence[Block]) -> Verdict:
    """Of a first line that has numbers or formulas."""
    first, top, side = block.body[0], _Edge.top(block), _Edge.side(block, 1)
    corner, kind = first.cells[0], first.kinds[0]
    if len(first.cells) == block.width - 1:  # as pandas and R print it, with no corner at all
        whole = _Edge.top(block, 0)
        counted = whole.is_counting and side.is_counting
        lettered = whole.kinds.isdisjoint(NUMBERS) and SYMBOL in whole.kinds
        return (
            counted
            or lettered
            or whole.cells == side.cells
            or (side.kinds <= WORDS and kind not in WORDS)
        )
    same_top = [twin for twin in twins if twin.body[0].cells[1:] == top.cells]
    if twins and not same_top and corner and twins[0].body[0].cells[0]:
        return False
    mirrored = len(top.cells) > 1 and top.cells == side.cells
    if kind not in (EMPTY, TEXT, LETTER):
        whole = _Edge.top(block, 0)
        if kind == SYMBOL and mirrored:
            return None
        if whole.kinds <= {LETTER, SYMBOL}:
            return _by_content(whole, block, True)
        indexed = corner == "0" and whole.is_counting and len(top.cells) + len(side.cells) > 2
        repeated = any(twin.body[0].cells[0] == corner for twin in same_top) and whole.is_ordered
        if indexed and (len(top.cells) > 1 or len(side.cells) == 2):
            return None
        return None if repeated and min(len(top.cells), len(side.cells)) > 1 else False
    alike = [twin for twin in same_top if twin.side[1:] == side.cells]
    if "\\" in corner or (mirrored and len(set(top.cells)) > 1):
        return True
    if side.kinds <= WORDS | {SYMBOL} or (TEXT in side.kinds and side.kinds.isdisjoint(NUMBERS)):
        if not corner or any(twin.side[0] != corner for twin in same_top):
            return True
        if _may_be_axis(corner, top, block, same_top):
            return None
        return _by_content(top, block, True, kind == TEXT or side_of(corner) is not None)
    if alike or not top.kinds.isdisjoint({TEXT, PAIR}) or (top.is_counting and side.is_counting):
        return True
    if not corner:  # or else a payoff is missing there
        long = max(len(top.cells), len(side.cells)) > 2
        return not top.kinds <= NUMBERS or (long and top.is_ordered and side.is_ordered)
    if _AXIS.fullmatch(corner) or "/" in corner:
        return True
    is_label = kind == TEXT or (corner.isupper() and side_of(corner) is not None)
    return is_label and (LETTER in top.kinds or (top.is_ordered and side.is_ordered))


def _side(frame: Frame, twins: Sequence[Frame]) -> Verdict:
    (block, header, _), side = frame, _Edge.side(frame.block)
    differs = any(sorted(twin.block.side) != sorted(side.cells) for twin in twins)
    if header is None:
        apart = any(twin.block.sheet is not block.sheet for twin in twins) and not differs
        indexed = side.cells[0] == "0" and len(side.cells) > 1 and side.is_counting
        if apart and indexed and block.sheet.delimiter == "," and block.width > 2:
            return None
        if not side.kinds <= NUMBERS:
            return _by_content(side, block, False)
        # Unless the blocks are much alike anyway, as in a game of common interest.
        repeated = twins and not differs and twins[0].block.body[-1].cells != block.body[-1].cells
        return None if repeated and len(side.cells) > 2 and side.is_ordered else False
    if not header.cells[0] or (header.has_numbers and header.kinds[0] in WORDS):
        return True
    if len(header.cells) < block.width:
        is_prose = block.sheet.delimiter in (" ", ",") and not header.has_numbers
        if not is_prose or not side.kinds <= NUMBERS or side.is_counting:
            return True
        return False if differs and block.sheet.delimiter == " " else bool(twins) or None
    if "\\" in header.cells[0] or (len(side.cells) > 1 and header.cells[1:] == side.cells):
        return True
    if side.kinds <= NUMBERS:
        if differs or len(header.cells) < 3 - bool(twins):
            return False
        tops = [twin.header.cells for twin in twins if twin.header]
        if tops and tops[0][0] != header.cells[0]:
            return tops[0][1:] == header.cells[1:]
        if _may_be_axis(header.cells[0], side, block, [twin.block for twin in twins]):
            return None
    return _by_content(side, block, False, True)


def _may_be_axis(corner: str, edge: _Edge, block: Block, repeating: Sequence[Block]) -> bool:
    """Whether numbers in any order may be names, since their corner or another block says so."""
    if not edge.kinds <= NUMBERS or not 1 < len(edge.cells) == len(set(edge.cells)):
        return False
    names_both = "/" in corner and "/" not in block.body[-1].cells[0]
    repeated = any(twin.body[-1].cells != block.body[-1].cells for twin in repeating)
    return names_both or repeated or bool(_AXIS.fullmatch(corner))


def _by_content(edge: _Edge, block: Block, is_top: bool, labelled: bool = False) -> Verdict:
    """`labelled` says that the corner beside it looks like a heading."""
    kinds = edge.kinds - {EMPTY} if labelled and not is_top else edge.kinds
    if kinds == {LETTER} and not labelled and all(set(k.kinds) == kinds for k in block.body):
        return None
    if kinds <= WORDS or (labelled and not is_top and kinds == {PAIR}):
        return True
    if TEXT in kinds:
        like_payoffs = {AMOUNT}.intersection(block.body[-1].kinds[1:])
        return kinds.isdisjoint({SINGLE, EITHER, PAIR, EMPTY, *like_payoffs})
    if kinds <= {LETTER, SYMBOL}:
        if len(set(edge.cells)) < len(edge.cells):
            return False
        return True if labelled and LETTER in kinds else None
    return None if edge.is_ordered else False


def check_dates(frames: Sequence[Frame]) -> None:
    """Dates along just one edge may be fractions that the spreadsheet converted."""
    edges = []
    for each in frames:
        top = [(each.header, j) for j in range(len(each.header.cells))] if each.header else []
        side = [(line, 0) for line in each.block.body] if each.named_rows else []
        edges.append(top + side)
    labels = {frozenset(line.cells[j] for line, j in edge) for edge in edges}
    if len(frames) > 1 and len(labels) == 1:
        return
    for each, edge in zip(frames, edges, strict=True):
        if each.header and each.named_rows and not isinstance(each.corner, DateCell):
            continue
        for line, column in edge:
            if isinstance(cell := line.cells[column], DateCell):
                raise each.block.sheet.error(
                    line,
                    column,
                    "{cell} is no payoff, and a name only with {names}",
                    code="ambiguous",
                    cell=quoted(cell),
                    names=Option("names", each.names),
                )
