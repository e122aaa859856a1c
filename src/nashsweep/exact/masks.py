"""Sets of small integers as the bits of one."""

from collections.abc import Iterable


def members(mask: int) -> list[int]:
    places = []
    while mask:
        places.append(highest := mask.bit_length() - 1)
        mask ^= 1 << highest
    return places[::-1]


def mask_of(places: Iterable[int]) -> int:
    return sum(1 << place for place in places)
