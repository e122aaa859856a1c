"""The primal simplex method on one side's dictionary, in floats. It only guesses."""

from typing import NamedTuple

import numpy as np

from nashsweep.kernels.compiling import inner, pasted
from nashsweep.kernels.deviations import is_tree
from nashsweep.kernels.lanes import counting, if_less, least, load, over, plus, spread, store, times
from nashsweep.kernels.state import (
    FACET,
    LANES,
    LEAST,
    NONZERO,
    PARKED,
    PASSED,
    PAUSE_AT,
    POSITIVE,
    REMOVED,
    SQUARES,
    STALLED,
    TOP,
    TOTAL,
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
# What it is for. On the way to a known zero, the vertices lie outside the node's face.
RAISE, TRY_ZERO, REACH_ZERO = range(3)


class Side(NamedTuple):
    table: Array
    height: int
    basic: Array
    nonbasic: Array
    counts: Array
    flags: Array
    seen: Array
    control: Array
    visits: bool  # whether `seen` must give an inner point, so that no edge is taken on trust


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
        stack.seen[level],
        stack.control,
        is_tree(game) or game.tied[side],
    )


@pasted
def pivot(side: Side, row: int, column: int) -> None:
    table, height, rows = side.table, side.height, side.counts[ROWS]
    down, end, count = column * height, (side.counts[COLUMNS] + 1) * height, 0
    inverse = 1 / table[np.uint64(down + row)]
    for target in range(0, end, 4 * height):
        count += _update_four(side, target, end, down, row, -inverse)
    for i in range(0, rows, LANES):
        store(table, down + i, times(load(table, down + i), spread(inverse)))
    table[down + row] = inverse
    side.basic[row], side.nonbasic[column] = side.nonbasic[column], side.basic[row]
    side.control[WORK] += (rows + 12) * (count + 24) // 4 + side.counts[COLUMNS]


@pasted
def _update_four(side: Side, start: int, end: int, down: int, row: int, scale: float) -> int:
    """Four columns at once, since starting a loop costs as much as a short column does.

    Returns how many needed it. A column of zeros stands in for the pivot's, and past the end.
    """
    table, height, rows = side.table, side.height, side.counts[ROWS]
    a, b, c, d, spare = (
        start,
        start + height,
        start + 2 * height,
        start + 3 * height,
        len(table) - height,
    )
    a, b = spare if a == down else a, spare if (b == down) | (b >= end) else b
    c, d = spare if (c == down) | (c >= end) else c, spare if (d == down) | (d >= end) else d
    first, second = table[np.uint64(a + row)] * scale, table[np.uint64(b + row)] * scale
    third, fourth = table[np.uint64(c + row)] * scale, table[np.uint64(d + row)] * scale
    if first == second == third == fourth == 0:
        return 0
    for i in range(0, rows, LANES):
        rates = load(table, down + i)
        store(table, a + i, plus(load(table, a + i), times(spread(first), rates)))
        store(table, b + i, plus(load(table, b + i), times(spread(second), rates)))
        store(table, c + i, plus(load(table, c + i), times(spread(third), rates)))
        store(table, d + i, plus(load(table, d + i), times(spread(fourth), rates)))
    table[np.uint64(a + row)], table[np.uint64(b + row)] = first, second
    table[np.uint64(c + row)], table[np.uint64(d + row)] = third, fourth
    return 4


@pasted
def settle_values(side: Side) -> None:
    """What is negative, or nearly zero, is rounding."""
    for i in range(0, side.counts[ROWS], LANES):
        values = load(side.table, i)
        store(
            side.table, i, times(values, if_less(spread(_NOISE), values, spread(1.0), spread(0.0)))
        )


@pasted
def _has_no_ties(side: Side) -> bool:
    lowest, place, rows = spread(1.0), counting(), spread(side.counts[ROWS])
    for i in range(0, side.counts[ROWS], LANES):
        values = if_less(place, rows, load(side.table, i), lowest)
        lowest, place = if_less(values, lowest, values, lowest), plus(place, spread(LANES))
    return bool(least(lowest) > TINY)


@pasted
def _tally(side: Side) -> None:
    for row in range(side.counts[ROWS]):
        seen, value = side.seen[np.uint64(side.basic[row])], side.table[row]
        seen[TOTAL] += value
        seen[SQUARES] += value * value
        seen[LEAST] = min(seen[LEAST], value)


