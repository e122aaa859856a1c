"""The primal simplex method on one side's dictionary, in floats. It only guesses."""

from typing import NamedTuple

from nashsweep.kernels.compiling import inner
from nashsweep.kernels.deviations import is_tree
from nashsweep.kernels.state import (
    FACET,
    PARKED,
    PASSED,
    PAUSE_AT,
    PLAYED,
    POSITIVE,
    REMOVED,
    STALLED,
    TOP,
    WORK,
    Array,
    Payoffs,
    Stack,
)

TINY = 1e-9
_NOISE = 1e-12

ROWS, FREE, COLUMNS = range(3)
# How a run of pivots ends, if not with the row that can get no further.
REACHED, LOST, INTERRUPTED = -1, -2, -3


class Side(NamedTuple):
    table: Array
    height: int
    basic: Array
    nonbasic: Array
    counts: Array
    flags: Array
    sums: Array
    control: Array
    visits: bool  # whether `sums` must be an inner point, so that no edge is taken on trust


@inner
def side_of(game: Payoffs, stack: Stack, side: int) -> Side:
    level = stack.control[TOP]
    return Side(
        stack.tables[level, side],
        game.heights[side],
        stack.basic[level, side],
        stack.nonbasic[level, side],
        stack.counts[level, side],
        stack.flags[level],
        stack.sums[level],
        stack.control,
        is_tree(game),
    )


@inner
def pivot(side: Side, row: int, column: int) -> None:
    table, height, rows = side.table, side.height, side.counts[ROWS]
    down = table[column * height :]
    inverse = 1 / down[row]
    for other in range(side.counts[COLUMNS] + 1):
        target = table[other * height :]
        factor = -target[row] * inverse
        if other != column and factor != 0:
            for i in range(rows):
                target[i] += factor * down[i]
            target[row] = factor
    down[row] = 1.0
    for i in range(rows):
        down[i] *= inverse
    side.basic[row], side.nonbasic[column] = side.nonbasic[column], side.basic[row]
    side.control[WORK] += (rows + 8) * (side.counts[COLUMNS] + 8)


@inner
def observe(side: Side) -> None:
    """Note what the current vertex shows to be possible."""
    values, flags, ties, seen = side.table, side.flags, side.visits, 0
    for row in range(side.counts[ROWS]):
        variable = side.basic[row]
        if values[row] > TINY:
            flags[variable] |= POSITIVE
            side.sums[variable] += values[row]
        else:
            values[row] = values[row] if values[row] > _NOISE else 0.0
            ties, seen = True, seen | flags[variable]
    free = side.nonbasic[1 : side.counts[FREE] + 1]
    if not ties:
        for variable in free:
            flags[variable] |= FACET | POSITIVE
        return
    for variable in free:
        seen |= flags[variable]
    if not seen & PLAYED:
        for variable in free:
            flags[variable] |= PASSED
        for row in range(side.counts[ROWS]):
            if values[row] <= TINY:
                flags[side.basic[row]] |= PASSED


@inner
def row_of(side: Side, variable: int) -> int:
    for row in range(side.counts[ROWS]):
        if side.basic[row] == variable:
            return row
    return -1


@inner
def _column_of(side: Side, variable: int) -> int:
    column = 1
    while side.nonbasic[column] != variable:
        column += 1
    return column


@inner
def leaving(side: Side, column: int, by_least: bool) -> int:
    """The ratio test. Of tied rows the one with the largest pivot, or the least variable."""
    values, rates = side.table, side.table[column * side.height :]
    best, best_rate, best_value = -1, 0.0, 1.0
    for row in range(side.counts[ROWS]):
        rate, value = -rates[row], values[row] + 1e-13
        if rate * best_value > best_rate * value and rate > TINY:
            best, best_rate, best_value = row, rate, value
    if by_least and best >= 0 and values[best] == 0:
        for row in range(side.counts[ROWS]):
            if (
                values[row] == 0
                and -rates[row] > 1e-4 * best_rate
                and side.basic[row] < side.basic[best]
            ):
                best = row
    return best


@inner
def entering(side: Side, row: int, direction: float, by_least: bool) -> int:
    best, best_rate = 0, TINY
    for column in range(1, side.counts[FREE] + 1):
        rate = direction * side.table[column * side.height + row]
        if by_least:
            if rate > TINY and (best == 0 or side.nonbasic[column] < side.nonbasic[best]):
                best = column
        elif rate > best_rate:
            best, best_rate = column, rate
    return best


@inner
def push(side: Side, variable: int, direction: float, may_pause: bool) -> int:
    """Down to zero, or up from it. Returns the variable's row if it cannot get there."""
    row, control = row_of(side, variable), side.control
    patience = side.height + side.counts[COLUMNS]
    while (row >= 0 and side.table[row] > TINY) == (direction < 0):
        if may_pause and control[WORK] >= control[PAUSE_AT]:
            return INTERRUPTED
        control[STALLED] += 1
        by_least = control[STALLED] > 2 * patience  # Bland's rule, against cycling
        if control[STALLED] > 50 * patience:
            control[STALLED] = 0
            return LOST
        column = (
            entering(side, row, direction, by_least) if row >= 0 else _column_of(side, variable)
        )
        if column == 0:
            control[STALLED] = 0
            return row
        other = leaving(side, column, by_least)
        if other < 0:  # a ray, along which every regret grows
            break
        pivot(side, other, column)
        observe(side)
        row = other if row < 0 else -1 if other == row else row
    control[STALLED] = 0
    return REACHED


@inner
def _swap_columns(side: Side, one: int, other: int) -> None:
    first, second = side.table[one * side.height :], side.table[other * side.height :]
    for row in range(side.counts[ROWS]):
        first[row], second[row] = second[row], first[row]
    side.nonbasic[one], side.nonbasic[other] = side.nonbasic[other], side.nonbasic[one]


@inner
def hold(side: Side, variable: int) -> bool:
    """Keep a variable at zero, as the first of the fixed columns. False if nothing can move it."""
    row = row_of(side, variable)
    if row >= 0:
        best, size = 0, 100 * TINY
        for column in range(1, side.counts[FREE] + 1):
            if abs(side.table[column * side.height + row]) > size:
                best, size = column, abs(side.table[column * side.height + row])
        if best == 0:
            return False
        side.table[row] = 0.0
        pivot(side, row, best)
    _swap_columns(side, _column_of(side, variable), side.counts[FREE])
    side.counts[FREE] -= 1
    return True


@inner
def drop_row(side: Side, row: int) -> None:
    last = side.counts[ROWS] - 1
    for column in range(side.counts[COLUMNS] + 1):
        side.table[column * side.height + row] = side.table[column * side.height + last]
    side.flags[side.basic[row]] |= REMOVED
    side.basic[row], side.counts[ROWS] = side.basic[last], last


@inner
def fix(side: Side, variable: int, is_regret: bool) -> None:
    """For good. A regret's column stays, since a deviation is read from it."""
    if not hold(side, variable):
        drop_row(side, row_of(side, variable))
        return
    side.flags[variable] |= REMOVED | PARKED
    if not is_regret:
        _swap_columns(side, side.counts[FREE] + 1, side.counts[COLUMNS])
        side.counts[COLUMNS] -= 1
