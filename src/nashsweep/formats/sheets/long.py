"""One line for each cell: the row, the column, and one or two payoffs."""

import re
from functools import cache
from itertools import product

from nashsweep.errors import InputError
from nashsweep.formats.parts import Contents, Options, Part, side_of
from nashsweep.formats.sheets.blocks import Block
from nashsweep.formats.sheets.cells import Line, is_name, numbers, unguarded
from nashsweep.model.foreign import composed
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


def _header(block: Block) -> list[str]:
    cells = block.above[-1].cells if block.above else []
    if block.sheet.delimiter == " " and (len(cells), block.width) == (4, 5):
        cells = [""] * (block.body[0].cells[0] == "0") + cells  # as pandas prints its index
    return cells if len(cells) == block.width else []


def _indexed(block: Block) -> bool:
    """Whether a column of line numbers comes first, as pandas writes it."""
    return block.width == 5 and _header(block)[:1] == [""]


def is_long(block: Block, options: Options) -> bool:
    skip = _indexed(block)
    if all(
        len(line.cells) in (3, 4, 5) and is_name(line.cells[skip + 1]) and line.cells[skip]
        for line in block.body[:50]
    ):
        return True
    width, keys = block.width - skip, [tuple(line.cells[skip : skip + 2]) for line in block.body]
    if width not in (3, 4) or min(map(len, keys)) < 2 or not all(map(all, keys)):
        return False
    rows, columns = ({key[side] for key in keys} for side in (0, 1))
    tidy = len(set(keys)) == len(keys) == len(rows) * len(columns)
    header = [cell.lower() for cell in _header(block)[skip:]]
    if sorted(cell[:3] for cell in header[:2]) == ["col", "row"] and not header[2].startswith(
        "col"
    ):
        return True
    if not tidy or min(len(rows), len(columns)) < 2:
        return False
    if options.one_matrix or (not header and any(line.gap for line in block.body[1:])):
        cause = (
            "this may be a matrix, or one line for each cell; use --layout blocks or --layout long"
        )
        raise block.sheet.error(block.body[0], 0, cause)
    return width == 4 and bool(header or all(map(is_name, rows)))


def names_first(block: Block) -> Block:
    """If just two of a few columns hold text all the way down, move them to the front."""
    width, sample = len(block.body[0].cells), block.body[:50]
    order = [
        j
        for j in range(min(width, 4))
        if all(any(map(is_name, line.cells[j : j + 1])) for line in sample)
    ]
    if len(order) != 2 or order == [0, 1] or width > 4 or not _header(block):
        return block
    if any(len(line.cells) != width for line in block.body):
        return block
    order += [j for j in range(width) if j not in order]
    header, *body = (
        line._replace(cells=[line.cells[j] for j in order], columns=order)
        for line in (block.above[-1], *block.body)
    )
    return Block(block.sheet, [*block.above[:-1], header], body)


def read_long(block: Block, options: Options) -> Contents:
    sheet, skip = block.sheet, int(_indexed(block))
    header, width = _header(block)[skip:], block.width - skip
    if width not in (3, 4):
        raise sheet.error(block.body[0], 0, f"one line a cell needs 3 or 4 columns, not {width}")
    named = block.above[-1].cells if block.above and not block.body[0].gap else []
    if (width, len(named)) == (3, 4) and all(named) and sheet.delimiter != " ":
        cause = f"the column {excerpt(named[-1])} has no payoffs, or another column is missing"
        raise sheet.error(block.body[0], 3, cause)
    swapped = [cell[:3].lower() for cell in header[:2]] == ["col", "row"] or list(
        map(side_of, header[:2])
    ) == [1, 0]
    same = cache(composed)
    lines: dict[tuple[str, str], Line] = {}
    for line in block.body:
        if len(line.cells) < skip + width:
            raise sheet.error(
                line, len(line.cells), "the payoff is empty; write 0 if that is meant"
            )
        key = same(line.cells[skip + swapped]), same(line.cells[skip + 1 - swapped])
        if not all(key):
            raise sheet.error(line, skip, "every line needs the names of its row and its column")
        if lines.setdefault(key, line) is not line:
            raise sheet.error(line, 0, f"{_cell(key)} is already on line {lines[key].number}")
    rows, columns = (list(dict.fromkeys(key[side] for key in lines)) for side in (0, 1))
    if len(lines) != len(rows) * len(columns):
        missing = next(key for key in product(rows, columns) if key not in lines)
        raise InputError(
            f"{sheet.origin}with two columns of text this looks like one line for each cell, but "
            f"no line gives the payoffs of {_cell(missing)}"
        )
    ordered, count = [lines[key] for key in product(rows, columns)], width - 2
    payoffs = numbers(
        [word for line in ordered for word in line.cells[skip + 2 :]],
        lambda index: sheet.place(ordered[index // count], skip + 2 + index % count),
        sheet.delimiter,
        options,
    ).reshaped(len(rows), len(columns), count)
    sides = [1, 0] if len(header) == 4 and _second_comes_first(header, swapped) else range(count)
    names = list(map(unguarded, rows)), list(map(unguarded, columns))
    players = list(map(_player, header[:2]))[:: -1 if swapped else 1]
    if count == 1 or len(set(players) - {""}) < 2:
        players = ["", ""]
    parts = [
        Part(payoffs.select((..., s)), *names, p) for s, p in zip(sides, players, strict=False)
    ]
    return Contents(parts, LONG, block.title(bool(header)))


def _player(heading: str) -> str:
    """The name in a heading such as "seller" or "Seller's action"; none in "row" or "s1"."""
    name = _CHOICE.sub("", unguarded(heading)[:200]).strip(" _.:")
    return "" if side_of(name) is not None or _GENERIC.fullmatch(name) else name


def _second_comes_first(header: list[str], swapped: bool) -> bool:
    """Whether the headings of the payoffs name the column player before the row player."""
    first, second, left, right = (cell.lower() for cell in header)
    first, second = (second, first) if swapped else (first, second)
    if len(first) > 1 and first in right and second in left and first not in left:
        return True
    return [side_of(left), side_of(right)] == [1, 0] or (
        left != right and left.replace("2", "1") == right
    )


def _cell(key: tuple[str, str]) -> str:
    return "row {} against column {}".format(*(excerpt(unguarded(name)) for name in key))
