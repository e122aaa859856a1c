"""Remove the strategies that no engine needs to see: dominated ones, and duplicates."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nashsweep.engines.turns import Working
from nashsweep.exact.arrays import IntArray
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.display import counted
from nashsweep.solving.reductions.chain import Chain, Classes, spread
from nashsweep.solving.reductions.dominance import (
    Dominated,
    Removal,
    guessed_removals,
    pure_removals,
)
from nashsweep.timing import CheckTime


class Duplicates(NamedTuple):
    """Strategies that give both players the same payoffs are merged."""

    rows: Classes
    columns: Classes

    @classmethod
    def of(cls, game: Bimatrix) -> "Duplicates":
        A, B = game.A.numerators, game.B.numerators
        return cls(_classes(A, B), _classes(A.T, B.T))

    def apply(self, game: Bimatrix) -> Bimatrix:
        return game.select(*([group[0] for group in classes] for classes in self))

    def undo(self, player: int, strategy: int) -> Sequence[int]:
        return self[player][strategy]

    def notes(self) -> Iterator[str]:
        if merged := sum(len(group) - 1 for classes in self for group in classes):
            yield f"Set aside {counted(merged, 'duplicate')} of other strategies."


def _classes(A: IntArray, B: IntArray) -> Classes:
    """Rows that are equal for one player only must stay apart: merging them loses equilibria."""
    classes: defaultdict[object, list[int]] = defaultdict(list)
    starts = list(map(tuple, np.hstack([A[:, :4], B[:, :4]]).tolist()))
    shared = Counter(starts)
    for row, start in enumerate(starts):
        classes[(*A[row].tolist(), *B[row].tolist()) if shared[start] > 1 else row].append(row)
    return list(classes.values())


def presolved(start: Chain, check_time: CheckTime) -> Chain:
    """By pure strategies alone, which takes about as long as looking at the payoffs."""
    return _without(start, list(pure_removals(start.game, check_time)))


def without_mixed_dominance(start: Chain, smaller: Chain, check_time: CheckTime) -> Working[Chain]:
    """As far as a few LPs in floats find more. Each mixture that they suggest is checked."""
    removals, current, player, idle = list(removals_of(smaller)), smaller, 0, 0
    while idle < 2:
        if found := (yield from guessed_removals(current.game, player, check_time)):
            removals += _in_whole(current, found)
            current = _without(start, removals)
            removals += _in_whole(current, pure_removals(current.game, check_time))
            current = _without(start, removals)
        player, idle = 1 - player, 0 if found else idle + 1
    return current


def removals_of(chain: Chain) -> Sequence[Removal]:
    return dominated.removals if (dominated := chain.step(Dominated)) else ()


def _without(start: Chain, removals: Sequence[Removal]) -> Chain:
    chain = start.then(Dominated(start.game.shape, removals))
    return chain.then(Duplicates.of(chain.game))


def _in_whole(chain: Chain, removals: Iterable[Removal]) -> Iterator[Removal]:
    """Those from the whole game that these from the chain's last game stand for."""
    for player, strategy, by in removals:
        classes = chain.classes[player]
        yield from (Removal(player, each, next(spread(by, classes))) for each in classes[strategy])
