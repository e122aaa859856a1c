"""Pivots on a whole table of floats: an inverse, and the supports of a zero-sum game.

This only guesses.
"""

from math import inf

from nashsweep.kernels.compiling import inner, pasted
from nashsweep.kernels.lanes import load, plus, spread, store, times
from nashsweep.kernels.state import LANES
from nashsweep.kernels.vectors import Floats, Indices

_LEAST_PIVOT = 1e-9


@pasted
def add_multiple(target: Floats, factor: float, source: Floats, size: int) -> None:
    """It runs on to the next multiple of LANES, for which both must have room."""
    factors = spread(factor)
    for j in range(0, size, LANES):
        store(target, j, plus(load(target, j), times(factors, load(source, j))))


@inner
def _exchange(table: Floats, row: int, column: int, height: int, width: int) -> None:
    own, scale = table[row], 1 / table[row, column]
    own[column] = 1.0
    for j in range(width):
        own[j] *= scale
    for i in range(height):
        if i != row:
            factor = -table[i, column]
            add_multiple(table[i], factor, own, width)
            table[i, column] = factor * scale


@inner
def invert(matrix: Floats, out: Floats, size: int, swaps: Floats) -> None:
    """The top left corner, by Gauss and Jordan."""
    for i in range(size):
        for j in range(size):
            out[i, j] = matrix[i, j]
    for column in range(size):
        row = column
        for i in range(column, size):
            row = i if abs(out[i, column]) > abs(out[row, column]) else row
        for j in range(size):
            out[row, j], out[column, j] = out[column, j], out[row, j]
        swaps[column] = row
        _exchange(out, column, column, size, size)
    for column in range(size - 1, -1, -1):
        other = int(swaps[column])
        for i in range(size):
            out[i, column], out[i, other] = out[i, other], out[i, column]


@inner
def _fill(table: Floats, A: Floats) -> None:
    """For the LP: maximize Σy with A y ≤ 1, once the first row's payoffs are at least 1.

    That row makes the value positive, whatever the others pay.
    """
    (m, n), low, high = A.shape, inf, -inf
    for j in range(n):
        low, high = min(low, A[0, j]), max(high, A[0, j])
    for i in range(m):
        high = max(high, A[i, 0])
    scale, table[:] = 1 / (high - low or 1.0), 0.0
    for i in range(m):
        line, payoffs = table[i], A[i]
        for j in range(n):
            line[j] = 1 + (payoffs[j] - low) * scale
        line[n] = 1.0
    table[m, :n] = -1.0


@inner
def _pivot(table: Floats, names: Indices, row: int, column: int) -> None:
    m = len(table) - 2
    _exchange(table, row, column, m + 2, table.shape[1])
    names[row], names[m + column] = names[m + column], names[row]


@inner
def _enter(table: Floats, names: Indices, guess: Floats) -> None:
    """As much of the guessed basis as is regular."""
    m = len(table) - 2
    for column in range(len(names) - m):
        if guess[m + column]:
            row, largest = -1, _LEAST_PIVOT
            for i in range(m):
                if guess[i] and names[i] == i and abs(table[i, column]) > largest:
                    row, largest = i, abs(table[i, column])
            if row >= 0:
                _pivot(table, names, row, column)


@inner
def _add_bonuses(table: Floats, m: int, n: int) -> None:
    """In proportion to the length of each row and column, which halves the number of pivots."""
    rebates, is_feasible = table[m + 1], True
    for i in range(m):
        is_feasible &= table[i, n] >= 0
    for i in range(m):
        line, length = table[i], 0.0
        for j in range(n):
            rebates[j] += abs(line[j])
            length += abs(line[j])
        line[n + 1] = 0.0 if is_feasible else length


@pasted
def _first_to_turn(values: Floats, bonuses: Floats) -> tuple[int, float]:
    """Which of values + t·bonuses is the first to become negative as t falls, and at which t."""
    place, latest = -1, 0.0
    for i in range(len(values)):
        if -values[i] > latest * bonuses[i] and bonuses[i] > 0:
            place, latest = i, -values[i] / bonuses[i]
    return place, latest


@pasted
def _blocking(values: Floats, bonuses: Floats, t: float, rates: Floats, sign: float) -> int:
    place, least = -1, inf
    for i in range(len(values)):
        value, rate = values[i] + t * bonuses[i], sign * rates[i]
        if (value < least * rate) & (rate > _LEAST_PIVOT):
            place, least = i, value / rate
    return place


@inner
def optimal_basis(A: Floats, guess: Floats, table: Floats, names: Indices) -> bool:
    """By Dantzig's self-dual method: a bonus makes the first basis optimal, and then shrinks.

    `guess` is positive at the rows, and after them the columns, to start from. `table` has two
    more rows than A, and at least two more columns, up to a multiple of LANES. In the end the first
    m `names` are the rows that are not played and m + the columns that are.
    """
    m, n = A.shape
    for place in range(m + n):
        names[place] = place
    _fill(table, A)
    _enter(table, names, guess)
    values, bonuses, costs, rebates = table[:m, n], table[:m, n + 1], table[m, :n], table[m + 1, :n]
    _add_bonuses(table, m, n)
    for _ in range(10 * (m + n)):
        (row, t), (column, s) = _first_to_turn(values, bonuses), _first_to_turn(costs, rebates)
        if max(t, s) == 0:
            return True
        if t > s:
            column = _blocking(costs, rebates, t, table[row, :n], -1.0)
        else:
            row = _blocking(values, bonuses, s, table[:m, column], 1.0)
        if min(row, column) < 0:
            break
        _pivot(table, names, row, column)
    return False
