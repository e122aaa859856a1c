"""All equilibria of many small games of floats, wherever rigorous bounds settle them."""

from collections.abc import Iterator
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np

from nashsweep.engines.paths.proved import EXACT_SECONDS, workspace
from nashsweep.engines.vertices.minors import recipe_for
from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.kernels import loading
from nashsweep.timing import no_limit

Floats = tuple[FloatArray, FloatArray]  # all x and all y, with one equilibrium in each row

_MOST_BASES = 3500  # as in 7×7
_CHUNK = 2048  # games in one call of the kernel
_COMPILING_SECONDS = 15


def is_small(m: int, n: int) -> bool:
    return m * n > 0 and m + n <= 16 and comb(m + n, m) <= _MOST_BASES


def proved_equilibria(games: FloatArray, may_wait: bool) -> Iterator[Floats | None]:
    """For each (A, B) of the stack, the nearest floats of its equilibria in the order of a listing.

    None where there may be ties or rounding noise, and for all if the kernel is not there yet.
    """
    (count, _, m, n), done = games.shape, 0
    is_due = loading.is_due("proved", count * EXACT_SECONDS) and not loading.is_switched_off()
    waits = may_wait and count * EXACT_SECONDS > _COMPILING_SECONDS
    while is_due and done < count:
        chunk = games[done : done + _CHUNK].astype(np.float64)
        lines, ends = np.sort(chunk.reshape(-1, 2, m * n)), np.empty(len(chunk), np.int64)
        room = 3 * len(chunk) + comb(m + n, m)
        X, Y = out = np.empty((room, m)), np.empty((room, n))
        precision, sides = float(np.finfo(games.dtype).eps), (_side(m, n), _side(n, m))
        arguments = chunk, lines, precision, sides, _bases(m, n), workspace(min(m, n)), out, ends
        if waits:
            solved = loading.call("proved", "solve_stack", no_limit, *arguments)
        elif not (solved := loading.attempt("proved", "solve_stack", *arguments)):
            break
        start, done = 0, done + solved
        for end in ends[:solved].tolist():
            yield (X[start:end], Y[start:end]) if end > start else None
            start = end
    yield from [None] * (count - done)


def _side(d: int, n: int) -> Any:
    from nashsweep.kernels.supports import Expansion  # late: it loads Numba

    recipe = recipe_for(d, n)
    minors = np.ones(len(recipe.orders))
    signs, is_vertex = np.zeros(2 * len(minors), np.uint8), np.zeros(len(recipe.bases), bool)
    return Expansion(*_places(d, n), np.zeros(2 * (d + 1) * n), minors, signs, is_vertex)


@lru_cache(maxsize=64)
def _places(d: int, n: int) -> tuple[IntArray, IntArray, IntArray]:
    """Unsigned, since Numba would test each for being negative."""
    recipe = recipe_for(d, n)
    terms = np.vstack([np.stack(level, axis=2).reshape(-1, 2) for level in recipe.levels])
    signed = recipe.numerators + len(recipe.orders) * (recipe.signs < 0)
    labels = signed[recipe.signs != 0].reshape(-1, n)
    return np.bincount(recipe.orders)[1:], terms.astype(np.uint16), labels.astype(np.uint16)


@lru_cache(maxsize=64)
def _bases(m: int, n: int) -> IntArray:
    places = {key: place for place, key in enumerate(recipe_for(n, m).bases)}
    bases = np.zeros((len(places), 2 + 2 * min(m, n)), np.int64)
    for line, (rows, columns) in zip(bases, recipe_for(m, n).bases, strict=True):
        line[: 2 + 2 * len(rows)] = places[columns, rows], len(rows), *rows, *columns
    return bases
