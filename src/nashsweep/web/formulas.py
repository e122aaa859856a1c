"""Which of the page's texts are numbers or formulas, and which symbols they have."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from nashsweep.errors import InputError
from nashsweep.numerals.entries import exact_values
from nashsweep.numerals.fields import field
from nashsweep.numerals.formula import Value
from nashsweep.numerals.spelling import looks_like_symbol
from nashsweep.numerals.symbols import Symbols, plain_text
from nashsweep.numerals.text import excerpt

LONGEST_CELL = 200  # characters
_MOST_SYMBOLS = 8


class Review(NamedTuple):
    faults: list[str | None]  # for each text
    symbols: list[str]


def review_of(texts: Sequence[str]) -> Review:
    """A symbol is a letter, so that a stray word is a fault at once."""
    found = Symbols()
    for text in texts:
        with suppress(ValueError):
            found.read(text[:LONGEST_CELL])
    letters = list(filter(looks_like_symbol, found.missing.values()))[:_MOST_SYMBOLS]
    return Review([_fault(text, Symbols(_stand_ins(letters))) for text in texts], letters)


def _fault(text: str, symbols: Symbols) -> str | None:
    if len(text) > LONGEST_CELL:
        return f"a payoff of over {LONGEST_CELL} characters must come from a file"
    try:
        symbols.read(text)
    except ValueError as cause:
        return f"{cause if text else 'it is empty'}; write one such as 3, 0.5, -1/3 or 2-c"
    if symbols.missing:
        return f"{excerpt(text)} is not a number; a symbol is a single letter, as in 2-c or p*q"
    return None


class Spellings(Symbols):
    """Each formula is read as a number that no game has, so that a reader can move it about."""

    def __init__(self, names: Iterable[str]) -> None:
        super().__init__(_stand_ins(names))
        self._texts: dict[Value, str] = {}

    def read(self, word: Any, place: Callable[[], str] = str) -> Value:
        value: Value = super().read(word, place)
        if not any(map(str.isalpha, text := plain_text(word))):
            return value
        marker = Fraction(3**999 + len(self._texts))
        self._texts |= {marker: text, -marker: f"-({text})"}
        return marker

    def text_of(self, value: Value) -> str | None:
        return self._texts.get(value)


def _stand_ins(names: Iterable[str]) -> dict[str, Fraction]:
    return {name: Fraction(1, 1009 + 4 * k) for k, name in enumerate(names)}


def symbols_for(source: dict[str, Any], parameter: str | None = None) -> Symbols:
    """With the values that the page sent along."""
    values = field(source, "values", dict) if "values" in source else {}
    if not all(isinstance(text, str) for text in values.values()):
        raise InputError('"values" must be texts')
    return Symbols(exact_values(values), parameter)
