"""The labelled vertices and edges of the paper's polyhedra P and Q."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import chain, combinations
from operator import and_
from typing import NamedTuple

import numpy as np

from nashsweep.engines.vertices.polytope import Polytope
from nashsweep.errors import UnsupportedError
from nashsweep.exact.arrays import positive
from nashsweep.exact.numbers import fraction
from nashsweep.games.game import Game, MatrixLike, as_game, payoffs_of
from nashsweep.games.noise import without_noise
from nashsweep.games.strategies import Strategy
from nashsweep.numerals.matrix import RationalMatrix

MOST_VERTICES = 100_000


class Vertex(NamedTuple):
    strategy: Strategy
    payoff: Fraction  # of the opponent's best response: π₂ in P, π₁ in Q
    labels: tuple[int, ...]  # i for row i, and m + j for column j


class Polyhedron(NamedTuple):
    """Beside the edges, a ray goes up from each pure strategy."""

    vertices: tuple[Vertex, ...]
    edges: tuple[tuple[int, int], ...]  # positions in `vertices`


def polyhedra(A: Game | MatrixLike, B: MatrixLike | None = None) -> tuple[Polyhedron, Polyhedron]:
    """P and Q. A vertex has the labels of its unplayed strategies and of its best responses."""
    game = without_noise(as_game(A, B))
    return polyhedron(game, 0), polyhedron(game, 1)


def polyhedron(game: Game, player: int) -> Polyhedron:
    m, n = game.shape
    if player == 0:
        return _polyhedron(payoffs_of(game).B, range(m + n))
    return _polyhedron(payoffs_of(game).A.transposed(), [*range(m, m + n), *range(m)])


def _polyhedron(payoffs: RationalMatrix, names: Sequence[int]) -> Polyhedron:
    polytope, d = Polytope(positive(payoffs.numerators)), payoffs.shape[0]
    found: list[tuple[list[int], list[int]]] = []
    for expansion in polytope.search():
        labels = (np.flatnonzero(row).tolist() for row in expansion.labels)
        found += zip(expansion.bases.tolist(), labels, strict=True)
        if len(found) > MOST_VERTICES:
            raise UnsupportedError(
                f"a polyhedron has more than {MOST_VERTICES:,} vertices, too many to list; "
                "solve lists the equilibria alone"
            )
    vertices = []
    for basis, tight in found:
        x = polytope.point(basis)
        best = x.times(payoffs.numerators[:, [tight[-1] - d]])[0]
        payoff = fraction(best, x.total * payoffs.denominator)
        vertices.append(Vertex(x.probabilities(d), payoff, tuple(sorted(names[k] for k in tight))))
    vertices.sort(reverse=True)
    edges = _edges([vertex.labels for vertex in vertices] + [tuple(names[:d])], d, len(names))
    return Polyhedron(tuple(vertices), tuple(sorted({e for e in edges if e[1] < len(vertices)})))


def _edges(labels: Sequence[tuple[int, ...]], d: int, count: int) -> Iterator[tuple[int, int]]:
    """In a polytope, two vertices are adjacent when no third has all the labels they share."""
    having, everyone = [0] * count, (1 << len(labels)) - 1
    for index, own in enumerate(labels):
        for label in own:
            having[label] |= 1 << index
    crowded = [set(own) for own in labels if len(own) > d]
    shared = chain(
        (common for own in labels if len(own) == d for common in combinations(own, d - 1)),
        (common for a, b in combinations(crowded, 2) if len(common := tuple(a & b)) >= d - 1),
    )
    for common in shared:
        face = reduce(and_, (having[label] for label in common), everyone)
        if face.bit_count() == 2:
            yield (face & -face).bit_length() - 1, face.bit_length() - 1
