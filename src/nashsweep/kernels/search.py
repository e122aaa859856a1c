"""The search, depth first. It returns for whatever needs Python, and can be called again after.

All its state is in the arrays. A fact is set only by `assume`, as half of a split whose other half
is closed or waits on the stack, or by `deviate`.
"""

from nashsweep.kernels.compiling import entry, inlined, inner
from nashsweep.kernels.deviations import (
    assume,
    deviate,
    extent,
    is_closed,
    is_regret,
    side_with,
    write_end,
    write_split,
)
from nashsweep.kernels.guesses import ATTEMPTS, closes_by_pairs, propose
from nashsweep.kernels.simplex import (
    COLUMNS,
    FREE,
    INTERRUPTED,
    LOST,
    REACHED,
    Side,
    drop_row,
    fix,
    hold,
    observe,
    push,
    side_of,
)
from nashsweep.kernels.state import (
    ALL_FLAGS,
    ASKED_AIM,
    ASKED_FOR,
    ASKED_ROW,
    ASKING,
    BEFORE_EACH,
    BRANCHING,
    CLOSED,
    CLOSING,
    CURSOR,
    DONE,
    FACET,
    FULL,
    GO_ON,
    HARD,
    LEAF,
    NEEDS_PROOF,
    PASSED,
    PAUSE_AT,
    PAUSED,
    PLAYED,
    PLAYED_SHARE,
    POSITIVE,
    PROBING,
    REMOVED,
    TOP,
    UNPAIRED,
    VANISHING,
    WORK,
    WRITTEN,
    ZERO,
    Array,
    Payoffs,
    Stack,
)

_AGAIN = -1  # a side has new zeros to take in


@entry
def advance(game: Payoffs, stack: Stack) -> int:
    control, sides = stack.control, len(game.sizes)
    while control[TOP] >= 0:
        flags, status = stack.flags[control[TOP]], GO_ON
        if _must_pause(stack):
            return PAUSED
        if is_closed(game, flags):
            status = CLOSED
        elif control[UNPAIRED] < len(flags):
            _probe_next_by_pairs(game, stack, flags)
            continue
        for turn in range(2 * sides):
            if status == GO_ON:
                index = turn % sides
                side = side_of(game, stack, index)
                if turn < sides:
                    status = _take_in_zeros(game, stack, index, side)
                else:
                    status = _probe_all(game, stack, index, side)
        if status == GO_ON:
            status = _branch(game, stack)
        if status == CLOSED:
            write_end(stack)
            control[TOP] -= 1
        elif status != _AGAIN:
            return status
    return DONE


@inner
def _must_pause(stack: Stack) -> bool:
    """Half of the text's room holds the longest probe."""
    control = stack.control
    return bool(control[WORK] >= control[PAUSE_AT] or 2 * control[WRITTEN] > len(stack.text))


@inlined
def _probe_next_by_pairs(game: Payoffs, stack: Stack, flags: Array) -> None:
    """Round and round before the first LP, whose dictionary such games would ruin."""
    control = stack.control
    variable = control[CURSOR] = (control[CURSOR] - 1) % len(flags)
    partner = game.partners[variable]
    control[UNPAIRED] += 1
    if not (flags[variable] | flags[partner]) & ZERO and _refuted_by_pairs(
        game, stack, flags, variable
    ):
        _take_half(game, flags, partner)
        control[UNPAIRED] = 0


@inner
def _refuted_by_pairs(game: Payoffs, stack: Stack, flags: Array, variable: int) -> bool:
    index = side_with(game, variable)
    if not game.tied[index]:
        return False
    written = _start_trial(game, stack, flags, variable, PROBING)
    if closes_by_pairs(game, stack, index, variable):
        write_end(stack)
        return True
    stack.control[WRITTEN] = written
    return False


@inlined
def _take_in_zeros(game: Payoffs, stack: Stack, index: int, side: Side) -> int:
    """Go to the face that the facts describe, and find what else is zero all over it."""
    first, regrets, end = extent(game, index)
    flags, shrunk = side.flags, False
    for variable in range(first, end):
        if flags[variable] & (ZERO | REMOVED) == ZERO:
            row = push(side, variable, -1.0, True)
            if row >= 0:
                return (
                    CLOSED
                    if _proved(game, stack, index, side, row, variable, CLOSING)
                    else NEEDS_PROOF
                )
            if row != REACHED:
                return PAUSED if row == INTERRUPTED else HARD
            fix(side, variable, variable >= regrets)
            for other in range(first, end):
                flags[other] &= ALL_FLAGS ^ (FACET | PASSED | POSITIVE)
                side.sums[other] = 0.0
            shrunk = True
    if shrunk or not flags[side.basic[0]] & (POSITIVE | PASSED):
        observe(side)
    for variable in range(first, end):
        if not flags[variable] & (ZERO | REMOVED | POSITIVE):
            row = push(side, variable, 1.0, True)
            if row == INTERRUPTED:
                return PAUSED
            if row >= 0:
                return (
                    _AGAIN
                    if _proved(game, stack, index, side, row, variable, VANISHING)
                    else NEEDS_PROOF
                )
            flags[variable] |= POSITIVE
    return GO_ON


@inlined
def _probe_all(game: Payoffs, stack: Stack, index: int, side: Side) -> int:
    """Where a variable cannot be zero, its partner is."""
    first, _, end = extent(game, index)
    flags, status = side.flags, GO_ON
    for variable in range(first, end):
        partner = game.partners[variable]
        if flags[variable] & (ZERO | REMOVED | FACET | PASSED) or flags[partner] & ZERO:
            continue
        outcome = PAUSED if _must_pause(stack) else _probe(game, stack, index, side, variable)
        if outcome == CLOSED:
            _take_half(game, flags, partner)
            status = _AGAIN
        elif outcome == GO_ON:
            flags[variable] |= PASSED
        else:
            return outcome
    return status


