"""The probabilities on given supports, proved positive and rounded to the nearest floats.

Let G be a square of payoffs with a border of ones, and 0 in the corner. The strategy z that makes
the opponent indifferent has z G = (0, …, 0, 1). If G R is near the identity for some R, then G is
regular, and the residual of any z bounds its error. The payoffs are the numbers as they are read.

`work` holds G's high and low parts, R, and some lines. Its side is a multiple of 8.
"""

from math import inf, isnan

from nashsweep.kernels.compiling import inner
from nashsweep.kernels.doubles import ROUNDOFF, plus, times
from nashsweep.kernels.exchanging import add_multiple, invert
from nashsweep.kernels.reading import READING_ERROR, power_of_two, read
from nashsweep.kernels.vectors import Floats, Indices

_HIGH, _LOW, _INVERSE, _LINES = range(4)


@inner
def _border(M: Floats, rows: Indices, columns: Indices, precision: float, work: Floats) -> bool:
    """No entry is larger than 1. False if one cannot be read."""
    high, low, k, largest = work[_HIGH], work[_LOW], len(rows), 2.0**-200
    for i in range(k):
        for j in range(k):
            high[i, j], low[i, j], _ = read(M[rows[i], columns[j]], precision)
            if isnan(high[i, j]):
                return False
            largest = max(largest, abs(high[i, j]))
    scale = 0.5 / power_of_two(largest)
    for i in range(k):
        for j in range(k):
            high[i, j], low[i, j] = scale * high[i, j], scale * low[i, j]
        high[i, k], high[k, i], low[i, k], low[k, i] = 1.0, 1.0, 0.0, 0.0
    high[k, k], low[k, k] = 0.0, 0.0
    return True


@inner
def _inverse_norm(work: Floats, size: int) -> float:
    """A bound on the sum of sizes in each row and each column of G⁻¹, or inf."""
    high, inverse, line, misses = work[_HIGH], work[_INVERSE], work[_LINES, 0], work[_LINES, 1]
    invert(high, inverse, size, line)
    norm, missed = 0.0, 0.0
    misses[:size] = 0.0
    for i in range(size):
        across, down = 0.0, 0.0
        line[:size] = 0.0
        for j in range(size):
            across, down = across + abs(inverse[i, j]), down + abs(inverse[j, i])
            add_multiple(line, high[i, j], inverse[j], size)
        norm, line[i] = max(norm, across, down), line[i] - 1
        for j in range(size):
            misses[j] += abs(line[j])
    for j in range(size):
        missed += misses[j]
    # An entry of G R errs by (size + 3)·ROUNDOFF·norm at most, with G's low part. If G R − I has
    # norms below 0.4, those of G⁻¹ are below norm/0.6. The rest of the 2 covers later rounding.
    return 2 * norm if missed + 2 * size * (size + 3) * ROUNDOFF * norm < 0.4 else inf


@inner
def _residual(work: Floats, size: int) -> float:
    """From z in the lines 0 and 1, to the lines 2 and 3. Returns a bound on its entries."""
    lines, weight, largest = work[_LINES], 1.0, 0.0
    rest, rest_low = lines[2], lines[3]
    rest[:size], rest_low[:size] = 0.0, 0.0
    rest[size - 1] = 1.0
    for i in range(size):
        factor, high, low = (-lines[0, i], -lines[1, i]), work[_HIGH, i], work[_LOW, i]
        weight += abs(factor[0])
        for j in range(size):
            term = times(factor, (high[j], low[j]))
            rest[j], rest_low[j] = plus((rest[j], rest_low[j]), term)
    for j in range(size):
        largest += abs(rest[j])
    return largest + (10 * (size + 2) * ROUNDOFF**2 + READING_ERROR) * weight


@inner
def _solve(work: Floats, norm: float, support: Indices, out: Floats) -> bool:
    """Refine z until both ends of each probability's interval round to one positive float."""
    inverse, lines, size = work[_INVERSE], work[_LINES], len(support) + 1
    z, z_low, rest, step = lines[0], lines[1], lines[2], lines[4]
    for i in range(size):
        z[i], z_low[i] = inverse[size - 1, i], 0.0
    for _ in range(5):
        radius, is_settled = norm * _residual(work, size), True
        for i in range(size - 1):
            is_settled &= 0 < z[i] + (z_low[i] - radius) == z[i] + (z_low[i] + radius) == z[i]
            out[support[i]] = z[i]
        if is_settled:
            return True
        step[:size] = 0.0
        for i in range(size):
            add_multiple(step, rest[i], inverse[i], size)
        for i in range(size):
            z[i], z_low[i] = plus((z[i], z_low[i]), (step[i], 0.0))
    return False


@inner
def _transpose(work: Floats, size: int) -> None:
    for M in work[:_LINES]:
        for i in range(size):
            for j in range(i):
                M[i, j], M[j, i] = M[j, i], M[i, j]


@inner
def equalize(
    game: tuple[Floats, Floats],
    supports: tuple[Indices, Indices],
    precision: float,
    is_zero_sum: bool,
    work: Floats,
    out: tuple[Floats, Floats],
) -> bool:
    """Whether just one x and one y make the opponent indifferent on these supports, and use all.

    They go to `out`, which starts as zeros. False proves nothing.
    """
    (rows, columns), size, norm = supports, len(supports[0]) + 1, inf
    if size == 2:
        out[0][rows[0]], out[1][columns[0]] = 1.0, 1.0
        return True
    for player in range(2):
        if not (player and is_zero_sum):
            if not _border(game[1 - player], rows, columns, precision, work):
                return False
            norm = _inverse_norm(work, size)
        if player:
            _transpose(work, size)
        if not _solve(work, norm, supports[player], out[player]):
            return False
    return True
