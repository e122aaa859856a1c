"""Guess the exact solutions of a large integer system from a floating-point inverse.

Each round of iterative refinement, with an exact residual, yields a few more binary digits, and
lattice reduction then recovers the denominator. Nothing here is trusted: `linear.py` checks.
"""

from collections.abc import Sequence
from math import log
from typing import Any

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

from nashsweep.exact.arrays import FloatArray, IntArray, bits, integer_array
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.products import dot, join_limbs
from nashsweep.kernels import loading
from nashsweep.timing import CheckTime, no_limit

WORD_ENTRY_BITS = 56  # up to here, residuals fit in int64
MAX_ENTRY_BITS = 91  # up to here, a float tells how often a residual has wrapped around
_GUARD_BITS = 64


def _multiply(matrix: NDArray[Any], vectors: NDArray[Any]) -> NDArray[Any]:
    """M times the first vector, and the other two times M."""
    out = np.zeros_like(vectors)
    if not (
        loading.is_due("both_ways")
        and loading.attempt("both_ways", "multiply", matrix, vectors, out)
    ):
        with loading.working_without("both_ways"):
            out[:] = matrix @ vectors[0], vectors[1] @ matrix, vectors[2] @ matrix
    return out


class Lifter:
    def __init__(self, matrix: IntArray, check_time: CheckTime = no_limit) -> None:
        """Raises LinAlgError if the matrix looks singular in floating point."""
        floats, size = matrix.astype(np.float64), len(matrix)
        self.inverse: FloatArray = np.ascontiguousarray(np.linalg.inv(floats), dtype=np.float64)
        self._check_time = check_time
        self._probe = np.random.default_rng(0).integers(-9, 10, size)
        with np.errstate(all="ignore"):
            error = max(
                np.abs(X @ (M @ self._probe) - self._probe).max() / 9
                for X, M in ((self.inverse, floats), (self.inverse.T, floats.T))
            )
        if not error < 2.0**-10:
            raise np.linalg.LinAlgError
        length = bits(matrix)
        self._step_bytes = min(int(-np.log2(error + 2.0**-60) - 2) // 8, 4, (107 - length) // 8)
        self._entry_bits = min(length + 4, WORD_ENTRY_BITS)
        self._floats = np.ascontiguousarray(floats) if length > WORD_ENTRY_BITS else None
        if matrix.dtype == object:
            matrix = (matrix & 2**64 - 1).astype(np.uint64).view(np.int64)
        narrow = self._entry_bits + size.bit_length() // 2 < 32  # then so are the residuals
        self._matrix = np.ascontiguousarray(matrix, np.int32 if narrow else np.int64)
        self._guard_bits = _GUARD_BITS + max(length - WORD_ENTRY_BITS, 0)
        self._determinant_bits = max(0, int(np.linalg.slogdet(floats)[1] / log(2))) + 2
        self.denominator = fmpz(1)  # a divisor of the determinant, kept between solves

    def guess(self, sides: Sequence[Vector | None]) -> list[tuple[Vector, Integer]] | None:
        """For M z = r, and twice for Mᵀ z = r: numerators and a denominator, where r is given."""
        given = np.stack([self._probe if side is None else integer_array(side) for side in sides])
        digits = _Digits(self, given)
        if self.denominator == 1:
            if not digits.extend(self._determinant_bits + self._guard_bits):
                return None
            # With z and w to P digits, uᵀM⁻¹r = uᵀz + wᵀ(r − M z) is known to 2P digits.
            z, w, places = digits.joined(0), digits.joined(1), digits.places
            residuals = digits.residuals()
            twice = (dot(given[1].tolist(), z) << places) + dot(residuals[0].tolist(), w)
            noise = bits(residuals) + 16
            self.denominator = _denominator_near(
                twice >> noise, 2 * places - noise, self._determinant_bits
            )
        if not digits.extend(self._precision()):
            return None
        wanted = [line for line, side in enumerate(sides) if side is not None]
        return [self._reconstruct(digits.joined(line), digits.places) for line in wanted]

    def _missing_bits(self) -> int:
        return max(1, self._determinant_bits - self.denominator.bit_length() + 1)

    def _precision(self) -> int:
        return self.denominator.bit_length() + 2 * self._missing_bits() + _GUARD_BITS // 2

    def _reconstruct(self, scaled: Sequence[Integer], places: int) -> tuple[Vector, Integer]:
        numerators: Vector = []
        for value in scaled:
            nearest, error = _rounded(value * self.denominator, places)
            if error.bit_length() > self.denominator.bit_length() + 8:
                unknown = self.denominator.bit_length()
                factor = _denominator_near(error >> unknown, places - unknown, self._missing_bits())
                self.denominator *= factor
                numerators = [numerator * factor for numerator in numerators]
                nearest, _ = _rounded(value * self.denominator, places)
            numerators.append(nearest)
        return numerators, self.denominator


class _Digits:
    """Of three solutions. Terms may wrap around, but each residual's low word is right."""

    def __init__(self, lifter: Lifter, sides: IntArray) -> None:
        self._lifter, self._step = lifter, 8 * lifter._step_bytes
        self._digits: list[IntArray] = []
        self._joined: dict[int, Vector] = {}
        # The digits of a long right-hand side join the residual one at a time.
        self._tail = []
        while bits(sides) > lifter._entry_bits:
            self._tail.append((sides & ((1 << self._step) - 1)).astype(np.int64))
            sides = sides >> self._step
        self._tail.append(sides.astype(np.int64))
        self._low, self._high = np.zeros(sides.shape, np.int64), np.zeros(sides.shape)
        self.places = -len(self._tail) * self._step

    def residuals(self) -> IntArray:
        high = integer_array(self._high.flat, self._low.shape).astype(object)
        return np.asarray((high << 64) + self._low)

    def extend(self, places: int) -> bool:
        """To so many binary places. False if the inverse is too rough."""
        matrix, inverse, step = self._lifter._matrix, self._lifter.inverse, self._step
        floats = self._lifter._floats
        with np.errstate(all="ignore"):
            while self._tail or self.places < places:
                self._lifter._check_time(0)
                more = self._tail.pop() if self._tail else 0
                rough = self._low if floats is None else self._high * 2.0**64 + self._low
                rough = rough * 2.0**step + more
                digit = np.rint(_multiply(inverse, rough))
                if not np.abs(digit).max() < 2.0**52:
                    return False
                self._digits.append(digit.astype(np.int64))
                product = _multiply(matrix, self._digits[-1].astype(matrix.dtype))
                low = (self._low << step) + more - product
                self._low = low.astype(matrix.dtype).astype(np.int64)
                if floats is not None:
                    self._high = np.rint((rough - _multiply(floats, digit) - self._low) / 2.0**64)
                self.places += step
                self._joined.clear()
        return True

    def joined(self, line: int) -> Vector:
        """A solution, times 2**places."""
        if line not in self._joined:
            limbs = np.array([digits[line] for digits in reversed(self._digits)])
            self._joined[line] = join_limbs(limbs, self._step // 8)
        return self._joined[line]


def _rounded(value: fmpz, places: int) -> tuple[fmpz, fmpz]:
    nearest = ((value >> places - 1) + 1) >> 1
    return nearest, value - (nearest << places)


def _denominator_near(top: Integer, places: int, most_bits: int) -> fmpz:
    """Of the fraction that is about top / 2**places, if it has at most so many bits. Or else 1."""
    unit = fmpz(1) << places
    shortest = abs(fmpz_mat([[1, top % unit], [0, unit]]).lll()[0, 0])
    return shortest if 0 < shortest.bit_length() <= most_bits else fmpz(1)
