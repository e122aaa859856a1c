"""A face of the paper's polyhedra P and Q: its vertices, or its shape without them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import fmpz, fmpz_mat

from nashsweep.exact.arrays import IntArray, double_differences
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.linear import modular, null_vectors, regular_block
from nashsweep.exact.maximin import Basis, SolvedDictionary
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.numbers import Integer, Vector, fraction
from nashsweep.exact.products import dot
from nashsweep.exact.simplex import lexicographic_row, optimize
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


def partners(
    strategy: Mixture, other: IntArray, own: IntArray, check_time: CheckTime
) -> Iterator[Mixture]:
    """The vertices that make an equilibrium with `strategy`.

    `own` and `other` are the payoffs of its player and of the opponent, with its player's
    strategies as rows: (x, B, A) gives each y, and (y, Aᵀ, Bᵀ) each x.
    """
    return face_vertices(own.T, strategy.best_replies(other), strategy.support, check_time)


def face_vertices(
    payoffs: IntArray, rows: Sequence[int], columns: Sequence[int], check_time: CheckTime
) -> Iterator[Mixture]:
    """Each vertex of {x mixed on `rows`: xᵀ·payoffs is largest at all of `columns`}, once."""
    if len(rows) == 1:
        face = Face.of(payoffs, rows, columns, check_time)
        yield from face.vertices(check_time) if face else ()
    elif chart := _Chart.of(payoffs, rows, columns, check_time):
        yield from chart.vertices(check_time)


class Face:
    """{x mixed on `rows`: xᵀ·payoffs is largest at all of `columns`}, if that is not empty."""

    def __init__(self, payoffs: IntArray, point: Mixture, chart: "_Chart | None") -> None:
        self.point, self._chart = point, chart  # the point is in the relative interior
        self.replies = tuple(point.best_replies(payoffs))  # those that all its points share

    @classmethod
    def of(
        cls,
        payoffs: IntArray,
        rows: Sequence[int],
        columns: Sequence[int],
        check_time: CheckTime,
        known: Mixture | None = None,
        hint: Callable[[], Basis] | None = None,
    ) -> "Face | None":
        """A point that is known to lie in it can save solving for one, and a basis pivots."""
        if len(columns) >= len(rows) and (known or len(rows) < TUNING.lifting_size):
            block = payoffs.take(rows, axis=0).take(columns, axis=1)
            equations = (block[:, 1:] - block[:, :1]).T  # below 2**63, so this cannot wrap
            if known:
                if len(rows) == 1 or modular(equations).rank() == len(rows) - 1:
                    return cls(payoffs, known, None)
            elif (solutions := null_vectors(equations, most=1)) is not None:
                return cls._single(payoffs, rows, columns, solutions)
        chart = _Chart.of(payoffs, rows, columns, check_time, hint and hint())
        return chart and cls(
            payoffs, chart.interior(), chart if chart.dictionary.nonbasic else None
        )

    @classmethod
    def around(cls, payoffs: IntArray, point: Mixture, check_time: CheckTime) -> "Face":
        """The face that has this point in its relative interior."""
        face = cls.of(payoffs, point.support, point.best_replies(payoffs), check_time, point)
        assert face  # it holds the point
        return face

    @classmethod
    def _single(
        cls, payoffs: IntArray, rows: Sequence[int], columns: Sequence[int], solutions: list[Vector]
    ) -> "Face | None":
        if not solutions or min(solutions[0]) < 0 < max(solutions[0]):
            return None
        face = cls(payoffs, Mixture.of(zip(rows, map(abs, solutions[0]), strict=True)), None)
        return face if columns[0] in face.replies else None

    @property
    def dimension(self) -> int:
        return len(self._chart.dictionary.nonbasic) if self._chart else 0

    def vertices(self, check_time: CheckTime) -> Iterator[Mixture]:
        return self._chart.vertices(check_time) if self._chart else iter([self.point])

    def highest(self, values: Sequence[Integer], check_time: CheckTime) -> Mixture:
        """A vertex at which the mean of the values, one for each strategy, is largest."""
        return self._chart.highest(values, check_time) if self._chart else self.point


def extreme_earnings(
    face: Face, payoffs: IntArray, direction: Fraction | int, check_time: CheckTime
) -> tuple[Mixture, Fraction]:
    """The vertex against which a best reply earns most, or least, and how much that is."""
    values, sign = payoffs[:, face.replies[0]].tolist(), (direction > 0) - (direction < 0)
    end = face.highest([sign * value for value in values], check_time)
    return end, fraction(dot(end.weights, [values[i] for i in end.support]), end.total)


class _Chart(NamedTuple):
    """A feasible dictionary of a face, with as many nonbasic variables as it has dimensions."""

    dictionary: Dictionary
    rows: Sequence[int]  # variable i is the probability of rows[i], times units[i]
    units: Sequence[Integer]
    spanning: list[Dictionary]  # vertices that leave no variable zero; none if edges do that

    @classmethod
    def of(
        cls,
        payoffs: IntArray,
        rows: Sequence[int],
        columns: Sequence[int],
        check_time: CheckTime,
        hint: Basis | None = None,
    ) -> "_Chart | None":
        A, start = -payoffs[list(rows)], None
        m = len(A)
        if hint and 0 < len(hint.rows) == len(hint.columns) and set(hint.rows).issubset(rows):
            basis = Basis(tuple(map(rows.index, hint.rows)), hint.columns)
            with suppress(ZeroDivisionError):
                start, factor = _stored(A, basis, columns)
        if start is None:
            played, tight = regular_block(double_differences(A[:, list(columns)]))
            basis = Basis((0, *played), tuple(columns[j] for j in (0, *tight)))
            start, factor = _stored(A, basis, columns)
        face = _fix_at_zero(start, {m + j for j in columns})
        if face is None or not optimize(face, (), check_time):
            return None
        units = [1 if i in basis.rows else factor for i in range(m)]
        flat, spanning = _full_dimensional(face, m, check_time)
        return cls(flat, rows, units, spanning)

    def _mixture(self, values: Iterable[tuple[int, Integer]]) -> Mixture:
        rows, units = self.rows, self.units
        return Mixture.of([(rows[i], value * units[i]) for i, value in values if i < len(rows)])

    def _vertex(self, corner: Dictionary) -> Mixture:
        return self._mixture(zip(corner.basic, corner.constants()[0], strict=True))

    def vertices(self, check_time: CheckTime) -> Iterator[Mixture]:
        seen = set()
        for vertex in map(self._vertex, _feasible_bases(self.dictionary, check_time)):
            if vertex not in seen:
                seen.add(vertex)
                yield vertex

    def interior(self) -> Mixture:
        if self.spanning:
            return Mixture.between(set(map(self._vertex, self.spanning)))
        # Along all edges at once, by a power of two that is too small for any variable to vanish.
        face, width = self.dictionary, len(self.dictionary.nonbasic)
        values = face.constants()[0]
        rates = (face.matrix * fmpz_mat([[1]] * width + [[0]])).entries()[: len(values)]
        shift = max(
            (
                (-rate).bit_length() - value.bit_length() + 1
                for value, rate in zip(values, rates, strict=True)
                if rate < 0
            ),
            default=0,
        )
        stay, step = fmpz(1) << max(shift, 0), fmpz(1) << max(-shift, 0)
        moved = [value * stay + rate * step for value, rate in zip(values, rates, strict=True)]
        entered = [(variable, face.determinant * step) for variable in face.nonbasic]
        return self._mixture([*zip(face.basic, moved, strict=True), *entered])

    def highest(self, values: Sequence[Integer], check_time: CheckTime) -> Mixture:
        face = self.dictionary.copy()
        _aim(face, {i: values[row] * self.units[i] for i, row in enumerate(self.rows)})
        optimize(face, (), check_time)
        return self._vertex(face)


def _stored(A: IntArray, basis: Basis, tight: Sequence[int]) -> tuple[Dictionary, Integer]:
    (m, n), loose = A.shape, sorted(set(basis.columns).difference(tight))
    free = [*sorted(set(range(m)).difference(basis.rows)), *(m + j for j in loose)]
    return SolvedDictionary(A, np.zeros((n, 0), np.int64), basis).stored(free)


def _fix_at_zero(dictionary: Dictionary, variables: Collection[int]) -> Dictionary | None:
    """Remove variables that must be zero; None if they cannot all be."""
    free = [column for column, v in enumerate(dictionary.nonbasic) if v not in variables]
    kept = []
    for row, variable in enumerate(dictionary.basic):
        if variable not in variables:
            kept.append(row)
        elif (column := next((j for j in free if dictionary.matrix[row, j]), None)) is not None:
            dictionary.pivot(row, column)
            free.remove(column)
            kept.append(row)
        elif dictionary.matrix[row, len(dictionary.nonbasic)]:
            return None
    return dictionary.restricted(kept, free)


def _full_dimensional(
    face: Dictionary, m: int, check_time: CheckTime
) -> tuple[Dictionary, list[Dictionary]]:
    """The same face without the variables that are zero all over it, or that never bind.

    A face that is flat in many ways has few vertices but very many bases. If its vertex
    has ties, this also gives the vertices that it passed.
    """
    needed = [r for r, v in enumerate(face.basic) if v < m or any(a < 0 for a in face.row(r))]
    face = face.restricted(needed, range(len(face.nonbasic)))
    if all(face.constants()[0]):
        return face, []
    suspects, passed = {*face.basic, *face.nonbasic}, list[Dictionary]()
    while True:
        positive = {v for v, value in zip(face.basic, face.constants()[0], strict=True) if value}
        if not suspects & positive:
            flat = _fix_at_zero(face, suspects)
            assert flat is not None  # the current vertex has them all at zero
            return flat, passed
        suspects -= positive
        passed.append(face.copy())
        _aim(face, dict.fromkeys(suspects, 1))
        optimize(face, (), check_time)


def _aim(dictionary: Dictionary, worth: Mapping[int, Integer]) -> None:
    """Make this sum of variables the objective."""
    chosen = [worth.get(variable, 0) for variable in dictionary.basic]
    objective = (fmpz_mat([[*chosen, 0]]) * dictionary.matrix).entries()
    for column, variable in enumerate(dictionary.nonbasic):
        objective[column] += dictionary.determinant * worth.get(variable, 0)
    dictionary.matrix = fmpz_mat(dictionary.matrix)  # copies of the dictionary share the old one
    for column, entry in enumerate(objective):
        dictionary.matrix[len(chosen), column] = entry


def _feasible_bases(start: Dictionary, check_time: CheckTime) -> Iterator[Dictionary]:
    """Every lexicographically feasible basis. They are connected, and cover every vertex."""
    order = start.basic[:]
    seen = {sum(1 << variable for variable in start.nonbasic)}
    waiting: list[tuple[Dictionary, int, int]] = []
    current = start
    while True:
        check_time()
        yield current
        key = sum(1 << variable for variable in current.nonbasic)
        for column, entering in enumerate(current.nonbasic):
            row = lexicographic_row(current, column, order)
            assert row is not None  # a face of the simplex has no ray
            neighbour = key ^ (1 << entering) ^ (1 << current.basic[row])
            if neighbour not in seen:
                seen.add(neighbour)
                waiting.append((current, row, column))
        if not waiting:
            return
        parent, row, column = waiting.pop()
        current = parent.copy()
        current.pivot(row, column)
