"""Typed fields of parsed JSON, with errors that name the field."""

from typing import Any

from flint import fmpq, fmpz

from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.numerals.limits import MAX_ANSWER_DIGITS, MAX_GROWTH_DIGITS
from nashsweep.numerals.text import excerpt

_KINDS = {str: "a string", list: "a list", dict: "an object", bool: "true or false"}


def field(record: Any, key: str, kind: type) -> Any:
    if not isinstance(record, dict) or type(record.get(key)) is not kind:
        raise InputError(f'"{key}" is missing or is not {_KINDS[kind]}')
    return record[key]


def strings(record: Any, key: str, size: int | None = None) -> list[str]:
    items: list[str] = field(record, key, list)
    if not all(isinstance(item, str) for item in items):
        raise InputError(f'"{key}" must be a list of strings')
    if size is not None and len(items) != size:
        raise InputError(f'"{key}" should hold {size} entries, but holds {len(items)}')
    return items


def _integer(digits: str, text: str) -> fmpz:
    bare = digits.removeprefix("-")
    if not (bare.isascii() and bare.encode().isdigit() and len(bare) <= MAX_ANSWER_DIGITS):
        raise InputError(f"{excerpt(text)} is not an integer or a fraction")
    return fmpz(digits)


def _denominator(digits: str, text: str) -> fmpz:
    if (value := _integer(digits, text)) <= 0:
        raise InputError(f"{excerpt(text)} needs a positive denominator")
    return value


def _halves(text: str) -> tuple[str, str]:
    top, slash, bottom = text.partition("/")
    return top, bottom if slash else "1"


def rational(text: str) -> fmpq:
    top, bottom = _halves(text)
    return fmpq(_integer(top, text), _denominator(bottom, text))


def mixture(record: Any, key: str, size: int) -> Mixture | None:
    """None if the numbers are sound, but are not probabilities that sum to 1."""
    played = {i: text for i, text in enumerate(strings(record, key, size)) if text != "0"}
    halves = list(map(_halves, played.values()))
    bottoms = {bottom: _denominator(bottom, bottom) for bottom in {bottom for _, bottom in halves}}
    common = fmpz(1)
    for bottom in bottoms.values():
        common = common.lcm(bottom)
        if common.bit_length() * len(played) > 3 * MAX_GROWTH_DIGITS:
            raise InputError(f'the common denominator of "{key}" is past the limit')
    factors = {text: common // bottom for text, bottom in bottoms.items()}
    weights = [_integer(top, top) * factors[bottom] for top, bottom in halves]
    if sum(weights) != common or min(weights) < 0:
        return None
    return Mixture.of(zip(played, weights, strict=True))
