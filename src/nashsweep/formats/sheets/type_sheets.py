"""Whether sheets hold a Bayesian game, and in which of its two layouts."""

from collections.abc import Sequence

from nashsweep.errors import InputError
from nashsweep.formats.bayesian import TypeTables
from nashsweep.formats.parts import SYMMETRIC, ZERO_SUM, Options, ambiguous
from nashsweep.formats.sheets.amounts import check_currency
from nashsweep.formats.sheets.blocks import find_blocks, halves
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.formats.sheets.kinds import AMOUNT, EITHER, PAIR
from nashsweep.formats.sheets.type_columns import read_type_columns, typed_columns
from nashsweep.formats.sheets.type_tables import Headed, headed_tables, read_type_tables
from nashsweep.formats.sheets.type_words import without_statements
from nashsweep.messages import Option, Phrase

_MOST_LINES = 50_000  # in which headings are looked for; a larger sheet is one long table


def read_types(
    sheets: Sequence[Sheet], options: Options, knows: str | None, wants_table: bool
) -> TypeTables | None:
    """None if they have no types."""
    is_huge = sum(len(sheet.lines) for sheet in sheets) > _MOST_LINES
    sheets, said = (sheets, None) if is_huge and wants_table else without_statements(sheets)
    paying = [sheet for sheet in sheets if any(line.has_payoffs for line in sheet.lines)]
    columns = next(filter(None, (typed_columns(sheet, options) for sheet in paying)), None)
    headed = [] if columns or (is_huge and not knows) else headed_tables(sheets, options.symbols)
    headings = sum(bool(each.probability) for each in headed)
    # One heading above all payoffs is rather a title, such as "Inspection (p = 0.3)".
    tables = [each for each in headed if each.first_payoffs]
    if not (columns or headings > 1 or (headings and tables[1:]) or said):
        return None
    if not (options.one_matrix or knows or said) and _are_two_matrices(tables):
        if options.layout == "blocks":
            return None
        readings = [
            ("the two players' payoffs", [Option("layout", "blocks")]),
            *(("two types of a game with one matrix", [fill]) for fill in (ZERO_SUM, SYMMETRIC)),
        ]
        raise ambiguous("this pair of tables", readings, tables[0].place or tables[1].place)
    if wants_table:
        raise InputError(
            "these are the payoffs of several types",
            "{solver} the game",
            code="types",
            solver=Phrase("read_tree and outcomes solve", "nashsweep outcomes solves"),
        )
    if not tables and not columns:
        raise InputError("there is nothing in the table", code="empty")
    if columns and paying[1:]:
        cause = "a table of types must be the only one", "choose it with {sheet}"
        raise InputError(*cause, code="too-many-tables", sheet=Option("sheets"))
    _check_currency(paying)
    _check_percents(tables)
    found = read_type_columns(columns, options) if columns else read_type_tables(headed, options)
    return found._replace(knows=said or found.knows)


def _are_two_matrices(tables: Sequence[Headed]) -> bool:
    """Of single numbers, and so perhaps A and B."""
    blocks = [
        part for each in tables for block in find_blocks(each.sheet) for part in halves(block)
    ]
    lasts = (set(block.body[-1].kinds[1:]) for block in blocks)
    return len(tables) == len(blocks) == 2 and not any(k <= {PAIR, EITHER} for k in lasts)


def _check_currency(sheets: Sequence[Sheet]) -> None:
    """Each table is read alone, but the types' payoffs are added up."""
    cells = [
        (sheet, line, j)
        for sheet in sheets
        for line in sheet.lines
        if line.cells[0] and (AMOUNT in line.kinds or PAIR in line.kinds)
        for j in range(1, len(line.cells))
    ]
    words = [line.cells[j] for _, line, j in cells]
    check_currency(words, lambda index: Sheet.place(*cells[index]))


def _check_percents(tables: Sequence[Headed]) -> None:
    lasts = [[line for line in each.sheet.lines if line.has_payoffs][-1] for each in tables]
    marked = ["%" in "".join(line.cells[1:]) for line in lasts]
    if any(marked) and not all(marked):
        cause = "these payoffs have no % sign, but those of another type do"
        index = marked.index(False)
        raise tables[index].sheet.error(lasts[index], 1, cause, code="mixed-units")
