"""Integer arrays that never overflow.

An array is int64 while its entries are below 2**62, and holds Python ints past that. NumPy's
int64 wraps silently, so all arithmetic on payoffs goes through these functions.
"""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from nashsweep.exact.numbers import Integer

IntArray: TypeAlias = NDArray[Any]
FloatArray: TypeAlias = NDArray[np.float64]

WORD_BITS = 62


def bits(array: IntArray) -> int:
    """The bit length of the largest magnitude."""
    if array.size <= 64:  # NumPy's reductions have a long start
        values = array.ravel().tolist() or [0]
        return int(max(max(values), -min(values))).bit_length()
    return max(int(array.max()), -int(array.min())).bit_length()


def narrow(array: IntArray) -> IntArray:
    """The same integers, as int64 if they fit."""
    return array.astype(np.int64 if bits(array) <= WORD_BITS else object, copy=False)


def integer_array(values: Iterable[Integer], shape: Sequence[int] = (-1,)) -> IntArray:
    plain = list(map(int, values))
    try:
        return narrow(np.array(plain, dtype=np.int64)).reshape(shape)
    except OverflowError:
        return np.array(plain, dtype=object).reshape(shape)


def _with_room(array: IntArray, needed_bits: int) -> IntArray:
    return array if needed_bits <= WORD_BITS else array.astype(object, copy=False)


def add(left: IntArray, right: IntArray) -> IntArray:
    return narrow(left + right)  # two values below 2**62 cannot wrap


def subtract(left: IntArray, right: IntArray) -> IntArray:
    return narrow(left - right)


def scale(array: IntArray, factor: int) -> IntArray:
    if factor == 1:
        return array
    return narrow(_with_room(array, bits(array) + factor.bit_length()) * factor)


def matmul(left: IntArray, right: IntArray) -> IntArray:
    needed = bits(left) + bits(right) + left.shape[-1].bit_length()
    return narrow(_with_room(left, needed) @ _with_room(right, needed))


def content(array: IntArray, also: int = 0) -> int:
    """The greatest common divisor of the entries and one more number; 0 if they are all zero."""
    common = gcd(also, *array.flat[:16].tolist())
    return common if common == 1 else gcd(common, *array.ravel().tolist())


def divide(array: IntArray, divisor: int) -> IntArray:
    """Divide by a non-zero number that divides every entry."""
    if divisor == 1:
        return array
    return narrow(_with_room(array, divisor.bit_length()) // divisor)


def double_differences(matrix: IntArray) -> IntArray:
    """M[i, j] − M[i, 0] − M[0, j] + M[0, 0]: what no shift of rows or columns changes."""
    centred = subtract(matrix, matrix[:1])
    return subtract(centred, centred[:, :1])


def positive(payoffs: IntArray) -> IntArray:
    """The opponent's payoffs with each row shifted above zero, which keeps the best replies."""
    return add(subtract(payoffs, payoffs.min(axis=1, keepdims=True)), np.ones(1, np.int64))


def to_flint_matrix(matrix: IntArray) -> fmpz_mat:
    rows, columns = matrix.shape
    return fmpz_mat(rows, columns, matrix.ravel().tolist())


def to_floats(array: IntArray, exponent: int) -> FloatArray:
    """array / 2**exponent, each entry correctly rounded unless it underflows."""
    if array.dtype != object:
        return np.ldexp(array.astype(np.float64), -exponent)
    return np.asarray(array / (1 << exponent), dtype=np.float64)


def ordinal(payoffs: IntArray) -> IntArray:
    """Machine numbers in the same order as the payoffs."""
    if payoffs.dtype != object:
        return payoffs
    values = payoffs.ravel().tolist()
    floats, distinct = to_floats(payoffs, max(bits(payoffs) - 500, 0)), set(values)
    if len(np.unique(floats)) == len(distinct):
        return floats
    places = {value: place for place, value in enumerate(sorted(distinct))}
    return np.array([places[value] for value in values]).reshape(payoffs.shape)
