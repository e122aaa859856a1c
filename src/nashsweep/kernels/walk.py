"""The parametric simplex method in exact integers, for as long as there is no tie or near tie.

Only ratios are compared in floats, and each is right to 10⁻¹⁴. Where that leaves any doubt, the
kernel stops, and `engines.sweep.sweep` goes on from the same dictionary.
"""

from nashsweep.kernels.compiling import entry, inlined, inner
from nashsweep.kernels.limbs import approximate, eliminate, length_of
from nashsweep.kernels.vectors import Floats, Indices
from nashsweep.kernels.walk_state import MOST_DIGITS, Walker

_NONE = 1e300


@inner
def _below(low: float, high: float) -> bool:
    return high - low > 3e-14 * (abs(low) + abs(high))


@inner
def _copy(out: Floats, number: Floats, length: int) -> None:
    for k in range(length):
        out[k] = number[k]


@inner
def _least_ratio(
    table: Floats, lengths: Indices, count: int, first: int, second: int, down: bool
) -> tuple[int, float]:
    """Of −first / second: down two columns where the second is negative, or along two rows.

    The place is −1 unless one is clear, and if a cost is zero, or a variable is zero all along.
    """
    place, least, following = -1, _NONE, _NONE
    for k in range(count):
        (i, j), (r, s) = ((k, first), (k, second)) if down else ((first, k), (second, k))
        top, bottom = (
            approximate(table[i, :, j], lengths[i]),
            approximate(table[r, :, s], lengths[r]),
        )
        if top == 0 and (bottom == 0 or not down):
            return -1, _NONE
        if bottom < 0 if down else bottom > 0:
            following = min(following, max(least, -top / bottom))
            if -top / bottom < least:
                place, least = k, -top / bottom
    return (place if _below(least, following) else -1), least


@inlined
def _pivot(walker: Walker, row: int, column: int) -> bool:
    """On a positive entry."""
    (table, lengths, spare), determinant = walker.rows, walker.determinant
    if not eliminate(table, lengths, row, column, determinant, spare):
        return False
    lengths[row] = max(lengths[row], length_of(determinant, MOST_DIGITS))
    for k in range(lengths[row]):
        pivot = table[row, k, column]
        for j in range(table.shape[2]):
            table[row, k, j] *= -1
        table[row, k, column], determinant[k] = determinant[k], pivot
    walker.basic[row], walker.nonbasic[column] = walker.nonbasic[column], walker.basic[row]
    return True


@inlined
def _note_equilibrium(walker: Walker, weights: Floats, low: float, high: float) -> bool:
    """If bᵀx(λ) = λ inside the segment. False if that is not clear, or a cost is zero."""
    (table, lengths, _), m, n = walker.rows, len(walker.nonbasic), len(walker.basic)
    for j in range(m):
        if length_of(table[n, :, j], lengths[n]) == 0:
            return False
    height = approximate(table[n + 1, :, m], lengths[n + 1])
    slope = approximate(table[n + 1, :, m + 1], lengths[n + 1])
    if slope == 0:
        return height != 0
    if not (_below(low, -height / slope) and _below(-height / slope, high)):
        return _below(-height / slope, low) or _below(high, -height / slope)
    both, longest, spare = walker.constants
    length = max(longest[0], longest[1])
    for each in lengths:
        length = max(length, each)
    for side in range(2):
        longest[side] = 0
        for i in range(n + 2):
            _copy(both[side, :, i], table[i, :, m + side], length)
            longest[side] = max(longest[side], length_of(both[side, :, i], length))
    if not eliminate(both, longest, 1, n + 1, walker.determinant, spare):
        return False
    for i in range(n):
        if walker.basic[i] < m:
            _copy(weights[:, walker.basic[i]], both[0, :, i], longest[0])
    for j in range(m):
        if walker.nonbasic[j] >= m:
            _copy(weights[:, walker.nonbasic[j]], table[n, :, j], lengths[n])
    return True


@entry
def advance(walker: Walker, end: float) -> int:
    """Pass the segments that follow the dictionary's own and end before `end`. Returns how many.

    The dictionary is left optimal at the end of the last. The records must start as zeros.
    """
    (table, lengths, _), m, n = walker.rows, len(walker.nonbasic), len(walker.basic)
    row, low = _least_ratio(table, lengths, n, m, m + 1, True)
    for count in range(len(walker.bases)):
        column = -1 if row < 0 else _least_ratio(table, lengths, m, n, row, False)[0]
        if column < 0 or not _pivot(walker, row, column):
            return count
        row, high = _least_ratio(table, lengths, n, m, m + 1, True)
        if not (row >= 0 and _below(low, high) and _below(high, end)):
            return count
        if not _note_equilibrium(walker, walker.numbers[count], low, high):
            return count
        for j in range(m):
            walker.bases[count, j] = walker.nonbasic[j]
        for side in range(2):
            _copy(walker.numbers[count, :, m + n + side], table[row, :, m + side], lengths[row])
        low = high
    return len(walker.bases)
