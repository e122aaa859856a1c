"""Dominance, strict or weak, by pure or mixed strategies. Floats suggest, and integers decide.

A strictly dominated strategy is played in no equilibrium. The presolve removes those that are quick
to find, and `iterated_removals` all.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from nashsweep.engines.parametric.dual import Lost
from nashsweep.engines.parametric.floating import FloatDictionary
from nashsweep.engines.parametric.walk import optimal_tableau
from nashsweep.engines.turns import Working
from nashsweep.exact.arrays import (
    FloatArray,
    IntArray,
    bits,
    double_differences,
    integer_array,
    ordinal,
    scale,
    subtract,
    to_floats,
)
from nashsweep.exact.linear import modular
from nashsweep.exact.maximin import column_strategy, row_strategy
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer
from nashsweep.exact.polyhedron import PlayerPolyhedron
from nashsweep.exact.products import combine
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import counted
from nashsweep.timing import CheckTime

_BUDGET = 100_000_000  # comparisons; stopping early only leaves a larger game
_MOST_STRATEGIES = 3000
_SAMPLES = 64
_MISSES = 2  # LPs in a row that find nothing, after which the rest are not tried


class Removal(NamedTuple):
    """A strategy, and a mixture that beats it against all that the opponent has left."""

    player: int
    strategy: int
    by: Mixture


class Dominated:
    """The reduction that makes these removals from a game of this shape."""

    def __init__(self, shape: Sequence[int], removals: Sequence[Removal]) -> None:
        self.removals, gone = tuple(removals), {removal[:2] for removal in removals}
        self.kept = [[i for i in range(size) if (p, i) not in gone] for p, size in enumerate(shape)]

    def apply(self, game: Bimatrix) -> Bimatrix:
        return game.select(*self.kept)

    def undo(self, player: int, strategy: int) -> Sequence[int]:
        return self.kept[player][strategy : strategy + 1]

    def notes(self) -> Iterator[str]:
        if count := len({removal[:2] for removal in self.removals}):
            what = counted(count, "strictly dominated strategy", "strictly dominated strategies")
            yield f"Removed {what} first."


def pure_removals(game: Bimatrix, check_time: CheckTime) -> Iterator[Removal]:
    """In the order of iterated removal."""
    own = [ordinal(game.A.numerators), ordinal(game.B.numerators).T]
    if all((M == M.max(axis=0)).any(axis=1).all() for M in own):
        return  # each strategy is a best reply to some other
    kept = [np.arange(size) for size in game.shape]
    spent = idle = side = 0
    while idle < 2 and spent < _BUDGET:
        check_time()
        beaten, rivals, cost = _beaten_rows(own[side][kept[side]][:, kept[1 - side]])
        rows = kept[side]
        for row, rival in zip(rows[beaten].tolist(), rows[rivals].tolist(), strict=True):
            yield Removal(side, row, Mixture((rival,), (1,)))
        kept[side] = np.delete(rows, beaten) if len(beaten) else rows
        spent, idle, side = spent + cost, 1 if len(beaten) else idle + 1, 1 - side


def _beaten_rows(payoffs: IntArray) -> tuple[IntArray, IntArray, int]:
    """Those rows, a rival for each, and the comparisons that it took."""
    m, n = payoffs.shape
    rivals = np.argsort(payoffs[:, 0])[-max(1, _MOST_STRATEGIES**2 // m) :]
    if m * m * n < 100_000:
        below = np.asarray((payoffs[:, None] < payoffs).all(axis=2))
        low = np.flatnonzero(below.any(axis=1))
        return low, below[low].argmax(axis=1), m * m * n
    low, high = np.nonzero(payoffs[:, :1] < payoffs[rivals, 0])
    high, cost = rivals[high], m * len(rivals) + payoffs.size
    for column in payoffs.T[1:]:
        if len(low) > 64 * m and cost > _BUDGET // 8:
            # So many pairs survive that each row's strongest rival is the only one worth trying.
            low, last = np.unique(low[::-1], return_index=True)
            high = high[::-1][last]
        beaten = column[low] < column[high]
        low, high, cost = low[beaten], high[beaten], cost + len(low)
        if not len(low):
            break
    low, first = np.unique(low, return_index=True)
    return low, high[first], cost


def guessed_removals(game: Bimatrix, player: int, check_time: CheckTime) -> Working[list[Removal]]:
    """The rows that fall furthest behind against sampled mixtures are tried first.

    The mixture that beats such a row often beats many more.
    """
    payoffs = game.B.numerators.T if player else game.A.numerators
    if len(payoffs) < 3:
        return []
    floats, rng = to_floats(payoffs, bits(payoffs)), np.random.default_rng(0)
    samples = rng.exponential(size=(payoffs.shape[1], _SAMPLES)) ** 4
    earned = np.hstack([floats, floats @ (samples / samples.sum(axis=0))])
    behind = (earned.max(axis=0) - earned).min(axis=1)
    misses, left, found = 0, np.ones(len(payoffs), bool), list[Removal]()
    for row in filter(left.__getitem__, np.argsort(-behind, kind="stable").tolist()):
        if misses == _MISSES or not behind[row] > 0:
            break
        others, gains = _gains_over(payoffs, row)
        yield _program_work(gains)
        program = _guess(gains, check_time)
        mixture = _rounded(program.strategy(), gains) if program and program.value > 0 else None
        misses = 0 if mixture else misses + 1
        if mixture:
            by = _renamed(mixture, others)
            beaten = left & (scale(payoffs, by.total) < integer_array(by.times(payoffs))).all(
                axis=1
            )
            found += (Removal(player, each, by) for each in np.flatnonzero(beaten).tolist())
            left &= ~beaten
    return found


def _program_work(gains: IntArray) -> int:
    return 500 + gains.size // 20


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
    vertex = PlayerPolyhedron(payoffs).vertex(range(len(payoffs)), check_time)
    for column in support:
        if not vertex.push(len(payoffs) + column, up=False):
            return vertex.deviation(len(payoffs) + column, up=False)
        vertex.hold(len(payoffs) + column)
    stuck = (i for i in range(len(payoffs)) if i not in vertex.sums and not vertex.push(i, up=True))
    return next(filter(None, (vertex.deviation(i, up=True) for i in stuck)), None)


def improved(strategy: Mixture, shift: Mapping[int, Integer]) -> Mixture:
    """As far along the shift as the strategy's weights allow."""
    weights = dict(zip(*strategy, strict=True))
    step = min(fmpq(weights[i], -w) for i, w in shift.items() if w < 0)
    return Mixture.of(
        (i, weights.get(i, 0) * step.q + shift.get(i, 0) * step.p) for i in {*weights, *shift}
    )


