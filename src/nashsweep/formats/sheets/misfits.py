"""What a table has besides its game, and tables that are not the game that they seem to be."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from math import isclose

import numpy as np

from nashsweep.errors import InputError
from nashsweep.formats.parts import Options, Part
from nashsweep.formats.sheets.blocks import Block
from nashsweep.formats.sheets.cells import Sheet
from nashsweep.formats.sheets.kinds import EMPTY, FORMULAS, LETTER, MAY_BE_SYMBOL, TEXT, WORDS
from nashsweep.games.display import counted
from nashsweep.messages import Message, Option
from nashsweep.numerals.text import excerpt

COMMENT = re.compile(
    r"(?:comment|note|remark|description|source|explanation|memo)(?:s|\(s\))?:?", re.IGNORECASE
)
_TOTAL = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|mean|average):?", re.IGNORECASE)
_SUMMARY = re.compile(
    rf"{_TOTAL.pattern}|(?-i:All)|(?P<extreme>row|col(?:umn)?\.?) ?m(?:in|ax)(?:im(?:um|a))?"
    r"|(?P<shares>probability)",
    re.IGNORECASE,
)
_PROSE = re.compile(r"[^\W\d]{2} [^\W\d]{2}")
_RESEMBLANCES = {
    r"\A#B?AGG": "an action-graph game; export it from Gambit as .nfg",
    r"\\(?:begin|documentclass)\b": (
        "LaTeX without a tabular, array, pmatrix or game; paste one, or give a tree as .efg"
    ),
    r"^(?:def|class|import|function) \w|^for .*[:{]$|^\w++ *+(?:<-|=) *+[\w.]++\(": (
        "a program, which is never run; print or save its matrices, and give those"
    ),
    r"\A(?:---\n)?\w++:(?: [^\n]*+)?\n(?: *+- | *+\w++:)": (
        'YAML; write it as JSON, like {"A": [[1, 2], [3, 4]], "B": [[4, 3], [2, 1]]}'
    ),
    r"\A(?:[^\n]*+\n){0,2}[^\n]{0,80}?(?:\b[^\W\d]++[,.]? ){8}|\A[^\d,;\t|]*+\Z": (
        "prose; give the payoffs as a table with a pair such as (3, 2) in each cell"
    ),
}


def check_is_table(sheet: Sheet) -> None:
    """Of text that gave no game: say what else it looks like, if few of its lines are a table's."""
    if sheet.delimiter in ("", "&"):
        return
    lines = sheet.lines[:200]
    text = "\n".join(sheet.delimiter.join(line.cells) for line in lines)[:5000]
    tabular = sum(
        line.is_wide and line.cells[0] != "-" and TEXT not in line.kinds[1:] for line in lines
    )
    for sign, kind in _RESEMBLANCES.items():
        if (2 * tabular <= len(lines) or "AGG" in sign) and re.search(sign, text, re.MULTILINE):
            raise InputError(f"this looks like {kind}", code="unknown-format") from None
    # A long table has words too, but its lines are of one length.
    ((width, count),) = Counter(len(line.kinds) for line in lines).most_common(1) or [(0, 0)]
    is_regular = 1 < width < 10 and 2 * count > len(lines)
    numeric = sum(line.has_numbers and TEXT not in line.kinds[1:] for line in lines)
    if len(lines) > 2 and max(tabular, numeric) < 2 and not is_regular:
        raise InputError(
            "this is in a format that nashsweep does not know",
            "give the payoffs as a table, or the game as Gambit's .nfg or .efg",
            code="unknown-format",
        ) from None


