"""The dual simplex method in floats. It only guesses, so its tolerances decide nothing.

The table itself is left as it is, and `exchanges` keeps the net effect of the pivots. When that has
grown too large, the caller applies it as one matrix product.

These functions run as they are, on NumPy, until `dual_compiled` is worth loading.
"""

from math import inf
from typing import NamedTuple

from nashsweep.kernels.exchanges import Exchanges, note, pivot_entry, read_column, read_row
from nashsweep.kernels.vectors import (
    Floats,
    Indices,
    add_multiple,
    clear,
    dot_at,
    find,
    largest_ratio,
    most_negative,
    raise_weights,
)

FULL, LOST, YES, NO = range(4)  # FULL: update the table, and call again
UNUSED, _DROPPED = -1, -2  # in place of a variable's name
NEAR = 1e-12
FAR = 1e6
_FEASIBLE = 1e-11
_TINY_PIVOT = 1e-11
_PIVOTS_PER_EXCHANGE = 16  # after so many, a climb lets the caller look at the clock
INSIDE = 1 / 1024  # how far into a segment to stop, so that its basis is surely right there


class FloatState(NamedTuple):
    """(basic, v) = constants + (the table after its exchanges) · nonbasic. Maximise v."""

    table: Floats
    constants: Floats  # the values at the point, then their slopes in each parameter
    point: Floats
    prices: Floats  # the negated last row, kept up to date
    basic: Indices
    nonbasic: Indices
    weights: Floats  # roughly, the squared length of each row
    net: Exchanges


def swap_rows(program: FloatState, one: int, other: int) -> None:
    basic, weights = program.basic, program.weights
    basic[one], basic[other] = basic[other], basic[one]
    weights[one], weights[other] = weights[other], weights[one]
    for line in program.constants:
        line[one], line[other] = line[other], line[one]


def swap_columns(program: FloatState, one: int, other: int) -> None:
    nonbasic, prices = program.nonbasic, program.prices
    nonbasic[one], nonbasic[other] = nonbasic[other], nonbasic[one]
    prices[one], prices[other] = prices[other], prices[one]


def exchange(program: FloatState, row: int, column: int, leaving: int, weigh: bool) -> None:
    """A pivot in the row that has just been read, and was at this place among the exchanges."""
    table, constants, _, prices, basic, nonbasic, weights, net = program
    entering, down, across = read_column(table, net, column), net.down, net.across
    scale, price = (
        1 / pivot_entry(table, net, row, column, leaving, entering),
        max(prices[column], 0.0),
    )
    down[row], across[column], prices[column] = 1, -1, 0
    add_multiple(prices, -price * scale, across)
    for line in constants:
        value, line[row] = line[row], 0
        add_multiple(line, -value * scale, down)
    if weigh:
        weights[row] = raise_weights(weights, down, across, scale)
    basic[row], nonbasic[column] = nonbasic[column], basic[row]
    if leaving >= 0:
        swap_columns(program, column, net.columns[leaving])
    if entering >= 0:
        swap_rows(program, row, net.rows[entering])
    note(table, net, row, column, leaving, entering, scale)


def pivot_out(program: FloatState, row: int, sign: float, weigh: bool) -> int:
    """The dual ratio test, for a variable that must rise (sign 1) or fall (−1)."""
    if program.net.size[0] == len(program.net.rows):
        return FULL
    leaving = read_row(program.table, program.net, row)
    column = largest_ratio(program.net.across, program.prices, sign, _TINY_PIVOT)
    if column < 0:
        return LOST
    exchange(program, row, column, leaving, weigh)
    return YES


def optimize(program: FloatState, floor: float) -> int:
    """By approximate steepest edges, which an update renews. NO once v is below the floor."""
    values = program.constants[0]
    for _ in range(len(program.net.rows)):
        if values[-1] < floor:
            return NO
        row = most_negative(values[:-1], program.weights, _FEASIBLE)
        if row < 0:
            return YES
        outcome = pivot_out(program, row, 1.0, True)
        if outcome != YES:
            return outcome
    return FULL


