"""A document on a terminal."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import islice

from nashsweep.messages import Medium
from nashsweep.present.document import (
    END,
    FORMULA,
    NAME,
    Block,
    Document,
    Equations,
    Heading,
    Notes,
    Paragraph,
    Table,
    plain,
    worded,
)

WIDTH = 100
_LEAST_ROOM = 30  # for running text in a table
_GLUE = "\0"  # for a space at which a line must not break
_NAMES, _FORMULAS = (re.compile(f"{mark}[^{END} ]* [^{END}]*") for mark in (NAME, FORMULA))
_BREAKS = re.compile(r"(?:(?<=[,;])|(?<= to)) ")


def as_text(document: Document, medium: Medium = "command") -> Iterator[str]:
    yield from [document.heading] * bool(document.heading)
    yield from _lines(document.opening, medium)
    needs_gap = bool(document.heading)
    for block in document.blocks:
        lines = _lines(block, medium)
        if (first := next(lines, None)) is not None:
            yield from [""] * (needs_gap and not isinstance(block, Equations))
            yield first
            yield from lines
            needs_gap = not isinstance(block, Heading)


def _lines(block: Block, medium: Medium) -> Iterator[str]:
    match block:
        case Table():
            yield from _table(block)
        case Notes(sentences):
            for sentence in sentences:
                yield from _wrapped(worded(sentence, medium))
        case Heading(text):
            yield from (plain(text), "-" * len(plain(text)))
        case Paragraph(text):
            glued = plain(_glued(_FORMULAS, text))
            lines = textwrap.wrap(glued, WIDTH, break_on_hyphens=False, break_long_words=False)
            yield from (line.replace(_GLUE, " ") for line in lines)
        case Equations(pairs):
            rows = [[plain(f"{label}:")] * bool(label) + [plain(text)] for label, text in pairs]
            yield from (f"    {line}" for line in _aligned(rows))


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(plain(text), WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def _glued(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: found[0].replace(" ", _GLUE), text)


def text_width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len  # late: most tables never need it

    return cell_len(text)


def _padded(text: str, width: int) -> str:
    return text + " " * (width - text_width(text))


def _aligned(rows: Sequence[Sequence[str]], gap: str = "  ") -> list[str]:
    """Left-aligned columns. Rich's tables take seconds to lay out thousands of rows."""
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    return [gap.join(map(_padded, row, widths)).rstrip() for row in rows]


def _table(table: Table) -> Iterator[str]:
    if not (entries := list(table.entries)):
        return
    rows = [table.header] * bool(table.header) + [row for entry in entries for row in entry.rows]
    cells = [list(map(plain, [*row[:-1], "|"] if table.hangs else row)) for row in rows]
    lines = _grouped(cells, table.groups) if table.groups else _aligned(cells)
    if table.narrower and max(map(text_width, lines)) > WIDTH:
        yield from _table(table.narrower)
        return
    yield from _wrapped(table.caption)
    leads = iter(lines)
    for line in islice(leads, len(lines) - sum(len(entry.rows) for entry in entries)):
        yield f"{line} {plain(table.header[-1])}" if table.hangs else line
    for entry in entries:
        for row, line in zip(entry.rows, leads, strict=False):
            yield from _hanging(line, row[-1]) if table.hangs else [line]
        if entry.remark:
            yield from (f"    {line}" for line in _wrapped(entry.remark))
    yield from _wrapped(table.legend)


def _grouped(rows: Sequence[list[str]], groups: Sequence[tuple[str, int]]) -> list[str]:
    headed, start, blocks = any(heading for heading, _ in groups), 0, []
    for heading, count in groups:
        lines = _aligned([row[start : start + count] for row in rows])
        blocks.append([plain(heading)] * headed + lines)
        start += count
    return _aligned(list(zip(*blocks, strict=True)), " | " if headed else "  |  ")


def _hanging(lead: str, text: str) -> Iterator[str]:
    """A line breaks only after a comma, a semicolon or "to", and never inside a name."""
    indent = text_width(lead)
    room, line = max(WIDTH - indent - 1, _LEAST_ROOM), plain(text)
    if len(line) > room:
        line, *pieces = (p.replace(_GLUE, " ") for p in _BREAKS.split(plain(_glued(_NAMES, text))))
        for piece in pieces:
            if len(line) + len(piece) < room:
                line += f" {piece}"
            else:
                yield f"{lead} {line}"
                lead, line = "|".rjust(indent), piece
    yield f"{lead} {line}".rstrip()
