"""Tell a block's names from its payoffs. Numbers may be names too, so this may have to ask."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from nashsweep.errors import InputError
from nashsweep.formats.sheets.blocks import Block
from nashsweep.formats.sheets.cells import DateCell, Line, is_name, is_pair_like, is_payoff
from nashsweep.numerals.text import excerpt


class Framed(NamedTuple):
    """A block with its header taken out of the text above it or out of its body."""

    block: Block
    header: Line | None
    named_rows: bool

    @property
    def corner(self) -> str:
        full = self.header and self.named_rows and len(self.header.cells) >= self.block.width
        return self.header.cells[0] if self.header and full else ""


def frame(blocks: Sequence[Block], names: str | None, pairs: bool) -> list[Framed]:
    framed = [_text_header(block) for block in blocks]
    if not names and not pairs and _are_headings(framed):
        framed = [Framed(block, None, False) for block in blocks]
    if names:
        header, rows = names in ("columns", "both"), names in ("rows", "both")
        return [
            (_promoted(f) if header and not f.header else f)._replace(named_rows=rows)
            for f in framed
        ]
    framed = list(map(_frame_of_pairs, framed)) if pairs else _frame_of_numbers(framed)
    _check_dates(framed)
    return framed


def _are_headings(framed: Sequence[Framed]) -> bool:
    """Words above rows of bare numbers may be as many as the columns by chance.

    Spaces separate both a heading's words and the cells. Names of columns would be the same in both
    blocks, and numbers that name rows would be in order.
    """
    headers = [each.header.cells for each in framed if each.header and each.header.cells[0]]
    if not headers or any(
        block.sheet.delimiter != " " or not is_payoff(block.body[-1].cells[0])
        for block, _, _ in framed
    ):
        return False
    block, sides = framed[0].block, {each.block.side for each in framed}
    if len(block.body) == 1 or (len(sides) == 1 and _rising(block.side)):
        return False
    words = [sorted(map(str.casefold, header)) for header in headers]
    if len(headers) == 2 and words[0] != words[1]:
        return len(sides) > 1 or headers[0][1:] != headers[1][1:]
    if len(framed) == 1 and len(headers[0]) == block.width - 1 and not _rising(block.side[::-1]):
        raise _ask(block, "the numbers in the first column", "both", "none")
    return False


def _check_dates(framed: Sequence[Framed]) -> None:
    """Dates along just one edge may be fractions that the spreadsheet converted."""
    edges = []
    for each in framed:
        top = [(each.header, j) for j in range(len(each.header.cells))] if each.header else []
        side = [(line, 0) for line in each.block.body] if each.named_rows else []
        edges.append(top + side)
    labels = {frozenset(line.cells[j] for line, j in edge) for edge in edges}
    if len(framed) > 1 and len(labels) == 1:
        return
    for each, edge in zip(framed, edges, strict=True):
        if each.header and each.named_rows and not isinstance(each.corner, DateCell):
            continue
        option = ("both" if each.named_rows else "columns") if each.header else "rows"
        for line, column in edge:
            if isinstance(cell := line.cells[column], DateCell):
                cause = f"{excerpt(cell)} is no payoff, and a name only with --names {option}"
                raise each.block.sheet.error(line, column, cause)


def _frame_of_numbers(framed: list[Framed]) -> list[Framed]:
    bare = [each for each in framed if not each.header]
    if bare and _first_line_is_header([each.block for each in bare]):
        framed = [each if each.header else _under_first_line(each) for each in framed]
    unsure = [each for each in framed if not _names_rows(each)]
    numbered = bool(unsure) and _first_column_is_names(unsure)
    return [each._replace(named_rows=numbered or _names_rows(each)) for each in framed]


def _text_header(block: Block) -> Framed:
    """The last text above the payoffs names the columns if it is about as wide as they are."""
    above, sheet, width = block.above, block.sheet, block.width
    named = is_name(block.body[-1].cells[0])
    wide = [
        line
        for line in above
        if len(line.cells) > 1
        and not line.cells[0].startswith("# ")
        and len(line.cells) - line.cells.count("") >= width - 1
        and (sheet.delimiter != " " or len(line.cells) <= width)
    ]
    if not wide:
        return Framed(block, None, False)
    header, last = wide[-1], above[-1]
    if header is not last and named and not last.gap and not last.cells[0].startswith("#"):
        raise sheet.error(last, len(last.cells), f"the row {excerpt(last.cells[0])} lacks payoffs")
    under_header = len(wide) > 1 and len(wide[-2].cells) == width
    if under_header and named and header.cells[0] and not header.gap:
        raise sheet.error(header, 1, f"{excerpt(header.cells[1])} is not a number")
    if header.gap == 0 == block.body[0].gap or len(header.cells) <= width or not header.cells[0]:
        return Framed(block._replace(above=above[: above.index(header)]), header, False)
    return Framed(block, None, False)


def _promoted(framed: Framed) -> Framed:
    block = framed.block
    if len(block.body) < 2:
        raise block.sheet.error(block.body[0], 0, "there are no payoffs under these names")
    return Framed(block._replace(body=block.body[1:]), block.body[0], framed.named_rows)


def _under_first_line(framed: Framed) -> Framed:
    """A corner that is no payoff stands above the rows' names."""
    return _promoted(framed)._replace(named_rows=not is_payoff(framed.block.body[0].cells[0]))


