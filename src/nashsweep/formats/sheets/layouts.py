"""List the layouts that account for every cell of a sheet. Take the only one, or refuse."""

import re
from collections.abc import Iterator, Sequence

from nashsweep.errors import InputError
from nashsweep.formats.bayesian import HOW_TO_HEAD
from nashsweep.formats.parts import NAMES, Contents, Options, ambiguous, one_strategy
from nashsweep.formats.sheets.amounts import thousands_mark
from nashsweep.formats.sheets.blocks import Block, find_blocks, halves, with_slashed_pairs
from nashsweep.formats.sheets.cells import Sheet, quoted
from nashsweep.formats.sheets.edges import check_dates, framings
from nashsweep.formats.sheets.grids import Grid
from nashsweep.formats.sheets.kinds import EITHER, EMPTY, LETTERS, PAIR
from nashsweep.formats.sheets.long import LONG, LongTable
from nashsweep.formats.sheets.misfits import (
    check_is_table,
    check_names,
    check_total_line,
    check_totals,
    without_comments,
)
from nashsweep.messages import Message, Option, joined
from nashsweep.numerals.spelling import NAME, bare_name, plain_spelling, symbol_key
from nashsweep.numerals.symbols import Symbols


def read_sheets(sheets: Sequence[Sheet], options: Options) -> Contents:
    try:
        contents = _read_blocks(sheets, options)
        if options.symbols.missing or len(contents.parts) + options.one_matrix < 2:
            check_is_table(sheets[0])
    except InputError as error:
        if sheets and error.code != "ambiguous":
            check_is_table(sheets[0])
        raise
    check_totals(contents.parts[0])
    parts = zip(contents.parts, sheets[0].players, strict=False)
    return contents._replace(
        parts=[part._replace(player=part.player or p) for part, p in parts],
        title=contents.title or sheets[0].title,
    )


def _read_blocks(sheets: Sequence[Sheet], options: Options) -> Contents:
    blocks = [block for sheet in sheets for block in find_blocks(sheet)]
    if not blocks:
        raise _no_payoffs(sheets)
    apart = len(blocks) == 2 and blocks[0].sheet is not blocks[1].sheet
    may_be_long = options.layout in (None, "long") and (len(blocks) == 1 or apart)
    long = list(map(LongTable, blocks)) if may_be_long else []
    if options.layout == "long" and not long:
        raise _too_many(blocks, 1)
    if long and (options.layout or all(_is_long(each, apart, options) for each in long)):
        return _read_long(long, options)
    rivals = long[:1] if all(each.fits for each in long) and not options.names else []
    return _read_grid([without_comments(block, options) for block in blocks], rivals, options)


def _no_payoffs(sheets: Sequence[Sheet]) -> InputError:
    if not (sheet := next((sheet for sheet in sheets if sheet.lines), None)):
        return InputError("there is nothing in the table", code="empty")
    line = sheet.lines[len(sheet.lines) > 1]
    return sheet.error(
        line,
        len(line.cells) - 1,
        f"this looks like a table, but {quoted(line.cells[-1])} is not a number, and no other "
        "cell is",
        "write each payoff as a number such as 3, 0.5 or 1/3",
    )


def _too_many(blocks: Sequence[Block], most: int) -> InputError:
    extra, code = blocks[most], "too-many-tables"
    if extra.sheet is not blocks[most - 1].sheet:
        cause, remedy = "this is one table too many for a game", "choose with {sheet}"
        return extra.sheet.error(extra.body[0], 0, cause, remedy, code=code, sheet=Option("sheets"))
    line = (extra.above or extra.body)[0]
    cause = f"{quoted(line.cells[-1])} is not a payoff, or starts one table too many."
    remedy = f"in a Bayesian game, {HOW_TO_HEAD}"
    return extra.sheet.error(line, len(line.cells) - 1, cause, remedy, code=code)


def _is_long(table: LongTable, is_one_of_two: bool, options: Options) -> bool:
    """Whether no other layout gives a game."""
    if is_one_of_two:
        return len(table.payoffs) == 1 and table.is_plain
    return table.is_plain or (not options.one_matrix and table.is_labelled and table.fits)


def _read_long(tables: Sequence[LongTable], options: Options) -> Contents:
    if not tables[0].fits:
        check_total_line(tables[0].block)
    first, *others = (table.contents(options) for table in tables)
    parts = [*first.parts, *(part for each in others for part in each.parts)]
    if len(parts) > 2:
        raise _too_many([table.block for table in tables], 1)
    if 1 in tables[0].shape and not (options.layout or tables[0].spells_out_its_shape):
        raise one_strategy(tables[0].shape, LONG, Option("layout", "long"))
    return first._replace(parts=parts[::-1] if parts[0].is_second else parts)


def _read_grid(blocks: list[Block], rivals: Sequence[LongTable], options: Options) -> Contents:
    layouts = [options.layout] if options.layout else _layouts(blocks, options)
    grids = [grid for layout in layouts for grid in _grids(blocks, layout, options.names, options)]
    # Where no layout accounts for every cell, reading the nearest will name the first fault.
    fitting = [grid for grid in grids if not grid.faults] or [min(grids, key=lambda g: g.faults)]
    fitting = [grid for grid in fitting if 1 not in grid.shape] or fitting
    if fitting[1:] and options.symbols.known:  # a symbol that was given must occur somewhere
        counts = [len(_symbols_in(grid, options.symbols)) for grid in fitting]
        fitting = [grid for grid, k in zip(fitting, counts, strict=True) if k == max(counts)]
    grid = fitting[0]
    if len(grid.frames) > (most := 2 if grid.layout == "blocks" else 1) and not fitting[1:]:
        raise _too_many(blocks, most)
    if not options.names:
        check_dates(grid.frames)
    if fitting[1:] or rivals:
        raise _unclear(fitting, rivals, blocks[0])
    if grid.faults:
        check_total_line(blocks[0])
    contents = _contents(grid, blocks, options)
    if not (options.layout or options.names or options.symbols.missing):
        if not (
            grid.spells_out_its_shape and (len(grid.frames) > 1 or all(blocks[0].sheet.players))
        ):
            check_names(contents.parts[0], len(contents.parts) == 1, options)
        is_game = options.one_matrix or len(contents.parts) > 1
        if 1 in grid.shape and is_game and not grid.spells_out_its_shape:
            raise one_strategy(grid.shape, grid.description, Option("layout", grid.layout))
    return contents


