"""Exact products of a vector of long integers with an integer matrix.

A large product is cut into limbs so short that every partial sum is an integer below 2**53.
BLAS then computes it without rounding, in whatever order it adds.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from flint import fmpz, fmpz_mat

from nashsweep.exact.arrays import WORD_BITS, FloatArray, IntArray, bits, to_flint_matrix
from nashsweep.exact.numbers import LONG_BITS, Integer, Vector

FLOAT_BITS = 53
_FEW_ROWS = 12  # with fewer, cutting and joining limbs costs more than BLAS saves


def combine(weights: Sequence[Integer], matrix: IntArray) -> Vector:
    """The sum of the matrix's rows, each times its weight."""
    rows, columns = matrix.shape
    if rows == 0 or columns == 0:
        return [0] * columns
    weight_bits = max(max(weights), -min(weights)).bit_length()
    if matrix.dtype != object:
        if weight_bits + bits(matrix) + rows.bit_length() <= WORD_BITS:
            return list((np.array(list(map(int, weights)), dtype=np.int64) @ matrix).tolist())
        if rows >= _FEW_ROWS and matrix.size > 1000:
            return _combine_by_limbs(weights, weight_bits, matrix)
    elif weight_bits < LONG_BITS and bits(matrix[:1]) < LONG_BITS:
        return list((np.array(list(map(int, weights)), dtype=object) @ matrix).tolist())
    return list((fmpz_mat(1, rows, list(weights)) * to_flint_matrix(matrix)).entries())


def dot(left: Sequence[Integer], right: Sequence[Integer]) -> Integer:
    return sum([a * b for a, b in zip(left, right, strict=True)])


def _planes(matrix: IntArray, width: int) -> list[FloatArray]:
    """Matrices with entries of at most 2**width, of which the p-th counts 2**(p·width) times."""
    result = []
    while bits(matrix) > width:
        result.append((matrix & ((1 << width) - 1)).astype(np.float64))
        matrix = matrix >> width
    return [*result, matrix.astype(np.float64)]


def _combine_by_limbs(weights: Sequence[Integer], weight_bits: int, matrix: IntArray) -> Vector:
    width = FLOAT_BITS - 16 - len(weights).bit_length()
    planes = _planes(matrix, width)
    short = len(planes) == 1 and np.abs(planes[0]).sum(axis=0).max() <= 2.0 ** (FLOAT_BITS - 23)
    size = 3 if short else 2  # bytes in a limb
    limbs = split_limbs(weights, size, (weight_bits + 1) // (8 * size) + 1).astype(np.float64)
    total: Vector = []
    for plane in reversed(planes):
        part = join_limbs(limbs.T @ plane, size)
        total = [(t << width) + p for t, p in zip(total, part, strict=True)] if total else part
    return total


def split_limbs(values: Sequence[Integer], size: int, count: int) -> IntArray:
    """For each value a row of limbs between ∓2**(8·size − 1), which must have two bits to spare."""
    half = 1 << 8 * size - 1
    offset = int.from_bytes(half.to_bytes(size, "little") * count, "little")
    packed = b"".join([(int(value) + offset).to_bytes(count * size, "little") for value in values])
    words = np.ndarray((len(values), count), "<i4", packed + bytes(2), strides=(count * size, size))
    return np.asarray((words & 2 * half - 1) - half)


def join_limbs(limbs: IntArray, step_bytes: int) -> Vector:
    """For each column, the sum of limbs[t] · 256**(t · step_bytes). Limbs are below 2**62."""
    count, columns = limbs.shape
    digits = np.zeros((count + 8 // step_bytes + 1, columns), dtype="<i8")
    digits[:count] = limbs
    for low, high in pairwise(digits):
        high += low >> (8 * step_bytes)
    # With the carries passed up, the low bytes of the digits spell the sum in two's complement.
    low_bytes = np.ndarray(digits.shape, f"V{step_bytes}", digits, strides=digits.strides)
    length = len(digits) * step_bytes
    spelled = np.frombuffer(low_bytes.T.tobytes(), f"V{length}").tolist()
    sums = [int.from_bytes(data, "little", signed=True) for data in spelled]
    return sums if 8 * length < LONG_BITS else list(map(fmpz, sums))
