"""The small games of floats in a batch, which are stacked by shape and proved together."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from nashsweep.answers.answer import Facts, facts_of
from nashsweep.answers.solution import Equilibrium, Solution, proved_solution
from nashsweep.engines.paths.proved import proved_pair
from nashsweep.engines.vertices.stacks import Floats, is_small, proved_equilibria
from nashsweep.exact.arrays import FloatArray
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.games.game import Game, noise_of, payoffs_of, tree_of
from nashsweep.numerals.floats import PRECISIONS, FloatMatrix, wide_floats
from nashsweep.questions.solve import solve
from nashsweep.solving.runs.question import RunOptions

_Kind = tuple[tuple[int, ...], Any]  # a matrix's shape and dtype


class _Proved(NamedTuple):
    floats: Floats
    payoffs: FloatArray  # A and B
    game: Game | None  # if one was given, since it has names

    def equilibria(self) -> Iterator[Equilibrium]:
        game = Bimatrix(FloatMatrix(self.payoffs[0], False), FloatMatrix(self.payoffs[1], False))
        for x, y in zip(*self.floats, strict=True):
            yield Equilibrium(proved_pair(game, x, y), (len(x), len(y)), game)

    def facts(self) -> Facts:
        """The method and the notes depend on the exact rank."""
        return facts_of(solve(self.game or Game(*self.payoffs)))


def proved_or_read(
    games: Iterable[Any],
    layout: str | None,
    read: Callable[[Any, str | None], Game | Exception],
    options: RunOptions,
) -> list[Solution | Game | Exception]:
    """For each entry its solution if bounds settle it, and otherwise what `read` would give."""
    entries: list[Any] = []
    stacks = defaultdict[_Kind, tuple[list[int], list[bytes]]](lambda: ([], []))
    for index, entry in enumerate(games):
        game, arrays = None, _arrays(entry, layout)
        if not arrays and isinstance(game := read(entry, layout), Game):
            arrays = _arrays_of(game)
        entries.append(game)
        if arrays:  # they are copied now, since a generator may use them again
            A, B = arrays
            places, parts = stacks[A.shape, A.dtype]
            places.append(index)
            parts += A.tobytes(), B.tobytes()
    limit = options.limit or np.inf
    for (shape, kind), (places, parts) in stacks.items():
        stack = np.frombuffer(b"".join(parts), kind).reshape(-1, 2, *shape)
        found = proved_equilibria(stack, may_wait=options.timeout is None)
        for index, payoffs, floats in zip(places, stack, found, strict=True):
            if floats and len(floats[0]) < limit:
                entries[index] = proved_solution(_Proved(floats, payoffs, entries[index]))
            else:
                entries[index] = entries[index] or read(tuple(payoffs), None)
    return entries


def _arrays(entry: Any, layout: str | None) -> tuple[FloatArray, FloatArray] | None:
    """A and B, if the entry is plainly a small game in arrays of floats."""
    kind = type(entry)
    if kind is np.ndarray and entry.ndim == 2 and _suits(entry.shape, entry.dtype):
        return entry, -entry
    if kind is np.ndarray and entry.ndim == 3:
        blocks, pairs = entry.shape[0] == 2, entry.shape[2] == 2
        if pairs and (layout == "pairs" or not (layout or blocks)):
            entry = entry.transpose(2, 0, 1)
        elif not (blocks and (layout == "blocks" or not (layout or pairs))):
            return None
    elif kind not in (tuple, list) or len(entry) != 2 or layout == "pairs":
        return None
    A, B = entry[0], entry[1]
    if type(A) is type(B) is np.ndarray and A.shape == B.shape and A.dtype == B.dtype:
        return (A, B) if _suits(A.shape, A.dtype) else None
    return None


def _arrays_of(game: Game) -> tuple[FloatArray, FloatArray] | None:
    payoffs: Any = payoffs_of(game)
    if is_small(*game.shape) and wide_floats(*payoffs) and not (tree_of(game) or noise_of(game)):
        return payoffs.A.values, payoffs.B.values
    return None


@lru_cache(maxsize=256)
def _suits(shape: tuple[int, ...], kind: Any) -> bool:
    return kind in PRECISIONS and len(shape) == 2 and is_small(*shape)
