"""The maximin program in floating point. It only guesses, so its tolerances decide nothing."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from flint import fmpq, fmpz

from nashsweep.engines.parametric.claims import Witness
from nashsweep.engines.parametric.dual import DualProgram, Lost
from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.maximin import Basis, basis_of
from nashsweep.exact.mixture import Mixture
from nashsweep.kernels import dual
from nashsweep.kernels.exchanges import read_row
from nashsweep.kernels.vectors import largest_ratio
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

# Each with a table in float64, and in float32.
_KINDS = np.float64, np.float32
_DRIFT = 1e-12, 1e-8
_KEEP = 1 / 64, 1 / 8  # the share of its best margin that a move keeps, against rounding
_NUDGE = 1e-9, 1e-5  # to tied prices, among which the dual method would wander
_FIRST_DRIFT = 1e-14  # in float64, worth one refinement, for the narrowest margins
_CLEAR = 1e-11
_ENDLESS = 1e100  # a margin that never stops a climb
_PART = 4  # a large game starts from the solution for one column in so many
_REFINEMENTS = 4
_MOVES_PER_LOAD = 64


def rounded_witness(strategy: FloatArray, point: FloatArray, unit_bits: int) -> Witness:
    weights = np.rint(np.clip(strategy, 0, 2) * 2.0**52)
    if not (weights.sum() > 0 and np.isfinite(point).all()):
        raise Lost
    unit, played = fmpz(1) << unit_bits, np.flatnonzero(weights)
    exact = tuple(fmpq(*value.as_integer_ratio()) * unit for value in point.tolist())
    whole = weights[played].astype(np.int64)
    return Witness(
        exact, Mixture(tuple(played.tolist()), tuple((whole // np.gcd.reduce(whole)).tolist()))
    )


class FloatDictionary(DualProgram):
    """Maximise v with xᵀA − (c·λ)ᵀ ≥ v. Variables are named as in `exact.maximin`."""

    def __init__(
        self,
        A: FloatArray,
        c: FloatArray,
        point: Sequence[float],
        check_time: CheckTime,
        rough: bool = False,
    ) -> None:
        sample = np.abs(A.flat[:: A.size // 1001 + 1])
        self._unit = float(np.median(sample[sample > 0])) if sample.any() else 1.0
        self._A, self._c = A, c / self._unit  # A is too large to copy, so each use divides it
        super().__init__(A.shape[1] + 1, len(A), check_time, kind=_KINDS[rough])
        self.point = np.array(point, dtype=np.float64)
        self.margin = 0.0  # the best on the last climb, in typical payoffs
        self.load(self._first_basis())
        prices = self.state.prices
        if tied := np.count_nonzero(prices == 0) > TUNING.tied_prices:
            prices += _NUDGE[rough] * np.random.default_rng(0).uniform(1, 2, len(prices))
        self.optimize()
        if tied and not rough:
            self._improve()

    def _first_basis(self) -> Basis:
        """One that is optimal if the column player has only the most promising strategies."""
        A, charges = self._A, self._c @ self.point * self._unit
        if A.size <= TUNING.large_cells or len(charges) < _PART:
            column = int(np.argmin(A.max(axis=0) - charges))
            return Basis((int(np.argmax(A[:, column])),), (column,))
        some = np.sort(np.argsort(A.mean(axis=0) - charges)[: len(charges) // _PART])
        part = A[:, some], self._c[some] * self._unit, self.point.tolist()
        rows, columns = FloatDictionary(*part, self._check_time, self.rough).basis()
        return Basis(rows, tuple(some[list(columns)].tolist()))

    def load(self, basis: Basis) -> None:
        """Compute the dictionary of a basis afresh. Its last row is v."""
        A, (m, n) = self._A, self._A.shape
        rows, columns = np.array(basis.rows), np.array(basis.columns)
        if not basis.rows:  # a pivot on rounding noise
            raise Lost
        idle, loose = np.delete(np.arange(m), rows), np.delete(np.arange(n), columns)
        k, unit, tight = len(rows), self._unit, np.append(columns, n)
        # The equations of the n slacks and of Σx = 1: their terms in (x on the support, v), and in
        # (1, λ). Only the tight ones are solved, for those terms and for the nonbasic variables.
        inner = np.block([[A[rows].T / unit, -np.ones((n, 1))], [np.ones(k), 0]])
        charges = np.block([[(self._c @ self.point)[:, None], self._c], [1, 0 * self.point]])
        sides = np.block(
            [[A[np.ix_(idle, columns)].T / -unit, np.eye(k)], [-np.ones(m - k), np.zeros(k)]]
        )
        try:
            solved = np.linalg.solve(inner[tight], np.hstack([sides, charges[tight]]))
        except np.linalg.LinAlgError as error:
            raise Lost from error
        table = np.empty((n + 1, m), self._scratch.dtype)
        table[:k], table[n] = solved[:k, :m], solved[k, :m]
        for start in range(0, n - k, len(self._scratch)):
            band = loose[start : start + len(self._scratch)]
            slacks = inner[band] @ solved[:, :m]
            slacks[:, : m - k] += A[:, band][idle].T / unit
            table[k + start : k + start + len(band)] = slacks
        lines = solved[:, m:]
        constants = np.vstack([lines[:k], inner[loose] @ lines - charges[loose], lines[k:]])
        names = np.append(rows, m + loose), np.append(idle, m + columns)
        self._start(table, constants.T, self.point, *names)

    def basis(self) -> Basis:
        return basis_of(self.state.basic.tolist(), self.state.nonbasic.tolist())

    @property
    def value(self) -> float:
        return float(self.state.constants[0, -1]) * self._unit

    @property
    def slopes(self) -> FloatArray:
        """Of the value, in each parameter: −cᵀy."""
        return np.asarray(self.state.constants[1:, -1] * self._unit)

    def is_strict(self) -> bool:
        """Whether no basic variable and no price seems to be zero."""
        least = min(self.state.constants[0, :-1].min(), self.state.prices.min())
        return bool(least > _CLEAR)

    def reply(self) -> FloatArray:
        """y, the dual solution."""
        return self.prices(len(self._A), sum(self._A.shape))

    def move(self, point: FloatArray) -> None:
        self.state.constants[0] += (point - self.point) @ self.state.constants[1:]
        self.point[:] = point
        self.optimize()

    def travel(self, point: FloatArray) -> None:
        """As `move`, through the cells on a straight line. That needs far fewer updates."""
        start, way = self.state, point - self.point
        lines = np.concatenate(
            [start.constants[:1], way[None] @ start.constants[1:], start.constants[1:]]
        )
        self.state = start._replace(constants=lines, point=np.zeros(1))
        with suppress(Lost):  # the line can meet very many cells, and then `move` does the rest
            self.run("climb", 0.0, _ENDLESS, 1.0, 0.0, way[:0], np.zeros(2), patience=0.1)
        start.constants[0], start.constants[1:] = lines[0], lines[2:]
        self.point += way * self.state.point
        self.state = start
        self.move(point)

    def strategy(self) -> FloatArray:
        """x."""
        full = np.zeros(sum(self._A.shape))
        full[self.state.basic] = self.state.constants[0, :-1]
        return full[: len(self._A)]

    def optimize(self) -> None:
        self.run("optimize", -np.inf)

    def climb(self, other_point: float, other_value: float, stop: float, b: FloatArray) -> bool:
        """As in `kernels.dual`."""
        other = other_point / self._unit, other_value / self._unit
        notes = np.zeros(2)
        positive = self.run("climb", *other, stop, _KEEP[self.rough], b, notes)
        self.margin = float(notes[0])
        return positive

    @property
    def rough(self) -> bool:
        """Whether the table is in float32, which halves the time of a pivot in a large game."""
        return bool(self._scratch.dtype == np.float32)

    def set_rough(self, rough: bool) -> None:
        if rough == self.rough:
            return
        if rough:
            self.update(weigh=False)
        self._make_room(_KINDS[rough])
        if rough:
            self._start(*self.state[:3], self.state.basic, self.state.nonbasic)
        else:
            self.load(self.basis())
            self._improve()
        self.refresh()

    def _improve(self) -> None:
        """Primal pivots after a load. The dual method would take an improving price for zero."""
        table, constants, _, prices, *_, net = self.state
        self.optimize()
        for _ in range(len(table)):
            self.update(weigh=False)
            prices[:] = np.maximum(-table[-1], 0)
            column = int(table[-1].argmax())
            row = largest_ratio(table[:-1, column], constants[0, :-1], -1.0, dual.NEAR)
            if table[-1, column] < dual.NEAR or row < 0:
                return
            dual.exchange(self.state, row, column, read_row(table, net, row), False)

    def refresh(self) -> None:
        """Mend the dictionary if rounding has carried x away from its value."""
        spare = self.margin * _KEEP[self.rough] / 4
        if self.rough:
            self._refine()
        for done in range(_REFINEMENTS):
            self.optimize()
            earned = float((self.strategy() @ self._A / self._unit - self._c @ self.point).min())
            drift = _DRIFT[self.rough] if done or self.rough else _FIRST_DRIFT
            allowed = max(spare, drift * (1 + abs(earned)))
            if abs(earned - self.state.constants[0, -1]) < allowed:
                return
            self._refine()
        if self.rough:
            raise Lost
        self.load(self.basis())
        self.optimize()

    def _refine(self) -> None:
        """Correct the constants and the prices, with the table as a rough inverse."""
        self.update(weigh=False)
        table, constants, point, prices, basic, nonbasic, *_ = self.state
        m, n = self._A.shape
        lines, duals = np.zeros((len(constants), m + n)), np.zeros(m + n)
        lines[:, basic], duals[nonbasic] = constants[:, :-1], prices
        xs, y = lines[:, :m], duals[m:]
        xs[0] /= xs[0].sum()
        xs[1:] -= xs[1:].sum(axis=1, keepdims=True) * xs[0]
        for line, own, charges in zip(lines, constants, [self._c @ point, *self._c.T], strict=True):
            line[m:] = line[:m] @ self._A / self._unit - charges - own[-1]
            own[:-1] = line[basic]
            own -= table @ line[nonbasic].astype(table.dtype)
        y /= y.sum()
        earned = self._A @ y / self._unit
        duals[:m] = xs[0] @ earned - earned
        prices[:] = duals[nonbasic] + duals[basic].astype(table.dtype) @ table[:-1]


class Tracker:
    """One program, solved at point after point, and started afresh when it gets lost."""

    def __init__(self, A: FloatArray, c: FloatArray, check_time: CheckTime) -> None:
        self._data, self._check_time, self._moves = (A, c), check_time, 0
        self._program: FloatDictionary | None = None

    def distance(self, point: FloatArray) -> float:
        return float(np.abs(point - self._program.point).sum()) if self._program else 0.0

    def at(self, point: FloatArray) -> FloatDictionary | None:
        self._moves += 1
        try:
            if self._program is None:
                self._program = FloatDictionary(*self._data, point.tolist(), self._check_time)
            else:
                if self._moves % _MOVES_PER_LOAD == 0:
                    self._program.load(self._program.basis())
                far = self._data[0].size > TUNING.travel_cells
                (self._program.travel if far else self._program.move)(point)
        except Lost:
            self._program = None
        return self._program
