"""Reductions one after the other, and the way back from the last game's equilibria."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import product
from math import lcm
from typing import Protocol, TypeVar

from nashsweep.engines.protocol import Engine, Found, Piece, Step, Wrapped
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.timing import CheckTime

Classes = Sequence[Sequence[int]]
Kind = TypeVar("Kind")


class Reducer(Protocol):
    def apply(self, game: Bimatrix) -> Bimatrix: ...

    def undo(self, player: int, strategy: int) -> Sequence[int]:
        """The earlier game's strategies that one of the later game stands for."""

    def notes(self) -> Iterable[str]: ...


class Chain:
    def __init__(self, game: Bimatrix, before: "tuple[Chain, Reducer] | None" = None) -> None:
        self.game, self._before = game, before  # the last game
        self.steps: tuple[Reducer, ...] = (*before[0].steps, before[1]) if before else ()
        self.whole: Bimatrix = game  # the last that has all the given strategies
        if before and game.shape != before[0].whole.shape:
            self.whole = before[0].whole

    def then(self, step: Reducer) -> "Chain":
        return Chain(step.apply(self.game), (self, step))

    def after(self, game: Bimatrix, first: Reducer) -> "Chain":
        """This chain's first game is what that step makes of the given one."""
        return reduce(Chain.then, (first, *self.steps), Chain(game))

    def step(self, kind: type[Kind]) -> Kind | None:
        return next((step for step in self.steps if isinstance(step, kind)), None)

    @cached_property
    def classes(self) -> list[Classes]:
        """For each player, the given strategies that each of the last game's stands for."""
        if not self._before:
            return [list(zip(range(size))) for size in self.game.shape]
        earlier, step = self._before
        return [
            [[k for j in step.undo(p, i) for k in earlier.classes[p][j]] for i in range(size)]
            for p, size in enumerate(self.game.shape)
        ]

    def apply(self, pair: Pair) -> Pair:
        """An equilibrium of the given game, in the last one's strategies."""
        x, y = map(_merged, pair, self.classes)
        return x, y

    def undo(self, pair: Pair) -> Iterator[Pair]:
        """The extreme equilibria that an extreme one of the last game stands for."""
        for x in spread(pair[0], self.classes[0]):
            yield from ((x, y) for y in spread(pair[1], self.classes[1]))

    def undoing(self, engine: Engine, whole_sets: bool) -> Engine:
        """From an engine for the last game, one whose answers have the given strategies."""
        return engine if self.whole is self.game else _Undoing(engine, self, whole_sets)


class _Undoing(Wrapped):
    def __init__(self, inner: Engine, chain: Chain, whole_sets: bool) -> None:
        super().__init__(inner)
        self._chain, self._whole_sets, self._sides = chain, whole_sets, chain.whole.polyhedra()
        self.notes += (note for step in chain.steps for note in step.notes())

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        for step in self._inner.steps(piece, check_time):
            yield step._replace(found=self._undone(step.found, check_time))

    def restored(self, pair: Pair) -> Found:
        is_leaf = isinstance(self._inner.restored(pair), Leaf)
        return Leaf.around(self._sides, pair) if is_leaf else pair

    def _undone(self, finds: Iterable[Found], check_time: CheckTime) -> Iterator[Found]:
        classes = self._chain.classes
        for found in finds:
            if isinstance(found, Leaf):
                yield Leaf(tuple(self._face(*each) for each in enumerate(found.faces)))
            elif self._whole_sets:
                yield shared(found[0], classes[0]), shared(found[1], classes[1])
            else:
                for pair in self._chain.undo(found):
                    check_time(10)
                    yield pair

    def _face(self, player: int, face: Face) -> Face:
        """Unless it plays a duplicate, it need not be solved again."""
        side, classes = self._sides[player], self._chain.classes[player]
        point = shared(face.point, classes)
        if len(point.support) > len(face.point.support):
            return Face(side, point)
        return face.renamed(side, point, {i: classes[i][0] for i in face.point.support})


def _merged(mixture: Mixture, classes: Classes) -> Mixture:
    weights = dict(zip(*mixture, strict=True))
    return Mixture.of(enumerate(sum(weights.get(i, 0) for i in group) for group in classes))


def shared(mixture: Mixture, classes: Classes) -> Mixture:
    """With each class's weight shared evenly, which keeps an inner point inside."""
    groups = [classes[index] for index in mixture.support]
    common = lcm(*map(len, groups))
    return Mixture.of(
        (member, weight * common // len(group))
        for group, weight in zip(groups, mixture.weights, strict=True)
        for member in group
    )


def spread(mixture: Mixture, classes: Classes) -> Iterator[Mixture]:
    """A vertex gives all of a class's weight to one member."""
    for members in product(*(classes[index] for index in mixture.support)):
        support, weights = zip(*sorted(zip(members, mixture.weights, strict=True)), strict=True)
        yield Mixture(support, weights)
