"""The rules that prove every fact, in integers. Nothing else in the kernels sets ZERO but a split.

A deviation of a side has a weight for each of the opponent's moves. At each of the opponent's
information sets they sum to the weight of the move before, or to zero. They are negative only where
the regret is zero, and no own pure plan that avoids what is out has a negative gain. Then each move
is out if all such plans through it gain, and each regret with a positive weight is zero.
"""

import numpy as np

from nashsweep.kernels.compiling import inlined, inner, pasted
from nashsweep.kernels.state import (
    BEFORE,
    END_APPROACH,
    END_MOVE,
    FIRST_APPROACH,
    FIRST_MOVE,
    LIMB_BITS,
    MOST_WEIGHT,
    NONZERO,
    WRITTEN,
    ZERO,
    Array,
    Payoffs,
    Stack,
)

SPACE, END, PLUS, MINUS, EQUAL, LESS, COMMA, COLON, ROW, COLUMN, DIGIT = b" .+-=<,:rc0"


@pasted
def extent(game: Payoffs, side: int) -> tuple[int, int, int]:
    """The side's first variable, its first regret, and the end."""
    labels = len(game.partners) // len(game.sizes)
    return side * labels, side * labels + game.sizes[side], (side + 1) * labels


@pasted
def is_tree(game: Payoffs) -> bool:
    return len(game.sets) > len(game.sizes)


@pasted
def deviate(game: Payoffs, stack: Stack, side: int, flags: Array) -> bool:
    """If `stack.weights` is a deviation, draw its conclusions and write it down."""
    _, regrets, end = extent(game, side)
    weights, theirs, size, unsound = stack.weights[: end - regrets], flags[regrets:end], 0, False
    for j in range(len(weights)):
        unsound |= (weights[j] < 0) & (theirs[j] & ZERO == 0)
        # Cut off first, since abs would wrap at the lowest integer, and so might the sum.
        size += abs(min(max(weights[j], -MOST_WEIGHT - 1), MOST_WEIGHT + 1))
    if unsound or not 0 < size <= MOST_WEIGHT:
        return False
    other = len(game.sizes) - 1 - side
    offset = extent(game, other)[0]
    for place in range(game.first_sets[other], game.first_sets[other + 1]):
        before = game.sets[place, BEFORE]
        total = weights[before - offset] if before >= 0 else 0
        at_set = weights[
            game.sets[place, FIRST_MOVE] - offset : game.sets[place, END_MOVE] - offset
        ]
        for j in range(len(at_set)):
            total -= at_set[j]
        if total != 0:
            return False
    if not (
        _no_plan_loses(game, stack, side, flags)
        if is_tree(game)
        else _no_row_loses(game, stack, side, flags)
    ):
        return False
    for j in range(len(weights)):
        theirs[j] |= ZERO * (weights[j] > 0)
    if is_tree(game):
        follow_tree(game, flags)
    _write_deviation(stack.text, stack.control, weights, side)
    return True


@inner
def deviate_by_pair(
    game: Payoffs, stack: Stack, side: int, flags: Array, tight: int, rival: int
) -> bool:
    """The same for the weights −1 and 1, for which the order of the payoffs is enough."""
    first, regrets, _ = extent(game, side)
    if tight == rival or not (game.tied[side] and flags[regrets + tight] & ZERO):
        return False
    own, alive, loses = regrets - first, flags[first:regrets], False
    worse, better = game.orders[side, tight * own :], game.orders[side, rival * own :]
    for i in range(own):
        loses |= (better[i] < worse[i]) & (alive[i] & ZERO == 0)
    if loses:
        return False
    for i in range(own):
        alive[i] |= ZERO if better[i] > worse[i] else 0
    flags[regrets + rival] |= ZERO
    if len(stack.text):
        at = stack.control[WRITTEN]
        stack.text[at] = ROW if side else COLUMN
        at = _write_weight(stack.text, _write_weight(stack.text, at, tight, -1), rival, 1)
        stack.text[at], stack.control[WRITTEN] = SPACE, at + 1
    return True


