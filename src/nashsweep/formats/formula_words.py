"""Whether some text looks like a formula or like a name, and where a formula ends."""

import re
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise

from nashsweep.numerals.spelling import (
    CLOSING,
    FRACTION,
    FUNCTION,
    NAME,
    NUMBER,
    OPENING,
    bare_name,
    greek_apart,
    looks_like_symbol,
    plain_spelling,
)
from nashsweep.numerals.symbols import Symbols, active

_SIGNS = re.compile(r"[-+*/^\w\s.,;|(){}\[\]\\√]++")
_PART = re.compile(rf"({NUMBER})|{FRACTION}|(?:{FUNCTION})(?=\s*+[({{])|\\sqrt|(\\?{NAME})")
_PHRASE = re.compile(rf"{NAME}\s++[0-9]++|[0-9]++x[0-9]++|.*[-+*/^.,;]", re.DOTALL)
_LIKE_A_NAME = re.compile(
    rf"[(\[]?{NAME}(?:[/,;|] ?{NAME})++[)\]]?"
    r"|(?:[A-Z][0-9]*+|[0-9]++)(?:-[A-Z]?[0-9]*+|\+[A-Z][0-9]*+)++"
)
_SIGN_BETWEEN = "[-−–+*/^·×]"
_GAP = re.compile(
    rf"(?P<inner>(?<=\S)\s++{_SIGN_BETWEEN}\s++|(?<=[,;])\s)|(?P<gap>\s++)|\"[^\"]*+\""
    rf"|(?P<open>[(\[{{{OPENING}])|(?P<close>[)\]}}{CLOSING}])"
)
_BRACKET = re.compile(r"[][(){},;|]")


class Kind(IntEnum):
    """From the least like a payoff to the most."""

    EMPTY = 0
    TEXT = 1
    LETTER = 2  # such as k or C-D, which nobody has declared
    SYMBOL = 3  # declared, and alone: it may also be a name
    FORMULA = 4  # or a pair with one
    NUMBER = 5


def kind_of(text: str) -> Kind:
    """Of text that is no number. It is just text unless symbols are in force."""
    symbols = active()
    return _kind(text[:4000], symbols) if symbols and text else Kind.TEXT if text else Kind.EMPTY


@lru_cache(2**12)
def _kind(text: str, symbols: Symbols) -> Kind:
    text = plain_spelling(text)
    parts = _PART.findall(text) if _SIGNS.fullmatch(text) else []
    words = [bare_name(word) for _, word in parts if word]
    if not words or _PHRASE.fullmatch(text):
        return Kind.TEXT
    known = [word for word in words if symbols.products(word)]
    others = [word for word in words if word not in known]
    symbolic = all(looks_like_symbol(part) for word in others for part in greek_apart(word))
    if words == [bare_name(text)]:
        return Kind.SYMBOL if known else Kind.LETTER if symbolic else Kind.TEXT
    if not others:
        return Kind.FORMULA
    if symbolic:
        return Kind.LETTER if not known and _LIKE_A_NAME.fullmatch(text) else Kind.FORMULA
    # With a word such as cost, which is either a symbol or part of a name like 3-star.
    if re.search(r"\w\s++\w|\\(?!frac)", text) or not re.search("[-+*/^,;]", text):
        return Kind.TEXT
    if known:
        return Kind.FORMULA
    if any(word.istitle() and not looks_like_symbol(word) for word in others):
        return Kind.TEXT
    if re.search(r"[+*^]|[0-9][,;]|[,;] ?-?[0-9]", text):
        return Kind.FORMULA
    return Kind.LETTER if any(number for number, _ in parts) else Kind.TEXT


def has_letters(text: str) -> bool:
    """Apart from the e of an exponent."""
    return bool(re.search(r"[^\W\deE]|(?<![0-9.])[eE]|[eE](?![-+−]?[0-9])", text))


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


def spaced_words(line: str) -> list[str]:
    """Cut at spaces, but not inside brackets, after a comma, or around a sign as in 1 - c."""
    words, start, depth = [], 0, 0
    for found in _GAP.finditer(line := line.strip()):
        depth = max(depth + bool(found["open"]) - bool(found["close"]), 0)
        if found["gap"] and not depth:
            words.append(line[start : found.start()])
            start = found.end()
    return [word.strip('"') for word in (*words, line[start:]) if word]


def with_hidden_parentheses(text: str) -> str:
    """In code, those of a formula are replaced, so that the others are around rows and pairs."""
    if not active():
        return text
    letters, opened = list(text), list[tuple[int, bool]]()  # with whether it has held a comma
    for found in re.finditer(r"[][(){},;]", text):
        if found[0] in "([{":
            opened.append((found.start(), False))
        elif opened and found[0] in ",;":
            opened[-1] = opened[-1][0], True
        elif opened:
            start, listed = opened.pop()
            in_row = any(text[at] != "(" or text[at - 1 : at] == "c" for at, _ in opened[-9:])
            if in_row and not listed and text[start] + found[0] == "()":
                letters[start], letters[found.start()] = OPENING, CLOSING
    return "".join(letters)
