"""Where a formula ends, among the commas, spaces and brackets around it."""

import re
from itertools import pairwise
from typing import NamedTuple

from nashsweep.numerals.spelling import CLOSING, OPENING, has_letters

_SIGN_BETWEEN = "[-−–+*/^·×]"
_GAP = re.compile(
    rf"(?P<inner>(?<=\S)\s{_SIGN_BETWEEN}\s(?=\S)|(?<=[,;])\s(?=\S)|(?<=[0-9])\s(?=%))"
    rf"|(?P<gap>\s++|(?<=[0-9]\))(?=\([-−]?[0-9.]++[,;]))|\"[^\"]*+\""
    rf"|(?P<open>[(\[{{{OPENING}])|(?P<close>[)\]}}{CLOSING}])"
)
_BRACKET = re.compile(r"[][(){},;|]")
_UNLISTED = re.compile(r"\([^][(),;]*+\)")


class Word(NamedTuple):
    text: str
    start: int
    end: int


def pair_in(cell: str) -> tuple[list[str], bool]:
    """The parts of a cell with formulas, and whether the mark between them cannot be decimal."""
    depth, marks, outer_end = 0, list[tuple[int, int]](), None
    for found in _BRACKET.finditer(cell):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if found[0] in ",;|" and cell[found.start() - 1 : found.start()] != "\\":
            marks.append((found.start(), depth))
        elif not depth and outer_end is None:
            outer_end = found.end()
    enclosed = cell[0] in "([" and outer_end == len(cell)
    places = [at for at, level in marks if level == enclosed]
    sure = [at for at in places if cell[at] in ";|"] or [
        at
        for at in places
        if not (re.search(r"(?<![\w^])[0-9]++\Z", cell[:at]) and cell[at + 1 : at + 2].isdecimal())
    ]
    if not places or cell[0] == "|":
        return [cell], False
    edges = [enclosed - 1, *(sure or places), len(cell) - enclosed]
    halves = [cell[a + 1 : b].strip() for a, b in pairwise(edges)]
    return halves, bool(sure or (enclosed and len(places) == 1))


def placed_words(line: str) -> list[Word]:
    """Cut at spaces, but not inside brackets, after a comma, or around a sign as in 1 - c."""
    spans, start, depth = [], 0, 0
    for found in _GAP.finditer(line):
        depth = max(depth + bool(found["open"]) - bool(found["close"]), 0)
        if found["gap"] is not None and not depth:
            spans.append((start, found.start()))
            start = found.end()
    spans.append((start, len(line)))
    return [Word(line[a:b].strip('"'), a, b) for a, b in spans if a < b]


def spaced_words(line: str) -> list[str]:
    if not re.search(r'[][(){},;"%⟮]|\s[^\w\s]\s', line):
        return line.split()
    return [word.text for word in placed_words(line)]


def with_hidden_parentheses(text: str) -> str:
    """In code, those of a formula are replaced, so that the others are around rows and pairs."""
    if not _UNLISTED.search(text):
        return text
    letters, opened = list(text), list[tuple[int, bool]]()  # with whether it has held a list
    for found in re.finditer(r"[][(){},;]", text):
        if opened and found[0] in ",;[":
            opened[-1] = opened[-1][0], True
        if found[0] in "([{":
            opened.append((found.start(), False))
        elif opened and found[0] in ")]}":
            start, listed = opened.pop()
            in_row = any(text[at] != "(" or text[at - 1 : at] == "c" for at, _ in opened[-9:])
            if listed or not in_row or text[start] + found[0] != "()":
                continue
            around = text[start - 1 : min(found.end() + 1, start + 2000)]
            if has_letters(around) or {around[0], around[-1]} & set("*/^"):
                letters[start], letters[found.start()] = OPENING, CLOSING
    return "".join(letters)
