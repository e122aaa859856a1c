"""A guess at the distribution p of most entropy with pᵀG = 0 on some columns and ≥ 0 on the rest.

It has the form p ∝ counts · exp(Gλ), for the prices λ that minimise log Σ counts · exp(Gλ).
Newton's method finds them in floats, with a barrier that keeps the inequalities' prices positive.
On a very thin face that fails at any precision. So with more digits it moves p instead, from an
inner point. That problem is self-concordant, and Newton's method solves it whatever the shape.
"""

from collections.abc import Sequence
from decimal import Context, Decimal, getcontext, localcontext
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from flint import arb, ctx

from nashsweep.exact.arrays import FloatArray, IntArray, bits
from nashsweep.exact.numbers import Vector
from nashsweep.timing import CheckTime

FLOAT_DIGITS = 16
_LEAST_BARRIER_DIGITS = 26

_decimals = np.frompyfunc(lambda number: Decimal(int(number)), 1, 1)
_LOGARITHMS = Context(prec=2 * _LEAST_BARRIER_DIGITS)


@lru_cache(2**10)  # a step starts where the last trial ended
def _logarithm(number: Decimal) -> Decimal:
    """By FLINT, since Decimal's own takes several times as long."""
    with ctx.workprec(4 * (getcontext().prec + _LOGARITHMS.prec)):
        middle = arb(str(number)).log().mid()
    return _LOGARITHMS.create_decimal(middle.str(_LOGARITHMS.prec + 12, radius=False))


_ln = np.frompyfunc(_logarithm, 1, 1)


class Guess(NamedTuple):
    shares: list[Fraction]
    prices: list[Fraction]
    binding: list[int]  # the columns that seem to be 0


def guessed(
    G: IntArray,
    equations: int,
    counts: Sequence[int],
    digits: int,
    inner: Vector,
    check_time: CheckTime,
) -> Guess | None:
    """The equations come first, and are independent. None if so many digits are too few."""
    scales = np.array([1 << bits(column) for column in G.T], object)
    with localcontext(prec=digits), np.errstate(all="ignore"):
        try:
            if digits <= FLOAT_DIGITS:
                scaled = (G.astype(object) / scales).astype(float)
                shares, prices = _OnPrices(scaled, equations, counts, check_time).solve()
            else:
                scaled, start = _decimals(G) / scales, _decimals(np.array(inner, object))
                newton = _OnShares(scaled, equations, counts, check_time)
                shares, prices = newton.solve(start / start.sum(), digits)
            tight = (shares @ scaled)[equations:] < prices[equations:] * 1000
            return Guess(
                list(map(Fraction, shares)),
                [Fraction(price) / scale for price, scale in zip(prices, scales, strict=True)],
                [*range(equations), *(np.flatnonzero(tight) + equations).tolist()],
            )
        except (ArithmeticError, ValueError):
            return None


class _OnPrices:
    def __init__(
        self, G: FloatArray, equations: int, counts: Sequence[int], check_time: CheckTime
    ) -> None:
        self._G, self._counts, self._check_time = G, np.array(counts, float), check_time
        self._bounded = slice(equations, None)

    def _shares(self, prices: Any) -> tuple[Any, Any]:
        """And the function that is minimised."""
        exponents = self._G @ prices
        weights = self._counts * np.exp(exponents - exponents.max())
        return weights / weights.sum(), exponents.max() + np.log(weights.sum())

    def solve(self) -> tuple[Any, Any]:
        prices, before = self._G[0] * 0, 1.0
        prices[self._bounded] = 1
        for stage in range(FLOAT_DIGITS - 1):
            barrier = 1 / 10**stage
            for _ in range(2 * FLOAT_DIGITS):
                prices, decrease = self._step(prices, barrier, before)
                before = barrier
                if not decrease > barrier / 10**6:
                    break
        return self._shares(prices)[0], prices

    def _step(self, prices: Any, barrier: float, before: float) -> tuple[Any, Any]:
        """The curvature of the barrier before makes the first step after a change the right one."""
        bounded, (shares, _) = self._bounded, self._shares(prices)
        slope = shares @ self._G
        centred = self._G - slope
        curvature = (centred.T * shares) @ centred
        diagonal = np.arange(len(prices))[bounded]
        curvature[diagonal, diagonal] += before / prices[bounded] ** 2
        slope[bounded] -= barrier / prices[bounded]
        scale = curvature.diagonal() ** -0.5
        step = -scale * np.linalg.solve(curvature * scale * scale[:, None], slope * scale)
        decrease = -(slope @ step)

        def cost(point: Any) -> Any:
            self._check_time(self._G.size)
            return self._shares(point)[1] - barrier * np.log(point[bounded]).sum()

        now, noise = cost(prices), (1 + abs(prices).sum()) / 10 ** (FLOAT_DIGITS - 2)
        for _ in range(4 * FLOAT_DIGITS):
            trial = prices + step
            if (trial[bounded] > 0).all() and cost(trial) <= now + noise:
                return trial, decrease
            step /= 2
        return prices, 0


