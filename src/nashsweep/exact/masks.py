"""Sets of small integers as the bits of one."""

from collections.abc import Iterable


def members(mask: int) -> list[int]:
    return [place for place, bit in enumerate(bin(mask)[:1:-1]) if bit == "1"]


def mask_of(places: Iterable[int]) -> int:
    return sum(1 << place for place in places)
