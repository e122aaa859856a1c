"""The words with which a sheet gives a type's probability, and says who knows the type."""

import re
from collections.abc import Sequence
from typing import Any

from nashsweep.errors import InputError
from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.amounts import numbers
from nashsweep.formats.sheets.cells import Line, Sheet, unguarded
from nashsweep.games.foreign import composed
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.rounded import marked
from nashsweep.numerals.text import excerpt

PROBABILITY = r"(?:probability|prob\.?|prior|chance|pr|p)"
_WHO = r"(?:only )?(?:the )?(row|column|both|neither|own)(?: players?)?(?: only)?"
_STATEMENT = re.compile(
    rf"(?:# *)?(?:(?:(?:the )?type (?:is )?)?known (?:to|by)|(?:who )?knows)[:, ]+{_WHO}\.?"
    rf"|(?:# *)?{_WHO} knows? the (?:type|state)\.?"
    r"|(?:# *)?each player knows (?:only )?(?:its|their|his|her) (own) type\.?",
    re.IGNORECASE,
)


def type_name(cell: str) -> str:
    return " ".join(composed(unguarded(cell)).split())


def line_text(sheet: Sheet, line: Line) -> str:
    """Of a short line. A title with a comma in it has been cut into cells."""
    cells = [type_name(cell) for cell in line.cells if cell] if len(line.cells) < 20 else []
    text = (" " if sheet.delimiter == " " else ", ").join(cells)
    return text if len(text) < 200 else ""


def without_statements(sheets: Sequence[Sheet]) -> tuple[list[Sheet], str | None]:
    """And who knows the type, by a line such as "Known to: row"."""
    knows, rest = None, []
    for sheet in sheets:
        lines, gap = [], 0
        for line in sheet.lines:
            said = None if line.has_numbers else _STATEMENT.fullmatch(line_text(sheet, line))
            if not said:
                lines.append(line._replace(gap=line.gap + gap) if gap else line)
            elif knows not in (None, who := said[said.lastindex or 0].lower()):
                cause = "an earlier line says otherwise; write one line, such as 'Known to: both'"
                raise sheet.error(line, 0, cause)
            else:
                knows = who
            gap = line.gap + gap if said else 0
        rest.append(sheet._replace(lines=lines))
    return rest, knows


def probability(word: str, place: str, sheet: Sheet, options: Options) -> Any:
    number = numbers([word], lambda _: place, sheet.delimiter, options)
    value = marked(number.to_fractions()[0, 0], number.precision)
    if not isinstance(value, Formula) and not 0 <= value <= 1:
        cause = f"{excerpt(word)} is no probability", "write it as 1/4, 0.25 or 25%"
        raise InputError(*cause, code="probabilities", place=place)
    return value
