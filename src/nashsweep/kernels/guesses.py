"""Candidates for a deviation: a dictionary's row rounded to integers."""

import numpy as np

from nashsweep.kernels.compiling import inlined, inner
from nashsweep.kernels.deviations import extent
from nashsweep.kernels.simplex import COLUMNS, TINY, Side
from nashsweep.kernels.state import (
    BEFORE,
    END_MOVE,
    FIRST_MOVE,
    MOST_WEIGHT,
    ZERO,
    Array,
    Payoffs,
    Stack,
)

ATTEMPTS = 3
_MOST_DENOMINATOR = 2.0**24


@inlined
def propose(game: Payoffs, stack: Stack, index: int, side: Side, row: int, attempt: int) -> bool:
    """Put in `stack.weights` what the row says, under the flags in `stack.trial`.

    A row with a positive value leaves a margin on every strategy, and any fine enough rounding
    will do. A row with the value zero leaves none, and needs its true denominator.
    """
    _, regrets, end = extent(game, index)
    guess, weights, margin = stack.guess[: end - regrets], stack.weights, side.table[row]
    sign = 1.0 if margin > TINY else -1.0
    for j in range(len(guess)):
        guess[j] = 0.0
    size, lowest, count = 0.0, 0.0, 1
    if side.basic[row] >= regrets:
        allowed = sign < 0 or stack.trial[side.basic[row]] & ZERO
        guess[side.basic[row] - regrets] = weight = -sign if allowed else 0.0
        size, lowest = abs(weight), min(weight, 0.0)
    for column in range(1, side.counts[COLUMNS] + 1):
        variable = np.uint64(side.nonbasic[column])
        if variable >= regrets:
            weight = sign * side.table[np.uint64(column * side.height + row)]
            weight = weight if stack.trial[variable] & ZERO else max(weight, 0.0)
            guess[side.nonbasic[column] - regrets] = weight
            size, lowest, count = size + abs(weight), min(lowest, weight), count + (weight != 0)
    if not (0 < size < 1e300 and (margin > TINY or attempt == ATTEMPTS - 1)):
        return False
    scale = MOST_WEIGHT / 4 / size
    if attempt == 0:
        scale = min(scale, 2 * count / margin)  # short numbers make a short proof
    elif attempt == ATTEMPTS - 1:
        scale = _common_denominator(guess, -lowest or size)
    if not size * scale <= MOST_WEIGHT:
        return False
    for j in range(len(guess)):
        weights[j] = int(np.rint(guess[j] * scale))
    _balance(game, len(game.sizes) - 1 - index, weights)
    return True


@inlined
def _balance(game: Payoffs, other: int, weights: Array) -> None:
    """At each of the opponent's sets, one weight takes up what rounding has left."""
    offset = extent(game, other)[0]
    for place in range(game.first_sets[other], game.first_sets[other + 1]):
        before, first = game.sets[place, BEFORE], game.sets[place, FIRST_MOVE] - offset
        own = weights[first : game.sets[place, END_MOVE] - offset]
        left, lowest, highest = weights[before - offset] if before >= 0 else 0, 0, 0
        for j in range(len(own)):
            left, lowest, highest = left - own[j], min(lowest, own[j]), max(highest, own[j])
        for j in range(len(own) if left else 0):
            if own[j] == (lowest or highest):
                own[j] += left
                break


@inner
def _common_denominator(values: Array, unit: float) -> float:
    """A factor that makes all the values nearly whole, by continued fractions; else 0."""
    common = 1.0
    for value in values:
        scaled = abs(value) / unit * common
        rest, before, denominator = scaled - np.floor(scaled), 0.0, 1.0
        while (
            abs(scaled * denominator - np.rint(scaled * denominator)) > 1e-10 * common * denominator
        ):
            whole = np.floor(1 / rest)
            rest, before, denominator = 1 / rest - whole, denominator, whole * denominator + before
            if not common * denominator < _MOST_DENOMINATOR:
                return 0.0
        common *= denominator
    return common / unit
