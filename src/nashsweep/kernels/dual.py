"""The dual simplex method in floats. It only guesses, so its tolerances decide nothing.

A pivot needs only one row and one column, and updating the rest is bound by memory. So the
updates wait, and the caller applies them many at a time, as one matrix product.

These functions run as they are, on NumPy, until `dual_compiled` is worth loading.
"""

from typing import NamedTuple

from nashsweep.kernels.vectors import (
    Floats,
    Indices,
    add_multiple,
    dot_at,
    find,
    largest_ratio,
    less_product,
    most_negative,
    raise_weights,
    rescale,
)

FULL, LOST, YES, NO = range(4)  # FULL: apply the waiting updates, and call again
UNUSED, _DROPPED = -1, -2  # in place of a variable's name
NEAR = 1e-12
FAR = 1e6
_FEASIBLE = 1e-11
_TINY_PIVOT = 1e-11
_INSIDE = 1 / 4096  # how far into a segment to stop, so that its basis is surely right there


class FloatState(NamedTuple):
    """(basic, v) = constants + (table − downsᵀ·acrosses) · nonbasic. The aim is the largest v."""

    table: Floats
    constants: Floats  # the values at the point, then their slopes in each parameter
    point: Floats
    prices: Floats  # the negated last row, kept up to date
    basic: Indices
    nonbasic: Indices
    weights: Floats  # roughly, the squared length of each row
    downs: Floats
    acrosses: Floats
    waiting: Indices  # one number: how many of `downs` and `acrosses` count


def clear_column(program: FloatState, column: int) -> None:
    rescale(program.table[:, column], 0.0)
    rescale(program.acrosses[: program.waiting[0], column], 0.0)
    program.prices[column] = 0


def exchange(program: FloatState, row: int, column: int) -> None:
    """A pivot in the row that the next of `acrosses` holds."""
    table, constants, _, prices, basic, nonbasic, _, downs, acrosses, count = program
    waiting = count[0]
    down, across = downs[waiting], acrosses[waiting]
    less_product(down, table[:, column], acrosses[:waiting, column], downs)
    inverse, price = 1 / across[column], max(prices[column], 0.0)
    rescale(across, inverse)
    # The pivot's own row and column are cleared, so that the update alone fills them.
    clear_column(program, column)
    rescale(table[row], 0.0)
    rescale(downs[:waiting, row], 0.0)
    down[row], across[column] = 1, -inverse
    add_multiple(prices, -price, across)
    for line in range(len(constants)):
        leaving, constants[line, row] = constants[line, row], 0
        add_multiple(constants[line], -leaving * inverse, down)
    basic[row], nonbasic[column] = nonbasic[column], basic[row]
    count[0] += 1


def pivot_out(program: FloatState, row: int, sign: float) -> int:
    """The dual ratio test, for a variable that must rise (sign 1) or fall (−1)."""
    waiting = program.waiting[0]
    if waiting == len(program.downs):
        return FULL
    across = program.acrosses[waiting]
    less_product(across, program.table[row], program.downs[:waiting, row], program.acrosses)
    column = largest_ratio(across, program.prices, sign, _TINY_PIVOT)
    if column < 0:
        return LOST
    exchange(program, row, column)
    return YES


def optimize(program: FloatState, floor: float) -> int:
    """By approximate steepest edges. NO as soon as v is below the floor."""
    values, weights = program.constants[0], program.weights
    while not values[-1] < floor:
        row = most_negative(values[:-1], weights, _FEASIBLE)
        if row < 0:
            return YES
        outcome = pivot_out(program, row, 1.0)
        if outcome != YES:
            return outcome
        last = program.waiting[0] - 1
        weights[row] = raise_weights(weights, program.downs[last], program.acrosses[last])
    return NO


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
    while program.waiting[0] < len(program.downs):
        point = program.point[0]
        margin = program.constants[0, -1] + other_value + point * other_point
        rate = program.constants[1, -1] + other_point
        notes[0] = max(notes[0], margin)
        room, row = room_ahead(program)
        left = stop - point
        if rate < 0:
            left = min(left, max(margin - keep * notes[0], 0.0) / -rate)
        if notes[1] and len(b) and crosses(program, b, min(room, stop - point)):
            shift(program, min(room * _INSIDE, left))
            return YES
        if left <= room or room > FAR:
            # Past its last breakpoint a sweep could go on for ever; one more unit is plenty.
            step = left if left <= FAR else 1.0
            shift(program, step)
            return YES if margin + rate * step > 0 else NO
        shift(program, room)
        notes[1] += 1
        if pivot_out(program, row, 1.0) == LOST:
            return LOST
    return FULL


def average(program: FloatState, dropped: Indices, kept: Indices, gains: Floats) -> int:
    """Replace each dropped variable by the mean of it and its kept one, at a higher price.

    No update may be waiting, and there must be an unused column, and room for a pivot, for each.
    """
    table, _, _, prices, basic, nonbasic, _, _, _, _ = program
    for pair in range(len(dropped)):
        new = find(nonbasic, UNUSED)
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
            clear_column(program, column)
            nonbasic[column] = UNUSED
        else:
            basic[find(basic, dropped[pair])] = _DROPPED
        nonbasic[new] = dropped[pair]
    while find(basic, _DROPPED) >= 0:
        if pivot_out(program, find(basic, _DROPPED), -1.0) != YES:
            return LOST
        column = find(nonbasic, _DROPPED)
        clear_column(program, column)
        nonbasic[column] = UNUSED
    return YES