@inlined
def _no_row_loses(game: Payoffs, stack: Stack, side: int, flags: Array) -> bool:
    """In a matrix a sign is enough. If so, those that gain are out."""
    first, regrets, end = extent(game, side)
    weights, own = stack.weights[: end - regrets], regrets - first
    # Limb by limb from the lowest. A gain is the last sum, plus rests that are not negative.
    gains, rests = stack.gains[:own], stack.rests[:own]
    for i in range(own):
        gains[i] = rests[i] = 0
    for limb in range(game.limbs.shape[1]):
        for i in range(own):
            rests[i] |= gains[i] & ((1 << LIMB_BITS) - 1)
            gains[i] >>= LIMB_BITS
        for j in range(len(weights)):
            if weights[j]:
                weight, payoffs = np.int32(weights[j]), game.limbs[side, limb, j * own :]
                for i in range(own):
                    gains[i] += np.int64(weight) * payoffs[i]
    mine, loses = flags[first:regrets], False
    for i in range(own):
        loses |= (gains[i] < 0) & (mine[i] & ZERO == 0)
    for i in range(0 if loses else own):
        mine[i] |= ZERO * ((gains[i] > 0) | (gains[i] == 0) & (rests[i] != 0))
    return not loses


@inner
def _no_plan_loses(game: Payoffs, stack: Stack, side: int, flags: Array) -> bool:
    """By a pass from the last information set to the first. If so, what always gains is out."""
    first, regrets, end = extent(game, side)
    totals, own, least = stack.totals, regrets - first, stack.queue
    for i in range(own + 1):  # the last is for whole plans
        for limb in range(totals.shape[1]):
            totals[i, limb] = 0
    for j in range(end - regrets):
        for limb in range(game.limbs.shape[1] if stack.weights[j] else 0):
            weight, payoffs = np.int64(stack.weights[j]), game.limbs[side, limb, j * own :]
            for i in range(own):
                totals[i, limb] += weight * payoffs[i]
    start, stop = game.first_sets[side], game.first_sets[side + 1]
    for place in range(stop - 1, start - 1, -1):
        before, best = game.sets[place, BEFORE], -1
        if before >= 0 and flags[before] & ZERO:
            continue
        for move in range(game.sets[place, FIRST_MOVE], game.sets[place, END_MOVE]):
            if not flags[move] & ZERO:
                _carry(totals[move - first])
                if best < 0 or _is_less(totals[move - first], totals[best]):
                    best = move - first
        if best < 0:
            return False
        least[place - start], above = best, totals[before - first if before >= 0 else own]
        for limb in range(len(above)):
            above[limb] += totals[best, limb]
    _carry(totals[own])
    if totals[own, -1] < 0:
        return False
    everywhere = False
    for digit in totals[own]:
        everywhere |= digit != 0
    for place in range(start, stop):
        before = game.sets[place, BEFORE]
        if before < 0 or not flags[before] & ZERO:
            for move in range(game.sets[place, FIRST_MOVE], game.sets[place, END_MOVE]):
                if everywhere or _is_less(totals[least[place - start]], totals[move - first]):
                    flags[move] |= ZERO
    return True


@inner
def _carry(number: Array) -> None:
    """Then only the last limb has a sign. There are two more than a payoff has, so it is short."""
    for limb in range(len(number) - 1):
        number[limb + 1] += number[limb] >> LIMB_BITS
        number[limb] &= (1 << LIMB_BITS) - 1


@inner
def _is_less(one: Array, other: Array) -> bool:
    limb = len(one) - 1
    while limb and one[limb] == other[limb]:
        limb -= 1
    return bool(one[limb] < other[limb])


