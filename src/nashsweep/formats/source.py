"""The text of a game file, with errors that name the place."""

import re
from functools import partial
from itertools import islice
from typing import Any

from nashsweep.errors import InputError
from nashsweep.numerals.limits import MAX_CELLS
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.symbols import NO_SYMBOLS, Symbols
from nashsweep.numerals.text import Terms, excerpt, parse_terms
from nashsweep.numerals.words import as_printed, parse_words

_WORD = re.compile(r"\S+")


class Source:
    def __init__(
        self, text: str, symbols: Symbols = NO_SYMBOLS, printed_floats: bool = False
    ) -> None:
        self.text, self.symbols, self.printed_floats = text, symbols, printed_floats

    def place(self, offset: int) -> str:
        offset = min(offset, len(self.text.rstrip()))
        line = self.text.count("\n", 0, offset) + 1
        column = offset - self.text.rfind("\n", 0, offset)
        return f"line {line}, column {column}"

    def error(self, offset: int, cause: str) -> InputError:
        return InputError(cause, code="syntax", place=self.place(offset))

    def number(self, word: str, offset: int) -> Terms:
        try:
            return parse_terms(word)
        except ValueError as cause:
            raise self.error(offset, str(cause)) from None

    def value(self, word: str, offset: int) -> Any:
        """A payoff or a probability, which may be a formula."""
        try:
            value = self.symbols.read(word, partial(self.place, offset))
        except ValueError as cause:
            raise self.error(offset, str(cause)) from None
        return as_printed(word, value) if self.printed_floats else value

    def strategy_count(self, word: str, offset: int) -> int:
        if not re.fullmatch(r"\+?[0-9]{1,18}", word):
            raise self.error(offset, f"expected a number of strategies, found {excerpt(word)}")
        if int(word) == 0:
            raise self.error(offset, "each player needs at least one strategy")
        return int(word)

    def word_offset(self, start: int, index: int) -> int:
        word = next(islice(_WORD.finditer(self.text, start), index, None), None)
        return word.start() if word else len(self.text)

    def payoffs(self, start: int, m: int, n: int, printed_floats: bool = False) -> RationalMatrix:
        """The rest of the text, as both players' payoffs in one row."""
        need = f"a {m}×{n} game needs {2 * m * n:,} payoffs"
        return self.numbers(start, 2 * m * n, need, self.symbols, printed_floats)

    def numbers(
        self, start: int, count: int, need: str, symbols: Symbols, printed_floats: bool = False
    ) -> RationalMatrix:
        """The rest of the text as one row of exactly `count` numbers. `need` says why so many."""
        if count > 2 * MAX_CELLS:
            raise self.error(start, f"{need}, which is past the limit of {MAX_CELLS:,} cells")
        words = self.text[start:].split()
        values = parse_words(
            words, printed_floats, symbols, lambda k: self.place(self.word_offset(start, k))
        )
        if len(words) != count:
            raise self.error(
                self.word_offset(start, count), f"{need}, but there are {len(words):,}"
            )
        return values