def _contents(grid: Grid, blocks: list[Block], options: Options) -> Contents:
    """If all that is wrong with it lies on the edges, the error says how to make those names."""
    advice = ""
    if (grid.faults or grid.lacks_values) and not options.names:
        others = (g for names in NAMES for g in _grids(blocks, grid.layout, names, options))
        fitting = (g for g in others if not (g.faults or g.lacks_values or 1 in g.shape))
        if choices := [
            Option("names", n) for n in dict.fromkeys(g.frames[0].names for g in fitting)
        ]:
            text = "the first row or column is names, say so with {options}"
            advice = Message(text, options=joined(choices, " or "))
    options.symbols.other_reading = options.symbols.other_reading or advice
    try:
        return grid.contents(options)
    except InputError as error:
        if advice and grid.faults:
            raise InputError(error.message.advising("if {names}", names=advice)) from None
        raise


def _grids(blocks: list[Block], layout: str, names: str | None, options: Options) -> Iterator[Grid]:
    if layout == "pairs":
        blocks = list(map(with_slashed_pairs, blocks))
    elif len(blocks) == 1:
        parts = halves(blocks[0])
        if not options.one_matrix or len(parts[0].body) == len(parts[-1].body) > 1:
            blocks = parts
    return (Grid(layout, frames) for frames in framings(blocks[:3], layout == "pairs", names))


def _layouts(blocks: Sequence[Block], options: Options) -> list[str]:
    """By the cells that are payoffs whether or not the edges are names."""
    block = blocks[0]
    first, rows, skip = block.body[0], block.body[len(block.body) > 1 :], int(block.width > 1)
    rows = [line for line in rows if line.cells[0]] or rows
    kinds = set("".join({line.kinds[skip:] for line in rows})) - {EMPTY}
    headed = any(line.is_wide for line in block.above[-1:])
    if PAIR in kinds or (first.cells[0] and PAIR in first.kinds[skip and headed :]):
        return ["pairs"]
    if kinds and kinds <= {EITHER, LETTERS} and LETTERS in kinds:
        return ["pairs"]
    parts = halves(block)
    are_two = len(blocks) > 1 or len(parts[0].body) == len(block.body) / 2
    # A workbook has real numbers, so its text is rather pairs.
    is_game = options.one_matrix or (are_two and bool(block.sheet.delimiter or EITHER not in kinds))
    cells = (cell for line in rows for cell in line.cells[skip:] if cell)
    if kinds == {EITHER}:
        whole = [
            c
            for line in block.body
            for c, k in zip(line.cells, line.kinds, strict=True)
            if k == EITHER
        ]
        return _layouts_of_commas(whole, block.sheet.delimiter, is_game, options.decimal)
    return (
        ["pairs", "blocks"]
        if kinds and not is_game and all("/" in c for c in cells)
        else ["blocks"]
    )


def _layouts_of_commas(
    cells: list[str], delimiter: str, is_game: bool, decimal: str | None
) -> list[str]:
    """Every cell is like 3,2. `is_game` says whether single numbers would make a whole game."""
    # In a symmetric game each pair also occurs turned round, which thousands hardly ever do.
    grouped = all(map(thousands_mark, cells)) and any(
        ",".join(cell.split(",")[::-1]) not in cells for cell in cells[:20]
    )
    pointed = any("." in cell for cell in cells)
    if not grouped and (pointed or decimal == "point"):
        return ["pairs"]
    # Semicolons go with decimal commas.
    if decimal or (is_game and (delimiter == ";" or (grouped and pointed))):
        return ["blocks"]
    return ["pairs", "blocks"] if grouped or is_game or delimiter == ";" else ["pairs"]


def _symbols_in(grid: Grid, symbols: Symbols) -> set[str]:
    text = "\n".join({cell for frame in grid.frames for cell in frame.cells})
    words = set(re.findall(NAME, plain_spelling(text)))
    return {symbol_key(s) for w in words for way in symbols.products(bare_name(w)) for s in way}


def _unclear(grids: Sequence[Grid], long: Sequence[LongTable], block: Block) -> InputError:
    readings = []
    for grid in grids:
        frame, choice = grid.frames[0], list[Option]()
        if long or any(other.layout != grid.layout for other in grids):
            choice.append(Option("layout", grid.layout))
        if sum(other.layout == grid.layout for other in grids) > 1:
            choice.append(Option("names", frame.names))
        cell = frame.cells[0]
        what = "the pair" if grid.layout == "pairs" else "the payoff"
        if grid.layout == "blocks" and frame.kinds[0] == EITHER:
            choice.append(Option("decimal", thousands_mark(cell) or "comma"))
        size = "{}×{}".format(*grid.shape)
        readings.append((f"{grid.description}, {size}, from {what} {quoted(cell)}", choice))
    for table in long:
        readings.append((LONG + ", {}×{}".format(*table.shape), [Option("layout", "long")]))
    return ambiguous("this table", readings, block.sheet.place(block.body[0], 0))
