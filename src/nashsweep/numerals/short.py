"""The short decimals and fractions that some blurred numbers stand for."""

from typing import NamedTuple

import numpy as np

from nashsweep.errors import InputError
from nashsweep.exact.arrays import FloatArray
from nashsweep.numerals.floats import small_denominators
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import Terms

_MOST_DENOMINATOR = 10_000
_SAMPLE = 2


class Reach(NamedTuple):
    """For each number: how far it may move, and what counts as short."""

    room: FloatArray
    powers: FloatArray  # a decimal's last digit is worth at least 10 to this power
    denominators: FloatArray  # at most


def within_rounding(sizes: FloatArray, room: FloatArray, precision: float) -> Reach:
    """About one random float in 100,000 is near something this short; one in 1000 with 32 bits."""
    digits, chance = (9, 2.0**-17) if precision < 1e-10 else (3, 2.0**-10)
    if precision > 1e-5:  # 16 bits leave no room to tell
        digits, chance = 0, 0.0
    with np.errstate(all="ignore"):
        powers, most = np.floor(np.log10(sizes)) + 1 - digits, np.sqrt(chance / room)
    return Reach(room, powers, np.minimum(most, _MOST_DENOMINATOR))


def within_tolerance(tolerance: float, count: int) -> Reach:
    """Short numbers lie at least 16 tolerances apart, so that it is plain which one is meant."""
    room = np.full(count, max(tolerance, 1e-300))
    apart = 16 * room
    return Reach(room, np.ceil(np.log10(apart)), np.minimum(apart**-0.5, _MOST_DENOMINATOR))


def short_numbers(values: FloatArray, reach: Reach) -> RationalMatrix | None:
    """One for each value, or None unless all have one. Decimals go first if they suit all."""
    if len(values) > _SAMPLE:  # random numbers fail at once
        sample = Reach(*(array[:_SAMPLE] for array in reach))
        if short_numbers(values[:_SAMPLE], sample) is None:
            return None
    uses = len(values)
    values, first, places = np.unique(values, return_index=True, return_inverse=True)
    room, powers, most = (array[first] for array in reach)
    with np.errstate(all="ignore"):
        steps = np.rint(values / 10.0**powers)
        decimal = np.abs(steps * 10.0**powers - values) <= room
    denominators = np.zeros(len(values))
    if not decimal.all():
        denominators = small_denominators(
            values, most, lambda guess, at: np.abs(guess - values[at]) <= room[at]
        )
        if not (decimal | (denominators > 0)).all():
            return None
    terms = [
        (round(value * q), int(q)) if q else _decimal(int(step), int(power))
        for value, q, step, power in zip(values, denominators, steps, powers, strict=True)
    ]
    try:
        return RationalMatrix.of(terms, (-1,), uses=uses).select(places)
    except InputError:  # so many denominators that together they are not short
        return None


def _decimal(digits: int, power: int) -> Terms:
    return (digits * 10**power, 1) if power >= 0 else (digits, 10**-power)