def iterated_removals(game: Bimatrix, weak: bool, check_time: CheckTime) -> Iterator[Removal]:
    """The players take turns to drop all that is dominated, by pure strategies while that lasts."""
    own, kept = (game.A.numerators, game.B.numerators.T), list(map(np.arange, game.shape))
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
            yield Removal(player, names[row], _renamed(by, names))
        kept[player] = np.delete(kept[player], list(found))
        player, idle = 1 - player, 0 if found else idle + 1


def _suspects(order: IntArray, weak: bool) -> list[int]:
    """A best reply to a column is not strictly dominated, and the only one not weakly."""
    best = order == order.max(axis=0)
    safe = best & (best.sum(axis=0) == 1) if weak else best
    return list(np.flatnonzero(~safe.any(axis=1)).tolist())


def _by_rows(order: IntArray, weak: bool, check_time: CheckTime) -> Iterator[tuple[int, Mixture]]:
    for row in _suspects(order, weak):
        check_time()
        rivals = np.flatnonzero((order[:, :8] >= order[row, :8]).all(axis=1))
        above = order[rivals] > order[row]
        if weak:
            beats = (order[rivals] >= order[row]).all(axis=1) & above.any(axis=1)
        else:
            beats = above.all(axis=1)
        if beats.any():
            # The lexicographically greatest is not itself beaten by a pure strategy.
            greatest = max(rivals[beats].tolist(), key=lambda i: order[i].tolist())
            yield row, Mixture((greatest,), (1,))


def _by_mixtures(
    payoffs: IntArray, order: IntArray, weak: bool, check_time: CheckTime
) -> Iterator[tuple[int, Mixture]]:
    cleared: set[int] = set()
    for row in _suspects(order, weak) if len(payoffs) > 2 else ():
        if row in cleared:
            continue
        margin, by, against = _best_margin(payoffs, row, check_time)
        if margin < 0:
            cleared.update(() if weak else against.best_replies(payoffs.T))
        elif margin > 0:
            yield row, by
        elif weak and (shift := weak_improvement(payoffs.T, [row], check_time, against)):
            yield row, improved(Mixture((row,), (1,)), shift)


def _gains_over(payoffs: IntArray, row: int) -> tuple[list[int], IntArray]:
    others = np.delete(np.arange(len(payoffs)), row).tolist()
    return others, subtract(payoffs[others], payoffs[[row]])


def _best_margin(
    payoffs: IntArray, row: int, check_time: CheckTime
) -> tuple[int, Mixture, Mixture]:
    """The sign of the most by which the other rows can beat this one everywhere.

    If it is positive, the first mixture does so. If not, the row is a best reply to the second.
    """
    others, gains = _gains_over(payoffs, row)
    program, hint = _guess(gains, check_time), None
    if program:
        if program.value > 0 and (by := _rounded(program.strategy(), gains)):
            return 1, _renamed(by, others), by
        if against := _rounded(program.reply(), -gains.T):
            return -1, against, against
        hint = program.basis()
    no_factor = np.zeros((gains.shape[1], 0), np.int64)
    tableau = optimal_tableau(gains, no_factor, [], hint, None, check_time)
    by = row_strategy(tableau, tableau.constants()[0])
    least, against = min(by.times(gains)), column_strategy(tableau, tableau.costs())
    return (least > 0) - (least < 0), _renamed(by, others), against


def _guess(gains: IntArray, check_time: CheckTime) -> FloatDictionary | None:
    check_time(0)
    try:
        with np.errstate(all="ignore"):
            floats = to_floats(gains, bits(gains))
            return FloatDictionary(floats, np.zeros((gains.shape[1], 0)), [], check_time)
    except Lost:
        return None


def _rounded(strategy: FloatArray, gains: IntArray) -> Mixture | None:
    """The shortest weights near these that surely gain in every column."""
    for total in (2, 3, 4, 6, 10, 10**2, 10**5, 10**12):
        weights = np.rint(np.clip(np.nan_to_num(strategy), 0, 1) * total).astype(np.int64).tolist()
        if any(weights) and min(combine(weights, gains)) > 0:
            return Mixture.of(enumerate(weights))
    return None


def _renamed(mixture: Mixture, names: Sequence[int]) -> Mixture:
    return mixture._replace(support=tuple(names[index] for index in mixture.support))
