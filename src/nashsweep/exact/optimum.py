"""The best distribution z with zᵀG ≥ 0, exactly, by the simplex method from a guessed basis.

Variable i is z_i, and the slacks of G's columns count on from those.
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Protocol

import numpy as np

from nashsweep.exact.inequalities import Inequalities
from nashsweep.exact.linear import LinearSystem
from nashsweep.exact.maximin import Basis
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.simplex import optimize
from nashsweep.timing import CheckTime

_MOST_GUESSES = 1000


class Guessing(Protocol):
    def basis(self) -> Basis: ...

    def refine(self, point: Mapping[int, Integer]) -> None: ...


def best_distribution(
    G: Inequalities, values: Vector, guess: Guessing, check_time: CheckTime, unique: bool = False
) -> Mixture | None:
    """A vertex with the largest product with the values. None if there is no distribution.

    With `unique`, also None unless it is proved that no other is as good.
    """
    program, tried = _Program(G, values, Basis((values.index(max(values)),), ()), check_time), set()
    with suppress(ZeroDivisionError):  # a basis that is regular only in floats
        while (basis := guess.basis()) not in tried and len(basis.rows) == len(basis.columns) + 1:
            guessed = _Program(G, values, basis, check_time)
            point, program = dict(zip(guessed.basic, *guessed.constants(), strict=True)), guessed
            tried.add(basis)
            if min(point.values()) < 0 and len(tried) < _MOST_GUESSES:
                guess.refine(point)
    if not optimize(program, (), check_time) or (unique and not all(program.costs())):
        return None
    found = zip(program.basic, program.constants()[0], strict=True)
    return Mixture.of((i, weight) for i, weight in found if i < len(values))


def upper_bound(G: Inequalities, values: Vector, prices: Vector, unit: int) -> int:
    """Of the best value, times the unit. Any prices that are not negative give one."""
    used = [j for j, price in enumerate(prices) if price > 0]
    gains = G.priced(used, [prices[j] for j in used])
    return int(max(value * unit + gain for value, gain in zip(values, gains, strict=True)))


class _Program:
    """A dictionary that is never stored. A basis has one more weight than it has tight columns."""

    def __init__(
        self, G: Inequalities, values: Vector, basis: Basis, check_time: CheckTime
    ) -> None:
        self._G, self._values, self._check_time, size = G, values, check_time, len(values)
        basic = {*basis.rows, *range(size, sum(G.shape))} - {size + j for j in basis.columns}
        self.basic = sorted(basic)
        self.nonbasic = [v for v in range(sum(G.shape)) if v not in basic]
        self._solved, self._costs = _Solved(G, basis, check_time), list[Integer]()

    def pivot(self, row: int, column: int) -> None:
        self.basic[row], self.nonbasic[column] = self.nonbasic[column], self.basic[row]
        size = len(self._values)
        rows = tuple(v for v in self.basic if v < size)
        basis = Basis(rows, tuple(v - size for v in self.nonbasic if v >= size))
        self._solved, self._costs = _Solved(self._G, basis, self._check_time), []

    def constants(self) -> list[Vector]:
        return [[self._solved.point[v] for v in self.basic]]

    def column(self, column: int) -> Vector:
        changes = self._solved.response(self.nonbasic[column])
        return [changes[v] for v in self.basic]

    def costs(self) -> Vector:
        self._costs = self._costs or self._expanded(self._values)
        return self._costs

    def row(self, row: int) -> Vector:
        size, variable = len(self._values), self.basic[row]
        if variable < size:
            return self._expanded([int(i == variable) for i in range(size)])
        return self._expanded(self._G.priced([variable - size], [1]))

    def _expanded(self, form: Vector) -> Vector:
        terms = self._solved.expansion(form)
        return [terms[v] for v in self.nonbasic]


class _Solved:
    def __init__(self, G: Inequalities, basis: Basis, check_time: CheckTime) -> None:
        self._G, self._size, (self._rows, self._tight) = G, G.shape[0], map(list, basis)
        terms = np.ones((len(self._rows), 1), np.int64), G.block(self._rows, self._tight)
        self._system = LinearSystem(np.hstack(terms), check_time)

    @cached_property
    def point(self) -> dict[int, Integer]:
        return self._variables([1] + [0] * len(self._tight))[0]

    def _variables(self, totals: Vector) -> tuple[dict[int, Integer], Integer]:
        """The basis's weights that give this sum and these tight slacks, and all their slacks."""
        (weights,), scale = self._system.solve([totals], transposed=True)
        slacks = enumerate(self._G.slacks(self._rows, weights), self._size)
        return dict(zip(self._rows, weights, strict=True)) | dict(slacks), scale

    def response(self, variable: int) -> dict[int, Integer]:
        """How the others change as this one rises."""
        if variable >= self._size:
            return self._variables([0, *(int(j == variable - self._size) for j in self._tight)])[0]
        own = self._G.slacks([variable], [1])
        changes, scale = self._variables([-1, *(-own[j] for j in self._tight)])
        return changes | {v: changes[v] + scale * g for v, g in enumerate(own, self._size)}

    def expansion(self, form: Vector) -> dict[int, Integer]:
        """A linear form of the weights, in the nonbasic variables."""
        (prices,), scale = self._system.solve([[form[i] for i in self._rows]])
        priced = self._G.priced(self._tight, prices[1:])
        terms = {i: scale * value - prices[0] - priced[i] for i, value in enumerate(form)}
        return terms | {self._size + j: p for j, p in zip(self._tight, prices[1:], strict=True)}
