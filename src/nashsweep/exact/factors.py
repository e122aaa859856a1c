"""Write an integer matrix of low rank as b cᵀ, with integer b and c."""

from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from nashsweep.exact.arrays import (
    IntArray,
    content,
    divide,
    integer_array,
    matmul,
    narrow,
    to_flint_matrix,
)
from nashsweep.exact.linear import independent_columns, quotient


class Factors(NamedTuple):
    b: IntArray  # m×k
    c: IntArray  # n×k


def factorize(matrix: IntArray, most: int) -> Factors | list[int]:
    """The factors if the rank is at most `most`; otherwise `most` + 1 independent rows.

    It works on a few rows at a time, so that for a small `most` it is linear in the entries.
    """
    sample = list(range(0, len(matrix), max(1, len(matrix) // (2 * most + 4))))
    while True:
        rows = [sample[index] for index in independent_columns(matrix[sample].T)]
        if len(rows) > most:
            return rows[: most + 1]
        c = _lattice_basis(matrix[rows])
        b = _coordinates(matrix, c)
        outside = np.flatnonzero((matmul(b, c.T) != matrix).any(axis=1))
        if len(outside) == 0:
            return Factors(b, c)
        sample = rows + outside[: 2 * most + 4].tolist()


def _from_flint(matrix: fmpz_mat) -> IntArray:
    return integer_array(matrix.entries(), (matrix.nrows(), matrix.ncols()))


def _lattice_basis(rows: IntArray) -> IntArray:
    """As columns, a short basis of all integer vectors in the span of independent rows."""
    count = len(rows)
    if count < 2:
        return divide(rows.T, content(rows) or 1)
    triangle = fmpz_mat(to_flint_matrix(rows.T).hnf().tolist()[:count])
    basis, _ = quotient(triangle.transpose(), to_flint_matrix(rows)).numer_denom()
    return _from_flint(basis.lll()).T


def _coordinates(matrix: IntArray, c: IntArray) -> IntArray:
    """b with b cᵀ = matrix on every row that lies in the span of c."""
    if c.shape[1] == 0:
        return np.zeros((len(matrix), 0), dtype=np.int64)
    columns = independent_columns(c.T)
    identity = to_flint_matrix(np.eye(len(columns), dtype=np.int64))
    inverse, denominator = quotient(to_flint_matrix(c[columns].T), identity).numer_denom()
    product = matmul(matrix[:, columns], _from_flint(inverse))
    return narrow(product.astype(object) // int(denominator))
