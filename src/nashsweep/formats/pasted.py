"""Matrices as they are typed in Python, NumPy, MATLAB or Julia. Parsed, never evaluated."""

import re

from nashsweep.errors import InputError
from nashsweep.formats.decoding import blaming, unix_lines
from nashsweep.formats.json_game import word_matrix
from nashsweep.formats.parts import Contents, Options, Part, side_of
from nashsweep.formats.source import Source
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import excerpt

_IGNORED = re.compile(
    r"#.*|^[ \t]*(?:%.*|(?:import|from) .*|\w+ = \w+\.Game\(A, ?B\)|```.*|>>>|\.\.\.(?= ))",
    re.MULTILINE,
)
_FRACTION = re.compile(r"\b(?:Fraction|F)\(\s*([-+]?[0-9]+)\s*,\s*([0-9]+)\s*\)")
_NAME = re.compile(r"[\s;,]*+(?:(\w++)\s*+[=:]\s*+)?")
_CALL = re.compile(r"(?:(?:np|numpy)\.)?(?:array|matrix)\(\s*")
_CALL_END = re.compile(r"\s*(?:,\s*dtype\s*=\s*(?:\w+\.)?(?:float|float64|object)\s*)?,?\s*\)")
_NESTED = re.compile(r"[\[(]\s*[\[(]")
_ROW = re.compile(r"[\s,]*+[\[(]([^][()]*+)[\])]")
_END = re.compile(r"[\s,]*+[\])]")
_FLAT = re.compile(r"\[([^][]*+)\]")
_DERIVED = re.compile(r"(-?)\s*(\w+)(\.T\b|')?")
_LINE_END = re.compile(r"[ \t]*(?:[;,\n]|$|(?=\w+\s*=))")


def read_pasted(text: str, options: Options) -> Contents:
    source = Source(_FRACTION.sub(r"\1/\2", _IGNORED.sub("", unix_lines(text))))
    text, offset = source.text.rstrip("; ,\t\n"), 0
    found: dict[str, RationalMatrix] = {}
    while offset < len(text):
        start = _NAME.match(text, offset)
        assert start  # the pattern may match nothing
        name = start[1] or "AB"[len(found) % 2]
        if len(found) == 2 or name in found:
            raise source.error(start.end(), "expected only two matrices, each given once")
        found[name], offset = _matrix(source, start.end(), name, found, options)
        if not _LINE_END.match(text, offset):
            raise source.error(
                offset, f"formulas are not evaluated: {excerpt(text[offset : offset + 40])}"
            )
    if not found:
        raise InputError("there is no matrix in the file")
    names = list(found)[:: -1 if list(map(side_of, found)) == [1, 0] else 1]
    return Contents([Part(found[name]) for name in names], "pasted text")


def _matrix(
    source: Source, start: int, name: str, found: dict[str, RationalMatrix], options: Options
) -> tuple[RationalMatrix, int]:
    text, offset = source.text, start
    if call := _CALL.match(text, offset):
        offset = call.end()
    if _NESTED.match(text, offset):
        rows, offset = [], offset + 1
        while row := _ROW.match(text, offset):
            rows.append(row[1])
            offset = row.end()
        if not (end := _END.match(text, offset)):
            raise source.error(offset, "expected a row of plain numbers in brackets, or ']'")
    elif end := _FLAT.match(text, offset):
        rows = [row for row in re.split(r"[;\n]", end[1]) if row.strip()]
    elif not call and (end := _DERIVED.match(text, offset)) and end[2] in found:
        other = found[end[2]].transposed() if end[3] else found[end[2]]
        return -other if end[1] else other, end.end()
    else:
        raise source.error(offset, "expected a matrix such as A = [[1, 2], [3, 4]]")
    if call and not (end := _CALL_END.match(text, closed := end.end())):
        raise source.error(closed, "expected ')'")
    with blaming(source.place(start)):
        return word_matrix(list(map(_words, rows)), name, options), end.end()


def _words(row: str) -> list[str]:
    row = row.replace("'", "").replace('"', "").strip().removesuffix(",")
    return [word.strip() for word in row.split(",")] if "," in row else row.split()
