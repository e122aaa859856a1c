"""Dictionaries of the maximin program: maximise v with s = xᵀA − (c·λ)ᵀ − v·1 ≥ 0, x mixed.

A is m×n, and c is n×k for k parameters λ. Variable i < m is x_i and variable m + j is the slack
s_j, as the paper labels them. A basis is as many played rows as tight columns.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from nashsweep.exact.arrays import IntArray, double_differences, to_flint_matrix
from nashsweep.exact.constraints import first_table, simplex
from nashsweep.exact.dictionary import Dictionary, Tableau
from nashsweep.exact.linear import LinearSystem, Solved
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.products import combine
from nashsweep.timing import CheckTime, no_limit
from nashsweep.tuning import TUNING

Task = tuple[int, Vector]  # a total of weights, and offsets of payoffs


class Basis(NamedTuple):
    rows: tuple[int, ...]
    columns: tuple[int, ...]


class Names(NamedTuple):
    """Of a dictionary's rows and columns."""

    basic: list[int]
    nonbasic: list[int]


def basis_of(basic: Sequence[int], nonbasic: Sequence[int]) -> Basis:
    m = len(nonbasic)
    return Basis(
        tuple(sorted([variable for variable in basic if variable < m])),
        tuple(sorted([variable - m for variable in nonbasic if variable >= m])),
    )


def row_strategy(tableau: Tableau | Names, values: Vector) -> Mixture:
    """x, from the values of the basic variables."""
    m = len(tableau.nonbasic)
    return Mixture.of([pair for pair in zip(tableau.basic, values, strict=True) if pair[0] < m])


def column_strategy(tableau: Tableau | Names, costs: Vector) -> Mixture:
    """y, the dual solution, from the costs of an optimal dictionary."""
    m = len(tableau.nonbasic)
    return Mixture.of([(v - m, -c) for v, c in zip(tableau.nonbasic, costs, strict=True) if v >= m])


def pure_basis(A: IntArray, column: int) -> Basis:
    """A column and a best row against it: its costs are optimal, so the dual method can start."""
    return Basis((int(np.argmax(A[:, column])),), (column,))


def pure_dictionary(A: IntArray, c: IntArray, column: int) -> Dictionary:
    """The stored dictionary of `pure_basis`."""
    (m, n), rows = A.shape, pure_basis(A, column).rows
    table, basic, nonbasic = first_table(-A, simplex(m), simplex(n), rows, [column], c)
    table[-1] *= -1
    return Dictionary(to_flint_matrix(table), basic, nonbasic)


def equalizer(M: IntArray, rows: Sequence[int], columns: Sequence[int]) -> Mixture:
    """For a positive M, the strategy on these rows against which these columns earn the same."""
    system = LinearSystem(M[list(rows)][:, list(columns)])
    (weights,), _ = system.solve([[1] * len(rows)], transposed=True)
    return Mixture.of(zip(rows, weights, strict=True))