@inner
def follow_tree(game: Payoffs, flags: Array) -> None:
    """Add what the shape of the tree implies, as `Rules.completed` does."""
    sets = game.sets
    for place in range(len(sets) - 1, -1, -1):
        before, every, some = sets[place, BEFORE], ZERO, 0
        for move in range(sets[place, FIRST_MOVE], sets[place, END_MOVE]):
            every, some = every & flags[move], some | flags[move]
        if before >= 0:
            flags[before] |= every | some & NONZERO
            flags[game.partners[before]] |= ZERO if some & NONZERO else 0
    for place in range(len(sets)):
        if sets[place, BEFORE] >= 0 and flags[sets[place, BEFORE]] & ZERO:
            for move in range(sets[place, FIRST_MOVE], sets[place, END_MOVE]):
                flags[move] |= ZERO
    for place in range(len(sets)):
        at, stop = sets[place, FIRST_APPROACH], sets[place, END_APPROACH]
        while 0 <= at < stop and flags[game.approaches[at]] & ZERO:
            at += 1
        first, end = sets[place, FIRST_MOVE], sets[place, END_MOVE]
        regrets = flags[game.partners[first] : game.partners[first] + end - first]
        best, count = 0, 0
        for j in range(len(regrets)):
            regrets[j] |= ZERO if at == stop else 0
            if not regrets[j] & NONZERO:
                best, count = j, count + 1
        regrets[best] |= ZERO if count <= 1 else 0  # some move is best


@pasted
def is_closed(game: Payoffs, flags: Array) -> bool:
    """Whether a variable is both zero and not, or all moves at one of the first sets are out."""
    clash = False
    for variable in range(len(flags)):
        clash |= flags[variable] & (ZERO | NONZERO) == ZERO | NONZERO
    for place in range(len(game.sets)):
        if game.sets[place, BEFORE] < 0:
            moves, everyone = flags[game.sets[place, FIRST_MOVE] : game.sets[place, END_MOVE]], ZERO
            for i in range(len(moves)):
                everyone &= moves[i]
            clash |= everyone != 0
    return clash


@pasted
def assume(game: Payoffs, flags: Array, variable: int, is_zero: bool) -> None:
    """One half of a split: the variable is zero, or it is not and so its partner is."""
    flags[variable] |= ZERO if is_zero else NONZERO
    flags[game.partners[variable]] |= 0 if is_zero else ZERO
    if is_tree(game):
        follow_tree(game, flags)


@pasted
def is_regret(game: Payoffs, variable: int) -> bool:
    return bool(variable >= extent(game, side_with(game, variable))[1])


@pasted
def side_with(game: Payoffs, variable: int) -> int:
    return int(variable * len(game.sizes) >= len(game.partners))


@inner
def write_split(game: Payoffs, stack: Stack, variable: int, is_zero: bool) -> None:
    """With the half that comes first."""
    if len(stack.text):
        strategy, sign = variable, MINUS if is_zero else PLUS
        if is_regret(game, variable):
            strategy, sign = game.partners[variable], EQUAL if is_zero else LESS
        side, at = side_with(game, strategy), stack.control[WRITTEN]
        stack.text[at], stack.text[at + 1] = sign, COLUMN if side else ROW
        at = _write_number(stack.text, at + 2, strategy - extent(game, side)[0] + 1)
        stack.text[at], stack.control[WRITTEN] = SPACE, at + 1


@inner
def write_end(stack: Stack) -> None:
    if len(stack.text):
        at = stack.control[WRITTEN]
        stack.text[at], stack.text[at + 1], stack.control[WRITTEN] = END, SPACE, at + 2


@inner
def _write_deviation(text: Array, control: Array, weights: Array, side: int) -> None:
    if len(text):
        at = control[WRITTEN]
        text[at] = ROW if side else COLUMN
        for j in range(len(weights)):
            if weights[j]:
                at = _write_weight(text, at, j, weights[j])
        text[at], control[WRITTEN] = SPACE, at + 1


@inner
def _write_weight(text: Array, after: int, strategy: int, weight: int) -> int:
    """Returns the place of the comma that ends it."""
    at = _write_number(text, after + 1, strategy + 1)
    text[at], text[at + 1] = COLON, MINUS
    at = _write_number(text, at + 1 + (weight < 0), abs(weight))
    text[at] = COMMA
    return at


@inner
def _write_number(text: Array, at: int, number: int) -> int:
    end, rest = at + 1, number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for place in range(end - 1, at - 1, -1):
        text[place], number = DIGIT + number % 10, number // 10
    return end
