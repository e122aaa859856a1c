"""Lines such as `Up: [(3, 2), (0, 7)]`, which are a table's rows or else two narrow matrices."""

import re

from nashsweep.errors import warn
from nashsweep.formats.parts import Options, side_of
from nashsweep.formats.sheets.cells import Line, Sheet

_PAIR = r"\([^][(),]++,[^][(),]++\)"
_ROW = re.compile(
    rf"""\s*+["']?([^][{{}}()"':=\n]++)["']?\s*+[:=]\s*+\[((?:\s*+{_PAIR}\s*+,?)++)\s*+\][,;]?"""
)
_START = re.compile(r"\s*+(?:\w++\s*+=\s*+)?\{")


def named_rows(text: str, options: Options) -> Sheet | None:
    braced, lines = _START.match(text), list[Line]()
    offset = braced.end() if braced else 0
    number = text.count("\n", 0, offset) + 1
    while row := _ROW.match(text, offset):
        start = number + text.count("\n", offset, row.start(1))
        lines.append(Line(start, ["'" + row[1].strip(), *re.findall(_PAIR, row[2])]))
        offset, number = row.end(), number + row[0].count("\n")
    if len(lines) < 2 or text[offset:].strip() != "}" * bool(braced):
        return None
    if len(lines) == 2 and options.layout != "pairs":
        if options.layout or {side_of(line.cells[0][1:]) for line in lines} == {0, 1}:
            return None
        if not braced:
            warn(
                "The two lists were read as the players' matrices. If each is a row of pairs of "
                "payoffs, use --layout pairs (layout=)."
            )
            return None
    return Sheet(lines, ",")
