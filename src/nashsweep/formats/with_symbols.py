"""Read a file that may have formulas. A file of plain numbers is read as if there were none."""

import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from nashsweep.errors import InputError
from nashsweep.numerals.entries import exact_values
from nashsweep.numerals.symbols import Symbols

Found = TypeVar("Found")
_ABOUT_NAMES = "already on line|several types"  # errors that show a table's letters to be names


def read_with_symbols(
    read: Callable[[], Found],
    values: Mapping[str, Any] | Symbols | None,
    parameter: str | None,
    is_small: Callable[[], bool],
) -> Found:
    """`read` is called again after a failure: to find all symbols, and the place of the first."""
    symbols = values if isinstance(values, Symbols) else Symbols(exact_values(values), parameter)
    try:
        if not symbols.known:
            return read()
        with symbols:
            found = read()
    except InputError as error:
        if symbols.refused or re.search(_ABOUT_NAMES, str(error)):
            raise
        failure = _failure(read, symbols) if not symbols.known and is_small() else ""
        # If it fails with symbols too, they are to blame only where a number was expected.
        about_a_word = re.search("is not a (number|pair|payoff)", str(error))
        if failure and symbols.refused and (about_a_word or "looks like" not in str(error)):
            raise InputError(failure) from None
        if not symbols.missing or (failure and not about_a_word):
            raise
    if symbols.missing:
        stopping = Symbols(symbols.values, parameter)
        stopping.stops = True
        place, said, _ = _failure(read, stopping).partition(" is not a number")
        symbols.first = place + said if said else symbols.first
    symbols.check()
    return found


def _failure(read: Callable[[], object], symbols: Symbols) -> str:
    with warnings.catch_warnings(action="ignore"), symbols:
        try:
            read()
        except InputError as error:
            return str(error)
    return ""
