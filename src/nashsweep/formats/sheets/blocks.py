"""Find the tables on a sheet: runs of lines with payoffs, and the text above each."""

from itertools import islice
from operator import attrgetter
from typing import NamedTuple

from nashsweep.formats.sheets.cells import (
    Line,
    PairCell,
    Sheet,
    is_name,
    is_pair_like,
    is_payoff,
    unguarded,
)
from nashsweep.numerals.text import excerpt


class Block(NamedTuple):
    sheet: Sheet
    above: list[Line]  # titles, and last perhaps the columns' names
    body: list[Line]

    @property
    def width(self) -> int:
        return max(map(len, map(attrgetter("cells"), self.body)))

    @property
    def side(self) -> tuple[str, ...]:
        """The first column, which may name the rows."""
        return tuple([line.cells[0] for line in self.body])

    @property
    def caption(self) -> str:
        cells = self.above[-1].cells if self.above else [""]
        if self.sheet.delimiter != " ":
            return cells[0]
        return " ".join(cells).replace("\u00a0", " ").partition(" =")[0]

    def title(self, skip_last: bool = False) -> str:
        lines = self.above[: len(self.above) - skip_last]
        if not lines or not lines[0].cells[0]:
            return ""
        joint = ", " if self.sheet.delimiter == "," else " "
        return unguarded(joint.join(filter(None, lines[0].cells)).lstrip("# "))


def has_payoffs(line: Line) -> bool:
    cells = line.cells
    if cells[0].startswith("# "):
        return False
    # In a long line, a lone number at the left is the corner of a header.
    return is_payoff(cells[-1]) or any(map(is_payoff, islice(cells, len(cells) > 3, None)))


def find_blocks(sheet: Sheet) -> list[Block]:
    return [block for lines in _side_by_side(sheet.lines) for block in _stacked(sheet, lines)]


def _side_by_side(lines: list[Line]) -> list[list[Line]]:
    """Drop the margin, and cut at empty columns if they leave two tables of one width."""
    used = set(range(max((len(line.cells) for line in lines if "" not in line.cells), default=0)))
    if used == {0} and not any(has_payoffs(line) for line in lines if line.cells[0]):
        used = set()  # only a title stands there
    for line in lines:
        if "" in line.cells and (has_payoffs(line) or len(line.cells) - line.cells.count("") > 1):
            used.update(j for j, cell in enumerate(line.cells) if cell)
    if not used:
        return []
    starts = sorted(j for j in used if j - 1 not in used)
    ends = sorted(j + 1 for j in used if j + 1 not in used)
    if len(starts) == 2 and ends[0] - starts[0] == ends[1] - starts[1] > 1:
        return [_cut(lines, starts[0], starts[1]), _cut(lines, starts[1], None)]
    return [_cut(lines, starts[0], None)]


def _cut(lines: list[Line], start: int, end: int | None) -> list[Line]:
    if (start, end) == (0, None):
        return lines
    kept = []
    for line in lines:
        cells = line.cells[start:end]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append(line._replace(cells=cells, offset=start))
    return kept


def _stacked(sheet: Sheet, lines: list[Line]) -> list[Block]:
    blocks, above, body = [], list[Line](), list[Line]()
    for line in lines:
        if has_payoffs(line):
            body.append(line)
        else:
            if body:
                blocks.append(Block(sheet, above, body))
                above, body = [], []
            above.append(line)
    if body:
        blocks.append(Block(sheet, above, body))
    elif blocks:
        _check_footnotes(sheet, above, blocks[-1].width)
    return blocks


def _check_footnotes(sheet: Sheet, lines: list[Line], width: int) -> None:
    """Text under a table is ignored only if it cannot be a row whose payoffs are bad or missing."""
    line = next((line for line in lines if not line.cells[0].startswith("#")), None)
    if line is None:
        return
    if len(line.cells) == 1 and not line.gap:
        cause = "has no payoffs; if it is a note, leave a blank row above it"
        raise sheet.error(line, 0, f"the row {excerpt(line.cells[0])} {cause}")
    if (
        len(line.cells) > 1
        and (not line.gap or len(line.cells) == width)
        and is_name(line.cells[-1])
    ):
        raise sheet.error_at_end(line, "is not a number")


def halves(block: Block) -> list[Block]:
    """Cut a run of lines in two where blank lines or repeated names say so."""
    body, middle = block.body, len(block.body) // 2
    gaps = [line.gap for line in body[1:]]
    cut = None
    if sum(map(bool, gaps)) == 1:
        cut = 1 + gaps.index(max(gaps))
    elif len(body) % 2 == 0 and body[middle].gap == max(gaps) > min(gaps):
        cut = middle
    labels = block.side
    if (
        len(body) % 2 == 0
        and is_name(labels[-1])
        and labels[1:middle] == labels[middle + 1 :]
        and (middle > 1 or labels[0] == labels[1])
    ):
        cut = middle
    if cut is None:
        return [block]
    return [block._replace(body=body[:cut]), Block(block.sheet, [], body[cut:])]


def without_side_label(block: Block) -> Block:
    """Textbooks put the first player's name once, to the left of the rows' names."""
    firsts = block.side
    if len(firsts) < 2 or firsts.count("") != len(firsts) - 1 or not any(map(is_name, firsts)):
        return block
    indented = any(line.cells[:2] == ["", ""] for line in (*block.above, block.body[0]))
    named = all(len(line.cells) > 2 and is_name(line.cells[1]) for line in block.body)
    if not indented and not named:
        return block

    def shifted(line: Line) -> Line:
        return line._replace(cells=line.cells[1:] or line.cells, offset=line.offset + 1)

    return Block(block.sheet, list(map(shifted, block.above)), list(map(shifted, block.body)))


def with_joined_pairs(block: Block) -> Block:
    """Under a header whose names each span two cells, those two cells are a pair."""
    header, width = block.above[-1] if block.above else None, block.width
    skip = width % 2
    if header is None or width < 4 or len(header.cells) != width - 1:
        return block
    if not all(header.cells[skip::2]) or any(header.cells[skip + 1 :: 2]):
        return block
    starts, body = [*range(skip), *range(skip, width, 2)], []
    for line in block.body:
        cells = line.cells + [""] * (width - len(line.cells))
        pairs = [PairCell.of(cells[j], cells[j + 1]) for j in starts[skip:]]
        body.append(line._replace(cells=cells[:skip] + pairs, columns=starts))
    header = header._replace(cells=[header.cells[j] for j in starts], columns=starts)
    return Block(block.sheet, [*block.above[:-1], header], body)


def with_slashed_pairs(block: Block) -> Block:
    """In a table of pairs that has no other mark between them, 3/2 is a pair."""
    if any(map(is_pair_like, block.body[-1].cells)):
        return block

    def pair(cell: str) -> str:
        halves = [half.strip() for half in cell.split("/")]
        return PairCell.of(*halves) if len(halves) == 2 and is_payoff(cell) else cell

    body = [line._replace(cells=list(map(pair, line.cells))) for line in block.body]
    return block._replace(body=body)
