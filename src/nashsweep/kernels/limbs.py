"""Exact elimination on long integers. A line of numbers is an array of digits by columns.

Digits are integers from −2²³ to 2²³, lowest first, so no sign is kept. They are held in floats,
which are exact here: a sum of twice `MOST_DIGITS` of their products stays below 2⁵³.
"""

import numpy as np

from nashsweep.kernels.compiling import inner
from nashsweep.kernels.vectors import Floats, Indices
from nashsweep.kernels.walk_state import DIGIT_BITS, MOST_DIGITS

_BASE = 1 << DIGIT_BITS
_MASK = _BASE - 1


@inner
def length_of(number: Floats, most: int) -> int:
    while most and number[most - 1] == 0:
        most -= 1
    return most


@inner
def approximate(number: Floats, length: int) -> float:
    """With the right sign, and a relative error below 4.6·10⁻¹⁵.

    Each of at most 41 steps rounds once, and only a value so large that no later digit cancels it.
    """
    value = 0.0
    for k in range(length - 1, -1, -1):
        value = value * _BASE + number[k]
    return value


@inner
def _cross(
    out: Floats, a: Floats, p: Floats, d: Floats, c: Floats, length: int, count: int
) -> None:
    """The first digits of a·p − d·c, for lines a and c. Neither a nor d is longer than `length`."""
    width = out.shape[1]
    for j in range(width):
        out[0, j] = 0
    for k in range(count):
        total, carry = out[k], out[k + 1]
        for t in range(min(k + 1, length)):
            one, first, other, second = a[t], p[k - t], c[k - t], d[t]
            for j in range(width):
                total[j] += one[j] * first - other[j] * second
        for j in range(width):
            carry[j] = np.rint(total[j] * (1 / _BASE))
            total[j] -= carry[j] * _BASE


@inner
def _balanced(value: int) -> int:
    return ((value + _BASE // 2) & _MASK) - _BASE // 2


@inner
def _invert(out: Floats, odd: Floats, divisor: Floats, length: int, count: int) -> int:
    """Make `out` such that an exact quotient by the divisor is a product with it, less some digits.

    Returns how many, or −1 if there is no room for them and `count` more.
    """
    skip, factor, rest = 0, 1, 0
    while divisor[skip] == 0:
        skip += 1
    if int(divisor[skip]) % 2 == 0:  # the factor turns the twos into a whole digit
        while int(divisor[skip]) * factor & _MASK:
            factor *= 2
        skip += 1
    if max(skip + count, length + 1) > MOST_DIGITS:
        return -1
    for k in range(length + 1):
        rest += int(divisor[k]) * factor
        odd[max(k - skip, 0)] = _balanced(rest)
        rest = (rest - _balanced(rest)) >> DIGIT_BITS
    inverse, rest = int(odd[0]) & _MASK, factor
    for _ in range(3):  # Newton's method doubles the three bits that are right
        inverse = inverse * ((2 - int(odd[0]) * inverse) & _MASK) & _MASK
    for k in range(skip + count):
        for t in range(1, min(k, length - skip) + 1):
            rest -= int(odd[t] * out[k - t])
        out[k] = _balanced((rest & _MASK) * inverse)
        rest = (rest - int(out[k] * odd[0])) >> DIGIT_BITS
    return skip


@inner
def eliminate(
    table: Floats, lengths: Indices, row: int, column: int, divisor: Floats, spare: Floats
) -> bool:
    """Each other line becomes (itself·pivot − its entry·the pivot's line) / divisor.

    That must be whole. The column stays. False, with nothing changed, if it could be too long.
    """
    own, result, numbers = spare[0], spare[1], spare[2]  # an inverse, its odd part, and zero
    below, longest = length_of(divisor, MOST_DIGITS), 0
    for length in lengths:
        longest = max(longest, length)
    most = max(longest + lengths[row] - below + 2, 0)
    skip = _invert(numbers[:, 0], numbers[:, 1], divisor, below, most)
    if skip < 0:
        return False
    _cross(own, table[row], numbers[:, 0], numbers[:, 2], table[row], lengths[row], skip + most)
    pivot = length_of(table[row, :, column], lengths[row])
    for i in range(len(table)):
        if i == row:
            continue
        line, old = table[i], lengths[i]
        entry = length_of(line[:, column], old)
        count = max(max(old + pivot, entry + lengths[row]) - below + 2, 0)
        _cross(result, line, own[:, column], line[:, column], own, old, skip + count)
        lengths[i] = entry
        for k in range(max(count, old)):
            kept, used = line[k, column], False
            for j in range(line.shape[1]):
                line[k, j] = result[skip + k, j] if k < count else 0.0
                used |= line[k, j] != 0
            line[k, column] = kept
            lengths[i] = max(lengths[i], (k + 1) * used)
    return True
