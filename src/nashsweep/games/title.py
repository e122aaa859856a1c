"""A game's title, with where the game came from."""

from collections.abc import Mapping
from fractions import Fraction
from types import MappingProxyType

from nashsweep.numerals.text import readable_text


class Title(str):
    """It goes wherever the names go, so every answer and figure can tell which game it is for.

    It compares as its text, so that two games are equal however they were read.
    """

    origin = ""  # how the game was read, in words
    values: Mapping[str, Fraction] = MappingProxyType({})  # that its symbols were given


def as_title(text: object) -> Title:
    return text if isinstance(text, Title) else Title(text)


def titled(text: object, origin: str | None = None, values: Mapping[str, Fraction] = {}) -> Title:
    """It keeps what is not given anew."""
    old, title = as_title(text), Title(text)
    title.origin, title.values = old.origin if origin is None else origin, {**old.values, **values}
    return title


def values_text(title: str) -> str:
    """Such as "c = 2, v = 1/2", or nothing."""
    return ", ".join(f"{name} = {readable_text(v)}" for name, v in as_title(title).values.items())
