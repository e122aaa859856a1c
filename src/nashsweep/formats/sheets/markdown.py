"""Markdown's marks around a table and in its cells."""

import re

from nashsweep.formats.sheets.cells import Sheet, is_pair_like, is_payoff
from nashsweep.numerals.symbols import active

_QUOTED_TABLE = re.compile(r"^ *+>[ >]*+(?:\||[ :]*+-[-: ]*+\||```)", re.MULTILINE)
_QUOTE = re.compile(r"^(?: *+>)++ ?(?:```.*)?", re.MULTILINE)
_STYLE = re.compile(r"(\*\*|__|`)(.+?)\1|^([$*_])([^$*_]++)\3$")
_STYLE_OF_FORMULA = re.compile(rf"(?<![\w)]){_STYLE.pattern}")  # t**2 is a power


def without_quote_marks(text: str) -> str:
    return _QUOTE.sub("", text) if ">" in text and _QUOTED_TABLE.search(text) else text


def without_styles(sheet: Sheet) -> Sheet:
    """Numbers along an edge are names if all of them are in bold or the like."""
    plain = [list(map(_plain, line.cells)) for line in sheet.lines]
    rows = [(old.cells, new) for old, new in zip(sheet.lines, plain, strict=True) if len(new) > 1]
    side = [(old[0], new[0]) for old, new in rows if is_payoff(new[0])]
    headed = bool(rows) and not is_payoff(rows[0][1][0])
    named_rows = headed and len(side) > 1 and all(_is_styled_number(*cell) for cell in side)
    for index, (old, new) in enumerate(rows):
        if named_rows and is_payoff(new[0]):
            new[0] = f"'{new[0]}"
        elif headed and not index and all(map(_is_styled_number, old[1:], new[1:])):
            new[1:] = (f"'{cell}" for cell in new[1:])
    lines = [line._replace(cells=cells) for line, cells in zip(sheet.lines, plain, strict=True)]
    return sheet._replace(lines=lines)


def _plain(cell: str) -> str:
    for _ in range(2):  # as in **$x$**
        cell = (_STYLE_OF_FORMULA if active() else _STYLE).sub(r"\2\4", cell)
    return cell


def _is_styled_number(old: str, new: str) -> bool:
    styled = old != new and not old.startswith("$")
    return styled and is_payoff(new) and not is_pair_like(new)
