"""From sheets of cells to payoffs: pairs in cells, a block for each player, or a line a cell."""

import re
from collections.abc import Sequence
from itertools import chain

from nashsweep.errors import InputError, warn
from nashsweep.formats.parts import Contents, Options, Part, are_swapped, side_of
from nashsweep.formats.sheets.blocks import (
    Block,
    find_blocks,
    halves,
    with_joined_pairs,
    with_slashed_pairs,
    without_side_label,
)
from nashsweep.formats.sheets.cells import (
    Sheet,
    date_hint,
    is_payoff,
    is_sure_pair,
    may_be_pair,
    numbers,
    shared_decimal,
    split_pair,
    unguarded,
)
from nashsweep.formats.sheets.labels import Framed, frame
from nashsweep.formats.sheets.long import LONG, is_long, names_first, read_long
from nashsweep.formats.sheets.mending import in_plain_numbers, with_names_first
from nashsweep.formats.sheets.misfits import blame_total, check_guess, check_totals
from nashsweep.numerals.limits import check_cells
from nashsweep.numerals.symbols import active
from nashsweep.numerals.text import excerpt

_FORMULA_LIKE = re.compile(
    r"^[^']{0,99}?(?:[0-9)][^\W\deE]|[^\W\d]\w*+ ?[-−+*/^,·×]|[-−+*/,] ?[^\W\d]|²)"
)


def with_symbols(sheets: Sequence[Sheet], options: Options) -> Sequence[Sheet]:
    """If there are any in force, the cells show which are payoffs."""
    if not active():
        return sheets
    from nashsweep.formats.sheets.symbol_cells import with_symbol_cells  # late: rarely needed

    return with_symbol_cells(sheets, options)


def read_sheets(sheets: Sequence[Sheet], options: Options) -> Contents:
    if not sheets:
        raise InputError("there is nothing in the table")
    sheets = with_symbols(sheets, options)
    try:
        contents = _as_they_are_or_mended(sheets, options)
    except InputError:
        blame_total(sheets[0])
        raise
    check_totals(contents)
    first = contents.parts[0]
    # A long table with one row or column has letters where a matrix has payoffs.
    size = (max if contents.layout == LONG else min)(first.payoffs.shape)
    is_thin = size == 1 and not options.layout
    if not active() and (is_thin or _may_have_formulas(sheets, first.rows or ())):
        from nashsweep.formats.sheets.symbol_cells import check_names  # late: rarely needed

        check_names(sheets, options, is_thin)
    if not options.layout:
        check_guess(contents, sheets, options)
    parts = zip(contents.parts, sheets[0].players, strict=False)
    return contents._replace(
        parts=[part._replace(player=part.player or p) for part, p in parts],
        title=contents.title or sheets[0].title,
    )


def _may_have_formulas(sheets: Sequence[Sheet], rows: Sequence[str]) -> bool:
    lines = (line.cells for sheet in sheets for line in sheet.lines[:50])
    edges = (cell for cells in lines for cell in cells[:3] + cells[-1:])
    return len(set(rows)) < len(rows) or any(map(_FORMULA_LIKE.search, edges))


def _as_they_are_or_mended(sheets: Sequence[Sheet], options: Options) -> Contents:
    try:
        return _as_they_are(sheets, options)
    except InputError:
        mended, notes = zip(*map(with_names_first, map(in_plain_numbers, sheets)), strict=True)
        if list(mended) == list(sheets):
            raise
    contents = _as_they_are(mended, options)
    for note in dict.fromkeys(chain.from_iterable(notes)):
        warn(note)
    return contents


