"""A path of equilibria in floats, while a bonus on the strategies shrinks to nothing.

Each strategy earns z times its bonus on top of its payoff. The path starts at an equilibrium
for z = 1, and ends where z is 0. Only the block of played rows and tight columns is inverted,
so a pivot's cost depends on the support.

This only guesses. The functions run as they are until `tracing_compiled` is worth loading.
"""

from math import inf
from typing import NamedTuple

from nashsweep.kernels.tracing_steps import (
    advance,
    combine,
    eliminate,
    first_to_vanish,
    multiply,
)
from nashsweep.kernels.vectors import Floats, Indices

PAUSED, ENDED, LOST = range(3)
# Places in `control`. WORK counts down, and CHANGED counts the labels that differ from the start.
SIDE, ENTERING, WORK, CHANGED = range(4)
_PIVOT_CELLS = 1500  # what a pivot costs besides its passes over the tables


class Side(NamedTuple):
    """One player's weights on the rows of a table, and slacks = weights · table + constants.

    The last two rows are the opponent's best payoff and z. The last column sums the strategies.
    Row i is variable i, and column j's slack is ~j. So the partner of v is the other side's ~v.
    """

    table: Floats
    size: Indices  # one number: how many of `rows` and `columns` count
    rows: Indices  # the basic ones
    columns: Indices  # the tight ones
    inverse: Floats  # line t is how the weights move when the t-th tight column comes loose
    weights: Floats  # of `rows`; inf for one that may have any sign
    slacks: Floats  # inf in a tight column
    rates: Floats  # of the slacks
    scratch: Floats  # two lines


def place_of(names: Indices, count: int, name: int) -> int:
    """Or else −1."""
    for place in range(count):
        if names[place] == name:
            return place
    return -1


def release(side: Side, entering: int, value: float) -> int:
    """Let a variable move. Returns the line of the inverse that has the rates of the weights."""
    table, size, rows, columns, inverse, weights, slacks, rates, scratch = side
    k = line = size[0]
    if entering < 0:
        line, slacks[~entering] = place_of(columns, k, ~entering), value
    else:
        for t in range(k):
            scratch[0, t], inverse[t, k] = -table[entering, columns[t]], 0.0
        combine(inverse[k], scratch[0], inverse, rows[:0], k, k)
        inverse[k, k], rows[k], weights[k], size[0] = 1.0, entering, value, k + 1
    combine(rates, inverse[line], table, rows, size[0], len(rates))
    return int(line)


def blocking(side: Side, line: int, speed: float) -> tuple[int, float]:
    """The place of the first weight to reach 0, or else ~column; and the step, which may be inf."""
    place, step = first_to_vanish(side.weights[: side.size[0]], side.inverse[line], speed)
    column, other_step = first_to_vanish(side.slacks, side.rates, speed)
    return (place, step) if step <= other_step else (~column, other_step)


def move(side: Side, line: int, step: float) -> None:
    advance(side.weights[: side.size[0]], step, side.inverse[line])
    advance(side.slacks, step, side.rates)


def hold(side: Side, line: int, place: int) -> int:
    """Hold the variable that `blocking` named, in place of the released one. Returns its name."""
    table, size, rows, columns, inverse, weights, slacks, _, scratch = side
    k, last = size[0], size[0] - 1
    if place < 0:
        for p in range(k):
            scratch[0, p] = table[rows[p], ~place]
        multiply(scratch[1], inverse, scratch[0], k)
        eliminate(inverse, scratch[1], line, k)
        columns[line], slacks[~place] = ~place, inf
        return place
    for t in range(k):
        scratch[1, t] = inverse[t, place]
    eliminate(inverse, scratch[1], line, k)
    for p in range(k):
        inverse[line, p] = inverse[last, p]
    for t in range(last):
        inverse[t, place] = inverse[t, last]
    leaving = int(rows[place])
    columns[line], rows[place], weights[place] = columns[last], rows[last], weights[last]
    size[0] = last
    return leaving


def pivot(own: Side, other: Side, entering: int, control: Indices) -> int:
    """z is basic on one side only. While it moves there, it moves the other side too."""
    own_z, other_z = len(own.table) - 1, len(other.table) - 1
    value, sign = (1.0, -1.0) if entering == own_z else (0.0, 1.0)  # only the first pivot has z
    line = release(own, entering, value)
    place, step = blocking(own, line, sign)
    z, other_line, speed = place_of(own.rows, own.size[0], own_z), 0, 0.0
    other_place, other_step = 0, inf
    if z >= 0:
        other_line, speed = release(other, other_z, inf), sign * own.inverse[line, z]
        other_place, other_step = blocking(other, other_line, speed)
    if not min(step, other_step) < inf:
        return LOST
    move(own, line, sign * min(step, other_step))
    if z >= 0:
        move(other, other_line, speed * min(step, other_step))
    if other_step < step:
        other.weights[other_line] = own.weights[z]
        hold(own, line, z)
        control[ENTERING] = ~hold(other, other_line, other_place)
        return PAUSED
    if z >= 0:
        other.size[0] -= 1
    control[SIDE], control[ENTERING] = 1 - control[SIDE], ~hold(own, line, place)
    return ENDED if place == z >= 0 else PAUSED


def follow(first: Side, second: Side, changed: Indices, control: Indices) -> int:
    """From the start or the last pause, until the work is used up.

    `changed` is 1 for each label that is not held as at the start, by its name in the first side.
    """
    while control[WORK] > 0:
        own, other = (second, first) if control[SIDE] else (first, second)
        k = max(own.size[0], other.size[0])
        if k >= len(own.rows):  # only rounding can make a basis so large
            return LOST
        control[WORK] -= _PIVOT_CELLS + (k + 8) * (len(changed) // 2 + 4 * k)
        status = pivot(own, other, control[ENTERING], control)
        if status != PAUSED:
            return status
        label = ~control[ENTERING] if control[SIDE] else control[ENTERING]
        changed[label] ^= 1
        control[CHANGED] += 2 * changed[label] - 1
        if control[CHANGED] == 0:  # a path from a guess may be a loop
            return LOST
    return PAUSED
