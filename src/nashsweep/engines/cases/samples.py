"""Guesses, in floats, of a point at which some polynomials have given signs."""

from collections.abc import Iterable
from fractions import Fraction
from math import inf
from typing import Any

import numpy as np
from flint import fmpz_mpoly

from nashsweep.exact.arrays import FloatArray
from nashsweep.numerals.conditions import End
from nashsweep.numerals.polynomials import terms_of
from nashsweep.tuning import TUNING

_GRAIN = 2**16
_LARGEST = Fraction(10**100)


class Samples:
    """A set of them is an integer, with a bit for each."""

    def __init__(self, ranges: Iterable[tuple[End, End]]) -> None:
        self._ranges, count = list(ranges), TUNING.sample_points
        random = np.random.default_rng(0)
        shape = len(self._ranges), count
        # Regions lie at all scales, and often near an end of a range.
        sizes = 2 ** (random.standard_normal(shape) * random.choice([1, 2, 4], count))
        self._odds = np.ceil(sizes * _GRAIN) / _GRAIN
        self._sides = random.choice([-1, 1], shape)
        self._columns: list[FloatArray] = [
            _placed(_rough(low), _rough(high), odds, sides)
            for (low, high), odds, sides in zip(self._ranges, self._odds, self._sides, strict=True)
        ]
        self._powers: dict[tuple[int, ...], FloatArray] = {}
        self.all = (1 << count) - 1

    def point(self, place: int) -> tuple[Fraction, ...]:
        own = zip(self._ranges, self._odds[:, place], self._sides[:, place], strict=True)
        return tuple(_placed(*ends, Fraction(odds), int(side)) for ends, odds, side in own)

    def negative(self, polynomial: fmpz_mpoly) -> int:
        terms = terms_of(polynomial)
        scale, total = max(abs(c) for _, c in terms), np.zeros(self._odds.shape[1])
        with np.errstate(all="ignore"):
            for powers, c in terms:
                if powers not in self._powers:
                    parts = (x**k for x, k in zip(self._columns, powers, strict=True))
                    self._powers[powers] = np.prod(list(parts), axis=0)
                total += c / scale * self._powers[powers]
        return int.from_bytes(np.packbits(total < 0, bitorder="little").tobytes(), "little")


def _rough(end: End) -> float:
    return end if isinstance(end, float) else float(max(-_LARGEST, min(end, _LARGEST)))


def _placed(low: Any, high: Any, odds: Any, side: Any) -> Any:
    if low == -inf:
        return side * odds if high == inf else high - odds
    return low + odds if high == inf else low + (high - low) * odds / (1 + odds)
