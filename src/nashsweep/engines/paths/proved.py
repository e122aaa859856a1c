"""Equilibria of a game of floats that a rigorous bound proves, with fractions only on demand."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import prod
from typing import Any

import numpy as np

from nashsweep.engines.paths.ends import equalizer
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.kernels import loading
from nashsweep.numerals.floats import convert_now, wide_floats
from nashsweep.timing import no_limit

# Past these, a kernel would hold up a time limit.
_MOST_SUPPORT, _MOST_CELLS = 600, 100_000
EXACT_SECONDS = 0.001  # roughly, for a small game without the kernels
_FEW_CELLS = 64  # converting all of so few floats takes no longer than converting some


class ProvedMixture(Mixture):
    """Its weights are solved for when they are first read. Until then it has the nearest floats."""

    _nearest: FloatArray
    _system: tuple[Bimatrix, int, tuple[int, ...]]  # the game, the player and the best replies

    @cached_property
    def _exact(self) -> Mixture:
        game, player, replies = self._system
        if len(replies) == 1:
            return Mixture(self.support, (1,))
        if prod(game.shape) <= _FEW_CELLS:
            convert_now(game, no_limit)
        payoffs = game.A.transposed() if player else game.B
        exact = equalizer(payoffs, self.support, replies, no_limit)
        assert exact and exact.support == self.support
        return exact

    @property
    def weights(self) -> tuple[int, ...]:
        return self._exact.weights

    def floats(self, size: int) -> FloatArray:
        result = np.zeros(size)
        result[: len(self._nearest)] = self._nearest[:size]
        return result

    def __iter__(self) -> Iterator[Any]:
        return iter(self._exact)

    def __getitem__(self, index: Any) -> Any:
        return self._exact[index]

    def __eq__(self, other: object) -> bool:
        return self._exact == other

    def __ne__(self, other: object) -> bool:
        return self._exact != other

    def __hash__(self) -> int:
        return hash(self._exact)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._exact.__class__, tuple(self._exact)


def proved_pair(game: Bimatrix, x: FloatArray, y: FloatArray) -> Pair:
    """From the nearest floats of an equilibrium without ties."""
    rows, columns = tuple(x.nonzero()[0].tolist()), tuple(y.nonzero()[0].tolist())
    first, second = ProvedMixture(rows, None), ProvedMixture(columns, None)  # type: ignore[arg-type]
    first._nearest, first._system = x, (game, 0, columns)  # noqa: SLF001
    second._nearest, second._system = y, (game, 1, rows)  # noqa: SLF001
    return first, second


def workspace(support: int) -> FloatArray:
    """For `kernels/enclosing.py`."""
    side = support // 8 * 8 + 8
    return np.zeros((4, side, side))


def proved_on(game: Bimatrix, rows: Sequence[int], columns: Sequence[int]) -> Pair | None:
    """What `equilibrium_on` would give, if the kernel is there and its bounds suffice."""
    if not (0 < len(rows) == len(columns) <= _MOST_SUPPORT and (floats := wide_floats(*game))):
        return None
    if not loading.is_due("proved", EXACT_SECONDS * (len(rows) / 35) ** 3):
        return None
    (A, B, precision), (m, n) = floats, game.shape
    supports, out = (
        (np.array(rows, np.int64), np.array(columns, np.int64)),
        (np.zeros(m), np.zeros(n)),
    )
    work, lines = workspace(len(rows)), np.empty((2, max(m, n)))
    is_proved = loading.attempt("proved", "prove", (A, B), supports, precision, work, lines, out)
    return proved_pair(game, *out) if is_proved else None


def only_equilibrium(game: Bimatrix, guess: Pair | None) -> Pair | None:
    """Of a zero-sum game, if it has no ties. Then there is no other that a path could give."""
    m, n = game.shape
    floats = wide_floats(*game) if m * n <= _MOST_CELLS else None
    if not (floats and loading.is_due("proved", EXACT_SECONDS)):
        return None
    start = np.zeros(m + n)
    if guess:
        start[:m], start[m:] = guess[0].floats(m), guess[1].floats(n)
    table, supports = np.empty((m + 2, (n + 9) // 8 * 8)), np.empty((2, m + n), np.int64)
    k = loading.attempt("proved", "guess_supports", *floats[:2], start, table, supports)
    return proved_on(game, *supports[:, :k]) if k else None
