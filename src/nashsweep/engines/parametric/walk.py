"""The exact parametric simplex method: from one optimal basis to the next as λ grows."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from flint import fmpq

from nashsweep.engines.parametric.claims import Optimum, Witness
from nashsweep.exact.arrays import IntArray
from nashsweep.exact.dictionary import Tableau
from nashsweep.exact.maximin import (
    Basis,
    Names,
    SolvedDictionary,
    basis_of,
    column_strategy,
    pure_basis,
    pure_dictionary,
    row_strategy,
)
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.products import dot
from nashsweep.exact.simplex import entering_column, first_to_vanish, optimize, values_at
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


def optimal_tableau(
    A: IntArray,
    c: IntArray,
    point: Sequence[fmpq],
    hint: Basis | None,
    previous: Tableau | None,
    check_time: CheckTime,
) -> Tableau:
    """Solve just past `point`: from the hint if it is a basis at all, or else from `previous`."""
    tableau = previous
    # In a small game, a few stored pivots from a small support cost less than solving for each.
    if hint and len(hint.rows) > (2 if A.size <= TUNING.stored_cells else 0):
        with suppress(ZeroDivisionError):
            hinted = SolvedDictionary(A, c, hint, check_time)
            hinted.costs()
            tableau = hinted
    tableau = tableau or _cold_start(A, c, point)
    feasible = optimize(tableau, point, check_time)
    assert feasible  # v can be as low as it takes
    return tableau


def _cold_start(A: IntArray, c: IntArray, point: Sequence[fmpq]) -> Tableau:
    """The dictionary of the column player's best pure strategy."""
    worst = values_at([A.max(axis=0).tolist(), *(-c).T.tolist()], point)
    column = worst.index(min(worst))
    if A.size <= TUNING.stored_cells:
        return pure_dictionary(A, c, column)
    return SolvedDictionary(A, c, pure_basis(A, column))


class Walk:
    """An optimal dictionary, in which y is constant and x affine in λ, and its next breakpoint."""

    def __init__(self, tableau: Tableau) -> None:
        self.tableau = tableau
        self._read()

    def _read(self) -> None:
        self.costs = self.tableau.costs()
        values, slopes = self.constants = self.tableau.constants()
        self._tied = tied = first_to_vanish(values, slopes)
        self._breakpoint = fmpq(values[tied[0]], -slopes[tied[0]]) if tied else None

    def basis(self) -> Basis:
        return basis_of(self.tableau.basic, self.tableau.nonbasic)

    def reach(self, end: fmpq) -> fmpq:
        """The last λ up to `end` at which the basis is optimal."""
        return end if self._breakpoint is None else min(self._breakpoint, end)

    def since(self, start: fmpq) -> fmpq:
        """The first λ from `start` on at which the basis is optimal."""
        values, slopes = self.constants
        tied = first_to_vanish(values, [-slope for slope in slopes])
        return max(fmpq(-values[tied[0]], slopes[tied[0]]), start) if tied else start

    def surplus(self, b: list[int]) -> tuple[Integer, Integer]:
        """bᵀx(λ) − λ is a positive multiple of height − rate·λ."""
        basic, (values, slopes) = self.tableau.basic, self.constants
        played = [row for row, variable in enumerate(basic) if variable < len(b)]
        weights, start = [b[basic[row]] for row in played], [values[row] for row in played]
        return dot(weights, start), sum(start) - dot(weights, [slopes[row] for row in played])

    def strategy_at(self, position: fmpq) -> Mixture:
        m, top, bottom = len(self.tableau.nonbasic), position.p, position.q
        lines = zip(self.tableau.basic, *self.constants, strict=True)
        return Mixture.of([(i, value * bottom + slope * top) for i, value, slope in lines if i < m])

    def optimum(self, low: fmpq, high: fmpq) -> Callable[[], Optimum]:
        """It can be called after the walk has moved on."""
        names = Names(self.tableau.basic[:], self.tableau.nonbasic[:])
        return partial(optimum_of, names, self.constants, self.costs, (low, high))

    def pivot(self, keeping_y: bool = False) -> bool:
        """A dual pivot at the breakpoint, by Bland's rule; False if it would move a kept y."""
        row = min(self._tied, key=self.tableau.basic.__getitem__)
        column = entering_column(self.tableau, row, self.costs)
        assert column is not None  # the program is feasible for every λ
        if keeping_y and self.costs[column]:
            return False
        self.tableau.pivot(row, column)
        self._read()
        return True


def optimum_of(
    names: Names, constants: list[Vector], costs: Vector, ends: Sequence[fmpq]
) -> Optimum:
    corners = (Witness((at,), row_strategy(names, values_at(constants, [at]))) for at in ends)
    return Optimum(tuple(corners), column_strategy(names, costs))


def optimal_walk(
    A: IntArray,
    c: IntArray,
    position: fmpq,
    hint: Basis | None,
    previous: Walk | None,
    check_time: CheckTime,
) -> Walk:
    start = previous.tableau if previous else None
    return Walk(optimal_tableau(A, c, [position], hint, start, check_time))
