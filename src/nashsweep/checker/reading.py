"""The fields of a certificate, the two ways in which it can fail, and the limits."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from flint import fmpq, fmpz

MOST_BYTES = 2**30
MOST_DIGITS = 10**7  # in one number
MOST_BITS = 2**32  # in one vector or matrix, or in the vertices of one polytope

T = TypeVar("T")


class Malformed(ValueError):
    """This is no certificate, or it is past a limit."""


class Refuted(Exception):
    """The first claim that fails."""


def require(condition: object, failure: str, kind: type[Exception] = Refuted) -> None:
    if not condition:
        raise kind(failure)


def afford(count: int, bits: int) -> None:
    """Before so many numbers of this length are made."""
    require(count * bits <= MOST_BITS, "numbers pass the limit", Malformed)


def each(name: str, items: Iterable[Any], check: Callable[[Any], T]) -> list[T]:
    """A failure names its item."""
    results = []
    for number, item in enumerate(items, 1):
        try:
            results.append(check(item))
        except (Refuted, Malformed) as failure:
            colon = ":" * isinstance(failure, Malformed)
            raise type(failure)(f"{name} {number}{colon} {failure}") from None
    return results


def field(record: Any, key: str, kind: type = list, size: int | None = None) -> Any:
    value: Any = record.get(key) if isinstance(record, dict) else None
    require(type(value) is kind, f'"{key}" is missing or is no {kind.__name__}', Malformed)
    require(size is None or len(value) == size, f'"{key}" should hold {size} entries', Malformed)
    return value


def integer(text: Any) -> fmpz:
    digits = text.removeprefix("-") if isinstance(text, str) else ""
    if not (digits.isascii() and digits.encode().isdigit() and len(digits) <= MOST_DIGITS):
        raise Malformed(f"{text!r:.30} is no exact number in a string, within the limit")
    return fmpz(text)


def over_one_denominator(texts: list[Any]) -> tuple[list[fmpz], fmpz]:
    halves = [t.split("/", 1) if isinstance(t, str) and "/" in t else (t, "1") for t in texts]
    bottoms, common = {text: integer(text) for text in {half for _, half in halves}}, fmpz(1)
    for bottom in bottoms.values():
        require(bottom > 0, "a fraction needs a positive denominator", Malformed)
        common = common.lcm(bottom)
        afford(len(texts), common.bit_length())
    factors = {text: common // bottom for text, bottom in bottoms.items()}
    return [integer(top) * factors[bottom] for top, bottom in halves], common


def numbers(texts: list[Any]) -> list[fmpq]:
    return [fmpq(top, low) for t in texts for (top,), low in [over_one_denominator([t])]]


def strategies(record: Any, key: str, size: int) -> tuple[int, ...]:
    listed = field(record, key)
    sound = all(type(i) is int and 1 <= i <= size for i in listed) and listed == sorted({*listed})
    require(sound, f'"{key}" must be an increasing list of numbers from 1 to {size}', Malformed)
    return tuple(i - 1 for i in listed)
