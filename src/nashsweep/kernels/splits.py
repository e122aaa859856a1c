"""Which move the search splits on, and whether by its probability or its regret. It only steers.

A move that is both out and tight falls into the zero half of either split. With the wrong one, a
set of equilibria is cut there, and the search meets its rim again. So a node at which a split's
move is both counts as *waste* of that kind of split, and the other kind is used next time.
"""

from nashsweep.kernels.compiling import inlined, inner, pasted
from nashsweep.kernels.deviations import extent, is_tree, side_with
from nashsweep.kernels.simplex import FREE, TINY
from nashsweep.kernels.state import (
    BEFORE,
    CHOSEN,
    END_MOVE,
    FIRST_MOVE,
    LEAF_WASTE,
    PLAYERS_LEAN,
    SQUARES,
    TOP,
    TOTAL,
    ZERO,
    Array,
    Payoffs,
    Stack,
)


@inlined
def lone_survivor(game: Payoffs, stack: Stack, flags: Array) -> int:
    """A strategy that alone keeps a chain from closing, or −1. It is split on before any LP."""
    chosen, most = -1, 0.99
    for variable in range(len(flags) if game.tied[0] or game.tied[-1] else 0):
        is_open = not (flags[variable] | flags[game.partners[variable]]) & ZERO
        if stack.survived[variable] > most and is_open:
            chosen, most = variable, stack.survived[variable]
    return chosen


@inlined
def most_urgent(game: Payoffs, stack: Stack, flags: Array) -> int:
    """At the lowest rank, the open move with the largest probability times regret. Or −1.

    The player's earlier moves must be tight, as `Rules.ready` explains.
    """
    seen, chosen, best = stack.seen[stack.control[TOP]], -1, (0, -1.0)
    leads_on = stack.trial
    for place in range(len(game.sets)):
        before, first = game.sets[place, BEFORE], game.sets[place, FIRST_MOVE]
        is_ready = before < 0 or leads_on[before] != 0
        # A split on a side whose sets of equilibria are wide would cut them into many leaves.
        share = 1 / (1 + stack.dimensions[side_with(game, first)]) ** 2
        for move in range(first, game.sets[place, END_MOVE]):
            regret = game.partners[move]
            leads_on[move] = flags[regret] & ZERO if is_ready else 0
            if is_ready and not (flags[move] | flags[regret]) & ZERO:
                size = share * _steady(game, seen[move]) * _steady(game, seen[regret])
                if chosen < 0 or (-game.ranks[move], size) > best:
                    chosen, best = move, (-game.ranks[move], size)
    return chosen


@pasted
def _steady(game: Payoffs, seen: Array) -> float:
    """A variable's size, less the more it varies: what probes hardly lowered splits best."""
    if is_tree(game) or not seen[TOTAL] > TINY:
        return float(seen[TOTAL])
    return float(seen[TOTAL] * (seen[TOTAL] ** 2 / seen[SQUARES]) ** 2)


@inner
def note_waste(game: Payoffs, stack: Stack, flags: Array, is_leaf: bool) -> None:
    amount, dimensions = LEAF_WASTE if is_leaf else 1, stack.dimensions
    for index in range(len(game.sizes)):
        first, regrets, _ = extent(game, index)
        for move in range(first, regrets):
            own, regret = flags[move], flags[game.partners[move]]
            if own & regret & ZERO and (own | regret) & CHOSEN:
                stack.leans[move] += amount if own & CHOSEN else -amount
        if is_leaf and not is_tree(game):
            free = stack.counts[stack.control[TOP], index, FREE]
            dimensions[index] += (free - dimensions[index]) / 4


@pasted
def leans_to_regret(game: Payoffs, stack: Stack, move: int) -> bool:
    """By the waste of this move, and of the player's average one."""
    first, regrets, _ = extent(game, side_with(game, move))
    total = 0
    for other in range(first, regrets):
        total += stack.leans[other]
    return bool(stack.leans[move] * (regrets - first) + PLAYERS_LEAN * total > 0)