def without_comments(block: Block, options: Options) -> Block:
    """And with the rows' names first. A column with any payoff in it is never left out."""
    kinds = block.column_kinds()
    text = [j for j, each in enumerate(kinds) if j and each <= WORDS | {EMPTY} and each != {EMPTY}]
    above = block.above[-1].cells if block.above and block.above[-1].is_wide else []
    header = [*above, *[""] * (len(kinds) - len(above))]
    comments = [
        j
        for j in range(1, len(header))
        if (j in text or j >= len(kinds)) and COMMENT.fullmatch(header[j])
    ]
    if len(block.body) < 2 or not (text or comments):
        return block
    payoffs = [j for j in range(len(kinds)) if j not in text]
    columns = {j: ["".join(line.cells[j : j + 1]) for line in block.body] for j in text}
    if any(FORMULAS & each for each in kinds):  # then a word such as cost may be a symbol too
        text = [j for j in text if not all(map(MAY_BE_SYMBOL.fullmatch, columns[j]))]
    names = [
        j
        for j in text[:1]
        if j > payoffs[-1] and j not in comments and kinds[0].isdisjoint(WORDS | {EMPTY})
        if (not above or above[0]) and len(set(columns[j]) - {""}) == len(block.body)
        if TEXT in kinds[j] or (above and kinds[j] == {LETTER} and "".join(columns[j]).isupper())
    ]
    # A column of words among the payoffs, or under a strategy's name, may be payoffs that are bad.
    comments += [
        j
        for j in text
        if j not in comments + names and kinds[j] <= {TEXT, EMPTY}
        if (
            j > payoffs[-1] and not header[j] and len(above) != len(kinds) - bool(above[:1] != [""])
        )
        or (len(set(columns[j])) > 1 and any(map(_PROSE.search, columns[j])))
    ]
    if names:
        options.assume(
            Message("The last column was read as the names of the rows.", code="names-last")
        )
    note_left_out([(j, header[j]) for j in sorted(comments)], options)
    kept = names + [j for j in range(len(header)) if j not in comments + names]
    return block.taking(kept) if names or comments else block


def note_left_out(columns: Sequence[tuple[int, str]], options: Options) -> None:
    if columns:
        which = ", ".join(excerpt(name) if name else f"column {j + 1}" for j, name in columns)
        text = f"Left out {counted(len(columns), 'column')} of text: {which}."
        options.assume(Message(text, code="left-out"))


def check_total_line(block: Block) -> None:
    """Of a long table, or one with faults."""
    lines = block.body
    totals = [line for line in lines[-2:] if any(map(_TOTAL.fullmatch, line.cells[:2]))]
    with suppress(ValueError):
        *above, last = (float(line.cells[-1]) for line in lines)
        # In any language, a total lacks a name or has a new one, and adds up the lines above.
        known = {cell for line in lines[:-1] for cell in line.cells[:2]} - {""}
        if len(above) > 2 and known.isdisjoint(lines[-1].cells[:2]) and isclose(sum(above), last):
            totals += lines[-1:] * bool(last and len(lines[-1].cells) in (3, 4))
    if totals:
        raise block.sheet.error(totals[0], 0, "this line is a total, not payoffs", "remove it")


def check_totals(part: Part) -> None:
    """A last row or column that is named as a total, and is one."""
    for names, M, what in (
        (part.rows, part.payoffs, "row"),
        (part.columns, part.payoffs.transposed(), "column"),
    ):
        if not names or len(names) < 3 or not (found := _SUMMARY.fullmatch(names[-1])):
            continue
        rest, last = M.floats[:-1], M.floats[-1]
        summaries = (rest.min(0), rest.max(0)) if found["extreme"] else (rest.sum(0), rest.mean(0))
        fits = any(np.allclose(each, last, 1e-9, 0) for each in summaries)
        if last.any() and (isclose(last.sum(), 1) if found["shares"] else fits):
            raise InputError(
                f"the {what} {excerpt(names[-1])} sums up the others",
                "remove it, or rename it if it is a strategy",
                code="misfit",
            )


def check_names(part: Part, is_single: bool, options: Options) -> None:
    """Of a layout that was not given: whether its names are those of a long table gone wrong."""
    m, n = part.payoffs.shape
    for names, what, others in ((part.rows, "rows", n), (part.columns, "columns", m)):
        is_narrow = others <= 1 + is_single
        if not names or len(names) < 2:
            continue
        repeats, remedy = set(Counter(names).values()), "give each line its row and its column"
        if is_narrow and (others == 1 or not options.one_matrix) and _are_pairs(names):
            cause = f"the {what}' names, such as {excerpt(names[1])}, look like pairs of strategies"
        elif (
            what == "rows" and len(repeats) == 1 < min(repeats) and (is_narrow or not part.columns)
        ):
            cause = (
                f"each name, such as {excerpt(names[0])}, is on several lines, so a part of it is "
                "read as a payoff, or the other player's strategies seem to be missing"
            )
        else:
            continue
        raise InputError(
            "{cause}",
            remedy + " in two cells, and then the payoffs; if the table is right, use {layout}",
            code="ambiguous",
            cause=cause,
            layout=Option("layout", "blocks" if is_single else "pairs"),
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
