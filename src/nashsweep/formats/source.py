"""The text of a game file, with errors that name the place."""

import re
from contextlib import suppress
from itertools import islice

from nashsweep.errors import InputError
from nashsweep.exact.arrays import RationalMatrix, integer_array
from nashsweep.exact.numbers import Terms, excerpt, parse_terms

_WORD = re.compile(r"\S+")
_NOT_IN_INTEGERS = re.compile(r"[^-0-9\s]")


class Source:
    def __init__(self, text: str) -> None:
        self.text = text

    def error(self, offset: int, cause: str) -> InputError:
        offset = min(offset, len(self.text.rstrip()))
        line = self.text.count("\n", 0, offset) + 1
        column = offset - self.text.rfind("\n", 0, offset)
        return InputError(f"line {line}, column {column}: {cause}")

    def number(self, word: str, offset: int) -> Terms:
        try:
            return parse_terms(word)
        except ValueError as cause:
            raise self.error(offset, str(cause)) from None

    def strategy_count(self, word: str, offset: int) -> int:
        if not re.fullmatch(r"\+?[0-9]{1,18}", word):
            raise self.error(offset, f"expected a number of strategies, found {excerpt(word)}")
        if int(word) == 0:
            raise self.error(offset, "each player needs at least one strategy")
        return int(word)

    def word_offset(self, start: int, index: int) -> int:
        word = next(islice(_WORD.finditer(self.text, start), index, None), None)
        return word.start() if word else len(self.text)

    def numbers(self, start: int, count: int, need: str) -> RationalMatrix:
        """The rest of the text as one row of exactly `count` numbers. `need` says why so many."""
        rest = self.text[start:]
        words = rest.split()
        values = None
        if not _NOT_IN_INTEGERS.search(rest) and max(map(len, words), default=0) < 100:
            with suppress(ValueError):  # a stray minus sign, which the slow way will locate
                values = RationalMatrix(integer_array(words, (1, len(words))))
        if values is None:
            terms: list[Terms] = []
            try:
                terms.extend(map(parse_terms, words))
            except ValueError as cause:
                raise self.error(self.word_offset(start, len(terms)), str(cause)) from None
            values = RationalMatrix.of(terms, (1, len(terms)))
        if len(words) != count:
            raise self.error(
                self.word_offset(start, count), f"{need}, but there are {len(words):,}"
            )
        return values