class _OnShares:
    """In Decimals, with a barrier that keeps the shares and the inequalities' slacks positive."""

    def __init__(
        self, G: Any, equations: int, counts: Sequence[int], check_time: CheckTime
    ) -> None:
        self._counts, self._check_time = np.array(counts, object), check_time
        self._equal = np.column_stack([np.ones(len(G), object), G[:, :equations]])
        self._bounded = G[:, equations:]

    def solve(self, shares: Any, digits: int) -> tuple[Any, Any]:
        for stage in range(min(digits // 3, _LEAST_BARRIER_DIGITS)):
            barrier = Decimal(10) ** -stage
            for _ in range(5 * digits):
                step, prices, decrease = self._newton(shares, barrier)
                if decrease < barrier / 10**6:
                    break
                shares = self._moved(shares, step, decrease, barrier)
            else:
                raise ArithmeticError
        return shares + step, prices

    def _moved(self, shares: Any, step: Any, decrease: Decimal, barrier: Decimal) -> Any:
        """A length of 1/(1 + √(decrease/barrier)) is sure to do, unless the digits are too few."""
        now, length = self._cost(shares, barrier), Decimal(1)
        while length * (1 + (decrease / barrier).sqrt()) * 4 > 1:
            if (cost := self._cost(shares + length * step, barrier)) < now - length * decrease / 4:
                # Close to the boundary, a whole step only doubles the distance.
                while (lower := self._cost(shares + 1000 * length * step, barrier)) < cost:
                    cost, length = lower, 1000 * length
                return shares + length * step
            length /= 2
        raise ArithmeticError

    def _cost(self, shares: Any, barrier: Decimal) -> Any:
        self._check_time(self._bounded.size)
        if (positive := np.append(shares, shares @ self._bounded)).min() <= 0:
            return Decimal("inf")
        return shares @ _ln(shares / self._counts) - barrier * _ln(positive).sum()

    def _newton(self, shares: Any, barrier: Decimal) -> tuple[Any, Any, Any]:
        """The step, the prices after it, and twice the fall in cost that it promises."""
        G, E, slacks = self._bounded, self._equal, shares @ self._bounded
        slope = _ln(shares / self._counts) - barrier / shares - G @ (barrier / slacks)
        curvature = np.diag((1 + barrier / shares) / shares) + (G * barrier / slacks**2) @ G.T
        zeros = np.zeros((E.shape[1], E.shape[1] + 1), object)
        table = np.block([[curvature, -E, -slope[:, None]], [E.T, zeros]])
        for k in range(len(table)):  # both diagonal blocks are definite, so no rows are exchanged
            self._check_time(table.size)
            line = table[k, k + 1 :] / table[k, k]
            table[:, k + 1 :] -= np.outer(table[:, k], line)
            table[k, k + 1 :] = line
        step, equal = table[: len(G), -1], table[len(G) + 1 :, -1]
        bounded = np.maximum(barrier / slacks * (1 - step @ G / slacks), 0)
        return step, np.append(equal, bounded), step @ curvature @ step
