"""A quick sign that the noise step would leave a game of floats as it is, and warn of nothing.

Each test is one of `numerals/noise.py` or `games/ties.py`, with a margin. Whatever fails here is
left to those files. So a change that lets them move more payoffs needs a change here.
"""

from math import inf, isnan, nan, sqrt

import numpy as np

from nashsweep.kernels.compiling import inner, pasted
from nashsweep.kernels.reading import (
    EPSILON,
    LARGEST,
    bits_of,
    decade,
    denominator,
    power_of_two,
    read,
    ten_to,
)
from nashsweep.kernels.vectors import Floats

_FEW, _SAMPLE, _MOST_CANCELLED, _WIDE_CHANCE = 256, 64, 2.0**20, 2.0**-6
_MARGIN = 1.25


@pasted
def _relative_error(precision: float) -> float:
    return 8 * precision + 56 * EPSILON


@inner
def _drop_repeats(line: Floats) -> int:
    """Of sorted floats. Returns how many are left."""
    count, last = 0, inf
    for value in line:
        line[np.uint64(count)] = value
        count, last = count + (value != last), value
    return count


@inner
def _typical(line: Floats, sizes: Floats) -> float:
    """The distinct sizes, largest first, come from merging the line's two ends."""
    low, high, count, last = 0, len(line) - 1, 0, inf
    while low <= high:
        left, right = -line[np.uint64(low)], line[np.uint64(high)]
        size = max(left, right)
        sizes[np.uint64(count)] = size
        low, high = low + (left >= right), high - (left < right)
        count, last = count + (0 < size < last), size
    quartiles = sizes[count - 1 - (count - 1) // 4], sizes[count - 1 - (3 * count - 1) // 4]
    return float(min(max(1.0, quartiles[0]), quartiles[1]))


@inner
def _has_close_floats(line: Floats, typical: float, precision: float) -> bool:
    close, error = False, _MARGIN * _relative_error(precision)
    for place in range(len(line) - 1):
        low, high = line[place], line[place + 1]
        close |= high - low <= error * max(-low, high, typical)
    return close


@pasted
def _last_bit(size: float) -> float:
    bits = bits_of(size) | 2**52
    return (bits & -bits) * EPSILON * power_of_two(size)


@inner
def _may_be_short(size: float, typical: float, precision: float, blur: float, wide: bool) -> bool:
    """`blur` is the error that the terms of a difference may have had."""
    error, is_fine = _relative_error(precision), precision == EPSILON
    room = _MARGIN * max(error * max(size, typical), blur)
    least = 0.99 * max(size, min(typical, _MOST_CANCELLED))
    scale = ten_to((8 if is_fine else 2) - decade(least))[0]
    if abs(size * scale - np.rint(size * scale)) <= room * scale:
        return True
    chance = _WIDE_CHANCE if wide else 2.0**-17 if is_fine else 2.0**-10
    most = sqrt(chance / (error * least))
    return room * most * most > 0.3 or denominator(size, room, most) > 0


@inner
def _first_rounded(line: Floats, precision: float) -> float:
    """Its size, or 0 if there is none. NaN if that is left open."""
    for value in line:
        high, _, is_rounded = read(value, precision)
        if is_rounded or isnan(high):
            return nan if isnan(high) else abs(value)
    return 0.0


@inner
def _few_are_short(
    sample: Floats, is_whole: bool, typical: float, precision: float, witness: float
) -> bool:
    """Of all distinct sizes or a sample, which is overwritten. So few are put down to chance.

    Last bits show how large the terms of a difference were. With a `witness`, only its own count.
    """
    count, last = 0, 1.0 if precision == EPSILON else 0.0
    for size in sample:
        high, _, is_rounded = read(size, precision)
        if isnan(high):
            return False
        if is_rounded and (is_whole or np.rint(size * 1e9) / 1e9 != size):
            last = min(last, _last_bit(witness or size))
        sample[count] = size
        count += is_rounded or not is_whole
    short, are_all_short, blur = 0, True, 64 * last
    for size in sample[:count]:
        short += _may_be_short(size, typical, precision, 0.0 if is_whole else blur, not is_whole)
        are_all_short = are_all_short and _may_be_short(size, typical, precision, blur, True)
    return not are_all_short and short <= (1 if is_whole else 9 if precision == EPSILON else 6)


@inner
def _stays(M: Floats, line: Floats, precision: float, also_negated: bool, scratch: Floats) -> bool:
    """For the sorted entries of one matrix, which are overwritten."""
    if not max(-line[0], line[-1]) < LARGEST or isnan(line[-1]):
        return False
    line = line[: _drop_repeats(line)]
    if _first_rounded(line, precision) == 0:
        return True
    typical, is_few = _typical(line, scratch), len(line) <= _FEW
    # Of many cells with few values, the noise step looks at some. The first is always among them.
    witness = _first_rounded(M[0], precision) or nan if is_few and M.size >= _FEW else 0.0
    if isnan(witness) or _has_close_floats(line, typical, precision):
        return False
    stride = 1 if is_few else len(line) // _SAMPLE
    sample = scratch[: (len(line) - 1) // stride + 1]
    for is_negated in range(1 + (also_negated and not is_few)):
        for place in range(len(sample)):
            sample[place] = abs(line[-1 - place * stride if is_negated else place * stride])
        if not _few_are_short(sample, is_few, typical, precision, witness):
            return False
    return True


@inner
def is_zero_sum(A: Floats, B: Floats) -> bool:
    differs = False
    for i in range(len(A)):
        first, second = A[i], B[i]
        for j in range(len(first)):
            differs |= first[j] != -second[j]
        if differs:
            return False
    return True


@inner
def _sum_varies(A: Floats, B: Floats, room: float) -> bool:
    for i in range(A.shape[0]):
        for j in range(A.shape[1]):
            if abs((A[i, j] + B[i, j]) - (A[0, 0] + B[0, 0])) > room:
                return True
    return False


@inner
def is_noiseless(
    A: Floats, B: Floats, lines: tuple[Floats, Floats], precision: float, scratch: Floats
) -> bool:
    """`lines` has each matrix's entries in order, and `scratch` is as long as one of them."""
    first, second = lines
    if is_zero_sum(A, B):
        return _stays(A, first, precision, True, scratch)
    size = max(-first[0], first[-1]) + max(-second[0], second[-1])
    return (
        _sum_varies(A, B, 5 * _relative_error(precision) * size)
        and _stays(A, first, precision, False, scratch)
        and _stays(B, second, precision, False, scratch)
    )
