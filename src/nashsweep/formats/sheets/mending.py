"""A second try at a table that could not be read: without currency signs or comments."""

import re
from collections.abc import Sequence

from nashsweep.formats.sheets.blocks import has_payoffs
from nashsweep.formats.sheets.cells import (
    CURRENCY,
    Line,
    Sheet,
    is_name,
    is_payoff,
    is_sure_pair,
    without_currency,
)
from nashsweep.model.display import counted
from nashsweep.numerals.text import excerpt

_COMMENT = re.compile(r"comment|note|remark|descri|source|explan|memo", re.IGNORECASE)


def in_plain_numbers(sheet: Sheet) -> Sheet:
    """Prices that name strategies keep their signs. Two currencies are not comparable."""
    signs = {s for line in sheet.lines for s in re.findall(CURRENCY, "".join(line.cells))}
    if len(signs) != 1:
        return sheet
    headed = any(not line.cells[0] for line in sheet.lines)

    def plain(line: Line) -> Line:
        bare = [without_currency(cell) if type(cell) is str else cell for cell in line.cells]
        if not line.cells[0] and not any(map(is_sure_pair, bare)):
            return line
        cells = [
            new if is_payoff(new) and (j or not headed) else old
            for j, (old, new) in enumerate(zip(line.cells, bare, strict=True))
        ]
        return line._replace(cells=cells)

    return sheet._replace(lines=list(map(plain, sheet.lines)))


def with_names_first(sheet: Sheet) -> tuple[Sheet, list[str]]:
    """And without its columns of comments, with a note for each change."""
    body = list(filter(has_payoffs, sheet.lines))
    width = max((len(line.cells) for line in body), default=0)
    if len(body) < 2 or width < 3 or width * len(body) > 4 * sum(len(b.cells) for b in body):
        return sheet, []
    above = sheet.lines[: sheet.lines.index(body[0])][-1:]
    header = _padded(above[0].cells if above and len(above[0].cells) > 1 else [], width)
    columns = list(zip(*(_padded(line.cells, width) for line in body), strict=True))
    comments = {j for j in range(1, width) if _COMMENT.match(header[j])}
    text = [j for j, cells in enumerate(columns) if not any(map(is_payoff, cells)) and any(cells)]
    payoffs = [j for j in range(width) if j not in {*text, *comments} and any(columns[j])]
    keys = [j for j in text if j not in comments and all(columns[j][1:])]
    keys = keys[:2] if _is_long([columns[j] for j in keys[:2]]) and len(payoffs) <= 2 else keys[:1]
    left_out = sorted({*text, *comments}.difference(keys))
    # A column of text among the payoffs, or under a strategy's name, may be payoffs that are bad.
    doubtful = len(keys) < 2 and any(
        j not in comments
        and (header[j] or j < max(payoffs, default=0))
        and not _is_prose(columns[j])
        for j in left_out
    )
    order = keys + payoffs
    if not payoffs or doubtful or (len(keys) == 1 and payoffs[0] < keys[0] < payoffs[-1]):
        return sheet, []
    names_last = len(keys) == 1 and keys[0] > payoffs[-1]
    notes = ["The last column was read as the names of the rows."] * names_last
    if left_out:
        which = ", ".join(excerpt(header[j]) if header[j] else f"column {j + 1}" for j in left_out)
        notes.append(f"Left out {counted(len(left_out), 'column')} of text: {which}.")
    elif order == sorted(order):
        return sheet, []
    return sheet._replace(lines=[_reordered(line, order) for line in sheet.lines]), notes


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


def _is_long(keys: Sequence[Sequence[str]]) -> bool:
    """Also with a misspelt name, so that the error can say which cell is missing."""
    if len(keys) < 2:
        return False
    rows, columns, count = len(set(keys[0])), len(set(keys[1])), len(keys[0])
    distinct = len(set(zip(*keys, strict=True))) == count
    return distinct and (count == rows * columns or max(rows, columns) < count)


def _is_prose(cells: Sequence[str]) -> bool:
    return any(re.search(r"[^\W\d]{2} [^\W\d]{2}", cell) for cell in cells if is_name(cell))


def _reordered(line: Line, order: list[int]) -> Line:
    if len(line.cells) == 1:
        return line
    cells = [line.cells[j] if j < len(line.cells) else "" for j in order]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return line._replace(cells=cells, columns=[*order, max(order) + 1])
