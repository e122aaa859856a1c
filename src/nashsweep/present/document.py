"""What an answer shows people: one document of tables and notes, for every medium.

Its texts are plain strings, in which `marked` sets off users' names and formulas. A renderer
escapes all but the formulas. A sentence may also be a `Message`, which it words for its medium.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from nashsweep.games.display import Lettering, first_line, printable
from nashsweep.games.game import Game
from nashsweep.games.sequences import Sequences
from nashsweep.games.title import as_title
from nashsweep.games.varying_game import VaryingGame
from nashsweep.messages import Medium, Message

# No name can hold a mark, since `printable` spells out control characters.
NAME, FORMULA, END = "\x01", "\x02", "\x03"
MARKED = re.compile(f"([{NAME}{FORMULA}])([^{END}]*){END}")
# The page sets a table with these headings as a column for each player. Its last has the play.
PLAYER, AT, PAYOFF = "Player", "At", "Payoff"
_LISTED = 12


def name(text: str) -> str:
    return f"{NAME}{printable(text)}{END}"


def formula(text: str) -> str:
    """Only for our own numbers and formulas."""
    return f"{FORMULA}{text}{END}"


def marked(decimals: int | None = None) -> Lettering:
    return Lettering(decimals, cache(name), formula)


def some(items: Sequence[str]) -> str:
    """A long list is cut short."""
    more = f", … ({len(items):,} in all)" if len(items) > _LISTED else ""
    return ", ".join(items[:_LISTED]) + more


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
    caption: str = ""  # above it
    legend: str = ""  # under it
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
    lead: Sequence[str] = ()  # sentences right under the heading

    @property
    def heading(self) -> str:
        return ": ".join(filter(None, [first_line(self.title), printable(self.about)]))

    @property
    def opening(self) -> "Notes":
        """An answer would be misread without the values that the game's symbols were given."""
        values = as_title(self.title).values.items()
        given = ", ".join(f"{name(key)} = {marked().number(value)}" for key, value in values)
        return Notes([f"With {given}."] * bool(given) + list(self.lead))


class Showing(NamedTuple):
    """What the caller wants of a document. Each kind of answer heeds what applies to it."""

    decimals: int | None = None
    style: str = "table"  # or json, latex, html or page
    seconds: float | None = None  # for the ranges and tests that take LPs
    most: int | None = None  # entries that will be shown
    indices: Sequence[int | None] | None = None  # of the components
    tree: Sequences | None = None  # in whose moves the strategies are given too
    game: Game | VaryingGame | None = None  # whose payoffs are shown as they were read
    duals: bool = False  # of a trace
    then: object = None  # a further answer, which follows


class Kind(NamedTuple):
    """What a class of answers is shown by."""

    document: Callable[[Any, Showing], Document]
    json: Callable[[Any, Showing], Iterable[str]] | None = None
