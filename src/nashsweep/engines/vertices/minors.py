"""Every vertex of a tiny polytope {x ≥ 0: xᵀM ≤ 1} at once, by Cramer's rule.

Each coordinate and each slack at a basis is a quotient of two minors of M with a row of ones
below it. A tiny matrix has so few minors that computing them all beats any pivoting.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, groupby
from math import comb, factorial
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, bits, positive
from nashsweep.exact.enclosure import ROUNDOFF
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.tuning import TUNING

Key = tuple[tuple[int, ...], tuple[int, ...]]  # rows and columns


def is_tiny(m: int, n: int) -> bool:
    return m + n <= 16 and comb(m + n, m) <= TUNING.tiny_bases


class _Recipe(NamedTuple):
    """Positions in the list of minors, which starts with 0 and the empty minor 1."""

    levels: list[tuple[IntArray, IntArray]]  # for each size: the terms' signed entries and minors
    determinants: IntArray  # of each basis
    numerators: IntArray  # of each basis's slacks, by label
    signs: IntArray
    places: dict[Key, int]
    bases: list[Key]
    orders: IntArray  # of each minor
    factorials: IntArray  # of those


@lru_cache(maxsize=64)
def recipe_for(d: int, n: int) -> _Recipe:
    places: dict[Key, int] = {((), ()): 1}
    levels = []
    for k in range(1, min(d + 1, n) + 1):
        keys = [(R, C) for R in combinations(range(d + 1), k) for C in combinations(range(n), k)]
        # Laplace's expansion along the last row. The negated entries follow the plain ones.
        entries = [
            [R[-1] * n + j + (k - 1 + q) % 2 * (d + 1) * n for q, j in enumerate(C)]
            for R, C in keys
        ]
        smaller = [[places[R[:-1], C[:q] + C[q + 1 :]] for q in range(k)] for R, C in keys]
        levels.append((np.array(entries), np.array(smaller)))
        places |= {key: place for place, key in enumerate(keys, len(places) + 1)}
    bases = [(R, C) for R, C in places if R and R[-1] < d]
    numerators, signs = np.zeros((2, len(bases), d + n), dtype=np.intp)
    for base, (R, C) in enumerate(bases):
        for p, i in enumerate(R):
            numerators[base, i] = places[(*R[:p], *R[p + 1 :], d), C]
            signs[base, i] = (-1) ** (len(R) - 1 - p)
        for j in set(range(n)).difference(C):
            wider = tuple(sorted((*C, j)))
            numerators[base, d + j] = places[(*R, d), wider]
            signs[base, d + j] = (-1) ** (len(C) - wider.index(j))
    determinants, orders = [places[key] for key in bases], [0, *(len(R) for R, _ in places)]
    sizes = np.array(orders), np.array(list(map(factorial, orders)))
    return _Recipe(
        levels, np.array(determinants), numerators, signs.astype(np.int8), places, bases, *sizes
    )


def _minors(stack: IntArray, levels: int | None = None) -> IntArray:
    """Of each matrix with a constant row below it, in the stack's own kind of number.

    Any positive constant gives the same signs. The largest entry keeps all terms of one size.
    """
    count, d, n = stack.shape
    entries = stack.reshape(count, -1)
    entries = np.hstack([entries, entries.max(axis=1, keepdims=True).repeat(n, axis=1)])
    entries, minors = np.hstack([entries, -entries]), np.zeros((count, 2), stack.dtype)
    minors[:, 1] = 1
    for own, smaller in recipe_for(d, n).levels[:levels]:
        terms = entries[:, own.T] * minors[:, smaller.T]
        minors = np.concatenate([minors, terms.sum(axis=1)], axis=1)
    return minors


def _signs(stack: IntArray) -> IntArray:
    """Of the minors. Floats decide where they are exact, or beyond the bound on their error."""
    recipe, size = recipe_for(*stack.shape[1:]), bits(stack)
    if size * (len(recipe.levels) + 1) > 900:
        return _exact_signs(stack)
    floats = stack.astype(np.float64)
    minors = _minors(floats)
    # A minor of order k has k! terms, and each is rounded fewer than k·(k + 2) times.
    orders = recipe.orders
    terms = recipe.factorials * floats.max(axis=(1, 2))[:, None] ** orders
    doubtful = (terms > 2.0**52) & (np.abs(minors) <= 2 * orders * (orders + 2) * ROUNDOFF * terms)
    signs: IntArray = np.sign(minors).astype(np.int8)
    if (again := doubtful.any(axis=1)).any():
        signs[again] = _exact_signs(stack[again])
    return signs


def _exact_signs(stack: IntArray) -> IntArray:
    minors = _minors(stack.astype(object))
    return np.asarray((minors > 0).astype(np.int8) - (minors < 0))


class _Vertices:
    """Of each polytope of a stack of positive matrices."""

    def __init__(self, stack: IntArray) -> None:
        count, d, n = stack.shape
        self._stack, recipe, signs = stack, recipe_for(d, n), _signs(stack)
        regular = signs[:, recipe.determinants]
        slacks = signs[:, recipe.numerators.T] * recipe.signs.T * regular[:, None]
        games, bases = np.nonzero((regular != 0) & (slacks.min(axis=1) >= 0))
        masks = slacks[games, :, bases] @ (1 << np.arange(d + n))
        firsts = np.sort(np.unique(games << d + n | masks, return_index=True)[1])
        games = games[firsts]
        places = np.arange(len(games)) - np.searchsorted(games, games)
        # For each vertex a bit for each label that it lacks, and one of its bases. −1 fills up.
        self.masks, self._bases = np.full((2, count, places.max() + 1), -1, np.int32)
        self.masks[games, places], self._bases[games, places] = masks[firsts], bases[firsts]

    def strategies(self, games: IntArray, places: IntArray) -> list[Mixture]:
        """Exactly, from the minors of each basis's own square."""
        recipe, found = recipe_for(*self._stack.shape[1:]), dict[tuple[int, int], Mixture]()
        keys = list(zip(games.tolist(), self._bases[games, places].tolist(), strict=True))
        distinct = sorted(set(keys), key=itemgetter(1))
        for k, group in groupby(distinct, lambda key: len(recipe.bases[key[1]][0])):
            wanted = list(group)
            sets = np.array([recipe.bases[base] for _, base in wanted])
            weights = [[1]] * len(wanted)
            if k > 1:
                owners = np.array(wanted)[:, :1, None]
                squares = self._stack[owners, sets[:, 0, :, None], sets[:, 1, None]].astype(object)
                # Equal payoffs in all columns: the minors of the differences, one row left out.
                minors = _minors(squares[:, :, 1:] - squares[:, :, :1], k - 1)
                weights = np.abs(minors[:, _cofactors(k)]).tolist()
            for key, rows, own in zip(wanted, sets[:, 0].tolist(), weights, strict=True):
                found[key] = Mixture.of(zip(rows, own, strict=True))
        return [found[key] for key in keys]


@lru_cache
def _cofactors(k: int) -> list[int]:
    recipe, columns = recipe_for(k, k - 1), tuple(range(k - 1))
    return [recipe.places[(*range(i), *range(i + 1, k)), columns] for i in range(k)]


def tiny_equilibria(games: Sequence[Sequence[IntArray]]) -> list[list[Pair]]:
    """For each (A, B) of one shape, the vertex pairs in which no label is lacking from both."""
    m, n = games[0][0].shape
    A, B = (np.array(matrices) for matrices in zip(*games, strict=True))
    P, Q = (
        _Vertices(positive(M.reshape(-1, M.shape[2])).reshape(M.shape))
        for M in (B, A.transpose(0, 2, 1))
    )
    lacking = np.where(Q.masks < 0, -1, Q.masks >> n | (Q.masks & (1 << n) - 1) << m)
    owners, xs, ys = np.nonzero(P.masks[:, :, None] & lacking[:, None] == 0)
    found: list[list[Pair]] = [[] for _ in games]
    pairs = zip(P.strategies(owners, xs), Q.strategies(owners, ys), strict=True)
    for owner, pair in zip(owners.tolist(), pairs, strict=True):
        found[owner].append(pair)
    return found
