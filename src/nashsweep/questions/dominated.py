"""Whether a strategy is dominated, strictly or weakly, and by what. All answers are exact."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from flint import fmpq

from nashsweep.engines.parametric.dominance import best_margin
from nashsweep.engines.search.program import Program
from nashsweep.exact.arrays import IntArray, double_differences
from nashsweep.exact.linear import modular
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer
from nashsweep.model.game import Game
from nashsweep.structure.dominance import Removal, ordinal
from nashsweep.timing import CheckTime


def weak_improvement(
    payoffs: IntArray, support: Sequence[int], check_time: CheckTime, against: Mixture | None = None
) -> dict[int, Integer] | None:
    """A shift of weight away from these columns that never loses and sometimes gains.

    There is none exactly if they are all best replies to one mixture of all the rows. A mixture
    that they are best `against` often shows that at once.
    """
    if against:
        if len(against.support) == len(payoffs):
            return None
        replies = against.best_replies(payoffs)
        block = payoffs[list(against.support)][:, replies]
        # With full rank, its own rows can make up for a little weight on all the others.
        if len(replies) == 1 or modular(double_differences(block)).rank() == len(replies) - 1:
            return None
    program = Program(payoffs, range(len(payoffs)), check_time)
    for column in support:
        if weights := program.push(len(payoffs) + column, up=False):
            return weights
        program.hold(len(payoffs) + column)
    return next(
        filter(
            None, (program.push(i, up=True) for i in range(len(payoffs)) if i not in program.sums)
        ),
        None,
    )


def improved(strategy: Mixture, shift: Mapping[int, Integer]) -> Mixture:
    """As far along the shift as the strategy's weights allow."""
    weights = dict(zip(*strategy, strict=True))
    step = min(fmpq(weights[i], -w) for i, w in shift.items() if w < 0)
    return Mixture.of(
        (i, weights.get(i, 0) * step.q + shift.get(i, 0) * step.p) for i in {*weights, *shift}
    )


def iterated_removals(game: Game, weak: bool, check_time: CheckTime) -> Iterator[Removal]:
    """The players take turns to drop all that is dominated, by pure strategies while that lasts."""
    own, kept = (game._A.numerators, game._B.numerators.T), list(map(np.arange, game.shape))
    orders, player, idle = list(map(ordinal, own)), 0, 0
    while idle < 4:
        mixed, cells = idle >= 2, np.ix_(kept[player], kept[1 - player])
        order = orders[player][cells]
        found = dict(
            _by_mixtures(own[player][cells], order, weak, check_time)
            if mixed
            else _by_rows(order, weak, check_time)
        )
        names = kept[player].tolist()
        for row, by in found.items():
            yield Removal(
                player, names[row], by._replace(support=tuple(names[i] for i in by.support))
            )
        kept[player] = np.delete(kept[player], list(found))
        player, idle = 1 - player, 0 if found else idle + 1


def _suspects(order: IntArray, weak: bool) -> list[int]:
    """A best reply to a column is not strictly dominated, and the only one not weakly."""
    best = order == order.max(axis=0)
    return list(
        np.flatnonzero(~(best & (best.sum(axis=0) == 1) if weak else best).any(axis=1)).tolist()
    )


def _by_rows(order: IntArray, weak: bool, check_time: CheckTime) -> Iterator[tuple[int, Mixture]]:
    for row in _suspects(order, weak):
        check_time()
        rivals = np.flatnonzero((order[:, :8] >= order[row, :8]).all(axis=1))
        above = order[rivals] > order[row]
        beats = (
            (order[rivals] >= order[row]).all(axis=1) & above.any(axis=1)
            if weak
            else above.all(axis=1)
        )
        if beats.any():
            # The lexicographically greatest is not itself beaten by a pure strategy.
            yield (
                row,
                Mixture((max(rivals[beats].tolist(), key=lambda i: order[i].tolist()),), (1,)),
            )


def _by_mixtures(
    payoffs: IntArray, order: IntArray, weak: bool, check_time: CheckTime
) -> Iterator[tuple[int, Mixture]]:
    cleared: set[int] = set()
    for row in _suspects(order, weak) if len(payoffs) > 2 else ():
        if row in cleared:
            continue
        margin, by, against = best_margin(payoffs, row, check_time)
        if margin < 0:
            cleared.update(() if weak else against.best_replies(payoffs.T))
        elif margin > 0:
            yield row, by
        elif weak and (shift := weak_improvement(payoffs.T, [row], check_time, against)):
            yield row, improved(Mixture((row,), (1,)), shift)
