"""A game with fewer strategies, from whose equilibria those of a larger one follow."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import lcm
from typing import NamedTuple

import numpy as np

from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.model.game import Game
from nashsweep.structure.dominance import Removal, remaining

Classes = tuple[tuple[int, ...], ...]


class Smaller(NamedTuple):
    """Each of its strategies stands for a class of the larger game's. The rest are never played."""

    game: Game
    rows: Classes
    columns: Classes
    removals: tuple[Removal, ...]  # why, in the larger game's strategies

    @classmethod
    def of(
        cls,
        whole: Game,
        rows: Sequence[Sequence[int]],
        columns: Sequence[Sequence[int]],
        removals: Iterable[Removal] = (),
    ) -> "Smaller":
        game = whole
        if (len(rows), len(columns)) != whole.shape:
            cells = np.ix_([group[0] for group in rows], [group[0] for group in columns])
            game = Game(whole._A.select(cells), whole._B.select(cells))
        return cls(game, tuple(map(tuple, rows)), tuple(map(tuple, columns)), tuple(removals))

    @classmethod
    def unmerged(cls, whole: Game, removals: Sequence[Removal] = ()) -> "Smaller":
        if not removals:
            return cls(
                whole, tuple(zip(range(whole.shape[0]))), tuple(zip(range(whole.shape[1]))), ()
            )
        rows, columns = (kept[:, None].tolist() for kept in remaining(whole.shape, removals))
        return cls.of(whole, rows, columns, removals)

    def in_whole(self, removal: Removal) -> list[Removal]:
        """The removals from the larger game that one from this game stands for."""
        classes = (self.rows, self.columns)[removal.player]
        by = next(_spread(removal.by, classes))
        return [Removal(removal.player, strategy, by) for strategy in classes[removal.strategy]]

    def restored(self, pair: Pair) -> Iterator[Pair]:
        """The larger game's extreme equilibria that an extreme one of this game stands for."""
        for x in _spread(pair[0], self.rows):
            yield from ((x, y) for y in _spread(pair[1], self.columns))

    def shared(self, pair: Pair) -> Pair:
        """With each class's weight shared evenly, which keeps an inner point inside."""
        return _shared(pair[0], self.rows), _shared(pair[1], self.columns)

    def merged(self, pair: Pair) -> Pair:
        """An equilibrium of the larger game, in this one's strategies."""
        return _merged(pair[0], self.rows), _merged(pair[1], self.columns)


def _merged(mixture: Mixture, classes: Classes) -> Mixture:
    weights = dict(zip(*mixture, strict=True))
    return Mixture.of(enumerate(sum(weights.get(i, 0) for i in group) for group in classes))


def _shared(mixture: Mixture, classes: Classes) -> Mixture:
    groups = [classes[index] for index in mixture.support]
    common = lcm(*map(len, groups))
    return Mixture.of(
        (member, weight * common // len(group))
        for group, weight in zip(groups, mixture.weights, strict=True)
        for member in group
    )


def _spread(mixture: Mixture, classes: Classes) -> Iterator[Mixture]:
    """A vertex gives all of a class's weight to one member."""
    for members in product(*(classes[index] for index in mixture.support)):
        support, weights = zip(*sorted(zip(members, mixture.weights, strict=True)), strict=True)
        yield Mixture(support, weights)
