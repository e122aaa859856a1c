"""Whether sheets hold a Bayesian game, and in which of its two layouts."""

from collections.abc import Callable, Sequence

from nashsweep.errors import InputError
from nashsweep.formats.bayesian import TypeTables
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.blocks import has_payoffs
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.formats.sheets.layouts import with_symbols
from nashsweep.formats.sheets.type_columns import read_type_columns, typed_columns
from nashsweep.formats.sheets.type_tables import headed_tables, read_type_tables
from nashsweep.formats.sheets.type_words import without_statements


def types_reader(sheets: Sequence[Sheet], options: Options) -> Callable[[], TypeTables] | None:
    """What reads them, if they have types."""
    sheets, said = without_statements(sheets)
    sheets = list(with_symbols(sheets, options))
    paying = [sheet for sheet in sheets if any(map(has_payoffs, sheet.lines))]
    columns = next(filter(None, (typed_columns(sheet, options) for sheet in paying)), None)
    headed = [] if columns else headed_tables(sheets)
    headings = sum(bool(each.probability) for each in headed)
    # One heading above all payoffs is rather a title, such as "Inspection (p = 0.3)".
    tables = sum(any(map(has_payoffs, each.sheet.lines)) for each in headed)
    if not (columns or headings > 1 or (headings and tables > 1) or said):
        return None

    def read() -> TypeTables:
        if not tables and not columns:
            raise InputError("there is nothing in the table")
        if columns and len(paying) > 1:
            raise InputError("a table of types must be the only one; choose it with --sheet")
        found = (
            read_type_columns(columns, options) if columns else read_type_tables(headed, options)
        )
        return found._replace(knows=said or found.knows)

    return read
