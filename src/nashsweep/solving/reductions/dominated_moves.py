"""A tree's moves that earn strictly less than another at their set, whatever the opponent does.

The search's probes find those after which the player has no further move. They miss the others,
since the LP may overstate what the later information sets are worth.
"""

from collections.abc import Iterator

import numpy as np

from nashsweep.exact.arrays import IntArray, bits
from nashsweep.exact.constraints import START, Constraints
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime


def dominated_moves(form: SequenceForm, check_time: CheckTime) -> list[set[int]]:
    """Each player's, found repeatedly. With them are the moves that are barred."""
    out, count = [set(moves) for moves in form.barred], -1
    if all(before == START for own in form.constraints for before, _ in own.equations):
        return out
    while count != (count := sum(map(len, out))):
        for player, side in enumerate(form.polyhedra[::-1]):
            check_time(side.payoffs.size // 20)
            own, other = (
                each.usable(set(range(each.size)) - out[p])
                for each, p in ((side.other, player), (side.own, 1 - player))
            )
            if own and other:
                payoffs, plans = side.payoffs.T[:, other], side.own.restricted(other)
                out[player].update(_beaten(_relative(payoffs, plans), side.other, own, plans))
    return out


def _relative(payoffs: IntArray, other: Constraints) -> IntArray:
    """The same payoffs: in a last column those against the opponent's first moves, and in each
    other what that move changes. So a cost that comes in any case stands in one column."""
    is_wide = bits(payoffs) + 3 * max(payoffs.shape).bit_length() > 50
    rows = np.hstack([payoffs, np.zeros_like(payoffs[:, :1])]).astype(object if is_wide else int)
    for before, moves in reversed(other.equations):
        first = rows[:, moves.start].copy()
        rows[:, moves.start : moves.stop] -= first[:, None]
        rows[:, before] += first
    return rows


def _beaten(
    payoffs: IntArray, own: Constraints, alive: list[int], other: Constraints
) -> Iterator[int]:
    """With a row for each own move. Each is compared with the best beside it on average."""
    # For each move, a row that its best continuation earns at least, and one that it earns at most.
    least, most, rivals, is_alive = payoffs.copy(), payoffs.copy(), [0] * own.size, set(alive)
    shares = other.even_plan(range(other.size))
    even = np.array([round(1024 * shares[k]) for k in (*range(other.size), START)])
    for before, moves in reversed(own.equations):
        best = moves[int(np.argmax(least[moves.start : moves.stop] @ even))]
        rivals[moves.start : moves.stop] = [best] * len(moves)
        if before != START:
            least[before] += least[best]
        if before in is_alive:
            most[before] += most[[move for move in moves if move in is_alive]].max(axis=0)
    # The least lead of the rival over the opponent's pure plans.
    leads = (least[[rivals[move] for move in alive]] - most[alive]).T
    for before, moves in reversed(other.equations):
        leads[before] += leads[moves.start : moves.stop].min(axis=0)
    return (move for move, lead in zip(alive, leads[START], strict=True) if lead > 0)
