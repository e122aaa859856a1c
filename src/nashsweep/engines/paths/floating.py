"""Paths in floats, which guess the supports of an equilibrium.

Each starts where a penalty on some strategies makes a known profile an equilibrium, and follows
the equilibria while the penalty shrinks. With a penalty on all of one player's strategies but one,
that is the Lemke–Howson path of that label. With the penalty that a prior belief gives, it is the
tracing procedure of Harsanyi and Selten, which in a large game is far shorter.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from nashsweep.engines.turns import Working
from nashsweep.exact.arrays import FloatArray, IntArray, bits, subtract, to_floats
from nashsweep.exact.mixture import Pair
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.kernels import loading, tracing
from nashsweep.kernels.tracing import Side
from nashsweep.numerals.floats import FloatMatrix
from nashsweep.numerals.matrix import RationalMatrix

Supports = tuple[list[int], list[int]]

_CELLS = 2500  # in a unit of counted work
_SLICE, _START_WORK = 1000, 150
# No one size of nudge both hides the rounding of ties and keeps all small differences.
_NUDGES = 1e-10, 1e-12, 1e-7
_WIDEST_GAPS = 10, 24, 7, 16  # in bits, between the sizes of regrets
_UNEVEN = 0.2  # of a prior; the nearer it is to uniform, the shorter the path


class FloatPaths:
    """Each `attempt` breaks ties and scales the payoffs in its own way."""

    def __init__(self, game: Bimatrix, attempt: int = 0) -> None:
        gap, room = _WIDEST_GAPS[attempt % len(_WIDEST_GAPS)], min(game.shape) + 4
        self._sides = [
            _side(_squashed(_regrets(M), gap), room) for M in (game.B, game.A.transposed())
        ]
        self._regrets = [side.table[:-2, :-1] for side in self._sides]
        self._random, self._nudge = np.random.default_rng(attempt), _NUDGES[attempt % len(_NUDGES)]

    def from_label(self, label: int, work: float) -> Working[Supports | None]:
        """Label i < m is row i, and label m + j is column j."""
        m = len(self._regrets[0])
        player, own = (0, label) if label < m else (1, label - m)
        reply = int(self._regrets[player][own].argmin())
        penalties = [np.zeros(each.shape[1]) for each in self._regrets]
        penalties[1 - player][:] = 2
        penalties[1 - player][own] = 0
        return self._from_cell((reply, own) if player else (own, reply), penalties, work)

    def from_prior(self, work: float) -> Working[Supports | None]:
        penalties, replies = [], []
        for regrets in self._regrets:
            prior = 1 + _UNEVEN * (self._random.exponential(size=len(regrets)) - 1)
            expected = np.einsum("i,ij", prior, regrets)  # without BLAS, whose sums may vary
            replies.append(int(expected.argmin()))
            expected -= expected[replies[-1]]
            # With a near tie for the best reply, the path would have to start very far out.
            expected += (expected.mean() or 1) * (1 + self._random.random(len(expected))) / 200
            expected[replies[-1]] = 0
            penalties.append(expected)
        least = min(each.min(where=each > 0, initial=inf) for each in penalties)
        return self._from_cell((replies[1], replies[0]), [2 * p / least for p in penalties], work)

    def from_guess(self, guess: Pair, work: float) -> Working[Supports | None]:
        """The penalty is the least that makes the guess an equilibrium. This path may not end."""
        points = [each.floats(len(M)) for each, M in zip(guess, self._regrets, strict=True)]
        behind = [np.einsum("i,ij", *each) for each in zip(points, self._regrets, strict=True)]
        size = min(max(len(each.support) for each in guess), *map(len, points))
        # A basis is square, so best replies join the smaller support.
        played = [np.lexsort((behind[1 - p], -points[p]))[:size] for p in (0, 1)]
        for side, x, regrets, rows, columns in zip(
            self._sides, points, behind, played, played[::-1], strict=True
        ):
            slacks = regrets - regrets[columns].mean()
            penalty = np.maximum(-slacks, 0)
            penalty[columns] = -slacks[columns]
            if not self._begin(side, rows, x[rows], columns, slacks + penalty, penalty):
                return None
        yield size**3 // _CELLS
        return (yield from self._follow(work))

    def _from_cell(
        self, cell: tuple[int, int], penalties: Sequence[FloatArray], work: float
    ) -> Working[Supports | None]:
        for side, regrets, penalty, i, j in zip(
            self._sides, self._regrets, penalties, cell, cell[::-1], strict=True
        ):
            slacks = regrets[i] - regrets[i, j] + penalty
            self._begin(side, np.array([i]), np.ones(1), np.array([j]), slacks, penalty)
        return self._follow(work)

    def _begin(
        self,
        side: Side,
        rows: IntArray,
        weights: FloatArray,
        columns: IntArray,
        slacks: FloatArray,
        penalty: FloatArray,
    ) -> bool:
        """False if the basis is singular."""
        (m, n), k = (len(side.table) - 2, len(slacks)), len(rows) + 1
        side.table[-1, :n] = penalty
        side.size[0], side.rows[:k], side.columns[:k] = k, [*rows, m], [*columns, n]
        nudges = self._nudge * (1 + self._random.random(k + n))
        side.weights[: k - 1], side.weights[k - 1] = weights + nudges[: k - 1], inf
        side.slacks[:n] = slacks + nudges[k:]
        side.slacks[side.columns[:k]] = inf
        try:
            side.inverse[:k, :k] = np.linalg.inv(side.table[side.rows[:k]][:, side.columns[:k]])
        except np.linalg.LinAlgError:
            return False
        return bool(np.abs(side.inverse[:k, :k]).max() < 1e12)

    def _follow(self, work: float) -> Working[Supports | None]:
        """None if the path is lost, or takes more work."""
        first, second = self._sides
        ended = yield from follow(first, second, sum(self._regrets[0].shape), work)
        return (_played(first), _played(second)) if ended else None


def follow(first: Side, second: Side, labels: int, work: float) -> Working[bool]:
    """Whether z comes down from 1 to 0 within so much work."""
    control, changed, status = np.zeros(4, np.int64), np.zeros(labels, np.int64), tracing.PAUSED
    control[tracing.ENTERING] = len(first.table) - 1
    yield _START_WORK
    while status == tracing.PAUSED and work > 0:
        control[tracing.WORK] = allowed = int(min(work, _SLICE) * _CELLS) + 1
        status = _pivots(first, second, changed, control)
        work -= (done := (allowed - int(control[tracing.WORK])) // _CELLS + 1)
        yield done
    return status == tracing.ENDED


def _pivots(first: Side, second: Side, changed: IntArray, control: IntArray) -> int:
    module, arguments = "tracing_compiled", (first, second, changed, control)
    status = loading.attempt(module, "follow", *arguments) if loading.is_due(module) else None
    if status is None:
        with loading.working_without(module), np.errstate(all="ignore"):
            return tracing.follow(*arguments)
    return int(status)


def _played(side: Side) -> list[int]:
    return sorted(row for row in side.rows[: side.size[0]].tolist() if row < len(side.table) - 2)


def _regrets(payoffs: RationalMatrix) -> FloatArray:
    """How far each column is behind the best in its row, up to a factor."""
    if isinstance(payoffs, FloatMatrix):
        halves = np.multiply(payoffs.values, 0.5, dtype=np.float64)  # their differences are finite
        return np.asarray(halves.max(axis=1, keepdims=True) - halves)
    exact = subtract(payoffs.numerators.max(axis=1, keepdims=True), payoffs.numerators)
    return to_floats(exact, max(bits(exact) - 1000, 0))


def _squashed(regrets: FloatArray, widest: int) -> FloatArray:
    """At most 1. A penalty that dwarfs all else does the same when it is merely large."""
    mantissas, exponents = np.frexp(regrets)
    sizes = np.flatnonzero(np.bincount(exponents[regrets > 0] + 1074)) - 1074
    if not (np.diff(sizes) > widest).any():
        return regrets / (regrets.max() or 1.0)
    closer = np.cumsum(np.minimum(np.diff(sizes, prepend=sizes[0]), widest))
    places = np.searchsorted(sizes, exponents).clip(max=len(sizes) - 1)
    return np.asarray(np.ldexp(mantissas, (closer - closer[-1])[places]))


def _side(regrets: FloatArray, room: int) -> Side:
    m, n = regrets.shape
    table = np.zeros((m + 2, n + 1))
    table[:m, :n], table[m, :n], table[:m, n] = regrets, 1, 1
    return empty_side(table, room)


def empty_side(table: FloatArray, room: int) -> Side:
    """No row is basic yet, and there is room for so many."""
    size, rows, columns = (np.zeros(length, np.int64) for length in (1, room, room))
    shapes = (room, room), (room,), table.shape[1:], table.shape[1:], (2, room)
    return Side(table, size, rows, columns, *[np.zeros(shape) for shape in shapes])
