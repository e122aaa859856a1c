"""A matrix times one vector, and two vectors times it, in one pass over the matrix."""

from typing import Any

from numpy.typing import NDArray

from nashsweep.kernels.compiling import guessing_entry


@guessing_entry
def multiply(matrix: NDArray[Any], vectors: NDArray[Any], out: NDArray[Any]) -> bool:
    """`out` starts as zeros. Integers wrap around."""
    right, first, second = vectors[0], vectors[1], vectors[2]
    one, other, last = out[1], out[2], len(matrix) - 1
    kind = out.dtype.type  # or sums of 32-bit integers would be widened
    # Four rows at once spare most of the stores. Past the end the last one repeats, times zero.
    for i in range(0, len(matrix), 4):
        k, m, n = min(i + 1, last), min(i + 2, last), min(i + 3, last)
        p, q, r, s = matrix[i], matrix[k], matrix[m], matrix[n]
        a, b = first[i], kind(first[k] * (k - i))
        c, d = kind(first[m] * (m - k)), kind(first[n] * (n - m))
        e, f = second[i], kind(second[k] * (k - i))
        g, h = kind(second[m] * (m - k)), kind(second[n] * (n - m))
        t = u = v = w = kind(0)
        for j in range(len(p)):
            P, Q, R, S, z = p[j], q[j], r[j], s[j], right[j]
            t, u, v, w = kind(t + P * z), kind(u + Q * z), kind(v + R * z), kind(w + S * z)
            one[j] += a * P + b * Q + c * R + d * S
            other[j] += e * P + f * Q + g * R + h * S
        out[0, i], out[0, k], out[0, m], out[0, n] = t, u, v, w
    return True
