"""Many numbers at once, from their text."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import integer_array
from nashsweep.numerals.entries import marked_number
from nashsweep.numerals.floats import float_terms
from nashsweep.numerals.formula_matrix import with_entries
from nashsweep.numerals.limits import MAX_EXPONENT, check_growth
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.spelling import has_letters
from nashsweep.numerals.symbols import Symbols
from nashsweep.numerals.text import Terms, parse_terms

_NOT_IN_INTEGERS = re.compile(r"[^-0-9 ]")
_LONG_EXPONENT = re.compile(r"[eE][-+−]?0*([0-9]{3,9})")
_LONG_DECIMAL = re.compile(r"[+-]?(?=[0-9.]{13})(?=.*[.eE])[0-9]*\.?[0-9]*(?:[eE][+-]?[0-9]{1,3})?")


class BadNumber(Exception):
    def __init__(self, index: int, cause: object) -> None:
        self.index, self.cause = index, str(cause)


def parse_words(
    words: Sequence[str],
    printed_floats: bool,
    symbols: Symbols,
    place: Callable[[int], str],
) -> RationalMatrix:
    """One row of numbers. With `printed_floats`, the print of a float means what the float does."""
    formulas, joined = {}, " ".join(words)
    try:
        if has_letters(joined) or symbols.may_misread(joined):
            for index in (index for index, word in enumerate(words) if symbols.is_for(word)):
                try:
                    formulas[index] = symbols.read(words[index], partial(place, index))
                except ValueError as cause:
                    raise BadNumber(index, cause) from None
            words = ["0" if index in formulas else word for index, word in enumerate(words)]
        return with_entries(_parse_numbers(words, printed_floats), formulas)
    except BadNumber as bad:
        raise InputError(bad.cause, code="not-a-number", place=place(bad.index)) from None


def _parse_numbers(words: Sequence[str], printed_floats: bool) -> RationalMatrix:
    joined, shape = " ".join(words), (1, len(words))
    if not _NOT_IN_INTEGERS.search(joined) and max(map(len, words), default=0) < 100:
        with suppress(ValueError):  # a stray minus sign, which the slow way will locate
            return RationalMatrix(integer_array(words, shape))
    check_exponents(joined)
    floats = {}
    if printed_floats:
        floats = {i: f for i, word in enumerate(words) if (f := _printed_float(word)) is not None}
    terms: list[Terms] = []
    try:
        terms.extend((0, 1) if i in floats else parse_terms(word) for i, word in enumerate(words))
    except ValueError as cause:
        raise BadNumber(len(terms), cause) from None
    roundoff = np.zeros(len(words), np.float32)
    if floats:
        meant, roundoff[list(floats)] = float_terms(np.array(list(floats.values())), exact=False)
        for index, value in zip(floats, meant, strict=True):
            terms[index] = value
    return RationalMatrix.of(terms, shape, roundoff)


def as_printed(word: str, value: Any) -> Any:
    """The word's value, unless it is the print of a float: then what that float means."""
    return value if (found := _printed_float(word)) is None else marked_number(found, word)


def _printed_float(word: str) -> float | None:
    """The float that prints as this long decimal, if one does."""
    if not 13 <= len(word) <= 40 or not _LONG_DECIMAL.fullmatch(word := word.replace("−", "-")):
        return None
    try:
        value = float(word)
    except ValueError:
        return None
    if word in (repr(value), f"{value:.18e}"):
        return value
    written = Decimal(word)
    digits = len(written.as_tuple().digits)
    prints = Decimal(repr(value)), Decimal(f"{value:.{digits - 1}e}")
    return value if digits <= 21 and written in prints else None


def check_exponents(text: str) -> None:
    """A short file of numbers like 1e9999 could fill the memory."""
    exponents = map(int, _LONG_EXPONENT.findall(text))
    check_growth(sum(e for e in exponents if e <= MAX_EXPONENT), "writing out the exponents")
