"""Tables that can be read, or nearly, but are not the game that they seem to be."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from math import isclose

from nashsweep.errors import InputError
from nashsweep.formats.parts import Contents, Options, warn_of_one_strategy
from nashsweep.formats.sheets.blocks import has_payoffs
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.numerals.text import excerpt

_TOTAL = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|mean|average):?", re.IGNORECASE)
_LONG = "give each line its row and its column in two cells, and then the payoffs"


def blame_total(sheet: Sheet) -> None:
    """For a table that could not be read: name its line of totals, if it has one."""
    lines = list(filter(has_payoffs, sheet.lines))
    totals = [line for line in lines if any(map(_TOTAL.fullmatch, line.cells[:2]))]
    with suppress(ValueError):
        *above, last = (float(line.cells[-1]) for line in lines)
        # In any language, a total lacks a name or has a new one, and adds up the lines above.
        known = {cell for line in lines[:-1] for cell in line.cells[:2]} - {""}
        if len(above) > 2 and known.isdisjoint(lines[-1].cells[:2]) and isclose(sum(above), last):
            totals += lines[-1:] * bool(last and len(lines[-1].cells) in (3, 4))
    if totals:
        raise sheet.error(totals[0], 0, "this line is a total, not payoffs; remove it")


def check_guess(contents: Contents, sheets: Sequence[Sheet], options: Options) -> None:
    """Of a layout that was not given."""
    payoffs, rows, columns, _ = contents.parts[0]
    (m, n), single = payoffs.shape, len(contents.parts) == 1
    # A table that names everything has said that a player has one strategy.
    explicit = all(sheets[0].players) or (contents.layout.startswith("two") and rows and columns)
    layout = "pairs" if contents.layout.startswith("pairs") else "blocks"
    unless = f"; if the table is right as it is, use --layout {layout}"
    for names, what, others in ((rows, "rows", n), (columns, "columns", m)):
        if not names or explicit or others > 1 + single:
            continue
        if (others == 1 or not options.one_matrix) and _are_pairs(names):
            raise InputError(
                f"the {what}' names, such as {excerpt(names[1])}, look like pairs of strategies; "
                f"{_LONG}{unless}"
            )
        repeats = set(Counter(names).values())
        if what == "rows" and min(repeats) > 1 and len(repeats) == 1 and len(set(names)) > 1:
            raise InputError(
                f"each name, such as {excerpt(names[0])}, is on several lines, so the column of "
                f"the other player's strategies seems to be missing; {_LONG}{unless}"
            )
    typeset = sheets[0].delimiter == "&" and len(sheets) == 2 and not (rows or columns)
    if min(m, n) == 1 and (options.one_matrix or not single) and not typeset:
        warn_of_one_strategy(f"this {m}×{n} table", "If that is meant, --layout (layout=) says so.")


def check_totals(contents: Contents) -> None:
    """A last row or column that is named as a total, and is one."""
    payoffs, rows, columns, _ = contents.parts[0]
    for names, M, what in ((rows, payoffs, "row"), (columns, payoffs.transposed(), "column")):
        if names and len(names) > 2 and (_TOTAL.fullmatch(names[-1]) or names[-1] == "All"):
            total, last = M.floats[:-1].sum(axis=0), M.floats[-1]
            if last.any() and any(all(map(isclose, total / k, last)) for k in (1, len(names) - 1)):
                raise InputError(
                    f"the {what} {excerpt(names[-1])} sums up the others; remove it, "
                    "or rename it if it is a strategy"
                )


def _are_pairs(names: Sequence[str]) -> bool:
    """Whether each has two halves, like (Up, Left), U-L or UL, and all their pairings occur."""
    for separator in (r"[,;/|×]| vs\.? | - ", r"[-_\s]++", r"(?<=.)(?=[A-Z])", r"(?<=^.)(?=.$)"):
        halves = {
            tuple(half.strip() for half in re.split(separator, name.strip("()[]{}<>: ")))
            for name in names
        }
        if len(halves) == len(names) and set(map(len, halves)) == {2}:
            first, second = (len(set(side)) for side in zip(*halves, strict=True))
            if min(first, second) > 1 and first * second == len(names):
                return True
    return False
