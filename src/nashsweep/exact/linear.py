"""Exact linear systems and ranks of integer matrices."""

from collections.abc import Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any, cast

import numpy as np
from flint import fmpq_mat, fmpz_mat, nmod_mat

from nashsweep.exact.arrays import FloatArray, IntArray, bits, content, divide, to_flint_matrix
from nashsweep.exact.lifting import MAX_ENTRY_BITS, WORD_ENTRY_BITS, Lifter
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.products import FLOAT_BITS, combine
from nashsweep.timing import CheckTime, no_limit
from nashsweep.tuning import TUNING

PRIME = 2**31 - 1

# For each right-hand side its solution's numerators, and their positive denominator.
Solved = tuple[list[Vector], Integer]


class LinearSystem:
    """A square integer matrix M, ready to solve M z = r and Mᵀ z = r."""

    def __init__(self, matrix: IntArray, check_time: CheckTime = no_limit) -> None:
        """A large system calls `check_time`, but counts no work."""
        self._check_time = check_time
        self._factor = (content(matrix) or 1) if bits(matrix) > WORD_ENTRY_BITS else 1
        self._matrix = divide(matrix, self._factor)

    def solve(self, sides: Sequence[Vector], transposed: bool = False) -> Solved:
        """Raises ZeroDivisionError if the matrix is singular."""
        return self.solve_both([], sides)[1] if transposed else self.solve_both(sides, [])[0]

    def solve_both(self, sides: Sequence[Vector], others: Sequence[Vector]) -> Sequence[Solved]:
        """With M and with Mᵀ. In a large system, that costs little more than one of them."""
        if len(self._matrix) == 0:
            return [([[] for _ in each], 1) for each in (sides, others)]
        solved = self._lift(sides, others) or [
            self._by_flint(sides, False),
            self._by_flint(others, True),
        ]
        return [(numerators, denominator * self._factor) for numerators, denominator in solved]

    def _by_flint(self, sides: Sequence[Vector], transposed: bool) -> Solved:
        if not sides:
            return [], 1
        matrix = self._flint.transpose() if transposed else self._flint
        if not any(map(any, sides)) and matrix.det() == 0:
            raise ZeroDivisionError("singular matrix")
        numerators, denominator = quotient(matrix, fmpz_mat(list(sides)).transpose()).numer_denom()
        return numerators.transpose().tolist(), denominator

    def _lift(self, sides: Sequence[Vector], others: Sequence[Vector]) -> list[Solved] | None:
        if self._lifter is None:
            return None
        found: tuple[list[tuple[Vector, Integer]], ...] = [], []
        for three in zip_longest(sides, others[::2], others[1::2]):
            if (guesses := self._lifter.guess(three)) is None:
                return None
            given = [(line, side) for line, side in enumerate(three) if side is not None]
            for (line, side), (numerators, own) in zip(given, guesses, strict=True):
                product = combine(numerators, self._matrix if line else self._matrix.T)
                if product != [own * entry for entry in side]:
                    return None
                found[line > 0].append((numerators, own))
        common = self._lifter.denominator  # each earlier one divides it
        return [
            ([z if own == common else [v * (common // own) for v in z] for z, own in each], common)
            for each in found
        ]

    @cached_property
    def _flint(self) -> fmpz_mat:
        return to_flint_matrix(self._matrix)

    @cached_property
    def _lifter(self) -> Lifter | None:
        """Present only if the matrix is proved regular, so that a solution is the solution."""
        matrix = self._matrix
        if len(matrix) < TUNING.lifting_size or bits(matrix) > MAX_ENTRY_BITS:
            return None
        try:
            lifter = Lifter(matrix, self._check_time)
        except np.linalg.LinAlgError:
            return None
        regular = _nearly_inverts(lifter.inverse, matrix) or modular(matrix).rank() == len(matrix)
        return lifter if regular else None


def _nearly_inverts(inverse: FloatArray, matrix: IntArray) -> bool:
    """Whether the inverse, cut to short integers, times the matrix has a dominant diagonal."""
    room = FLOAT_BITS - bits(matrix) - len(matrix).bit_length()
    largest = np.abs(inverse).max(axis=1, keepdims=True)
    if room < 8 or not np.isfinite(largest).all() or not largest.all() or len(matrix) >= 2**14:
        return False
    rounded = np.trunc(inverse / largest * 2.0**room)
    product = np.abs(rounded @ matrix.astype(np.float64)).astype(np.int64)  # exact: below 2**53
    ceilings = (product >> 5) + 1  # so that a row's sum fits in int64
    return bool((product.diagonal() >> 5 > ceilings.sum(axis=1) - ceilings.diagonal()).all())


def modular(matrix: IntArray) -> nmod_mat:
    rows, columns = matrix.shape
    return nmod_mat(rows, columns, (matrix % PRIME).ravel().tolist(), PRIME)


def rank(matrix: IntArray) -> int:
    if matrix.size > 400 and modular(matrix).rank() == min(matrix.shape):
        return int(min(matrix.shape))
    return int(to_flint_matrix(matrix if len(matrix) > len(matrix.T) else matrix.T).rank())


def quotient(matrix: fmpz_mat, sides: fmpz_mat) -> fmpq_mat:
    """M⁻¹R."""
    return cast(fmpq_mat, matrix.solve(sides))


def null_vectors(matrix: IntArray, most: int) -> list[Vector] | None:
    """A basis of the z with M z = 0, or None if it has more than `most` members."""
    basis, nullity = to_flint_matrix(matrix).nullspace()
    if nullity > most:
        return None
    return [[basis[row, column] for row in range(matrix.shape[1])] for column in range(nullity)]


def regular_block(matrix: IntArray) -> tuple[list[int], list[int]]:
    """The rows and columns of a regular submatrix: a largest one, unless the prime is unlucky."""
    if matrix.size == 0:
        return [], []
    columns = _leading_columns(modular(matrix))
    return _leading_columns(modular(matrix[:, columns].T)) if columns else [], columns


def independent_columns(matrix: IntArray) -> list[int]:
    return _leading_columns(to_flint_matrix(matrix))


def _leading_columns(matrix: Any) -> list[int]:
    echelon, *_, count = matrix.rref()
    columns, column = [], 0
    for row in range(count):
        while echelon[row, column] == 0:
            column += 1
        columns.append(column)
    return columns
