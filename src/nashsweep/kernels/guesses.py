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
    if side.basic[row] >= regrets:
        guess[side.basic[row] - regrets] = -sign
    for column in range(1, side.counts[COLUMNS] + 1):
        if side.nonbasic[column] >= regrets:
            guess[side.nonbasic[column] - regrets] = sign * side.table[column * side.height + row]
    size, anchor, count = 0.0, 0, 0
    for j in range(len(guess)):
        if guess[j] < 0 and not stack.trial[regrets + j] & ZERO:
            guess[j] = 0.0
        size, count = size + abs(guess[j]), count + (guess[j] != 0)
        anchor = j if guess[j] < guess[anchor] else anchor
    if not (0 < size < 1e300 and (margin > TINY or attempt == ATTEMPTS - 1)):
        return False
    scale = MOST_WEIGHT / 4 / size
    if attempt == 0:
        scale = min(scale, 2 * count / margin)  # short numbers make a short proof
    elif attempt == ATTEMPTS - 1:
        scale = _common_denominator(guess, -guess[anchor] or size)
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
        left, lowest, highest = weights[before - offset] if before >= 0 else 0, first, first
        for j in range(first, game.sets[place, END_MOVE] - offset):
            left -= weights[j]
            lowest = j if weights[j] < weights[lowest] else lowest
            highest = j if weights[j] > weights[highest] else highest
        weights[lowest if weights[lowest] < 0 else highest] += left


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