def _as_they_are(sheets: Sequence[Sheet], options: Options) -> Contents:
    blocks = [
        with_joined_pairs(without_side_label(block))
        for sheet in sheets
        for block in find_blocks(sheet)
    ]
    if not blocks:
        sheet = next((sheet for sheet in sheets if sheet.lines), None)
        if sheet is None:
            raise InputError("there is nothing in the table")
        line = sheet.lines[len(sheet.lines) > 1]
        raise sheet.error(
            line,
            len(line.cells) - 1,
            f"this looks like a table, but {excerpt(line.cells[-1])} is not a number, and no "
            "other cell is; write each payoff as a number such as 3, 0.5 or 1/3",
        )
    for block in blocks:
        check_cells(len(block.body) // 2, block.width - 1)
    if len(blocks) == 1 and options.layout in (None, "long"):
        blocks = [names_first(blocks[0])]
    apart = len(blocks) == 2 and blocks[0].sheet is not blocks[1].sheet
    if apart and all(
        options.layout == "long"
        or (not options.layout and block.width == 3 and is_long(block, options))
        for block in blocks
    ):
        first, second = (read_long(block, options) for block in blocks)
        if len(first.parts) + len(second.parts) != 2:
            raise _too_many(blocks, 1)
        return first._replace(parts=[*first.parts, *second.parts])
    layout = options.layout or _layout(blocks, options)
    if len(blocks) > (2 if layout == "blocks" else 1):
        raise _too_many(blocks, 2 if layout == "blocks" else 1)
    if layout == "long":
        return read_long(blocks[0], options)
    if options.layout == "pairs":
        blocks = [with_slashed_pairs(blocks[0])]
    if layout == "blocks" and len(blocks) == 1:
        parts = halves(blocks[0])
        if not options.one_matrix or len(parts[0].body) == len(parts[-1].body) > 1:
            blocks = parts
    framed = frame(blocks, options.names, layout == "pairs")
    edges = ["row"] * framed[0].named_rows + ["column"] * bool(framed[0].header)
    names = f"with {' and '.join(edges)} names" if edges else "without names"
    if layout == "pairs":
        title = framed[0].block.title()
        return Contents(_parts(framed[0], 2, options), f"pairs in cells {names}", title)
    return _players_blocks(framed, names, options)


def _too_many(blocks: Sequence[Block], most: int) -> InputError:
    extra = blocks[most]
    if extra.sheet is not blocks[most - 1].sheet:
        cause = "this is one table too many for a game; choose with --sheet"
        return extra.sheet.error(extra.body[0], 0, cause)
    line = (extra.above or extra.body)[0]
    return extra.sheet.error_at_end(line, "is not a payoff, or starts one table too many")


def _layout(blocks: Sequence[Block], options: Options) -> str:
    block = blocks[0]
    sample = [cell for line in block.body[-20:] for cell in line.cells[len(line.cells) > 1 :][:50]]
    if not any(map(is_payoff, sample)):
        sample = [line.cells[0] for line in block.body[-20:]]
    if any(map(is_sure_pair, sample)):
        return "pairs"
    if len(blocks) == 1 and is_long(block, options):
        return "long"
    rows = block.body[len(block.body) > 1 :]  # the first line may be names
    cells = [cell for line in rows[-20:] for cell in line.cells[len(line.cells) > 1 :][:50] if cell]

    def ambiguous(kind: str, remedy: str) -> InputError:
        cause = f"{excerpt(cells[-1])} may be a pair or a {kind}; use --layout pairs, or {remedy}"
        return block.sheet.error(rows[-1], len(rows[-1].cells) - 1, cause)

    slashed = cells and all("/" in cell for cell in cells)
    if slashed and not options.one_matrix and len(blocks) == len(halves(block)) == 1:
        raise ambiguous("fraction", "--zero-sum or --symmetric for one matrix of fractions")
    if options.decimal or not cells or not all(map(may_be_pair, cells)):
        return "blocks"
    # Every cell is like 3,2. Semicolons go with decimal commas, and a workbook has real numbers.
    delimiter, parts = block.sheet.delimiter, halves(block)
    two = len(parts) == 2 and len(parts[0].body) == len(parts[1].body) > (delimiter != ";")
    enough = options.one_matrix or len(blocks) > 1 or two  # for a game, if they are decimals
    if any("." in cell for cell in cells) or (delimiter != ";" and not enough):
        return "pairs"
    if delimiter == ";" and enough:
        return "blocks"
    if not delimiter and not options.one_matrix:
        return "pairs"
    one = "--zero-sum or --symmetric for one matrix of decimals"
    raise ambiguous("decimal", "--decimal comma" if enough else one)


def _players_blocks(framed: list[Framed], names: str, options: Options) -> Contents:
    # A corner names its player, and so does a caption if each block has one.
    captions = [each.block.caption for each in framed]
    labels = [each.corner for each in framed]
    captioned = len(framed) == 2 and all(captions) and (not all(labels) or len(set(labels)) == 1)
    if captioned:
        labels = captions
    title = framed[0].block.title(captioned)
    marks = [label or each.block.sheet.name for label, each in zip(labels, framed, strict=True)]
    if len(framed) == 1 or (labels[0] == labels[1] and "\\" in labels[0]):
        labels = ["", ""]
    if options.decimal is None:
        cells = [cell for each in framed for cell in _cells(each)]
        options = options._replace(decimal=shared_decimal(cells, framed[0].block.sheet.delimiter))
    players = [unguarded(label) if side_of(label) is None else "" for label in labels]
    parts = [
        _parts(each, 1, options)[0]._replace(player=player)
        for each, player in zip(framed, players, strict=False)
    ]
    if list(map(side_of, marks)) == [1, 0] or (captioned and are_swapped(captions)):
        parts.reverse()
    sheets = len({id(each.block.sheet) for each in framed})
    layout = "one matrix" if len(parts) == 1 else "two blocks" if sheets == 1 else "two tables"
    commas = any("," in cell for cell in _cells(framed[0])[:1000]) and options.decimal != "point"
    return Contents(parts, f"{layout} {names}" + ", decimal commas" * commas, title)


def _width(framed: Framed) -> int:
    return max(framed.block.width, len(framed.header.cells) if framed.header else 0)


def _cells(framed: Framed) -> list[str]:
    width, skip = _width(framed), int(framed.named_rows)
    check_cells(len(framed.block.body), width - skip)
    return [
        cell
        for line in framed.block.body
        for cell in line.cells[skip:] + [""] * (width - len(line.cells))
    ]


def _parts(framed: Framed, count: int, options: Options) -> list[Part]:
    """One part from a block of numbers, or two from a block of pairs."""
    (sheet, _, body), skip = framed.block, int(framed.named_rows)
    words, n = _cells(framed), _width(framed) - skip
    if n == 0:
        raise sheet.error(body[0], 0, "there are no payoffs beside these names")

    def place(index: int) -> str:
        return sheet.place(body[index // count // n], skip + index // count % n)

    if count == 2:
        cells, words = words, []
        for cell in cells:
            if len(pair := split_pair(cell) if cell else ["", ""]) != 2:
                cause = f"{excerpt(cell)} is not a pair of payoffs{date_hint(cell)}"
                raise InputError(f"{place(len(words))}: {cause}")
            words += pair
    payoffs = numbers(words, place, sheet.delimiter, options).reshaped(len(body), n, count)
    rows = [unguarded(line.cells[0]) for line in body] if skip else None
    columns = None
    if framed.header:
        cells = framed.header.cells
        cells = cells[skip:] if len(cells) > n or not cells[0] else cells
        columns = [*map(unguarded, cells), *[""] * (n - len(cells))]
    return [Part(payoffs.select((..., side)), rows, columns) for side in range(count)]
