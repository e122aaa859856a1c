"""LaTeX's 0{,}5 and 1{,}000: a comma with no space after it, which is part of one number."""

import re
from collections.abc import Iterator

from nashsweep.formats.parts import Options
from nashsweep.formats.sheets.amounts import evident_mark, split_pair, unclear_mark
from nashsweep.formats.sheets.cells import NumberCell, PairCell
from nashsweep.formats.sheets.kinds import is_payoff

TIGHT = "\ue000"  # stands for {,} while a cell loses its braces; no font has this character

_TIGHT = re.compile(r"(?<=[0-9])\{,\}(?=[0-9])")
_NUMBER = re.compile(rf"[0-9][0-9.{TIGHT}]*+")

Rows = list[tuple[int, list[str]]]


def marked(source: str) -> str:
    return _TIGHT.sub(TIGHT, source) if "{,}" in source else source


class TightCommas:
    def __init__(self, text: str, options: Options) -> None:
        self._options = options
        # One 0{,}5 anywhere shows that 1{,}250 is a decimal too.
        numbers = _NUMBER.findall(marked(text)) if "{,}" in text else []
        evidence = [word.replace(TIGHT, ",") for word in numbers if TIGHT in word]
        self._decimal = options.decimal or evident_mark(evidence)

    def read(self, rows: Rows) -> Iterator[tuple[int, list[str]]]:
        pointed = any("." in cell and is_payoff(cell) for _, cells in rows for cell in cells)
        decimal = self._decimal or ("point" if pointed else None)
        for number, cells in rows:
            yield number, [self._cell(c, decimal, number) if TIGHT in c else c for c in cells]

    def _cell(self, cell: str, decimal: str | None, number: int) -> str:
        halves = split_pair(cell)
        in_pair = cell[0] in "([" or self._options.layout == "pairs"
        if len(halves) > 2 or (len(halves) == 1 and in_pair):
            return cell.replace(TIGHT, ",")  # as in (3{,}2), where it only saves space
        if not all(is_payoff(half.replace(TIGHT, ""), self._options.symbols) for half in halves):
            return cell.replace(TIGHT, ",")
        if decimal is None:
            raise unclear_mark(cell.replace(TIGHT, "{,}"), f"line {number}")
        numbers = [_number(half, decimal) if TIGHT in half else half for half in halves]
        return PairCell.of(*numbers) if len(numbers) == 2 else numbers[0]


def _number(word: str, decimal: str) -> str:
    if decimal == "point":
        return re.sub(rf"{TIGHT}(?=[0-9]{{3}}(?![0-9]))", "", word).replace(TIGHT, "{,}")
    return NumberCell(re.sub(rf"[. ](?=[0-9]{{3}}[. {TIGHT}])", "", word).replace(TIGHT, "."))
