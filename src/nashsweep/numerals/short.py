"""The short decimals and fractions that some blurred numbers stand for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nashsweep.errors import InputError
from nashsweep.exact.arrays import FloatArray
from nashsweep.numerals.floats import small_denominators
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.numerals.text import Terms

_MOST_DENOMINATOR = 10_000
_MOST_SHARED_DENOMINATOR = 10**7
_SAMPLE, _WITNESSES = 2, 4
WIDE_CHANCE = 2.0**-6  # about how often a random float has a fraction within a `widened` reach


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


def short_chance(precision: float) -> float:
    """About how often a random float is within rounding error of a short number."""
    return 2.0**-15 if precision < 1e-10 else 2.0**-8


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
    steps, decimal, denominators = _nearest(
        values, reach := Reach(*(each[first] for each in reach))
    )
    if not (decimal | (denominators > 0)).all():
        return None
    terms = [
        (round(value * q), int(q)) if q else _decimal(int(step), int(power))
        for value, q, step, power in zip(values, denominators, steps, reach.powers, strict=True)
    ]
    try:
        return RationalMatrix.of(terms, (-1,), uses=uses).select(places)
    except InputError:  # so many denominators that together they are not short
        return None


def widened(reach: Reach) -> Reach:
    with np.errstate(all="ignore"):
        most = np.minimum(np.sqrt(WIDE_CHANCE / reach.room), _MOST_SHARED_DENOMINATOR)
    return reach._replace(denominators=most * (reach.denominators > 1))


def on_one_grid(values: FloatArray, reach: Reach) -> RationalMatrix | None:
    """Longer fractions will do, if enough values have the same denominator."""
    if len(np.unique(np.abs(values) % 1)) < _WITNESSES:
        return None
    found = short_numbers(values, reach := widened(reach))
    return found if found and found.denominator <= reach.denominators.max() else None


def are_short(values: FloatArray, reach: Reach) -> NDArray[np.bool_]:
    _, decimal, denominators = _nearest(values, reach)
    return decimal | (denominators > 0)


def _nearest(values: FloatArray, reach: Reach) -> tuple[FloatArray, NDArray[np.bool_], FloatArray]:
    """A decimal's digits, whether it is within reach, and the denominator of a fraction, or 0."""
    room, powers, most = reach
    with np.errstate(all="ignore"):
        steps = np.rint(values / 10.0**powers)
        decimal = np.abs(steps * 10.0**powers - values) <= room
    if decimal.all():
        return steps, decimal, np.zeros(len(values))
    denominators = small_denominators(
        values, most, lambda guess, at: np.abs(guess - values[at]) <= room[at]
    )
    return steps, decimal, denominators


def _decimal(digits: int, power: int) -> Terms:
    return (digits * 10**power, 1) if power >= 0 else (digits, 10**-power)