@inner
def observe(side: Side) -> None:
    """Note what the current vertex shows to be possible."""
    values, flags, ties, zeros = side.table, side.flags, side.visits, 0
    settle_values(side)
    _tally(side)
    basic, free = side.basic[: side.counts[ROWS]], side.nonbasic[1 : side.counts[FREE] + 1]
    for row in range(len(basic)):  # with no branch, since ties come in no order
        variable, is_zero = np.uint64(basic[row]), values[row] <= TINY
        ties, zeros = ties | is_zero, zeros | flags[variable] * is_zero
        flags[variable] |= POSITIVE * (not is_zero)
    if not ties:
        for variable in free:
            flags[np.uint64(variable)] |= FACET | POSITIVE
        return
    for variable in free:
        zeros |= flags[np.uint64(variable)]
    if not zeros & NONZERO:
        for variable in free:
            flags[np.uint64(variable)] |= PASSED
        for row in range(len(basic)):
            flags[np.uint64(basic[row])] |= PASSED * (values[row] <= TINY)


@pasted
def row_of(side: Side, variable: int) -> int:
    for row in range(side.counts[ROWS]):
        if side.basic[row] == variable:
            return row
    return -1


@pasted
def _column_of(side: Side, variable: int) -> int:
    column = 1
    while side.nonbasic[column] != variable:
        column += 1
    return column


@pasted
def leaving(side: Side, column: int, by_least: bool) -> int:
    """The ratio test. Of tied rows the one with the largest pivot, or the least variable."""
    values, down, zero = side.table, column * side.height, spread(0.0)
    steepest, places, place = zero, spread(-1.0), counting()
    for i in range(0, side.counts[ROWS], LANES):
        rates = load(values, down + i)
        falling = if_less(rates, spread(-TINY), rates, zero)
        ratios = over(falling, plus(load(values, i), spread(1e-13)))
        places = if_less(ratios, steepest, place, places)
        steepest = if_less(ratios, steepest, ratios, steepest)
        place = plus(place, spread(LANES))
    best = int(least(if_less(spread(least(steepest)), steepest, place, places)))
    if by_least and best >= 0 and values[best] == 0:
        steepest_rate = values[down + best]
        for row in range(side.counts[ROWS]):
            if (
                values[row] == 0
                and values[down + row] < 1e-4 * steepest_rate
                and side.basic[row] < side.basic[best]
            ):
                best = row
    return best


@pasted
def entering(side: Side, row: int, direction: float, by_least: bool) -> int:
    best, best_rate = 0, TINY
    for column in range(1, side.counts[FREE] + 1):
        rate = direction * side.table[np.uint64(column * side.height + row)]
        if by_least:
            if rate > TINY and (best == 0 or side.nonbasic[column] < side.nonbasic[best]):
                best = column
        elif rate > best_rate:
            best, best_rate = column, rate
    return best


@inner
def push(side: Side, variable: int, aim: int, may_pause: bool) -> int:
    """Down to zero, or up from it. Returns the variable's row if it cannot get there."""
    row, control, status = row_of(side, variable), side.control, REACHED
    direction = 1.0 if aim == RAISE else -1.0
    is_tallied = True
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
            status = row
            break
        other = leaving(side, column, by_least)
        if other < 0:  # a ray, along which every regret grows
            break
        if other == row and aim == TRY_ZERO and not side.visits:
            side.flags[variable] |= FACET  # the next vertex would show nothing more
            break
        pivot(side, other, column)
        if aim == REACH_ZERO:
            settle_values(side)
        elif not side.visits and side.flags[side.basic[other]] & FACET and _has_no_ties(side):
            side.flags[side.nonbasic[column]] |= FACET  # the vertex before has shown the rest
            is_tallied = False
        else:
            observe(side)
            is_tallied = True
        row = other if row < 0 else -1 if other == row else row
    if not is_tallied:  # the last vertex stands for those on the way
        _tally(side)
    control[STALLED] = 0
    return status


@inner
def _swap_columns(side: Side, one: int, other: int) -> None:
    table, first, second = side.table, one * side.height, other * side.height
    for i in range(0, side.counts[ROWS], LANES):
        kept = load(table, first + i)
        store(table, first + i, load(table, second + i))
        store(table, second + i, kept)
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
        side.table[column * side.height + last] = 0.0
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
