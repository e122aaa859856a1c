"""Many numbers at once, from their text."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import FloatArray, integer_array
from nashsweep.numerals.entries import marked_number
from nashsweep.numerals.floats import FloatMatrix
from nashsweep.numerals.formula_matrix import with_entries
from nashsweep.numerals.limits import MAX_EXPONENT, check_growth
from nashsweep.numerals.matrix import RationalMatrix, joined
from nashsweep.numerals.spelling import has_letters
from nashsweep.numerals.symbols import Symbols
from nashsweep.numerals.text import Terms, parse_terms
from nashsweep.timing import no_limit

_WORD_DIGITS = 18  # no more always fit in a machine word
_LONG = 13  # characters in a decimal that may be the print of a float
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
    formulas, text = {}, " ".join(words)
    try:
        if has_letters(text) or symbols.may_misread(text):
            for index in (index for index, word in enumerate(words) if symbols.is_for(word)):
                try:
                    formulas[index] = symbols.read(words[index], partial(place, index))
                except ValueError as cause:
                    raise BadNumber(index, cause) from None
            words = ["0" if index in formulas else word for index, word in enumerate(words)]
            text = " ".join(words)
        return with_entries(_parse_numbers(words, text, printed_floats), formulas)
    except BadNumber as bad:
        raise InputError(bad.cause, code="not-a-number", place=place(bad.index)) from None


def _parse_numbers(words: Sequence[str], text: str, printed_floats: bool) -> RationalMatrix:
    shape = 1, len(words)
    if text and text.isascii() and not text.encode().translate(None, b"0123456789-. "):
        with suppress(ValueError):  # a stray sign or point, which the slow way will locate
            if (longest := max(map(len, words))) <= _WORD_DIGITS and "." not in text:
                return RationalMatrix(np.loadtxt([text], np.int64, delimiter=" ").reshape(shape))
            if longest < 100 and "." not in text:
                return RationalMatrix(integer_array(words, shape))
            if longest < _LONG:  # the float of a short decimal means just that decimal
                return _meant(np.fromiter(map(float, words), float)).reshaped(*shape)
    check_exponents(text)
    floats = np.array(
        list(map(_printed_float, words)) if printed_floats else [None] * len(words), float
    )
    others, terms = np.flatnonzero(np.isnan(floats)), list[Terms]()
    try:
        terms.extend(map(parse_terms, map(words.__getitem__, others.tolist())))
    except ValueError as cause:
        raise BadNumber(int(others[len(terms)]), cause) from None
    literal = RationalMatrix.of(terms, (-1,), uses=len(words))
    if not (places := np.flatnonzero(~np.isnan(floats))).size:
        return literal.reshaped(*shape)
    return joined([(others, literal), (places, _meant(floats[places]))], shape, no_limit)


def _meant(floats: FloatArray) -> RationalMatrix:
    return FloatMatrix(floats, exact=False).convert(no_limit)


def as_printed(word: str, value: Any) -> Any:
    """The word's value, unless it is the print of a float: then what that float means."""
    return value if (found := _printed_float(word)) is None else marked_number(found, word)


def _printed_float(word: str) -> float | None:
    """The float that prints as this long decimal, if one does."""
    if not _LONG <= len(word) <= 40 or not _LONG_DECIMAL.fullmatch(word := word.replace("−", "-")):
        return None
    try:
        value = float(word)
    except ValueError:
        return None
    if word == (f"{value:.18e}" if len(word) > 23 else repr(value)):  # as NumPy saves, or Python
        return value
    written = Decimal(word)
    digits = len(written.as_tuple().digits)
    prints = Decimal(repr(value)), Decimal(f"{value:.{digits - 1}e}")
    return value if digits <= 21 and written in prints else None


def check_exponents(text: str) -> None:
    """A short file of numbers like 1e9999 could fill the memory."""
    exponents = map(int, _LONG_EXPONENT.findall(text))
    check_growth(sum(e for e in exponents if e <= MAX_EXPONENT), "writing out the exponents")
