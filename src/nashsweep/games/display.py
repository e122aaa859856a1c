"""Exact results in words, for tables on a terminal and in a notebook."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from nashsweep.numerals.text import AtLeast, decimal_text, places_for, readable_text

_DIRECTION_MARKS = re.compile("[\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_MOST_ADDED_PLACES = 9


def printable(text: str) -> str:
    """Text with control characters spelled out, so that a name cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1]
        if unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        or _DIRECTION_MARKS.match(character)
        else character
        for character in text
    )


def first_line(title: str) -> str:
    """Some files keep a whole description in their title."""
    return printable(title.strip().partition("\n")[0].strip())


def number_text(value: Fraction, decimals: int | None = None) -> str:
    if isinstance(decimals, AtLeast) and (
        value.denominator == 1 or places_for(value, decimals) > decimals + _MOST_ADDED_PLACES
    ):
        return readable_text(value)
    return readable_text(value) if decimals is None else decimal_text(value, decimals)


class Lettering(NamedTuple):
    """How names and numbers are set in a sentence."""

    decimals: int | None = None
    name: Callable[[str], str] = printable
    typeset: Callable[[str], str] = str

    def number(self, value: Fraction) -> str:
        return self.typeset(number_text(value, self.decimals))

    def span(self, ends: Sequence[Fraction]) -> str:
        return " to ".join(map(self.number, dict.fromkeys(ends)))


PLAIN = Lettering()


def support_texts(
    strategy: Sequence[Fraction], names: Sequence[str], lettering: Lettering = PLAIN
) -> list[str]:
    """`name: probability` for each strategy that is played."""
    return [
        f"{lettering.name(name)}: {lettering.number(probability)}"
        for name, probability in zip(names, strategy, strict=True)
        if probability
    ]


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def count_text(count: int) -> str:
    return counted(count, "extreme equilibrium", "extreme equilibria")


def refined_text(refinement: str | None) -> str:
    """To go before "equilibrium"."""
    return f"{refinement} ".replace("-", " ").replace("d1", "D1") if refinement else ""


def subsets_text(count: int) -> str:
    return counted(count, "maximal Nash subset")


def where_text(information_set: str, name: Callable[[str], str] = printable) -> str:
    """To follow a move."""
    return "at " * (not information_set.startswith("after ")) + name(information_set)


def history_text(moves: Sequence[str]) -> str:
    """A long one loses its middle."""
    if len(moves) > 8:
        return f"{history_text(moves[:2])} … {history_text(moves[-2:])} ({len(moves):,} moves)"
    return ", ".join(f"({move})" if "," in move else move for move in map(printable, moves))


NOT_PROVED_BEST = "It is NOT proved optimal: a better one may exist."


def mix_text(
    strategy: Sequence[Fraction], names: Sequence[str], lettering: Lettering = PLAIN
) -> str:
    """A pure strategy is just its name."""
    return (
        lettering.name(names[strategy.index(1)])
        if 1 in strategy
        else ", ".join(support_texts(strategy, names, lettering))
    )


def listed_text(indices: Sequence[int], names: Sequence[str], lettering: Lettering = PLAIN) -> str:
    """Names, with a long run of neighbours cut short."""
    parts = []
    for _, pairs in groupby(enumerate(indices), lambda pair: pair[1] - pair[0]):
        run = [lettering.name(names[index]) for _, index in pairs]
        parts += run if len(run) < 6 else [f"{run[0]}, {run[1]} … {run[-1]}"]
    return ", ".join(parts)
