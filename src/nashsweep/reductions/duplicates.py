"""Strategies that give both players the same payoffs are merged."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray
from nashsweep.model.bimatrix import Bimatrix
from nashsweep.model.display import counted
from nashsweep.reductions.chain import Classes


class Duplicates(NamedTuple):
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
