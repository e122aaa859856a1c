"""The signs of linear forms at points, all in long integers: by a rigorous bound, or exactly."""

from collections.abc import Sequence

import numpy as np

from nashsweep.exact.arrays import FloatArray, IntArray
from nashsweep.exact.enclosure import ROUNDOFF
from nashsweep.exact.numbers import Vector
from nashsweep.exact.products import dot

_BITS = 400


def _scaled(vectors: Sequence[Sequence[int]]) -> FloatArray:
    """Each times a power of two of its own. An entry errs by less than 1, and is then rounded."""
    lengths = [max(max(vector), -min(vector)).bit_length() for vector in vectors]
    shifted = [
        [int(v >> length - _BITS if length > _BITS else v << _BITS - length) for v in vector]
        for vector, length in zip(vectors, lengths, strict=True)
    ]
    return np.array(shifted, dtype=np.float64)


class Forms:
    def __init__(self, columns: Sequence[Vector]) -> None:
        """A column has one coefficient of each form."""
        self.exact = list(zip(*columns, strict=True))
        self._floats = _scaled(self.exact)
        self._sizes = np.abs(self._floats) * ROUNDOFF + 1

    def signs(self, points: Sequence[Vector]) -> IntArray:
        """A row for each form, and a column for each point."""
        floats = _scaled(points).T
        values = self._floats @ floats
        errors = self._sizes @ (np.abs(floats) + 1 / ROUNDOFF) * 2 * (len(floats) + 4)
        signs: IntArray = np.sign(values).astype(np.int8)
        for form, point in np.argwhere(np.abs(values) <= errors).tolist():
            value = dot(self.exact[form], points[point])
            signs[form, point] = (value > 0) - (value < 0)
        return signs

    def hold_past(self, point: Vector) -> bool:
        """Whether none is negative at the point plus (0, ε, ε², …)."""
        signs = self.signs([point])[:, 0]
        zeros = (self.exact[form] for form in np.flatnonzero(signs == 0).tolist())
        return bool(signs.min() >= 0) and all(form[1:] >= (0,) * len(form[1:]) for form in zeros)
