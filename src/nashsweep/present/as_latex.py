"""A document as LaTeX that needs no package, and fits the page of a plain article."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from math import ceil

from nashsweep.games.display import first_line
from nashsweep.present.document import (
    Block,
    Document,
    Entry,
    Equations,
    Heading,
    Notes,
    Paragraph,
    Table,
    worded,
)
from nashsweep.present.latex_words import halved, tied, words

_LINE = 32.5  # ems, which an article has at 10, 11 and 12 points
_PADDING = 1.2, 0.6  # around a column, at the normal size and the smaller one
_SMALLER = 0.86  # the width of \footnotesize
# A tabular cannot break across pages, so a long table is several. These count its lines.
_HALF_PAGE, _PAGE = 16, 30
_RAGGED = r"\rightskip=\fill "  # \raggedright would change the meaning of \\
_APART = r"\normallineskip=3pt\normallineskiplimit=3pt"  # or stacked fractions would touch


def as_latex(document: Document) -> Iterator[str]:
    yield from [f"% {first_line(document.title)}"] * bool(document.title)
    paragraphs = (
        lines for block in (document.opening, *document.blocks) for lines in _paragraphs(block)
    )
    for number, lines in enumerate(paragraphs):
        yield from [""] * bool(number)
        yield from lines


def _paragraphs(block: Block) -> Iterator[list[str]]:
    match block:
        case Table():
            yield from _tabulars(block)
        case Notes(sentences):
            for number, sentence in enumerate(sentences):
                yield [r"\smallskip" * (not number) + _paragraph(worded(sentence, "command"))]
        case Heading(text):
            yield [rf"\subsection*{{{words(text).source}}}"]
        case Paragraph(text):
            yield [rf"\smallskip{_paragraph(text)}"]
        case Equations(pairs):
            *lines, last = (
                rf"{words(label).source}:\quad " * bool(label) + words(text).source
                for label, text in pairs
            )
            lines = [line + r" \\[3pt]" for line in lines]
            yield [
                rf"\begin{{quote}}\raggedright{_APART}\normalbaselines",
                *lines,
                last,
                r"\end{quote}",
            ]


def _paragraph(text: str) -> str:
    """Justified lines would stick out at names and formulas."""
    source, width, _ = words(text)
    return rf"\noindent {source}" if width < _LINE else rf"{{\raggedright {source}\par}}"


def _tabulars(table: Table) -> Iterator[list[str]]:
    if not (entries := list(table.entries)):
        return
    rows = [table.header] * bool(table.header) + [row for entry in entries for row in entry.rows]
    columns = [list(map(words, set(cells))) for cells in zip(*rows, strict=True)]
    widths = [max(cell.width for cell in cells) for cells in columns]
    least = [max(cell.least for cell in cells) for cells in columns]
    for (heading, count), end in zip(table.groups, _ends(table), strict=False):
        widths[end - 1] += max(words(heading).width - _total(widths[end - count : end]) + 1, 0)
    if table.narrower and _total(widths, _SMALLER) > _LINE:
        yield from _tabulars(table.narrower)
        return
    yield from [[_paragraph(table.caption) + r"\nopagebreak"]] * bool(table.caption)
    # Words that would need nearly a line each are better set smaller, or in a further table.
    comfortable = [max(low, min(width, 5)) for low, width in zip(least, widths, strict=True)]
    scale = 1 if _total(widths if table.narrower else comfortable) <= _LINE else _SMALLER
    for chosen in _bands(comfortable, scale):
        part = table if len(chosen) == len(widths) else table._replace(groups=[("", 1)])
        room = _room([widths[k] for k in chosen], [least[k] for k in chosen], scale)
        yield from _Tabular(part, chosen, room, [widths[k] for k in chosen], scale).all(entries)


def _ends(table: Table) -> list[int]:
    """Of the groups of columns."""
    counts = [count for _, count in table.groups]
    return list(accumulate(counts or [len(table.header) - 1] * table.hangs))


def _total(widths: Sequence[float], scale: float = 1) -> float:
    return scale * sum(widths) + _PADDING[scale < 1] * len(widths)


def _bands(widths: Sequence[float], scale: float) -> Iterator[list[int]]:
    """Columns that fit side by side. Each band repeats the first."""
    chosen = [0]
    for column in range(1, len(widths)):
        if chosen[1:] and _total([widths[k] for k in (*chosen, column)], scale) > _LINE:
            yield chosen
            chosen = [0]
        chosen.append(column)
    yield chosen


def _room(widths: Sequence[float], least: Sequence[float], scale: float) -> list[float]:
    """The widest columns give way until all fit."""
    cap, room = _LINE / scale, list(widths)
    while _total(room, scale) > _LINE and cap > 0:
        room = [max(low, min(width, cap)) for low, width in zip(least, widths, strict=True)]
        cap -= 0.25
    return room


class _Tabular:
    """Some columns of a table, each with the room that it gets and the width that it wants."""

    def __init__(
        self, table: Table, chosen: list[int], room: list[float], wanted: list[float], scale: float
    ) -> None:
        self._chosen, self._room = chosen, room
        bars = set(_ends(table)) - {len(chosen)}
        kinds = "".join(
            "|" * (k in bars)
            + (rf"p{{{scale * got / _LINE:.3f}\linewidth}}" if got < width else "l")
            for k, (got, width) in enumerate(zip(room, wanted, strict=True))
        )
        size = r"\footnotesize\setlength{\tabcolsep}{3pt}" * (scale < 1)
        size += _APART * (room != wanted)
        self._top = [rf"{{\renewcommand{{\arraystretch}}{{1.3}}{size}\medskip\noindent"]
        self._top.append(rf"\begin{{tabular}}{{{kinds}}}")
        if any(heading for heading, _ in table.groups):
            above = (
                rf"\multicolumn{{{count}}}{{l{'|' * (end in bars)}}}{{{words(heading).source}}}"
                for (heading, count), end in zip(table.groups, _ends(table), strict=True)
            )
            self._top.append(" & ".join(above) + r" \\")
        if table.header:
            self._top.append(self._line(table.header)[0] + r" \hline")

    def _line(self, row: Sequence[str]) -> tuple[str, int]:
        """With its height. A ragged line is not quite full."""
        cells, height = [], 1
        for column, room in zip(self._chosen, self._room, strict=True):
            source, width, least = words(row[column])
            cells.append(_RAGGED + tied(source) if width > room else source)
            if width > room:
                height = max(height, ceil(width / max(room - least / 2, room / 2)))
        return " & ".join(cells) + r" \\", height

    def _parted(self, row: Sequence[str]) -> list[tuple[str, int]]:
        """A row that is taller than a page becomes several."""
        line, height = self._line(row)
        halves = list(map(halved, row)) if height > _PAGE else []
        if not any(rest for _, rest in halves):
            return [(line, height)]
        return [each for half in zip(*halves, strict=True) for each in self._parted(half)]

    def _pieces(self, entry: Entry) -> Iterator[tuple[list[str], int]]:
        """Lines that no page break may part, and their height. Only what is too tall is parted."""
        lines = [line for row in entry.rows for line in self._parted(row)]
        if entry.remark and self._chosen[1] == 1:
            remark = words(entry.remark)
            wide = rf"\multicolumn{{{len(self._chosen)}}}{{p{{0.9\linewidth}}}}"
            text = rf"{wide}{{{_RAGGED}\quad {remark.source}}} \\"
            lines.append((text, ceil(remark.width / (0.8 * _LINE))))
        if (total := sum(height for _, height in lines)) <= _PAGE:
            yield [line for line, _ in lines], total
        else:
            yield from (([line], height) for line, height in lines)

    def all(self, entries: Iterable[Entry]) -> Iterator[list[str]]:
        body, filled, bottom = list[str](), 0, r"\end{tabular}\par\medskip}"
        for lines, height in (piece for entry in entries for piece in self._pieces(entry)):
            if body and filled + height > _HALF_PAGE:
                yield [*self._top, *body, bottom]
                body, filled = [], 0
            body += lines
            filled += height
        yield [*self._top, *body, bottom]
