"""Find the tables on a sheet: runs of lines with payoffs, and the text above each."""

import re
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from nashsweep.formats.owners import sides_of
from nashsweep.formats.sheets.cells import Line, PairCell, Sheet, unguarded
from nashsweep.formats.sheets.kinds import (
    AMOUNT,
    CURRENCY,
    EITHER,
    EMPTY,
    FORMULA,
    FORMULAS,
    LETTER,
    LETTERS,
    MONEY,
    NUMBERS,
    NUMERIC,
    PAIR,
    SYMBOL,
    TEXT,
    UNSET,
    WORDS,
)
from nashsweep.numerals.text import excerpt


class Block(NamedTuple):
    sheet: Sheet
    above: list[Line]  # titles, and last perhaps the columns' names
    body: list[Line]
    row_player: str = ""  # if it stands beside the rows

    @property
    def width(self) -> int:
        return max(map(len, map(attrgetter("kinds"), self.body)))

    @property
    def side(self) -> list[str]:
        """The first column, which may name the rows."""
        return [line.cells[0] for line in self.body]

    def column_kinds(self) -> list[set[str]]:
        width = self.width
        distinct = {kinds.ljust(width) for kinds in set(map(attrgetter("kinds"), self.body))}
        return list(map(set, zip(*distinct, strict=True)))

    @property
    def caption(self) -> str:
        cells = next((line.cells for line in self.above[::-1] if line.cells[0]), [""])
        if self.sheet.delimiter != " ":
            return cells[0]
        return " ".join(cells).replace("\u00a0", " ").partition(" =")[0]

    def title(self, skip_last: bool = False) -> str:
        lines = self.above[: len(self.above) - skip_last]
        if not lines or not lines[0].cells[0]:
            return ""
        joint = ", " if self.sheet.delimiter == "," else " "
        return unguarded(joint.join(filter(None, lines[0].cells)).lstrip("# "))

    def taking(self, columns: list[int] | range) -> "Block":
        """A title stays as it is."""
        above = [line.taking(columns) if line.cells[1:] else line for line in self.above]
        body = [line.taking(columns) for line in self.body]
        above, body = ([line for line in part if line.cells] for part in (above, body))
        return self._replace(above=above, body=body)


def find_blocks(sheet: Sheet) -> list[Block]:
    return [
        _with_joined_pairs(_without_side_label(block))
        for lines in side_by_side(sheet.lines)
        for block in stacked(sheet, _with_amounts_as_names(_with_pivot_corners(lines)))
    ]


def side_by_side(lines: list[Line]) -> list[list[Line]]:
    """Drop the margin, and cut at empty columns if they leave two tables of one width."""
    alike = {line.kinds: line for line in lines}.values()
    used = set(
        range(max((len(line.kinds) for line in alike if EMPTY not in line.kinds), default=0))
    )
    if used == {0} and not any(line.has_numbers for line in alike if line.cells[0]):
        used = set()  # only a title stands there
    for line in alike:
        if EMPTY in line.kinds and (line.has_numbers or line.is_wide):
            used.update(j for j, cell in enumerate(line.cells) if cell)
    if not used:
        return [lines]
    starts = sorted(j for j in used if j - 1 not in used)
    ends = sorted(j + 1 for j in used if j + 1 not in used)
    width = max(len(line.kinds) for line in alike)
    if len(starts) == 2 and ends[0] - starts[0] == ends[1] - starts[1] > 1:
        return [_cut(lines, range(*starts)), _cut(lines, range(starts[1], width))]
    return [_cut(lines, range(starts[0], width)) if starts[0] else lines]


def _cut(lines: list[Line], columns: range) -> list[Line]:
    return [part for line in lines if (part := line.taking(columns)).cells]


def _with_pivot_corners(lines: list[Line]) -> list[Line]:
    """pandas prints the name of the rows' axis on a line of its own, under the header."""
    lone = [k for k in range(1, len(lines) - 1) if lines[k].kinds in WORDS and not lines[k].gap]
    for k in reversed(lone):
        top, name, below = lines[k - 1 : k + 2]
        opens = k == 1 or top.gap or not lines[k - 2].is_wide
        fits = len(top.kinds) == len(below.kinds) > 2 and not below.gap
        if opens and fits and top.kinds[0] in WORDS and below.kinds[0] in NUMBERS:
            corner = f"{name.cells[0]} \\ {top.cells[0]}"
            top = top._replace(cells=[corner, *top.cells[1:]], kinds=TEXT + top.kinds[1:])
            lines = [*lines[: k - 1], top, *lines[k + 1 :]]
    return lines