@inlined
def _probe(game: Payoffs, stack: Stack, index: int, side: Side, variable: int) -> int:
    """CLOSED if the half in which the variable is zero has been closed."""
    control = stack.control
    pause_at, before = control[PAUSE_AT], control[WORK]
    if _refuted_by_pairs(game, stack, side.flags, variable):
        return CLOSED
    # The pairs are tried again after a pause, so they must not use up the time for pivots.
    control[PAUSE_AT] += control[WORK] - before
    row = push(side, variable, -1.0, True)
    control[PAUSE_AT] = pause_at
    if row >= 0:
        if not _proved(game, stack, index, side, row, variable, PROBING):
            return NEEDS_PROOF
        if is_regret(game, variable) or not side.visits:
            drop_row(side, row)
        return CLOSED
    if row != REACHED:
        return GO_ON if row == LOST else PAUSED
    if side.flags[variable] & (FACET | PASSED) or not hold(side, variable):
        return GO_ON
    # With ties, it may be zero only where a played strategy is.
    first, regrets, _ = extent(game, index)
    status = GO_ON
    for played in range(first, regrets):
        if status == GO_ON and side.flags[played] & (PLAYED | REMOVED) == PLAYED:
            row = push(side, played, 1.0, False)
            if row >= 0:
                status = (
                    CLOSED
                    if _proved(game, stack, index, side, row, variable, PROBING)
                    else NEEDS_PROOF
                )
    side.counts[FREE] += 1
    return status


@inner
def _start_trial(game: Payoffs, stack: Stack, flags: Array, variable: int, aim: int) -> int:
    """Returns how much of the proof was written before."""
    written = int(stack.control[WRITTEN])
    for other in range(len(flags)):
        stack.trial[other] = flags[other]
    if aim == PROBING:
        assume(game, stack.trial, variable)
        write_split(game, stack, variable)
    return written


@inner
def _proved(
    game: Payoffs, stack: Stack, index: int, side: Side, row: int, variable: int, aim: int
) -> bool:
    """Whether the row gives a deviation that reaches the aim. If not, Python is asked for one."""
    control = stack.control
    for attempt in range(ATTEMPTS):
        written = _start_trial(game, stack, side.flags, variable, aim)
        holds = propose(game, stack, index, side, row, attempt) and deviate(
            game, stack, index, stack.trial
        )
        if aim == VANISHING and holds and stack.trial[variable] & ZERO:
            for other in range(len(side.flags)):
                side.flags[other] = stack.trial[other]
            return True
        if aim != VANISHING and is_closed(game, stack.trial):
            if aim == PROBING:
                write_end(stack)
            return True
        control[WRITTEN] = written
    control[ASKED_ROW], control[ASKED_FOR], control[ASKED_AIM] = row, variable, aim
    return False


@inner
def _take_half(game: Payoffs, flags: Array, variable: int) -> None:
    assume(game, flags, variable)
    if is_regret(game, variable):  # what passed may not do so beside a new played strategy
        first, _, end = extent(game, side_with(game, game.partners[variable]))
        for other in range(first, end):
            flags[other] &= ALL_FLAGS ^ PASSED


@inlined
def _branch(game: Payoffs, stack: Stack) -> int:
    """At the lowest rank, on the largest probability times regret: first played, then out."""
    level = stack.control[TOP]
    flags, sums = stack.flags[level], stack.sums[level]
    chosen, best = -1, (0, -1.0)
    for index in range(len(game.sizes)):
        first, regrets, _ = extent(game, index)
        for strategy in range(first, regrets):
            regret = game.partners[strategy]
            undecided = not (flags[strategy] | flags[regret]) & ZERO
            urgency = -game.ranks[strategy], sums[strategy] * sums[regret]
            if undecided and (chosen < 0 or urgency > best):
                chosen, best = strategy, urgency
    if chosen < 0:
        return LEAF
    if stack.control[ASKING] == BEFORE_EACH:
        return BRANCHING
    stack.control[ASKING] = min(stack.control[ASKING], BEFORE_EACH)
    if level + 1 == len(stack.flags):
        return FULL
    _copy_level(game, stack, level)
    write_split(game, stack, game.partners[chosen])
    _take_half(game, stack.flags[level + 1], game.partners[chosen])
    _take_half(game, flags, chosen)
    stack.shares[level + 1] = stack.shares[level] * PLAYED_SHARE
    stack.shares[level] *= 1 - PLAYED_SHARE
    stack.control[TOP] += 1
    return _AGAIN


@inner
def _copy_level(game: Payoffs, stack: Stack, level: int) -> None:
    for index in range(len(game.sizes)):
        height, columns = game.heights[index], stack.counts[level, index, COLUMNS] + 1
        source, target = stack.tables[level, index], stack.tables[level + 1, index]
        for cell in range(columns * height):
            target[cell] = source[cell]
        for row in range(height):
            stack.basic[level + 1, index, row] = stack.basic[level, index, row]
        for column in range(columns):
            stack.nonbasic[level + 1, index, column] = stack.nonbasic[level, index, column]
        for count in range(3):
            stack.counts[level + 1, index, count] = stack.counts[level, index, count]
    for variable in range(len(game.partners)):
        stack.flags[level + 1, variable] = stack.flags[level, variable]
        stack.sums[level + 1, variable] = stack.sums[level, variable]
