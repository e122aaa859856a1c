"""Chains of weak dominance, whose margins can shrink at each link until no LP in floats sees them.

A link is the deviation from a tight strategy to a rival. An *obstacle* to it is an own strategy
that is not out, and against which the rival earns less. Each pair remembers one, and is looked at
again only when that is out. This file only finds links: `deviate_by_pair` decides.
"""

import numpy as np

from nashsweep.kernels.compiling import inlined, inner
from nashsweep.kernels.deviations import deviate_by_pair, extent, is_closed
from nashsweep.kernels.state import WORK, ZERO, Array, Payoffs, Stack

LONG_CHAIN = 4
_MOST_WORK = 400_000_000  # a chain cannot pause, and Ctrl-C must not wait long


@inner
def follow_links(
    game: Payoffs, stack: Stack, index: int, flags: Array, start: int, is_trial: bool
) -> int:
    """Until the flags are closed, or nothing more is out. Returns the number of links.

    In a trial, the first link must be from `start`, unless that is negative. At the node itself,
    the links that only make their rival tight are taken too.
    """
    _, regrets, end = extent(game, index)
    settled, count = stack.settled, end - regrets
    for rival in range(count):
        settled[rival] = False
    links, idle, tight = 0, 0, max(start, 0)
    end_of_turn = stack.control[WORK] + _MOST_WORK
    while idle < (count if links or start < 0 else 1) and stack.control[WORK] < end_of_turn:
        if flags[regrets + tight] & ZERO and not settled[tight]:
            found = _links_from(game, stack, index, flags, tight, is_trial)
            if found and is_closed(game, flags):
                return links + found
            if found:
                links, idle = links + found, 0
                continue
        tight, idle = tight + 1 if tight + 1 < count else 0, idle + 1
    stack.control[WORK] += count
    return links


@inlined
def note_survivors(game: Payoffs, stack: Stack, index: int, flags: Array) -> None:
    """Of a trial that is not closed. With those strategies out, it would be."""
    first, regrets, _ = extent(game, index)
    before = left = 0
    for variable in range(first, regrets):
        before += not flags[variable] & ZERO
        left += not stack.trial[variable] & ZERO
    for variable in range(first, regrets if before - left >= LONG_CHAIN else first):
        stack.survived[variable] += 0.0 if stack.trial[variable] & ZERO else 1 / left**2


@inlined
def _links_from(
    game: Payoffs, stack: Stack, index: int, flags: Array, tight: int, is_trial: bool
) -> int:
    first, regrets, end = extent(game, index)
    alive, count, links, compared = flags[first:regrets], end - regrets, 0, 0
    obstacles, own = stack.obstacles[index, tight * count :], regrets - first
    worse = game.orders[index, tight * own :]
    for rival in range(count):
        known = obstacles[rival]  # counted from 1
        if (known and not alive[known - 1] & ZERO) or stack.settled[rival] or rival == tight:
            continue
        lot, gains = _compare(game.orders[index, rival * own :], worse, alive, game.lots[index])
        compared += 1
        if lot:
            obstacles[rival] = game.drawn[index, lot - 1] + 1
        else:
            stack.settled[rival] = True
            useful = gains or not (is_trial or flags[regrets + rival] & ZERO)
            links += useful and deviate_by_pair(game, stack, index, flags, tight, rival)
    stack.control[WORK] += count + (compared + 2 * links) * (20 + own // 8)
    return links


@inner
def _compare(better: Array, worse: Array, alive: Array, lots: Array) -> tuple[int, bool]:
    """The highest lot of an obstacle, or 0, and whether the rival gains anywhere.

    A chain often puts strategies out in their order, so the first obstacle would not last long.
    """
    highest = gain = np.int16(0)
    for i in range(len(alive)):  # in masks of 16 bits, so that one instruction takes many
        lead = np.int16((better[i] - worse[i]) & ((alive[i] & ZERO) - 1))
        highest, gain = max(highest, np.int16(lots[i] & lead >> 15)), max(gain, lead)
    return int(highest), bool(gain)
