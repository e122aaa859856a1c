"""The check of a family's parameters."""

import numpy as np

from nashsweep.errors import InputError
from nashsweep.numerals.limits import check_nodes


def at_least(least: int, value: object, name: str) -> int:
    if not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def counted(count: int, name: str, least: int = 1) -> range:
    check_nodes(count := at_least(least, count, name))
    return range(count)


def seeded(seed: int) -> "np.random.Generator":  # quoted: its module loads slowly
    return np.random.default_rng(at_least(0, seed, "seed"))