def _with_amounts_as_names(lines: list[Line]) -> list[Line]:
    """Prices or shares along an edge are names if the payoffs are in another unit, or in none."""
    has_amounts = AMOUNT in "".join(set(map(attrgetter("kinds"), lines)))
    if not (numeric := [line for line in lines if line.has_numbers] if has_amounts else []):
        return lines
    unit = _last_unit(numeric[-1])

    def foreign(line: Line) -> list[int]:
        return [j for j, k in enumerate(line.kinds) if k == AMOUNT and _unit(line.cells[j]) != unit]

    heads = {
        line.number
        for above, line, below in zip([None, *lines], lines, lines[1:], strict=False)
        if len(names := foreign(line)) == sum(map(line.kinds.count, NUMERIC))
        and is_ordered([line.cells[j] for j in names])
        and _last_unit(below) == unit
        and (line.gap or not above or len(line.cells) - 1 not in foreign(above))
    }
    rows = [line for line in numeric if line.number not in heads]
    sides = {j for j in (0, 1) if all(j in foreign(line) for line in rows)}
    if 1 in sides and len({line.cells[1] for line in rows}) == len(rows):
        sides = set()  # only a long table has names there, and they repeat

    def named(line: Line) -> Line:
        names = foreign(line) if line.number in heads else sides.intersection(foreign(line))
        kinds = "".join(TEXT if j in names else kind for j, kind in enumerate(line.kinds))
        return line._replace(kinds=kinds)

    return list(map(named, lines))


def _unit(cell: str) -> str:
    return "".join(re.findall(f"%|{CURRENCY}", cell)[:1])


def _last_unit(line: Line) -> str:
    """A zero often goes without its sign."""
    cells = zip(line.cells[::-1], line.kinds[::-1], strict=True)
    return next((_unit(c) for c, kind in cells if kind in NUMERIC and c != "0"), "")


def is_ordered(cells: Sequence[str]) -> bool:
    """Numbers that serve as names, such as prices, rise, or else fall evenly."""
    words = (MONEY.sub("", cell).rstrip("% ").replace(",", ".") for cell in cells)
    try:
        steps = [round(b - a, 9) for a, b in pairwise(map(float, words))]
    except ValueError:
        return False
    falls = len(steps) > 1 and min(steps) == max(steps) and sum(steps) < -3  # 3, 2, 1 is payoffs
    return falls or min(steps, default=0) > 0


def stacked(sheet: Sheet, lines: list[Line], checked: bool = True) -> list[Block]:
    blocks, above, body = [], list[Line](), list[Line]()
    all_pay = all(set(line.kinds) <= {LETTER, LETTERS, *FORMULAS} for line in lines) and all(
        len(line.kinds) == len(lines[0].kinds) for line in lines
    )
    for index, line in enumerate(lines):
        if all_pay or line.has_numbers or _pays_in_symbols(lines, index, above, body):
            body.append(line)
            continue
        if body:
            blocks.append(Block(sheet, above, body))
            above, body = [], []
        above.append(line)
    if body:
        blocks.append(Block(sheet, above, body))
    elif blocks and checked:
        _check_footnotes(sheet, above, blocks[-1].width)
    return blocks


