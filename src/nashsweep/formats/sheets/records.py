"""Python's tuples such as ('up', 'left', 3, 2), or a dictionary keyed by pairs, as a long table."""

import re

from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.formula_words import with_hidden_parentheses
from nashsweep.formats.sheets.cells import Sheet, lines_of
from nashsweep.formats.sheets.kinds import NUMERIC, kind_of
from nashsweep.formats.source import Source
from nashsweep.numerals.symbols import Symbols, plain_text

_KEY = r"""\s*+('[^'\n]*+'|"[^"\n]*+"|[\w.-]++)\s*+"""
_NUMBER = r"\s*+([^][\s,(){}]++)"
_RECORD = re.compile(
    rf"[(\[]{_KEY},{_KEY}(?:,|(\)\s*+:))\s*+[(\[]?{_NUMBER}(?:\s*+,{_NUMBER})?"
    r"(?:[])}\s,;]++|#.*+)*+"
)
_START = re.compile(r"(?:\s++|#.*+)*+(?:\w++\s*+=\s*+)?(?:[\[{]\s*+(?=[(\[]))?")


def _first(text: str) -> int:
    start = _START.match(text)
    assert start  # the pattern may match nothing
    return start.end()


def has_records(text: str) -> bool:
    """Tuples of numbers alone are rather the rows of a matrix."""
    record = _RECORD.match(with_hidden_parentheses(text), _first(text))
    return record is not None and bool(
        record[3]
        or all(key[0] in "'\"" and kind_of(key[1:-1]) not in NUMERIC for key in record.group(1, 2))
    )


def read_records(text: str, symbols: Symbols) -> Sheet:
    text = with_hidden_parentheses(unix_lines(text))
    offset, lines = _first(text), []
    number = text.count("\n", 0, offset) + 1
    while record := _RECORD.match(text, offset):
        keys = (
            "'" + plain_text(key[1:-1] if key[0] in "'\"" else key) for key in record.group(1, 2)
        )
        lines.append((number, [*keys, *filter(None, record.group(4, 5))]))
        offset, number = record.end(), number + record[0].count("\n")
    if offset < len(text):
        raise Source(text).error(offset, "expected a tuple of two names and one or two payoffs")
    return Sheet(lines_of(lines, symbols), ",")
