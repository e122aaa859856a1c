"""What an answer shows people: one document of tables and notes, for every medium.

Its texts are plain strings, in which `marked` sets off users' names and formulas. A renderer
escapes all but the formulas. A sentence may also be a `Message`, which it words for its medium.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from nashsweep.games.display import Lettering, printable
from nashsweep.messages import Medium, Message

# No name can hold a mark, since `printable` spells out control characters.
NAME, FORMULA, END = "\x01", "\x02", "\x03"
MARKED = re.compile(f"([{NAME}{FORMULA}])([^{END}]*){END}")
# The page sets a table with these headings as a column for each player. Its last has the play.
PLAYER, AT, PAYOFF = "Player", "At", "Payoff"


def name(text: str) -> str:
    return f"{NAME}{printable(text)}{END}"


def formula(text: str) -> str:
    """Only for our own numbers and formulas."""
    return f"{FORMULA}{text}{END}"


def marked(decimals: int | None = None) -> Lettering:
    return Lettering(decimals, cache(name), formula)


def plain(text: str) -> str:
    return text.replace(NAME, "").replace(FORMULA, "").replace(END, "")


def worded(sentence: str, medium: Medium) -> str:
    """A message has no marks, and may come from a file."""
    return printable(sentence.worded(medium)) if isinstance(sentence, Message) else sentence


class Entry(NamedTuple):
    """Rows that stay together, such as those of one equilibrium."""

    rows: Sequence[Sequence[str]]
    subject: Any = None  # what the page lights up for it
    remark: str = ""  # under its rows


class Table(NamedTuple):
    """Without entries it is left out. They may be lazy, so that a notebook makes only the first."""

    header: Sequence[str]  # may be empty
    entries: Iterable[Entry]
    hangs: bool = False  # whether the last column is running text, behind a bar
    groups: Sequence[tuple[str, int]] = ()  # of columns, with bars between: a heading and a count
    caption: str = ""
    narrower: "Table | None" = None  # takes its place where it does not fit


def each_alone(rows: Iterable[Sequence[str]]) -> Iterable[Entry]:
    return (Entry([row]) for row in rows)


class Notes(NamedTuple):
    """Sentences, each on a line of its own."""

    sentences: Sequence[str]
    verdict: int | None = None  # the place of the one that says what is proved


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Equations(NamedTuple):
    lines: Sequence[tuple[str, str]]  # a label, which may be empty, and a formula


Block = Table | Notes | Heading | Paragraph | Equations


class Document(NamedTuple):
    title: str  # the user's own
    about: str  # the game's size, and how it was read
    blocks: Sequence[Block]
    complete: bool = True
