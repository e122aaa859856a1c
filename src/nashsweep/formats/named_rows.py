"""Lines such as `Up: [(3, 2), (0, 7)]`, which are a table's rows or else two narrow matrices."""

import re

from nashsweep.formats.owners import side_of
from nashsweep.formats.parts import Options, ambiguous
from nashsweep.formats.sheets.cells import Sheet, lines_of
from nashsweep.messages import Option

_PAIR = r"\([^][(),]++,[^][(),]++\)"
_ROW = re.compile(
    rf"""\s*+["']?([^][{{}}()"':=\n]++)["']?\s*+[:=]\s*+\[((?:\s*+{_PAIR}\s*+,?)++)\s*+\][,;]?"""
)
_START = re.compile(r"\s*+(?:\w++\s*+=\s*+)?\{")


def named_rows(text: str, options: Options) -> Sheet | None:
    braced, lines = _START.match(text), list[tuple[int, list[str]]]()
    offset = braced.end() if braced else 0
    number = text.count("\n", 0, offset) + 1
    while row := _ROW.match(text, offset):
        start = number + text.count("\n", offset, row.start(1))
        lines.append((start, ["'" + row[1].strip(), *re.findall(_PAIR, row[2])]))
        offset, number = row.end(), number + row[0].count("\n")
    if len(lines) < 2 or text[offset:].strip() != "}" * bool(braced):
        return None
    if len(lines) == 2 and options.layout != "pairs":
        if options.layout or {side_of(cells[0][1:]) for _, cells in lines} == {0, 1}:
            return None
        if not braced:
            readings = [
                ("two rows of pairs of payoffs", [Option("layout", "pairs")]),
                ("a matrix for each player", [Option("layout", "blocks")]),
            ]
            raise ambiguous("this text", readings, f"line {lines[0][0]}")
    return Sheet(lines_of(lines, options.symbols), ",")
