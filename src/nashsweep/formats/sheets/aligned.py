"""Text in aligned columns, whose names contain spaces."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from nashsweep.formats.formula_words import Word, placed_words
from nashsweep.formats.sheets.kinds import LETTER, TEXT, kind_of
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols

_UNBROKEN = re.compile(r"\S+")
_GAP = re.compile(r"  +")
_MARGIN = re.compile(r"[^\W\d]\S*+(?: \S++)*+  ++(?=[^\W\d])")


class _Row(NamedTuple):
    name: str
    payoffs: list[Word]


def without_player(lines: list[str], symbols: Symbols) -> list[str]:
    """Textbooks put the first player's name in the margin, beside one of the rows' names."""
    outer = [i for i, line in enumerate(lines) if line[:1].strip()][-1:]
    if not outer or not (margin := _MARGIN.match(lines[outer[0]])):
        return lines
    rows = [line for i, line in enumerate(lines) if i != outer[0] and _row(line, True, symbols)]
    if not rows or any(line[: margin.end() - 2].strip() for line in rows):
        return lines
    bare = " " * margin.end() + lines[outer[0]][margin.end() :]
    return [bare if i == outer[0] else line for i, line in enumerate(lines)]


def names_columns(line: str, below: str) -> bool:
    """Whether it is a number over each payoff below, and nothing over the name of that row.

    That is how R and pandas print columns whose names are numbers.
    """
    top, name = _UNBROKEN.search(line), _UNBROKEN.search(below)
    if not top or not name or top.start() <= name.end() or re.search("[,;(]", line):
        return False
    ends, under = ([word.end() for word in _UNBROKEN.finditer(text)] for text in (line, below))
    fits = len(under) == len(ends) + 1 or (len(under) > len(ends) and under[-len(ends) :] == ends)
    return fits and all(map(_is_payoff, [*line.split(), *below.split()[-len(ends) :]]))


def aligned_cells(lines: Sequence[str], symbols: Symbols) -> dict[int, list[str]]:
    """By line, where cutting at every space would cut names. Captions must be blank."""
    for to_gap in (True, False):
        rows = {i: row for i, line in enumerate(lines) if (row := _row(line, to_gap, symbols))}
        if len({len(row.payoffs) for row in rows.values()}) != 1:
            continue
        tops = [i - 1 for i in rows if i and i - 1 not in rows and lines[i - 1].strip()]
        headers = {i: cells for i in tops if (cells := _header(lines[i], rows[i + 1]))}
        others = (line for i, line in enumerate(lines) if i not in rows and i not in headers)
        if any(_is_payoff(word) for line in others for word in line.split()[-1:]):
            continue
        if _reads_by_words(lines, rows, headers):
            break
        return headers | {i: [row.name, *(p.text for p in row.payoffs)] for i, row in rows.items()}
    return {}


def _is_payoff(word: str, symbols: Symbols = NO_SYMBOLS) -> bool:
    return kind_of(word, symbols) not in (TEXT, LETTER)


def _row(line: str, to_gap: bool, symbols: Symbols) -> _Row | None:
    """A name and then payoffs. The name reaches to the first gap, or else to the first payoff."""
    words = placed_words(line)
    count = next(
        (k for k in range(len(words), 0, -1) if not _is_payoff(words[k - 1].text, symbols)), 0
    )
    if count and to_gap:
        gaps = (k for k, (a, b) in enumerate(pairwise(words), 1) if b.start > a.end + 1)
        count = max(count, next(gaps, len(words)))
    name = line[: words[count - 1].end].strip() if count else ""
    return _Row(name, words[count:]) if name and words[count:] and "  " not in name else None


def _header(line: str, row: _Row) -> list[str]:
    """With its corner. Names are apart by gaps, or end or start where their payoffs do."""
    count, cells = len(row.payoffs), _GAP.split(line.strip())
    if len(cells) == count + 1 and not line.startswith("  "):
        return cells
    for cells in (cells, line.split()):  # noqa: B020
        if len(cells) == count and (count > 1 or line.startswith("  ")):
            return ["", *cells]
    words = placed_words(line)
    for edge in ("end", "start"):
        cuts = [getattr(word, edge) for word in row.payoffs]
        if set(cuts).issubset(getattr(word, edge) for word in words):
            cuts = [len(row.name), *cuts[:-1]] if edge == "end" else cuts
            return [line[a:b].strip() for a, b in pairwise([0, *cuts, len(line)])]
    return []


def _reads_as_one_word_each(rows: dict[int, _Row]) -> bool:
    """Whether the rows have names of their own, even if only their first words are names."""
    words = [row.name.split() for row in rows.values()]
    distinct = len({each[0] for each in words}) == len({row.name for row in rows.values()})
    return distinct and all(_is_payoff(word) for each in words for word in each[1:])


def _reads_by_words(
    lines: Sequence[str], rows: dict[int, _Row], headers: dict[int, list[str]]
) -> bool:
    """Whether the table makes sense with a cell for each word, as a matrix or as a long table."""
    names = [row.name.split() for row in rows.values()]
    first = next(iter(rows))
    width = len(placed_words(lines[first]))
    indented = [lines[i].startswith("  ") for i in headers]
    if _reads_as_one_word_each(rows):
        counts = [len(placed_words(lines[i])) for i in headers]
        return all(
            n == width - 1 or (n == width and not i) for n, i in zip(counts, indented, strict=True)
        )
    if any(indented) or width > 4 or {len(name) for name in names} != {2}:
        return False
    firsts, seconds = ({name[side] for name in names} for side in (0, 1))
    numbered = len(firsts) == 1 and all(map(_is_payoff, seconds))  # such as Plan 1 and Plan 2
    return len(names) == len(firsts) * len(seconds) and not numbered