class SolvedDictionary:
    """A dictionary that is never stored: each row or column is solved for on the support.

    Its cost depends on the support, not on the size of the game. A singular basis raises
    ZeroDivisionError when first used.
    """

    def __init__(
        self, A: IntArray, c: IntArray, basis: Basis, check_time: CheckTime = no_limit
    ) -> None:
        self._A, self._c, self._check_time = A, c, check_time
        m, n = A.shape
        rows, columns = set(basis.rows), set(basis.columns)
        self.basic = [*basis.rows, *(m + j for j in range(n) if j not in columns)]
        self.nonbasic = [*(i for i in range(m) if i not in rows), *(m + j for j in basis.columns)]
        self._reset()

    def _reset(self) -> None:
        self._rows, self._columns = map(list, basis_of(self.basic, self.nonbasic))
        self._block = self._A[np.ix_(self._rows, self._columns)]
        # Differences from the first row and column eliminate v and the equation Σx = 1.
        self._system = LinearSystem(double_differences(self._block)[1:, 1:], self._check_time)
        self._constants: list[Vector] | None = None
        self._costs: Vector | None = None

    def pivot(self, row: int, column: int) -> None:
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        self._reset()

    def constants(self) -> list[Vector]:
        if self._constants is None:
            self._constants = self._responses(self._constant_changes())[0]
        return self._constants

    def costs(self) -> Vector:
        """A large basis gets its constants at the same time."""
        if self._costs is None:
            form, changes = [0] * len(self._A), []
            if self._constants is None and len(self._rows) > TUNING.lifting_size:
                changes = self._constant_changes()
            ys, xs = self._equalize([(-1, form[: len(self._rows)])], self._tight(changes))
            self._costs = self._expanded(form, ys)
            self._constants = self._basic_values(changes, xs) or self._constants
        return self._costs

    def row(self, row: int) -> Vector:
        m, variable = len(self._A), self.basic[row]
        if variable < m:
            return self._expansion([int(i == variable) for i in range(m)], 0)
        return self._expansion(self._A[:, variable - m].tolist(), 1)

    def column(self, column: int) -> Vector:
        return self._responses([self._change(self.nonbasic[column])])[0][0]

    def stored(self, variables: Sequence[int]) -> tuple[Dictionary, Integer]:
        """The dictionary in some nonbasic variables, and the factor on each basic variable in it.

        The objective is left zero.
        """
        changes = [*map(self._change, variables), *self._constant_changes()]
        columns, factor = self._responses(changes)
        matrix = fmpz_mat([[*column, 0] for column in columns]).transpose()
        return Dictionary(matrix, self.basic[:], list(variables)), factor

    def _constant_changes(self) -> list[Task]:
        return [(1, [0] * len(self._c)), *((0, slopes) for slopes in (-self._c).T.tolist())]

    def _change(self, variable: int) -> Task:
        """What a unit of a nonbasic variable adds to the played rows' total and to each slack."""
        m, n = self._A.shape
        if variable < m:
            return -1, self._A[variable].tolist()
        return 0, [-int(j == variable - m) for j in range(n)]

    def _tight(self, changes: Sequence[Task]) -> list[Task]:
        return [(total, [direct[j] for j in self._columns]) for total, direct in changes]

    def _responses(self, changes: Sequence[Task]) -> Solved:
        """How the basic variables answer each change, over one denominator."""
        xs = self._equalize([], self._tight(changes))[1]
        return self._basic_values(changes, xs), xs[1]

    def _basic_values(self, changes: Sequence[Task], xs: Solved) -> list[Vector]:
        if not changes:
            return []
        m, (solutions, scale) = len(self._A), xs
        needed = [self._columns[0], *(v - m for v in self.basic if v >= m)]
        block, columns = self._A.take(self._rows, axis=0).take(needed, axis=1), []
        for weights, (_, direct) in zip(solutions, changes, strict=True):
            earned = zip(combine(weights, block), needed, strict=True)
            payoffs = iter([p + scale * direct[j] for p, j in earned])
            x, level = dict(zip(self._rows, weights, strict=True)), next(payoffs)
            columns.append([x[v] if v < m else next(payoffs) - level for v in self.basic])
        return columns

    def _expansion(self, form: Vector, total: int) -> Vector:
        """The nonbasic coefficients of form·x − total·v."""
        return self._expanded(
            form, self._equalize([(total, [-form[i] for i in self._rows])], [])[0]
        )

    def _expanded(self, form: Vector, ys: Solved) -> Vector:
        m, ((weights,), scale) = len(self._A), ys
        needed = [self._rows[0], *(v for v in self.nonbasic if v < m)]
        payoffs = iter(combine(weights, self._A.take(needed, axis=0).take(self._columns, axis=1).T))
        level = next(payoffs) - scale * form[self._rows[0]]
        y = dict(zip(self._columns, weights, strict=True))
        return [
            scale * form[v] - next(payoffs) + level if v < m else y[v - m] for v in self.nonbasic
        ]

    def _equalize(self, ys: Sequence[Task], xs: Sequence[Task]) -> list[Solved]:
        """For each task, weights for which block·y, or xᵀ·block, plus the offsets is constant."""
        sides: list[list[Vector]] = [[], []]
        for own, tasks, first in zip(
            sides, (ys, xs), (self._block[:, 0], self._block[0]), strict=True
        ):
            for total, offsets in tasks:
                levels = [
                    total * a + offset for a, offset in zip(first.tolist(), offsets, strict=True)
                ]
                own.append([levels[0] - level for level in levels[1:]])
        return [
            ([[total * scale - sum(z), *z] for (total, _), z in zip(tasks, zs, strict=True)], scale)
            for tasks, (zs, scale) in zip((ys, xs), self._system.solve_both(*sides), strict=True)
        ]
