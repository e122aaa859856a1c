"""Many simplex tableaux at once in integers: the exact counterpart of `enclosure`."""

import numpy as np
from flint import fmpz_mat

from nashsweep.exact.arrays import IntArray, bits, integer_array, matmul, to_flint_matrix
from nashsweep.exact.linear import quotient


def tableaux(G: IntArray, tight: IntArray) -> IntArray:
    """For each list of rows that form a regular square M: G M⁻¹ times a positive integer."""
    d = G.shape[1]
    squares = G[tight]
    inverses = _rounded_inverses(squares)
    if inverses is None:
        identity = to_flint_matrix(np.eye(d, dtype=np.int64))
        exact = [quotient(fmpz_mat(M.tolist()), identity).numer_denom()[0] for M in squares]
        inverses = integer_array([v for inverse in exact for v in inverse.entries()], (-1, d, d))
    return matmul(G, inverses)


def _rounded_inverses(squares: IntArray) -> IntArray | None:
    """Positive multiples of the inverses, guessed in floating point and checked exactly."""
    if bits(squares) > 20:
        return None
    floats = squares.astype(np.float64)
    with np.errstate(all="ignore"):
        scales = np.rint(np.abs(np.linalg.det(floats)))[:, None, None]
        if not ((scales >= 1) & (scales < 2.0**45)).all():
            return None
        guess = np.rint(np.linalg.inv(floats) * scales)
    if not np.abs(guess).max() < 2.0**52:
        return None
    inverses = guess.astype(np.int64)
    wanted = scales.astype(np.int64) * np.eye(squares.shape[1], dtype=np.int64)
    return inverses if (matmul(squares, inverses) == wanted).all() else None


def ratio_keys(tops: IntArray, bottoms: IntArray, wanted: IntArray) -> IntArray:
    """Keys that compare exactly as top / bottom does; infinite where not wanted.

    The wanted bottoms are positive. Two unequal quotients differ by at least one over the product
    of their bottoms, so a quotient of that precision tells them apart.
    """
    bottoms = np.where(wanted, bottoms, 1)
    if bits(tops) + bits(bottoms) <= 50:
        quotients = tops.astype(np.float64) / bottoms.astype(np.float64)
    else:
        quotients = (tops.astype(object) << 2 * bits(bottoms)) // bottoms.astype(object)
    return np.where(wanted, quotients, np.inf)
