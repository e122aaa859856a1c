"""The search, depth first. It returns for whatever needs Python, and can be called again after.

All its state is in the arrays. A fact is set only by `assume`, as half of a split whose other half
is closed or waits on the stack, or by `deviate` or `deviate_by_pair`.
"""

from math import inf

import numpy as np

from nashsweep.kernels.compiling import entry, inlined, inner, pasted
from nashsweep.kernels.deviations import (
    assume,
    deviate,
    extent,
    is_closed,
    is_regret,
    is_tree,
    side_with,
    write_end,
    write_split,
)
from nashsweep.kernels.guesses import ATTEMPTS, propose
from nashsweep.kernels.pairs import LONG_CHAIN, follow_links, note_survivors
from nashsweep.kernels.simplex import (
    COLUMNS,
    FREE,
    INTERRUPTED,
    LOST,
    RAISE,
    REACH_ZERO,
    REACHED,
    ROWS,
    TRY_ZERO,
    Side,
    drop_row,
    fix,
    hold,
    observe,
    push,
    side_of,
)
from nashsweep.kernels.splits import leans_to_regret, lone_survivor, most_urgent, note_waste
from nashsweep.kernels.state import (
    ALL_FLAGS,
    ASKED,
    ASKED_AIM,
    ASKED_FOR,
    ASKED_ROW,
    ASKING,
    BEFORE_EACH,
    BRANCHING,
    CHOSEN,
    CLOSED,
    CLOSING,
    CURSOR,
    DONE,
    FACET,
    FULL,
    GO_ON,
    HARD,
    LEAF,
    LEAST,
    NEEDS_PROOF,
    NONZERO,
    PASSED,
    PAUSE_AT,
    PAUSED,
    POSITIVE,
    PROBING,
    REMOVED,
    SQUARES,
    TIGHT_SHARE,
    TOP,
    TOTAL,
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
_PROBED = ZERO | REMOVED | FACET | PASSED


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
        survivor = lone_survivor(game, stack, flags) if status == GO_ON else -1
        for turn in range(2 * sides if survivor < 0 else 0):
            if status == GO_ON:
                index = turn % sides
                side = side_of(game, stack, index)
                if turn < sides:
                    pause_at = control[PAUSE_AT]
                    status = _take_in_zeros(game, stack, index, side)
                    control[PAUSE_AT] = pause_at
                else:
                    status = _probe_all(game, stack, index, side)
        if status == GO_ON:
            status = _branch(game, stack, survivor)
        if status == CLOSED:
            write_end(stack)
            control[TOP] -= 1
            stack.survived[:] = 0.0
        elif status != _AGAIN:
            return status
    return DONE


@pasted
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
    suits = game.tied[side_with(game, variable)] and not (flags[variable] | flags[partner]) & ZERO
    if suits and _refuted_by_pairs(game, stack, flags, variable):
        _take_other_half(game, flags, variable)
        control[UNPAIRED] = 0


@inner
def _refuted_by_pairs(game: Payoffs, stack: Stack, flags: Array, variable: int) -> bool:
    index = side_with(game, variable)
    written = _start_trial(game, stack, flags, variable, PROBING)
    links = follow_links(game, stack, index, stack.trial, variable - extent(game, index)[1], True)
    if links and is_closed(game, stack.trial):
        write_end(stack)
        stack.control[UNPAIRED] *= links < LONG_CHAIN  # then all such probes go before the next LP
        return True
    if links:
        note_survivors(game, stack, index, flags)
    stack.control[WRITTEN] = written
    return False


@inlined
def _take_in_zeros(game: Payoffs, stack: Stack, index: int, side: Side) -> int:
    """Go to the face that the facts describe, and find what else is zero all over it."""
    first, regrets, end = extent(game, index)
    flags, shrunk = side.flags, False
    if game.tied[index] and _has_new_zeros(flags[first:end]):
        before = stack.control[WORK]
        follow_links(game, stack, index, flags, -1, False)
        stack.control[PAUSE_AT] += stack.control[WORK] - before  # for the reason in `_probe`
        if is_closed(game, flags):
            return CLOSED
    for column in range(side.counts[FREE], 0, -1):  # these need no pivot, and so go first
        variable = side.nonbasic[column]
        if flags[variable] & ZERO:
            shrunk = shrunk or _forget_vertices(side, first, end)
            fix(side, variable, variable >= regrets)
    for variable in range(first, end):
        if flags[variable] & (ZERO | REMOVED) == ZERO:
            shrunk = shrunk or _forget_vertices(side, first, end)
            row = push(side, variable, REACH_ZERO, True)
            if row >= 0:
                return (
                    CLOSED
                    if _proved(game, stack, index, side, row, variable, CLOSING)
                    else NEEDS_PROOF
                )
            if row != REACHED:
                return PAUSED if row == INTERRUPTED else HARD
            fix(side, variable, variable >= regrets)
    if shrunk or not flags[side.basic[0]] & (POSITIVE | PASSED):
        observe(side)
    for variable in range(first, end):
        if not flags[variable] & (ZERO | REMOVED | POSITIVE):
            row = push(side, variable, RAISE, True)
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
def _has_new_zeros(flags: Array) -> bool:
    found = False
    for flag in flags:
        found |= flag & (ZERO | REMOVED) == ZERO
    return found


@inner
def _forget_vertices(side: Side, first: int, end: int) -> bool:
    flags, seen = side.flags[first:end], side.seen[first:end]
    for variable in range(len(flags)):
        flags[variable] &= ALL_FLAGS ^ (FACET | PASSED | POSITIVE)
    for variable in range(len(flags)):
        seen[variable, TOTAL], seen[variable, SQUARES], seen[variable, LEAST] = 0.0, 0.0, inf
    return True


@inlined
def _probe_all(game: Payoffs, stack: Stack, index: int, side: Side) -> int:
    """Where a variable cannot be zero, its partner is."""
    first, _, end = extent(game, index)
    flags, waiting, count, status = side.flags, stack.probes, 0, GO_ON
    for variable in range(first, end):
        waiting[count] = variable
        count += not flags[variable] & _PROBED | flags[game.partners[variable]] & ZERO
    while count:
        variable, count = _likeliest(side, waiting, count)
        if variable < 0 or flags[game.partners[variable]] & ZERO:
            flags[variable] |= PASSED * (variable >= 0)
            continue
        outcome = PAUSED if _must_pause(stack) else _probe(game, stack, index, side, variable)
        if outcome == CLOSED:
            _take_other_half(game, flags, variable)
            status = _AGAIN
            if not stack.control[UNPAIRED]:
                break
        elif outcome != GO_ON:
            return outcome
        flags[variable] |= PASSED
    return status


@inlined
def _likeliest(side: Side, waiting: Array, count: int) -> tuple[int, int]:
    """The variable that has stayed furthest from zero, or −1, and how many still need a probe."""
    chosen, best, kept = -1, -1.0, 0
    for variable in waiting[:count]:
        needed = not side.flags[np.uint64(variable)] & _PROBED
        lowest = side.seen[np.uint64(variable), LEAST] if needed else -1.0
        chosen, best = variable if lowest > best else chosen, max(lowest, best)
        waiting[np.uint64(kept)] = variable
        kept += needed
    return chosen, kept


@inlined
def _probe(game: Payoffs, stack: Stack, index: int, side: Side, variable: int) -> int:
    """CLOSED if the half in which the variable is zero has been closed."""
    control = stack.control
    pause_at, before = control[PAUSE_AT], control[WORK]
    if game.tied[index] and _refuted_by_pairs(game, stack, side.flags, variable):
        return CLOSED
    # The pairs are tried again after a pause, so they must not use up the time for pivots.
    control[PAUSE_AT] += control[WORK] - before
    row = push(side, variable, TRY_ZERO, True)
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
    # With ties, it may be zero only where another is that must not be.
    first, _, end = extent(game, index)
    status = GO_ON
    for other in range(first, end):
        if status == GO_ON and side.flags[other] & (NONZERO | REMOVED) == NONZERO:
            row = push(side, other, RAISE, False)
            if row >= 0:
                status = (
                    CLOSED
                    if _proved(game, stack, index, side, row, variable, PROBING)
                    else NEEDS_PROOF
                )
    side.counts[FREE] += 1
    return status


@pasted
def _start_trial(game: Payoffs, stack: Stack, flags: Array, variable: int, aim: int) -> int:
    """Returns how much of the proof was written before."""
    written = int(stack.control[WRITTEN])
    for other in range(len(flags)):
        stack.trial[other] = flags[other]
    if aim == PROBING:
        assume(game, stack.trial, variable, True)
        write_split(game, stack, variable, True)
    return written


@pasted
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
def _take_half(game: Payoffs, flags: Array, variable: int, is_zero: bool) -> None:
    assume(game, flags, variable, is_zero)
    if not (is_zero or (flags[variable] & REMOVED and is_regret(game, variable))):
        first, _, end = extent(game, side_with(game, variable))
        for other in range(first, end):  # what passed may not do so beside it
            flags[other] &= ALL_FLAGS ^ PASSED


@pasted
def _take_other_half(game: Payoffs, flags: Array, variable: int) -> None:
    """After a probe. In a matrix, the face itself shows that such a regret is positive."""
    if is_regret(game, variable) and not is_tree(game):
        flags[game.partners[variable]] |= ZERO
    else:
        _take_half(game, flags, variable, False)


@inlined
def _branch(game: Payoffs, stack: Stack, move: int) -> int:
    """First the half in which the move is tight, then that in which it is out."""
    level, is_survivor = stack.control[TOP], move >= 0
    flags = stack.flags[level]
    move = move if is_survivor else most_urgent(game, stack, flags)
    if stack.control[ASKING] != ASKED:
        note_waste(game, stack, flags, move < 0)
    if move < 0:
        return LEAF
    if stack.control[ASKING] == BEFORE_EACH:
        return BRANCHING
    stack.control[ASKING] = min(stack.control[ASKING], BEFORE_EACH)
    if level + 1 == len(stack.flags):
        return FULL
    by_regret = leans_to_regret(game, stack, move)
    variable = game.partners[move] if by_regret else move
    _copy_level(game, stack, level)
    write_split(game, stack, variable, by_regret)
    _take_half(game, stack.flags[level + 1], variable, by_regret)
    _take_half(game, flags, variable, not by_regret)
    stack.flags[level + by_regret, variable] |= CHOSEN
    stack.shares[level + 1] = stack.shares[level] * TIGHT_SHARE
    stack.shares[level] *= 1 - TIGHT_SHARE
    stack.control[TOP] += 1
    stack.control[UNPAIRED] *= not is_survivor
    stack.survived[:] = 0.0
    return _AGAIN


@inner
def _copy_level(game: Payoffs, stack: Stack, level: int) -> None:
    for index in range(len(game.sizes)):
        height, columns = game.heights[index], stack.counts[level, index, COLUMNS] + 1
        source, target = stack.tables[level, index], stack.tables[level + 1, index]
        for cell in range(columns * height):
            target[cell] = source[cell]
        for row in range(stack.counts[level, index, ROWS]):
            stack.basic[level + 1, index, row] = stack.basic[level, index, row]
        for column in range(columns):
            stack.nonbasic[level + 1, index, column] = stack.nonbasic[level, index, column]
        for count in range(3):
            stack.counts[level + 1, index, count] = stack.counts[level, index, count]
    for variable in range(len(game.partners)):
        stack.flags[level + 1, variable] = stack.flags[level, variable]
        for kind in range(3):
            stack.seen[level + 1, variable, kind] = stack.seen[level, variable, kind]