def shift(program: FloatState, step: float) -> None:
    """Move the first parameter and keep the basis."""
    add_multiple(program.constants[0], step, program.constants[1])
    program.point[0] += step


def room_ahead(program: FloatState) -> tuple[float, int]:
    """How far the first parameter can grow, and the row that stops it."""
    values, slopes = program.constants[0, :-1], program.constants[1, :-1]
    row = largest_ratio(slopes, values, -1.0, 0.0)
    return (2 * FAR if row < 0 else max(values[row], 0.0) / -slopes[row]), row


def crosses(program: FloatState, b: Floats, room: float) -> bool:
    """Whether bᵀx(λ) − λ seems to reach zero on the segment ahead."""
    here = dot_at(program.constants[0], b, program.basic) - program.point[0]
    there = here + room * (dot_at(program.constants[1], b, program.basic) - 1)
    return bool(min(here, there) <= NEAR and max(here, there) >= -NEAR)


def climb(
    program: FloatState,
    other_point: float,
    other_value: float,
    stop: float,
    keep: float,
    b: Floats,
    notes: Floats,
) -> int:
    """Move one sweep on while the margin keeps a share of its best, and with a b, until it crosses.

    YES if the margin ends positive. The notes are its best so far, and the pivots made.
    """
    for _ in range(_PIVOTS_PER_EXCHANGE * len(program.net.rows)):
        point = program.point[0]
        margin = program.constants[0, -1] + other_value + point * other_point
        rate = program.constants[1, -1] + other_point
        notes[0] = max(notes[0], margin)
        room, row = room_ahead(program)
        left = stop - point
        if rate < 0:
            kept = max(keep * notes[0], min(notes[0] / 2, NEAR))
            left = min(left, max(margin - kept, 0.0) / -rate)
        if left <= room or room > FAR:
            # The margin is not positive where the sweep crosses, so that can only be here.
            if notes[1] and len(b) and crosses(program, b, min(room, stop - point)):
                shift(program, min(room * INSIDE, left))
                return YES
            # Past its last breakpoint a sweep could go on for ever; one more unit is plenty.
            step = left if left <= FAR else 1.0
            shift(program, step)
            return YES if margin + rate * step > 0 else NO
        shift(program, room)
        notes[1] += 1
        outcome = pivot_out(program, row, 1.0, False)
        if outcome != YES:
            return outcome
    return FULL


def average(program: FloatState, dropped: Indices, kept: Indices, gains: Floats) -> int:
    """Replace each dropped variable by the mean of it and its kept one, at a higher price.

    The table must be up to date, with an unused column, and room for an exchange, for each.
    Only those columns of it change.
    """
    table, _, _, prices, basic, nonbasic, _, _ = program
    for pair in range(len(dropped)):
        new = find(nonbasic, UNUSED)
        clear(table[:, new])
        prices[new] = max(gains[pair], 0.0)
        for name in (kept[pair], dropped[pair]):
            column = find(nonbasic, name)
            if column >= 0:
                add_multiple(table[:, new], 0.5, table[:, column])
                prices[new] += prices[column] / 2
            else:
                table[find(basic, name), new] -= 0.5
        table[-1, new] = -prices[new]
        if column >= 0:
            nonbasic[column] = _DROPPED
        else:
            basic[find(basic, dropped[pair])] = _DROPPED
        nonbasic[new] = dropped[pair]
    for _ in range(len(dropped)):
        column = find(nonbasic, _DROPPED)
        if column < 0:
            if pivot_out(program, find(basic, _DROPPED), -1.0, False) != YES:
                return LOST
            column = find(nonbasic, _DROPPED)
        nonbasic[column], prices[column] = UNUSED, inf
    return YES
