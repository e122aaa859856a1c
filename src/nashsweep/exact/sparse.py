"""Matrices and systems of equations that are mostly zeros, as those of a tree are."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpq

from nashsweep.exact.arrays import IntArray, narrow
from nashsweep.exact.constraints import START
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.timing import CheckTime

Form: TypeAlias = Mapping[int, Any]  # a coefficient for some variables; START's is the constant


class SparseMatrix(NamedTuple):
    rows: Sequence[dict[int, int]]
    columns: Sequence[dict[int, int]]

    @classmethod
    def of(cls, shape: Sequence[int], entries: Mapping[tuple[int, int], int]) -> "SparseMatrix":
        rows, columns = ([dict[int, int]() for _ in range(size)] for size in shape)
        for (i, j), entry in entries.items():
            if entry:
                rows[i][j] = columns[j][i] = entry
        return cls(rows, columns)

    def add(self, i: int, j: int, amount: int) -> None:
        """Only while it is being made."""
        self.columns[j].pop(i, 0)
        if entry := self.rows[i].pop(j, 0) + amount:
            self.rows[i][j] = self.columns[j][i] = entry

    def transposed(self) -> "SparseMatrix":
        return SparseMatrix(self.columns, self.rows)

    def combine(self, weighted: Iterable[tuple[int, Integer]]) -> Vector:
        """The sum of these rows, each times its weight."""
        total = [0] * len(self.columns)
        for i, weight in weighted:
            for j, entry in self.rows[i].items():
                total[j] += weight * entry
        return total

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> "SparseMatrix":
        places = {j: place for place, j in enumerate(columns)}
        entries = {
            (place, places[j]): entry
            for place, i in enumerate(rows)
            for j, entry in self.rows[i].items()
            if j in places
        }
        return SparseMatrix.of((len(rows), len(columns)), entries)

    def dense(self, rows: Sequence[int]) -> IntArray:
        largest = max((max(map(abs, self.rows[i].values()), default=0) for i in rows), default=0)
        block = np.zeros((len(rows), len(self.columns)), np.int64 if largest < 2**62 else object)
        for line, i in zip(block, rows, strict=True):
            line[list(self.rows[i])] = list(self.rows[i].values())
        return narrow(block)


class AffineSpace:
    """The solutions of some equations. Each is solved for its highest variable.

    In a tree that is a late move, so elimination stays within subtrees for as long as it can.
    """

    def __init__(self) -> None:
        self.solved: dict[int, dict[int, fmpq]] = {}  # each in terms of lower variables
        self.is_empty = False

    def reduced(self, form: Form) -> dict[int, Any]:
        """The same function on this space, in the free variables alone."""
        terms, free, solved = defaultdict[int, Any](int, form), {}, self.solved
        heapify(waiting := [-variable for variable in terms])
        while waiting:
            variable = -heappop(waiting)
            if not (factor := terms[variable]):
                continue
            if variable not in solved:
                free[variable] = factor
                continue
            for lower, coefficient in solved[variable].items():
                if lower not in terms:
                    heappush(waiting, -lower)
                terms[lower] += factor * coefficient
        return free

    def add_equation(self, form: Form) -> None:
        """The form is zero."""
        if terms := self.reduced(form):
            highest = max(terms)
            divisor = fmpq(-terms.pop(highest))
            self.solved[highest] = {variable: term / divisor for variable, term in terms.items()}
            self.is_empty |= highest == START

    def point(self, variables: Iterable[int], free: Mapping[int, fmpq]) -> dict[int, fmpq]:
        """The values of these variables, which increase, from those of the free ones."""
        values = {START: fmpq(1)}
        for variable in variables:
            if (terms := self.solved.get(variable)) is None:
                values[variable] = free[variable]
            else:
                values[variable] = sum([c * values[v] for v, c in terms.items()], fmpq(0))
        del values[START]
        return values


class SparseSimplex:
    """For many objectives on one polytope. Each starts where the last one ended.

    `rows` has the variables that must not be negative, in terms of free ones, which count down from
    START − 1. Where the free ones are all zero, no row may be negative.
    """

    def __init__(self, rows: Mapping[int, Form]) -> None:
        self._rows = rows  # replaced whole, so that Ctrl-C never leaves half a pivot

    def highest(self, form: Form, check_time: CheckTime) -> Callable[[Form], fmpq]:
        """What any form is worth at a point where this one is largest."""
        self._maximise(form, check_time)
        rows = self._rows

        def worth(other: Form) -> fmpq:
            basic = (c * rows[v].get(START, 0) for v, c in other.items() if v in rows)
            return sum(basic, fmpq(other.get(START, 0)))

        return worth

    def maximum(self, form: Form, check_time: CheckTime) -> fmpq:
        return fmpq(self._maximise(form, check_time).get(START, 0))

    def loosened(self, name: int, spare: int) -> "SparseSimplex":
        """With 1 added to this row. It may need a `spare` free variable."""
        rows = self._rows
        if name not in rows:
            step = {spare: fmpq(1)}
            rows = {k: _substituted(r, name, step) if name in r else r for k, r in rows.items()}
            rows[name] = step
        return SparseSimplex({**rows, name: added(rows[name], {START: fmpq(1)})})

    def where_highest(self, form: Form, check_time: CheckTime) -> "SparseSimplex":
        """On just that face of the polytope."""
        zero = {v for v, c in self._maximise(form, check_time).items() if c and v != START}
        if not zero:
            return self
        rows = {
            name: row if zero.isdisjoint(row) else {v: c for v, c in row.items() if v not in zero}
            for name, row in self._rows.items()
        }
        return SparseSimplex(rows | {variable: {} for variable in zero})

    def _maximise(self, form: Form, check_time: CheckTime) -> Form:
        """Returns the form in the variables that are not basic at the end."""
        rows, objective = self._rows, dict(form)
        for variable in form.keys() & rows.keys():
            objective = _substituted(objective, variable, rows[variable])
        while rising := [v for v, c in objective.items() if v < START or (v > START and c > 0)]:
            check_time()
            entering = min(rising)  # Bland's rule, so it never cycles
            sign = 1 if objective[entering] > 0 else -1
            touched = {name: row for name, row in rows.items() if entering in row}
            _, leaving = min(
                (row.get(START, 0) / abs(row[entering]), name)
                for name, row in touched.items()
                if sign * row[entering] < 0
            )
            terms = {**touched.pop(leaving), leaving: -1}
            divisor = -terms.pop(entering)
            solved = {variable: term / divisor for variable, term in terms.items()}
            changed = {name: _substituted(row, entering, solved) for name, row in touched.items()}
            rows = {**rows, **changed, **({entering: solved} if entering > START else {})}
            del rows[leaving]
            self._rows, objective = rows, _substituted(objective, entering, solved)
        return objective


def added(form: Form, other: Form, factor: Any = 1) -> dict[int, Any]:
    """The one plus a multiple of the other. No term is zero, unless it was before."""
    terms = dict(form)
    for variable, coefficient in other.items():
        if total := terms.pop(variable, 0) + factor * coefficient:
            terms[variable] = total
    return terms


def _substituted(form: Form, variable: int, solved: Form) -> dict[int, Any]:
    terms = added(form, solved, form[variable])
    del terms[variable]
    return terms
