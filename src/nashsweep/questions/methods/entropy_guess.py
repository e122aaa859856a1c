"""A guess at the distribution p of most entropy with pᵀG = 0 on some columns and ≥ 0 on the rest.

It has the form p ∝ counts · exp(Gλ), for the prices λ that minimise log Σ counts · exp(Gλ).
Newton's method finds them, with a barrier that keeps the inequalities' prices positive.
"""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, bits
from nashsweep.timing import CheckTime

FLOAT_DIGITS = 16


class Guess(NamedTuple):
    shares: list[Fraction]
    prices: list[Fraction]
    binding: list[int]  # the columns that seem to be 0


def guessed(
    G: IntArray, equations: int, counts: Sequence[int], digits: int, check_time: CheckTime
) -> Guess | None:
    """The equations come first, and are independent. None if so many digits are too few."""
    number: Any = float if digits <= FLOAT_DIGITS else Decimal
    scales = [1 << bits(column) for column in G.T]
    with localcontext(prec=digits, Emin=-10 * digits, Emax=10 * digits), np.errstate(all="ignore"):
        whole = (
            G.astype(object) if number is float else np.frompyfunc(Decimal, 1, 1)(G.astype(object))
        )
        scaled = (whole / np.array(scales, object)).astype(float if number is float else object)
        newton = _Newton(scaled, equations, np.array(list(map(number, counts))), number, digits)
        try:
            prices = newton.solve(check_time)
            shares = newton.shares(prices)[0]
            tight = (shares @ scaled)[equations:] < prices[equations:] * 1000
            return Guess(
                list(map(Fraction, shares)),
                [Fraction(price) / scale for price, scale in zip(prices, scales, strict=True)],
                [*range(equations), *(np.flatnonzero(tight) + equations).tolist()],
            )
        except (ArithmeticError, ValueError):
            return None


class _Newton:
    """On arrays of floats, or of Decimals."""

    def __init__(self, G: Any, equations: int, counts: Any, number: Any, digits: int) -> None:
        self._G, self._counts, self._number, self._digits = G, counts, number, digits
        self._bounded = slice(equations, None)
        self._log = np.log if number is float else np.frompyfunc(Decimal.ln, 1, 1)

    def shares(self, prices: Any) -> tuple[Any, Any]:
        """And the function that is minimised."""
        exponents = self._G @ prices
        weights = self._counts * np.exp(exponents - exponents.max())
        return weights / weights.sum(), exponents.max() + self._log(weights.sum())

    def solve(self, check_time: CheckTime) -> Any:
        one, prices = self._number(1), self._G[0] * 0
        prices[self._bounded], before = one, one
        for stage in range(min(self._digits - 1, 10 + self._digits // 3)):
            barrier = one / 10**stage
            for _ in range(2 * self._digits):
                prices, decrease = self._step(prices, barrier, before, check_time)
                before = barrier
                if not decrease > barrier / 10**6:
                    break
        return prices

    def _step(
        self, prices: Any, barrier: Any, before: Any, check_time: CheckTime
    ) -> tuple[Any, Any]:
        """The curvature of the barrier before makes the first step after a change the right one."""
        bounded, (shares, _) = self._bounded, self.shares(prices)
        slope = shares @ self._G
        centred = self._G - slope
        curvature = (centred.T * shares) @ centred
        diagonal = np.arange(len(prices))[bounded]
        curvature[diagonal, diagonal] += before / prices[bounded] ** 2
        slope[bounded] -= barrier / prices[bounded]
        step = -self._solved(curvature, slope)
        decrease = -(slope @ step)

        def cost(point: Any) -> Any:
            check_time(self._G.size)
            return self.shares(point)[1] - barrier * self._log(point[bounded]).sum()

        now, noise = cost(prices), (1 + abs(prices).sum()) / 10 ** (self._digits - 2)
        for _ in range(4 * self._digits):
            trial = prices + step
            if (trial[bounded] > 0).all() and cost(trial) <= now + noise:
                return trial, decrease
            step /= 2
        return prices, 0

    def _solved(self, matrix: Any, side: Any) -> Any:
        if self._number is float:
            scale = matrix.diagonal() ** -0.5
            return scale * np.linalg.solve(matrix * scale * scale[:, None], side * scale)
        table = np.column_stack([matrix, side])
        for k in range(len(table)):  # it is positive definite, so no rows are exchanged
            line = table[k] / table[k, k]
            table -= np.outer(table[:, k], line)
            table[k] = line
        return table[:, -1]
