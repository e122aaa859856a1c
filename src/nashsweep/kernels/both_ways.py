"""A matrix times one vector, and two vectors times it, in one pass over the matrix."""

from typing import Any

from numpy.typing import NDArray

from nashsweep.kernels.compiling import guessing_entry


@guessing_entry
def multiply(matrix: NDArray[Any], vectors: NDArray[Any], out: NDArray[Any]) -> bool:
    """`out` starts as zeros. Integers wrap around."""
    right, first, second = vectors[0], vectors[1], vectors[2]
    one, other = out[1], out[2]
    for i in range(0, len(matrix), 2):
        k = min(i + 1, len(matrix) - 1)  # two rows at once spare half the stores
        upper, lower = matrix[i], matrix[k]
        a, b, c, d = first[i], first[k] * (k - i), second[i], second[k] * (k - i)
        above, below = out[0, i], out[0, k]
        for j in range(len(upper)):
            above += upper[j] * right[j]
            below += lower[j] * right[j]
            one[j] += a * upper[j] + b * lower[j]
            other[j] += c * upper[j] + d * lower[j]
        out[0, i], out[0, k] = above, below
    return True
