"""The maximin program in floating point. It only guesses, so its tolerances decide nothing."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq, fmpz

from nashsweep.engines.parametric.claims import Witness
from nashsweep.exact.arrays import FloatArray, bits, to_floats
from nashsweep.exact.maximin import Basis, basis_of
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.simplex import Pulse
from nashsweep.structure.rank import FactoredGame

_SLACK = 1e-13  # added in ratio tests, so that of tied candidates the largest pivot wins
_FEASIBLE = 1e-11
_TINY_PIVOT = 1e-11
_DRIFT = 1e-12
_MOVES_PER_LOAD = 32


class Lost(ArithmeticError):
    """Floating point cannot go on from here."""


def rounded_witness(strategy: FloatArray, point: FloatArray, unit_bits: int) -> Witness:
    weights = np.rint(np.clip(strategy, 0, 2) * 2.0**52)
    if not (weights.sum() > 0 and np.isfinite(point).all()):
        raise Lost
    unit, played = fmpz(1) << unit_bits, np.flatnonzero(weights)
    exact = tuple(fmpq(*value.as_integer_ratio()) * unit for value in point.tolist())
    mixture = Mixture.of(
        zip(played.tolist(), weights[played].astype(np.int64).tolist(), strict=True)
    )
    return Witness(exact, mixture)


class FloatGame:
    """A factored game in floats, scaled by powers of two, and the way back to exact numbers."""

    def __init__(self, game: FactoredGame) -> None:
        self.b_bits = bits(game.b)
        self.c_bits = max(bits(game.c), bits(game.A) - self.b_bits)
        self.A = to_floats(game.A, self.b_bits + self.c_bits)
        self.b, self.c = to_floats(game.b, self.b_bits), to_floats(game.c, self.c_bits)
        self._game = game

    @cached_property
    def B(self) -> FloatArray:
        return to_floats(self._game.B, self.b_bits + self.c_bits)

    def parameter(self, exact: fmpq) -> float:
        return int(exact.p) / (int(exact.q) << self.b_bits)


class FloatDictionary:
    """Maximise v with xᵀA − (c·λ)ᵀ ≥ v. Variables are named as in `exact.maximin`.

    A pivot needs only one row and one column, and updating the rest is bound by memory. So the
    updates wait, and are applied many at a time as one matrix product.
    """

    def __init__(self, A: FloatArray, c: FloatArray, point: Sequence[float], pulse: Pulse) -> None:
        sample = np.abs(A.flat[:: A.size // 1001 + 1])
        self._unit = float(np.median(sample[sample > 0])) if sample.any() else 1.0
        self._A, self._c = np.ascontiguousarray(A) / self._unit, c / self._unit
        self._pulse = pulse
        m, n = A.shape
        block = int(np.clip(np.sqrt(A.size) / 12, 8, 64))
        self._downs, self._acrosses = np.empty((block, n + 1)), np.empty((block, m))
        self._scratch = np.empty((n + 1, m))
        self.point = np.array(point, dtype=np.float64)
        self.restart()

    def restart(self) -> None:
        """Solve at the current point, from the column player's best pure strategy."""
        column = int(np.argmin(self._A.max(axis=0) - self._c @ self.point))
        self.load(Basis((int(np.argmax(self._A[:, column])),), (column,)))
        self.optimize()

    def load(self, basis: Basis) -> None:
        """Compute the dictionary of a basis afresh. Its last row is v."""
        A, (m, n) = self._A, self._A.shape
        rows, columns = np.array(basis.rows), np.array(basis.columns)
        if not basis.rows:  # a pivot on rounding noise
            raise Lost
        idle, loose = np.delete(np.arange(m), rows), np.delete(np.arange(n), columns)
        k, parameters = len(rows), len(self.point)
        # The equations of the n slacks and of Σx = 1, in (x on the support, v) and in the rest.
        inner = np.block([[A[rows].T, -np.ones((n, 1))], [np.ones((1, k)), np.zeros((1, 1))]])
        outer = np.zeros((n + 1, m + 1 + parameters))
        outer[:n, : m - k], outer[n, : m - k] = A[idle].T, 1
        outer[columns, np.arange(m - k, m)] = -1
        outer[n, m] = -1
        outer[:n, m], outer[:n, m + 1 :] = -self._c @ self.point, -self._c
        tight = np.append(columns, n)
        try:
            solved = np.linalg.solve(inner[tight], -outer[tight])
        except np.linalg.LinAlgError as error:
            raise Lost from error
        table = np.vstack([solved[:k], inner[loose] @ solved + outer[loose], solved[k:]])
        self._table = np.ascontiguousarray(table[:, :m])
        self.constants = np.ascontiguousarray(table[:, m:].T)  # values at the point, then slopes
        self.prices = np.maximum(-self._table[n], 0)
        self.basic, self.nonbasic = np.append(rows, m + loose), np.append(idle, m + columns)
        self._waiting = 0

    def basis(self) -> Basis:
        return basis_of(self.basic.tolist(), self.nonbasic.tolist())

    @property
    def value(self) -> float:
        return float(self.constants[0, -1]) * self._unit

    @property
    def slope(self) -> float:
        """Of the value, in the first parameter."""
        return float(self.constants[1, -1]) * self._unit

    @property
    def slopes(self) -> FloatArray:
        """Of the value, in each parameter: −cᵀy."""
        return np.asarray(self.constants[1:, -1] * self._unit)

    def reply(self) -> FloatArray:
        """y, the dual solution."""
        full = np.zeros(sum(self._A.shape))
        full[self.nonbasic] = self.prices
        return full[len(self._A) :]

    def move(self, point: FloatArray) -> None:
        self.constants[0] += (point - self.point) @ self.constants[1:]
        self.point = point.copy()
        self.optimize()

    def strategy(self) -> FloatArray:
        """x."""
        full = np.zeros(sum(self._A.shape))
        full[self.basic] = self.constants[0, :-1]
        return full[: len(self._A)]

    def shift(self, step: float) -> None:
        """Move the first parameter and keep the basis."""
        self.constants[0] += step * self.constants[1]
        self.point[0] += step

    def room(self) -> tuple[float, int]:
        """How far the first parameter can grow, and the row that stops it."""
        values, slopes = self.constants[0, :-1], self.constants[1, :-1]
        speeds = slopes / (np.abs(values) + _SLACK)
        row = int(speeds.argmin())
        if not speeds[row] < 0:
            return np.inf, row
        return max(float(values[row]), 0.0) / -float(slopes[row]), row

    def pivot_out(self, row: int) -> tuple[FloatArray, FloatArray]:
        """A dual simplex pivot. Returns the pivot's column and row as they update the rest."""
        waiting = self._waiting
        downs, acrosses = self._downs[:waiting], self._acrosses[:waiting]
        across = self._table[row] - downs[:, row] @ acrosses
        column = int((across / (self.prices + _SLACK)).argmax())
        if not across[column] > _TINY_PIVOT:
            sturdy = np.where(across > _TINY_PIVOT, across, 0)
            column = int((sturdy / (self.prices + _SLACK)).argmax())
            if not sturdy[column] > 0:
                raise Lost
        entry = across[column]
        down = np.subtract(
            self._table[:, column], acrosses[:, column] @ downs, out=self._downs[waiting]
        )
        across = np.divide(across, entry, out=self._acrosses[waiting])
        # The pivot's own row and column are cleared, so that the update alone fills them.
        self._table[row] = self._table[:, column] = downs[:, row] = acrosses[:, column] = 0
        down[row], across[column] = 1, -1 / entry
        price, self.prices[column] = self.prices[column], 0
        self.prices -= price * across
        np.maximum(self.prices, 0, out=self.prices)
        leaving = self.constants[:, row, None] / entry
        self.constants[:, row] = 0
        self.constants -= leaving * down
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        self._waiting += 1
        if self._waiting == len(self._downs):
            self._table -= np.matmul(self._downs.T, self._acrosses, out=self._scratch)
            self._waiting = 0
            self._pulse()
        return down, across

    def optimize(self) -> None:
        """The dual simplex method at the current point, by approximate steepest edges."""
        weights = np.ones(len(self.basic))
        for _ in range(50 * sum(self._A.shape)):
            if self._waiting == 0:
                weights = 1 + np.einsum("ij,ij->i", self._table[:-1], self._table[:-1])
            values = self.constants[0, :-1]
            row = int((np.minimum(values + _FEASIBLE, 0) ** 2 / weights).argmax())
            if not values[row] < -_FEASIBLE:
                return
            down, across = self.pivot_out(row)
            length = 1 + float(across @ across)
            np.maximum(weights, down[:-1] ** 2 * length, out=weights)
            weights[row] = length
        raise Lost

    def refresh(self) -> None:
        """Recompute the dictionary if rounding has carried x away from its value."""
        earned = float((self.strategy() @ self._A - self._c @ self.point).min())
        if not abs(earned - self.constants[0, -1]) < _DRIFT * (1 + abs(earned)):
            self.load(self.basis())
            self.optimize()


class Tracker:
    """One program, solved at point after point, and started afresh when it gets lost."""

    def __init__(self, A: FloatArray, c: FloatArray, pulse: Pulse) -> None:
        self._data, self._pulse, self._moves = (A, c), pulse, 0
        self._program: FloatDictionary | None = None

    def at(self, point: FloatArray) -> FloatDictionary | None:
        self._moves += 1
        try:
            if self._program is None:
                self._program = FloatDictionary(*self._data, point.tolist(), self._pulse)
            else:
                if self._moves % _MOVES_PER_LOAD == 0:
                    self._program.load(self._program.basis())
                self._program.move(point)
        except Lost:
            self._program = None
        return self._program
