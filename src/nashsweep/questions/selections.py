"""Chosen extreme equilibria, from sets of equilibria whose other vertices are never listed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain

import numpy as np

from nashsweep.engines.protocol import OneStep
from nashsweep.exact.faces import Face, extreme_earnings
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.model.game import Game
from nashsweep.model.solution import listing_order
from nashsweep.numerals.text import readable_text
from nashsweep.questions.dominated import weak_improvement
from nashsweep.structure.dominance import pure_cells
from nashsweep.structure.maximal import MaximalSubsets
from nashsweep.timing import CheckTime


class Selection(ABC):
    def __init__(self, game: Game) -> None:
        self._game, self._maximal, self._given = game, MaximalSubsets(game), set[Pair]()
        self._payoffs = game._B.numerators, game._A.numerators.T

    def results(self, pair: Pair, is_leaf: bool, check_time: CheckTime) -> Iterator[Pair]:
        """From an inner point of a leaf of the search, or from another engine's equilibrium."""
        inner = pair if is_leaf else self._maximal.add(pair, check_time)
        for chosen in self._among(inner, check_time) if inner else ():
            if chosen not in self._given:
                self._given.add(chosen)
                yield chosen

    def at_the_end(self) -> Iterator[Pair]:
        return iter(())

    @abstractmethod
    def _among(self, inner: Pair, check_time: CheckTime) -> Iterable[Pair]:
        """Of the Nash subset that has this inner point."""


class Best(Selection):
    def __init__(self, game: Game, weights: tuple[Fraction, Fraction]) -> None:
        super().__init__(game)
        self._weights = weights[1] / game._B.denominator, weights[0] / game._A.denominator
        self._leader: tuple[Fraction, tuple[object, ...], Pair] | None = None

    def _among(self, inner: Pair, check_time: CheckTime) -> Iterable[Pair]:
        """The row player's payoff is linear in y, and the column player's in x."""
        (x, second), (y, first) = (
            extreme_earnings(Face.around(M, point, check_time), M, weight, check_time)
            for M, point, weight in zip(self._payoffs, inner, self._weights, strict=True)
        )
        entry = -second * self._weights[0] - first * self._weights[1], listing_order((x, y)), (x, y)
        self._leader = min(entry, self._leader or entry)
        return ()

    def at_the_end(self) -> Iterator[Pair]:
        return iter([self._leader[2]] if self._leader else [])


class Symmetric(Selection):
    def _among(self, inner: Pair, check_time: CheckTime) -> Iterable[Pair]:
        """The strategies that are among both its x's and its y's."""
        x, y = inner
        rows, tight = sorted(set(x.support) & set(y.support)), sorted({*x.support, *y.support})
        face = (
            Face.of(self._payoffs[0], rows, tight, check_time, x if x == y else None)
            if rows
            else None
        )
        return ((z, z) for z in face.vertices(check_time)) if face else ()


class Perfect(Selection):
    def __init__(self, game: Game) -> None:
        super().__init__(game)
        self._undominated: dict[tuple[int, tuple[int, ...]], bool] = {}

    def _among(self, inner: Pair, check_time: CheckTime) -> Iterable[Pair]:
        xs, ys = (self._vertices(player, inner, check_time) for player in (0, 1))
        if (first := next(xs, None)) is None or not (partners := list(ys)):
            return ()
        return ((x, y) for x in chain([first], xs) for y in partners)

    def _vertices(self, player: int, inner: Pair, check_time: CheckTime) -> Iterator[Mixture]:
        """Whether a strategy is dominated depends on its support, and a larger one is so too."""
        own, other, payoffs = inner[player], inner[1 - player], self._payoffs[player]

        def sound(support: tuple[int, ...]) -> bool:
            if (player, support) not in self._undominated:
                gain = weak_improvement(self._payoffs[1 - player], support, check_time, other)
                self._undominated[player, support] = gain is None
            return self._undominated[player, support]

        face: Face | None = Face.around(payoffs, own, check_time)
        if not sound(own.support):
            rows = [i for i in own.support if sound((i,))] if face and face.dimension else []
            face = Face.of(payoffs, rows, own.best_replies(payoffs), check_time) if rows else None
            return (
                vertex
                for vertex in (face.vertices(check_time) if face else ())
                if sound(vertex.support)
            )
        return face.vertices(check_time) if face else iter(())


class PureScan(OneStep):
    method = "scan"

    def __init__(self, game: Game) -> None:
        self.data = game._A.numerators, game._B.numerators
        self.notes = ["Compared each cell with the best of its row and its column."]

    def find(self, check_time: CheckTime) -> Iterator[Pair]:
        for i, j in pure_cells(*self.data):
            check_time()
            yield Mixture((int(i),), (1,)), Mixture((int(j),), (1,))


def asymmetry(game: Game) -> str | None:
    """Why B is not Aᵀ."""
    m, n = game.shape
    if m != n:
        return f"it is {m}×{n}"
    if game._A == game._B.transposed():
        return None
    i, j = np.argwhere((game._A - game._B.transposed()).numerators)[0].tolist()
    a, b = (
        readable_text(fraction(int(M.numerators[cell]), M.denominator))
        for M, cell in ((game._A, (i, j)), (game._B, (j, i)))
    )
    return f"A has {a} in row {i + 1}, column {j + 1}, and B has {b} in row {j + 1}, column {i + 1}"
