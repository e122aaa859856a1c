"""Remove the strategies that no engine needs to see: dominated ones, and duplicates."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from nashsweep.engines.parametric.dominance import guessed_dominator
from nashsweep.exact.arrays import IntArray, bits, to_floats
from nashsweep.model.game import Game
from nashsweep.structure.dominance import Removal, pure_removals, remaining
from nashsweep.structure.smaller import Smaller
from nashsweep.timing import CheckTime

_SAMPLES = 64
_MISSES = 2  # LPs in a row that find nothing, after which the rest are not tried


def presolved(game: Game, check_time: CheckTime) -> Smaller:
    """By pure strategies alone, which takes about as long as looking at the payoffs."""
    return _without(game, list(pure_removals(game._A.numerators, game._B.numerators, check_time)))


def without_mixed_dominance(game: Game, smaller: Smaller, check_time: CheckTime) -> Smaller | None:
    """None if a few LPs in floats find no more. Each mixture that they suggest is checked."""
    removals, current, side, idle = list(smaller.removals), smaller, 0, 0
    while idle < 2:
        A, B = current.game._A.numerators, current.game._B.numerators
        found = list(_mixed_removals(B.T if side else A, side, check_time))
        if found:
            removals += (each for removal in found for each in current.in_whole(removal))
            current = _without(game, removals)
            pure = pure_removals(current.game._A.numerators, current.game._B.numerators, check_time)
            removals += (each for removal in pure for each in current.in_whole(removal))
            current = _without(game, removals)
        side, idle = 1 - side, 0 if found else idle + 1
    return None if current is smaller else current


def _mixed_removals(payoffs: IntArray, player: int, check_time: CheckTime) -> Iterator[Removal]:
    """The rows that fall furthest behind against sampled mixtures are tried first."""
    if len(payoffs) < 3:
        return
    floats, rng = to_floats(payoffs, bits(payoffs)), np.random.default_rng(0)
    samples = rng.exponential(size=(payoffs.shape[1], _SAMPLES)) ** 4
    earned = np.hstack([floats, floats @ (samples / samples.sum(axis=0))])
    behind = (earned.max(axis=0) - earned).min(axis=1)
    misses = 0
    for row in np.argsort(-behind, kind="stable").tolist():
        if misses == _MISSES or not behind[row] > 0:
            return
        mixture = guessed_dominator(payoffs, row, check_time)
        misses = 0 if mixture else misses + 1
        if mixture:
            yield Removal(player, row, mixture)


def _without(game: Game, removals: Sequence[Removal]) -> Smaller:
    kept = remaining(game.shape, removals)
    A, B = game._A.numerators, game._B.numerators
    if removals:
        A, B = (M[np.ix_(*kept)] for M in (A, B))
    rows, columns = _classes(A, B, kept[0]), _classes(A.T, B.T, kept[1])
    return Smaller.of(game, rows, columns, removals)


def _classes(A: IntArray, B: IntArray, names: IntArray) -> list[list[int]]:
    """Rows that are equal for one player only must stay apart: merging them loses equilibria."""
    classes: defaultdict[object, list[int]] = defaultdict(list)
    starts = list(map(tuple, np.hstack([A[:, :4], B[:, :4]]).tolist()))
    shared = Counter(starts)
    for row, name in enumerate(names.tolist()):
        whole = shared[starts[row]] > 1
        classes[(*A[row].tolist(), *B[row].tolist()) if whole else name].append(name)
    return list(classes.values())