def _frame_of_pairs(framed: Framed) -> Framed:
    if not any(map(is_pair_like, framed.block.body[0].cells)) and not framed.header:
        framed = _promoted(framed)
    return framed._replace(named_rows=not any(map(is_pair_like, framed.block.side)))


def _names_rows(framed: Framed) -> bool:
    header = framed.header
    if header and (not header.cells[0] or len(header.cells) == framed.block.width - 1):
        return True
    return framed.named_rows or all(map(is_name, framed.block.side))


def _rising(cells: Sequence[str]) -> bool:
    """Numbers that serve as names, such as prices, are listed in order."""
    try:
        values = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return False
    return len(values) > 1 and all(low < high for low, high in pairwise(values))


def _counting(cells: Sequence[str]) -> bool:
    return any(list(cells) == list(map(str, range(s, s + len(cells)))) for s in (0, 1))


def _ask(block: Block, what: str, either: str, other: str) -> InputError:
    cause = f"{what} may be names or payoffs; say which with --names {either} or --names {other}"
    return block.sheet.error(block.body[0], 0, cause)


def _first_line_is_header(blocks: Sequence[Block]) -> bool:
    block = blocks[0]
    if any(len(each.body) < 2 for each in blocks):
        return False
    corners = [each.body[0].cells[0] for each in blocks]
    tops = {tuple(each.body[0].cells[1:]) for each in blocks}
    sides = {each.side[1:] for each in blocks}
    top, side = block.body[0].cells[1:], block.side[1:]
    if len(tops) > 1 and all(corners):
        return False
    if len(top) == block.width - 2 and _counting(block.body[0].cells) and _counting(side):
        return True  # as pandas prints a frame, with nothing in the corner
    if all(map(is_payoff, corners)):
        indexed = corners[0] == "0" and _counting([corners[0], *top]) and len(side) + len(top) > 2
        repeated = len(blocks) > 1 and len(set(corners)) == 1 and _rising([corners[0], *top])
        if (indexed and (len(top) > 1 or len(side) == 2)) or (
            repeated and min(len(top), len(side)) > 1
        ):
            raise _ask(block, "the numbers in this line", "columns", "none")
        return False
    if any(map(is_payoff, corners)):
        return False
    if all(map(is_name, side)):
        if not all(corners) or len(set(corners)) > 1 or "\\" in corners[0]:
            return True
        if _rising(top):
            raise _ask(block, "the numbers in this line", "both", "rows")
        return False
    repeated = len(blocks) > 1 and len(tops) == len(sides) == 1
    if repeated or any(map(is_name, top)) or (_counting(top) and _counting(side)):
        return True
    if corners[0] and _rising(top) and _rising(side):
        return True
    cause = f"{excerpt(corners[0])} is not a number" if corners[0] else "the payoff is empty"
    raise block.sheet.error(
        block.body[0], 0, f"{cause}; if the first row and column are names, use --names both"
    )


def _first_column_is_names(framed: Sequence[Framed]) -> bool:
    headers = [each.header.cells for each in framed if each.header]
    block, side = framed[0].block, framed[0].block.side
    if any(each.block.side != side for each in framed[1:]):
        return False
    if len(headers) < len(framed):
        apart = block.sheet is not framed[-1].block.sheet and block.sheet.delimiter == ","
        if apart and side[0] == "0" and len(side) > 1 and _counting(side) and block.width > 2:
            raise _ask(block, "the numbers in the first column", "rows", "none")
        return False
    if len({header[0] for header in headers}) > 1 or "\\" in headers[0][0]:
        return len({tuple(header[1:]) for header in headers}) == 1
    if _rising(side) and len(headers[0]) > 2:
        raise _ask(block, "the numbers in the first column", "both", "columns")
    return False
