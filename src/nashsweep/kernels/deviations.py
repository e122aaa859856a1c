"""The rule that proves every fact, in integers. Nothing else in the kernels sets ZERO but a split.

A deviation of a side has a weight for each of the opponent's strategies. The weights sum to zero
and are negative only where the regret is zero, and no own strategy that is not out has a negative
gain. Then each strategy with a positive gain is out, and each regret with positive weight is zero.
"""

from nashsweep.kernels.compiling import inner
from nashsweep.kernels.state import (
    LIMB_BITS,
    MOST_WEIGHT,
    PLAYED,
    WRITTEN,
    ZERO,
    Array,
    Payoffs,
    Stack,
)

SPACE, END, PLUS, MINUS, COMMA, COLON, ROW, COLUMN, DIGIT = b" .+-,:rc0"


@inner
def extent(game: Payoffs, side: int) -> tuple[int, int, int]:
    """The side's first variable, its first regret, and the end."""
    labels = len(game.partners) // len(game.sizes)
    return side * labels, side * labels + game.sizes[side], (side + 1) * labels


@inner
def deviate(game: Payoffs, stack: Stack, side: int, flags: Array) -> bool:
    """If `stack.weights` is a deviation, draw its conclusions and write it down."""
    first, regrets, end = extent(game, side)
    weights, own = stack.weights[: end - regrets], regrets - first
    total = size = 0
    for j in range(len(weights)):
        if not -MOST_WEIGHT <= weights[j] <= MOST_WEIGHT:  # abs would wrap at the lowest integer
            return False
        if weights[j] < 0 and not flags[regrets + j] & ZERO:
            return False
        total, size = total + weights[j], size + abs(weights[j])
    if total != 0 or not 0 < size <= MOST_WEIGHT:
        return False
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
                weight, payoffs = weights[j], game.limbs[side, limb, j * own :]
                for i in range(own):
                    gains[i] += weight * payoffs[i]
    for i in range(own):
        if gains[i] < 0 and not flags[first + i] & ZERO:
            return False
    for i in range(own):
        if gains[i] > 0 or (gains[i] == 0 and rests[i]):
            flags[first + i] |= ZERO
    for j in range(len(weights)):
        if weights[j] > 0:
            flags[regrets + j] |= ZERO
    _write_deviation(stack.text, stack.control, weights, side)
    return True


@inner
def is_closed(game: Payoffs, flags: Array) -> bool:
    """Whether a played strategy is out, or all of one player's are."""
    for side in range(len(game.sizes)):
        first, regrets, _ = extent(game, side)
        everyone = ZERO
        for flag in flags[first:regrets]:
            if flag & ZERO and flag & PLAYED:
                return True
            everyone &= flag
        if everyone:
            return True
    return False


@inner
def assume(game: Payoffs, flags: Array, variable: int) -> None:
    """One half of a split: a probability is zero, or a regret is because its strategy is played."""
    flags[variable] |= ZERO
    if is_regret(game, variable):
        flags[game.partners[variable]] |= PLAYED


@inner
def is_regret(game: Payoffs, variable: int) -> bool:
    return bool(variable >= extent(game, side_with(game, variable))[1])


@inner
def side_with(game: Payoffs, variable: int) -> int:
    return int(variable * len(game.sizes) >= len(game.partners))


@inner
def write_split(game: Payoffs, stack: Stack, variable: int) -> None:
    """The half in which this variable is assumed zero comes first."""
    if len(stack.text):
        played = is_regret(game, variable)
        strategy = game.partners[variable] if played else variable
        side, at = side_with(game, strategy), stack.control[WRITTEN]
        stack.text[at], stack.text[at + 1] = PLUS if played else MINUS, COLUMN if side else ROW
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
                at = _write_number(text, at + 1, j + 1)
                text[at], text[at + 1] = COLON, MINUS
                at = _write_number(text, at + 1 + (weights[j] < 0), abs(weights[j]))
                text[at] = COMMA
        text[at], control[WRITTEN] = SPACE, at + 1


@inner
def _write_number(text: Array, at: int, number: int) -> int:
    end, rest = at + 1, number // 10
    while rest:
        end, rest = end + 1, rest // 10
    for place in range(end - 1, at - 1, -1):
        text[place], number = DIGIT + number % 10, number // 10
    return end