def _pays_in_symbols(lines: list[Line], index: int, above: list[Line], body: list[Line]) -> bool:
    """Of a line without numbers. If it opens a table, it may yet turn out to be the names."""
    line, below = lines[index], lines[min(index + 1, len(lines) - 1)]
    before = lines[index - 1] if index and lines[index - 1].is_wide else None
    first, rest = line.kinds[line.indent], line.kinds[line.indent + 1 :]
    if not rest or line.cells[0].startswith("# "):
        return False
    beside_player = before and before.indent >= max(line.indent + (not body), 1)
    if line.indent > below.indent and below.is_wide and not beside_player:
        return False  # an empty corner
    if TEXT not in rest and not FORMULAS.isdisjoint(rest):
        return True
    if first in (FORMULA, UNSET) and body and not line.gap:
        return True
    if rest[-1] == TEXT and FORMULAS.isdisjoint(rest):
        return False
    if rest[-1] in FORMULAS and below is not line and below.cells[0] == line.cells[0]:
        return True  # as in the first line of a long table
    if not before or line.gap or len(line.kinds) - len(before.kinds) not in (0, not body):
        return False
    names = {cell for each in above[-1:] + body[:1] for cell in each.cells}
    return not body or not names.union(each.cells[0] for each in body[:200]) >= {*line.cells[1:]}


def _check_footnotes(sheet: Sheet, lines: list[Line], width: int) -> None:
    """Text under a table is ignored only if it cannot be a row whose payoffs are bad or missing."""
    line = next((line for line in lines if not line.cells[0].startswith("#")), None)
    if line is None:
        return
    if len(line.cells) == 1 and not line.gap:
        cause = f"the row {excerpt(line.cells[0])} has no payoffs"
        raise sheet.error(line, 0, cause, "if it is a note, leave a blank row above it")
    if len(line.cells) > 1 and (not line.gap or len(line.cells) == width):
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
        and body[-1].kinds[0] in WORDS | {SYMBOL}
        and labels[1:middle] == labels[middle + 1 :]
        and (middle > 1 or labels[0] == labels[1])
    ):
        cut = middle
    if cut is None:
        return [block]
    return [block._replace(body=body[:cut]), Block(block.sheet, [], body[cut:])]


def _without_side_label(block: Block) -> Block:
    """Textbooks put the first player's name once, to the left of the rows' names."""
    body = block.body
    if len(body) < 2 or (body[0].cells[0] and body[1].cells[0]):
        return block
    if "".join(line.kinds[0] for line in body).strip() not in WORDS:
        return block
    indented = any(line.indent > 1 for line in (*block.above, body[0]))
    named = all(len(line.kinds) > 2 and line.kinds[1] in WORDS for line in body)
    if not (indented or named):
        return block
    return block.taking(range(1, block.width + 1))._replace(row_player="".join(block.side))


def _with_joined_pairs(block: Block) -> Block:
    """Under a header whose names each span two cells, those two cells are a pair."""
    above, is_turned = block.above, False
    if above[1:] and len(set(labels := above[-1].cells[block.width % 2 :])) == 2 < len(labels):
        # A second header may say whose each of the two is.
        above, is_turned = above[:-1], sides_of(labels[:2]) == [1, 0]
        if labels != labels[:2] * (len(labels) // 2):
            return block
    header = above[-1] if above else None
    if header is None or EMPTY not in header.kinds.strip():
        return block
    skip = (width := block.width) % 2
    if width < 4 or len(header.cells) != width - 1:
        return block
    if not all(header.cells[skip::2]) or any(header.cells[skip + 1 :: 2]):
        return block
    starts, body = [*range(skip), *range(skip, width, 2)], []
    for line in block.body:
        cells = line.cells + [""] * (width - len(line.cells))
        pairs = [PairCell.of(cells[j + is_turned], cells[j + 1 - is_turned]) for j in starts[skip:]]
        kinds = line.kinds[:skip] + PAIR * len(pairs)
        body.append(line.taking(starts)._replace(cells=cells[:skip] + pairs, kinds=kinds))
    return block._replace(above=[*above[:-1], header.taking(starts)], body=body)


def with_slashed_pairs(block: Block) -> Block:
    """In a table of pairs that has no other mark between them, 3/2 is a pair."""
    if {PAIR, EITHER, LETTERS} & set(block.body[-1].kinds):
        return block

    def paired(line: Line) -> Line:
        cells, kinds = list(line.cells), list(line.kinds)
        for j, cell in enumerate(line.cells):
            if cell.count("/") == 1 and kinds[j] not in WORDS and cell.lower() != "n/a":
                cells[j], kinds[j] = PairCell.of(*map(str.strip, cell.split("/"))), PAIR
        return line._replace(cells=cells, kinds="".join(kinds))

    return block._replace(body=list(map(paired, block.body)))
