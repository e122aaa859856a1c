"""Markdown's marks around a table and in its cells."""

import re

from nashsweep.formats.sheets.kinds import NUMBERS, SINGLE, kind_of

Rows = list[tuple[int, list[str]]]

_QUOTED_TABLE = re.compile(r"^ *+>[ >]*+(?:\||[ :]*+-[-: ]*+\||```)", re.MULTILINE)
_QUOTE = re.compile(r"^(?: *+>)++ ?(?:```.*)?", re.MULTILINE)
# After a letter or a digit, ** is a power.
_STYLE = re.compile(r"(?<![\w)])(\*\*|__|`)(.+?)\1|^([$*_])([^$*_]++)\3$")


def without_quote_marks(text: str) -> str:
    return _QUOTE.sub("", text) if ">" in text and _QUOTED_TABLE.search(text) else text


def without_styles(lines: Rows) -> Rows:
    """Numbers along an edge are names if all of them are in bold or the like."""
    plain = [[_plain(cell.strip()) for cell in cells] for _, cells in lines]
    rows = [
        (list(map(str.strip, old)), new)
        for (_, old), new in zip(lines, plain, strict=True)
        if any(new[2:])
    ]
    start = int(not any(new[0] for _, new in rows))  # a bar usually opens each line
    side = [(old[start], new[start]) for old, new in rows if kind_of(new[start]) in NUMBERS]
    headed = bool(rows) and kind_of(rows[0][1][start]) not in NUMBERS
    named_rows = headed and len(side) > 1 and all(_is_styled_number(*cell) for cell in side)
    for index, (old, new) in enumerate(rows):
        filled = [j for j in range(start + 1, len(new)) if new[j]]
        if named_rows and kind_of(new[start]) in NUMBERS:
            new[start] = f"'{new[start]}"
        elif headed and not index and all(_is_styled_number(old[j], new[j]) for j in filled):
            new[start + 1 :] = (cell and f"'{cell}" for cell in new[start + 1 :])
    return [(number, cells) for (number, _), cells in zip(lines, plain, strict=True)]


def _plain(cell: str) -> str:
    for _ in range(2):  # as in **$x$**
        cell = _STYLE.sub(r"\2\4", cell)
    return cell


def _is_styled_number(old: str, new: str) -> bool:
    return old != new and not old.startswith("$") and kind_of(new) == SINGLE
