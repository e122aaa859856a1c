"""Chosen extreme equilibria, from sets of equilibria whose other vertices are never listed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain

import numpy as np

from nashsweep.answers.solution import listing_order
from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.engines.protocol import Found
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import fraction
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.numerals.text import readable_text
from nashsweep.solving.reductions.dominance import weak_improvement
from nashsweep.timing import CheckTime


class Selection(ABC):
    def __init__(self, game: Bimatrix) -> None:
        self._sides, self._given = game.polyhedra(), set[Pair]()
        self._maximal = MaximalSubsets(self._sides)

    def results(self, found: Found, check_time: CheckTime) -> Iterator[Pair]:
        leaf = found if isinstance(found, Leaf) else self._maximal.add(found, check_time)
        for chosen in self._among(leaf, check_time) if leaf else ():
            if chosen not in self._given:
                self._given.add(chosen)
                yield chosen

    def at_the_end(self) -> Iterable[Pair]:
        return ()

    @abstractmethod
    def _among(self, leaf: Leaf, check_time: CheckTime) -> Iterable[Pair]: ...


def selection_for(
    game: Bimatrix, only: str | None, weights: tuple[Fraction, Fraction] | None
) -> Selection | None:
    if weights:
        return Best(game, weights)
    return Symmetric(game) if only == "symmetric" else Perfect(game) if only == "perfect" else None


class Best(Selection):
    def __init__(self, game: Bimatrix, weights: tuple[Fraction, Fraction]) -> None:
        super().__init__(game)
        self._weights = weights[1] / game.B.denominator, weights[0] / game.A.denominator
        self._leader: tuple[Fraction, tuple[object, ...], Pair] | None = None
        self._equals: dict[Pair, Pair] = {}  # the best vertex of each leaf as good, by inner point

    def _among(self, leaf: Leaf, check_time: CheckTime) -> Iterable[Pair]:
        worth = leaf.best(self._weights, check_time, needs_vertices=False)[0]
        if not self._leader or -worth <= self._leader[0]:
            # Solved afresh, so that of equally good vertices the same one is always taken.
            worth, pair = Leaf.around(self._sides, leaf.pair).best(self._weights, check_time)
            entry = -worth, listing_order(pair), pair
            if self._leader and -worth < self._leader[0]:
                self._equals.clear()
            self._equals[leaf.pair] = pair
            self._leader = min(entry, self._leader or entry)
        return ()

    def at_the_end(self) -> Iterable[Pair]:
        return [self._leader[2]] if self._leader else []

    def is_tied(self, check_time: CheckTime) -> bool:
        """Whether another equilibrium in the sets so far is as good as the best."""
        return len(set(self._equals.values())) > 1 or any(
            _has_equal(Face(side, point), vertex, weight, check_time)
            for inner, best in self._equals.items()
            for side, point, vertex, weight in zip(
                self._sides, inner, best, self._weights, strict=True
            )
        )


def _has_equal(face: Face, best: Mixture, weight: Fraction, check_time: CheckTime) -> bool:
    """Whether another point of the face is as good as its best vertex.

    Add a reward for slack in the inequalities that define the vertex. Once the reward is small
    enough, the highest point is a best one, and it is the vertex only if there is no other.
    """
    if not face.dimension(check_time):
        return False
    side, sign = face.polyhedron, (weight > 0) - (weight < 0)
    payoffs = side.payoffs.astype(object)
    earnings, replies = payoffs[:, face.replies[0]], list(side.replies(best))
    slack = len(replies) * earnings - payoffs[:, replies].sum(axis=1)
    slack += [i not in best.support for i in range(len(slack))]

    def worth(point: Mixture) -> Fraction:
        return Fraction(
            sign * sum(w * earnings[i] for i, w in zip(*point, strict=True)), point.total
        )

    scale = 2**8
    while True:
        other = face.highest((sign * scale * earnings + slack).tolist(), check_time)
        if worth(other) == worth(best):
            return other != best
        scale **= 2


class Symmetric(Selection):
    def _among(self, leaf: Leaf, check_time: CheckTime) -> Iterable[Pair]:
        """The strategies that are among both its x's and its y's."""
        x, y = leaf.pair
        rows, tight = sorted(set(x.support) & set(y.support)), sorted({*x.support, *y.support})
        face = self._sides[0].face(rows, tight, check_time, x if x == y else None) if rows else None
        return ((z, z) for z in face.vertices(check_time)) if face else ()


class Perfect(Selection):
    def __init__(self, game: Bimatrix) -> None:
        super().__init__(game)
        self._undominated: dict[tuple[int, tuple[int, ...]], bool] = {}

    def _among(self, leaf: Leaf, check_time: CheckTime) -> Iterable[Pair]:
        xs, ys = (self._vertices(player, leaf.pair, check_time) for player in (0, 1))
        if (first := next(xs, None)) is None or not (partners := list(ys)):
            return ()
        return ((x, y) for x in chain([first], xs) for y in partners)

    def _vertices(self, player: int, inner: Pair, check_time: CheckTime) -> Iterator[Mixture]:
        """Whether a strategy is dominated depends on its support, and a larger one is so too."""
        own, other, side = inner[player], inner[1 - player], self._sides[player]

        def sound(support: tuple[int, ...]) -> bool:
            if (player, support) not in self._undominated:
                gain = weak_improvement(self._sides[1 - player].payoffs, support, check_time, other)
                self._undominated[player, support] = gain is None
            return self._undominated[player, support]

        face = Face(side, own)  # afresh, so that its vertices come in one order
        if sound(own.support):
            return face.vertices(check_time)
        rows = [i for i in own.support if sound((i,))] if face.dimension(check_time) else []
        vertices = side.vertices(rows, face.replies, check_time) if rows else ()
        return (vertex for vertex in vertices if sound(vertex.support))


def asymmetry(game: Bimatrix) -> str | None:
    """Why B is not Aᵀ."""
    m, n = game.shape
    if m != n:
        return f"it is {m}×{n}"
    if game.A == game.B.transposed():
        return None
    i, j = np.argwhere((game.A - game.B.transposed()).numerators)[0].tolist()
    a, b = (
        readable_text(fraction(int(M.numerators[cell]), M.denominator))
        for M, cell in ((game.A, (i, j)), (game.B, (j, i)))
    )
    return f"A has {a} in row {i + 1}, column {j + 1}, and B has {b} in row {j + 1}, column {i + 1}"
