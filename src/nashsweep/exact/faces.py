"""The vertices of a face of the paper's polyhedra P and Q."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from flint import fmpz_mat

from nashsweep.exact.arrays import IntArray, double_differences
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.linear import regular_block
from nashsweep.exact.maximin import Basis, SolvedDictionary
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.simplex import Pulse, lexicographic_row, optimize


def partners(strategy: Mixture, other: IntArray, own: IntArray, pulse: Pulse) -> Iterator[Mixture]:
    """The vertices that make an equilibrium with `strategy`.

    `own` and `other` are the payoffs of its player and of the opponent, with its player's
    strategies as rows: (x, B, A) gives each y, and (y, Aᵀ, Bᵀ) each x.
    """
    return face_vertices(own.T, strategy.best_replies(other), strategy.support, pulse)


def face_vertices(
    payoffs: IntArray, rows: Sequence[int], columns: Sequence[int], pulse: Pulse
) -> Iterator[Mixture]:
    """Each vertex of {x mixed on `rows`: xᵀ·payoffs is largest at all of `columns`}, once."""
    A = -payoffs[list(rows)]
    m, n = A.shape
    if m == 1:
        if (A[0, list(columns)] == A.min()).all():
            yield Mixture((rows[0],), (1,))
        return
    played, tight = regular_block(double_differences(A[:, list(columns)]))
    basis = Basis((0, *played), tuple(columns[j] for j in (0, *tight)))
    free = sorted(set(range(m)).difference(basis.rows))
    start, factor = SolvedDictionary(A, np.zeros((n, 0), np.int64), basis).stored(free)
    face = _fix_at_zero(start, {m + j for j in columns})
    if face is None or not optimize(face, (), pulse):
        return
    units = [1 if i in basis.rows else factor for i in range(m)]
    seen = set()
    for corner in _feasible_bases(_full_dimensional(face, m, pulse), pulse):
        values = zip(corner.basic, corner.constants()[0], strict=True)
        vertex = Mixture.of([(rows[i], value * units[i]) for i, value in values if i < m])
        if vertex not in seen:
            seen.add(vertex)
            yield vertex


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


def _full_dimensional(face: Dictionary, m: int, pulse: Pulse) -> Dictionary:
    """The same face without the variables that are zero all over it, or that never bind.

    A face that is flat in many ways has few vertices but very many bases.
    """
    needed = [r for r, v in enumerate(face.basic) if v < m or any(a < 0 for a in face.row(r))]
    face = face.restricted(needed, range(len(face.nonbasic)))
    if all(face.constants()[0]):
        return face
    suspects = {*face.basic, *face.nonbasic}
    while True:
        positive = {v for v, value in zip(face.basic, face.constants()[0], strict=True) if value}
        if not suspects & positive:
            flat = _fix_at_zero(face, suspects)
            assert flat is not None  # the current vertex has them all at zero
            return flat
        suspects -= positive
        _aim_at_sum(face, suspects)
        optimize(face, (), pulse)


def _aim_at_sum(dictionary: Dictionary, variables: Collection[int]) -> None:
    chosen = [int(variable in variables) for variable in dictionary.basic]
    objective = (fmpz_mat([[*chosen, 0]]) * dictionary.matrix).entries()
    for column, variable in enumerate(dictionary.nonbasic):
        objective[column] += dictionary.determinant * (variable in variables)
    for column, entry in enumerate(objective):
        dictionary.matrix[len(chosen), column] = entry


def _feasible_bases(start: Dictionary, pulse: Pulse) -> Iterator[Dictionary]:
    """Every lexicographically feasible basis. They are connected, and cover every vertex."""
    order = start.basic[:]
    seen = {sum(1 << variable for variable in start.nonbasic)}
    waiting: list[tuple[Dictionary, int, int]] = []
    current = start
    while True:
        pulse()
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
