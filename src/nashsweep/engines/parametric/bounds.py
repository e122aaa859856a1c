"""The exclusion test of `claims`, in floating point with a rigorous error bound.

A `FloatGame` has |A|, |b|, |c| ≤ 1, so |B| ≤ k + 1, each entry rounded once. Here |λ| ≤ 2.
"""

from functools import cached_property

import numpy as np
from flint import fmpq

from nashsweep.engines.parametric.claims import Exclusion, Witness
from nashsweep.exact.arrays import FloatArray, bits, to_floats
from nashsweep.exact.enclosure import ROUNDOFF
from nashsweep.games.rank import FactoredGame

_BAND = 64


class FloatGame:
    """A factored game in floats, scaled by powers of two, and the way back to exact numbers."""

    def __init__(self, game: FactoredGame) -> None:
        self.b_bits = bits(game.b)
        self.c_bits = max(bits(game.c), bits(game.A) - self.b_bits)
        self.A = to_floats(game.A, self.b_bits + self.c_bits)
        self.b, self.c = to_floats(game.b, self.b_bits), to_floats(game.c, self.c_bits)
        self._game = game

    @cached_property
    def B(self) -> FloatArray:
        return to_floats(self._game.B, self.b_bits + self.c_bits)

    def parameter(self, exact: fmpq) -> float:
        return int(exact.p) / (int(exact.q) << self.b_bits)


def guarantee_below(
    payoffs: FloatArray, factor: FloatArray, weights: FloatArray, point: FloatArray, largest: float
) -> float:
    """A lower bound on min_j (xᵀM_j − factor_j·point), where x is the weights scaled to sum 1.

    The weights may be anything. `largest` bounds the payoffs.
    """
    weights = np.maximum(weights, 0)
    total = float(weights.sum())
    size = largest + float(np.abs(point).sum())
    if not (0.5 < total < 2 and size < 1e6):  # also refuses NaN
        return -np.inf
    least = float((weights @ payoffs / total - factor @ point).min())
    # Rounding the data, the point, the sum and the two products errs by less than half of this.
    return least - 4 * (len(weights) + len(point) + 4) * ROUNDOFF * size


def others_earn_more(
    payoffs: FloatArray, factor: FloatArray, x: FloatArray, point: FloatArray, equal: list[int]
) -> bool:
    """Whether xᵀM_j − factor_j·point is surely larger for all other j than for these equal ones.

    x or −x is a rounded mixed strategy, and M is A or its transpose.
    """
    earned = x @ payoffs - factor @ point
    # Rounding the data, x, the point and the two products errs by less than a quarter of this.
    doubt = 8 * (len(x) + len(point) + 4) * ROUNDOFF * (1 + np.abs(point).sum())
    return bool((np.delete(earned, equal) - earned[equal[0]] > doubt).all())


def excluded(corners: FloatArray, qs: FloatArray, xi: FloatArray, p: float) -> bool:
    """Whether q + p + λ·ξ is surely positive at every corner, given lower bounds on q and p."""
    size = np.abs(qs) + abs(p) + 2 * np.abs(xi).sum() + 1e-300
    return bool((qs + p + corners @ xi > 4 * (len(xi) + 4) * ROUNDOFF * size).all())


class Bounds:
    """For a chain of exclusions, each of which starts with the witness that ended the last."""

    def __init__(self, game: FloatGame) -> None:
        self.game = game
        self._last: dict[Witness, FloatArray] = {}

    def surely_exclude(self, claim: Exclusion) -> bool:
        """If not, the exact test may still find that it does."""
        game = self.game
        self._last = {
            corner: self._last[corner]
            if corner in self._last
            else _bound(game.A, game.c, corner, game.b_bits)
            for corner in claim.corners
        }
        corners = np.array(list(self._last.values()))
        opponent = _bound(game.B.T, game.b, claim.opponent, game.c_bits)
        near = np.abs(corners[:, :-1]).max() <= 2
        return bool(near) and excluded(corners[:, :-1], corners[:, -1], opponent[:-1], opponent[-1])


def _bound(payoffs: FloatArray, factor: FloatArray, witness: Witness, unit: int) -> FloatArray:
    """The point, and then a lower bound on the guarantee.

    A short sum rounds less than a long one, so the rows are added in bands, and then the bands.
    """
    point = np.array([int(at.p) / (int(at.q) << unit) for at in witness.point])
    x, starts = witness.strategy.floats(len(payoffs)), range(0, len(payoffs), _BAND)
    earned = sum(x[i : i + _BAND] @ payoffs[i : i + _BAND] for i in starts)
    size = len(point) + 1 + float(np.abs(point).sum())
    # Rounding the data, x, the point and the two products errs by less than half of this.
    doubt = 2 * (_BAND + len(starts) + len(point) + 6) * ROUNDOFF * size
    return np.append(point, (earned - factor @ point).min() - doubt if size < 1e6 else -np.inf)
