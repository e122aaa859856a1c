"""Take the block comments out of MATLAB, Octave, Julia and Python. Line numbers stay."""

import re

from nashsweep.formats.decoding import unix_lines
from nashsweep.formats.source import Source

_MARKS = ("%{", "#{", "#=", '"""', "'''")
_OPENING = re.compile(
    r"(?P<matlab>^[ \t]*+[%#]\{[ \t]*+$)|(?P<julia>#=)"
    r"""|(?:^[ \t]*+\w++ *+= *+)?[rf]?(?P<python>"{3}|'{3})"""
    r"|[#%].*",  # an opening inside a line's comment opens nothing
    re.MULTILINE,
)
_NESTING = {
    "matlab": re.compile(r"^[ \t]*+[%#](?:(\{)|\})[ \t]*+$", re.MULTILINE),
    "julia": re.compile(r"(#=)|=#"),
}


def without_block_comments(text: str) -> str:
    if not any(mark[0] in text and mark in text for mark in _MARKS):
        return text
    text, kept, start, offset = unix_lines(text), list[str](), 0, 0
    unclosed: set[str | None] = {None}
    while opening := _OPENING.search(text, offset):
        end = -1 if opening.lastgroup in unclosed else _end(text, opening)
        if end >= 0:
            blank = "\n" * text.count("\n", opening.start(), end)
            kept += text[start : opening.start()], blank or " "
            start = end
        elif opening["matlab"]:
            raise Source(text).error(opening.start(), "this block comment is never closed")
        else:  # such as a rule of #==== in Python or R
            unclosed.add(opening.lastgroup)
        offset = max(end, opening.end())
    return "".join([*kept, text[start:]])


def _end(text: str, opening: re.Match[str]) -> int:
    """-1 if it is never closed."""
    if quotes := opening["python"]:
        closing = text.find(quotes, opening.end())
        return closing + len(quotes) if closing >= 0 else -1
    depth = 1
    for mark in _NESTING[opening.lastgroup or ""].finditer(text, opening.end()):
        if not (depth := depth + (1 if mark[1] else -1)):
            return mark.end()
    return -1
