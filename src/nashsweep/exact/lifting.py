"""Guess the exact solution of a large integer system from a floating-point inverse.

Each round of iterative refinement, with an exact residual, yields a few more binary digits; a
continued fraction then recovers the denominator. Nothing here is trusted: `linear.py` checks.
"""

from collections.abc import Sequence
from math import log

import numpy as np
from flint import fmpz

from nashsweep.exact.arrays import FloatArray, IntArray, bits
from nashsweep.exact.numbers import Integer, Vector
from nashsweep.exact.products import join_limbs, planes

MAX_ENTRY_BITS = 56  # residuals must fit in int64
_PLANE_BITS = 24
_GUARD_BITS = 48


class Lifter:
    def __init__(self, matrix: IntArray) -> None:
        """Raises LinAlgError if the matrix looks singular in floating point."""
        floats = matrix.astype(np.float64)
        self.inverse: FloatArray = np.asarray(np.linalg.inv(floats), dtype=np.float64)
        self._entry_bits = min(bits(matrix) + 4, MAX_ENTRY_BITS)
        self._planes = planes(matrix, _PLANE_BITS)
        self._determinant_bits = max(0, int(np.linalg.slogdet(floats)[1] / log(2))) + 2
        self._denominator = fmpz(1)  # a divisor of the determinant, kept between solves

    def guess(self, rhs: IntArray, transposed: bool) -> tuple[Vector, Integer] | None:
        """Numerators and a denominator that probably solve the system."""
        for step_bytes in (3, 1):
            step = 8 * step_bytes
            rounds = -(-self._precision() // step)
            digits = self._digits(rhs, transposed, step, rounds)
            if digits is not None:
                return self._reconstruct(join_limbs(digits[::-1], step_bytes), rounds * step)
        return None

    def _missing_bits(self) -> int:
        return max(1, self._determinant_bits - self._denominator.bit_length() + 1)

    def _precision(self) -> int:
        return self._denominator.bit_length() + 2 * self._missing_bits() + _GUARD_BITS

    def _digits(self, rhs: IntArray, transposed: bool, step: int, rounds: int) -> IntArray | None:
        inverse = self.inverse.T if transposed else self.inverse
        parts = [plane.T if transposed else plane for plane in self._planes]
        # The digits of a long right-hand side join the residual one at a time.
        tail = []
        while bits(rhs) > self._entry_bits:
            tail.append((rhs & ((1 << step) - 1)).astype(np.int64))
            rhs = rhs >> step
        digits, fed = np.empty((len(tail) + rounds + 1, len(rhs))), len(tail)
        residual = rhs.astype(np.int64)
        with np.errstate(all="ignore"):
            for index, digit in enumerate(digits):
                wanted = residual * 2.0 ** (step if index else 0)
                if index:
                    residual <<= step  # terms may wrap around, but their sum is small and is right
                    if tail:
                        wanted, residual = wanted + tail[-1], residual + tail.pop()
                np.rint(inverse @ wanted, out=digit)
                if (
                    (index - fed) % 64 == 8
                    and index > fed
                    and not np.abs(digit).max() < 2.0 ** (step + 2)
                ):
                    return None  # the inverse is too rough for digits this long
                for power, part in enumerate(parts):
                    residual -= (part @ digit).astype(np.int64) << (power * _PLANE_BITS)
        return digits.astype(np.int64) if np.abs(digits).max() < 2.0**52 else None

    def _reconstruct(self, scaled: Sequence[Integer], precision: int) -> tuple[Vector, Integer]:
        numerators: Vector = []
        for value in scaled:
            surplus = max(0, precision - self._precision())
            unit = precision - surplus
            product = (value >> surplus) * self._denominator
            nearest = (product + (fmpz(1) << (unit - 1))) >> unit
            error = abs(product - (nearest << unit))
            if error.bit_length() > unit - self._missing_bits() - _GUARD_BITS // 2:
                factor = _denominator_near(error, fmpz(1) << unit, self._missing_bits())
                self._denominator *= factor
                numerators = [numerator * factor for numerator in numerators]
                nearest = (product * factor + (fmpz(1) << (unit - 1))) >> unit
            numerators.append(nearest)
        return numerators, self._denominator


def _denominator_near(top: fmpz, bottom: fmpz, most_bits: int) -> fmpz:
    """The last denominator of at most so many bits among the convergents of top / bottom."""
    before, current = fmpz(0), fmpz(1)
    while top:
        quotient, remainder = divmod(bottom, top)
        following = before + quotient * current
        if following.bit_length() > most_bits:
            break
        before, current, bottom, top = current, following, top, remainder
    return current
