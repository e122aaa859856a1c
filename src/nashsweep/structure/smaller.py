"""A game with fewer strategies, from whose equilibria those of a larger one follow."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.model.game import Game

Classes = tuple[tuple[int, ...], ...]


class Smaller(NamedTuple):
    """Each of its strategies stands for a class of the larger game's. The rest are never played."""

    game: Game
    rows: Classes
    columns: Classes

    @classmethod
    def of(
        cls, whole: Game, rows: Sequence[Sequence[int]], columns: Sequence[Sequence[int]]
    ) -> "Smaller":
        game = whole
        if (len(rows), len(columns)) != whole.shape:
            cells = np.ix_([group[0] for group in rows], [group[0] for group in columns])
            game = Game(whole._A.select(cells), whole._B.select(cells))
        return cls(game, tuple(map(tuple, rows)), tuple(map(tuple, columns)))

    @classmethod
    def keeping(cls, whole: Game, rows: Iterable[int], columns: Iterable[int]) -> "Smaller":
        return cls.of(whole, [(int(i),) for i in rows], [(int(j),) for j in columns])

    @classmethod
    def same(cls, whole: Game) -> "Smaller":
        return cls.keeping(whole, *map(range, whole.shape))

    def restored(self, pair: Pair) -> Iterator[Pair]:
        """The larger game's extreme equilibria that an extreme one of this game stands for."""
        for x in _spread(pair[0], self.rows):
            yield from ((x, y) for y in _spread(pair[1], self.columns))


def _spread(mixture: Mixture, classes: Classes) -> Iterator[Mixture]:
    """A vertex gives all of a class's weight to one member."""
    for members in product(*(classes[index] for index in mixture.support)):
        support, weights = zip(*sorted(zip(members, mixture.weights, strict=True)), strict=True)
        yield Mixture(support, weights)
