"""The exclusion test of `claims`, in floating point with a rigorous error bound.

A `FloatGame` has |A|, |b|, |c| ≤ 1, so |B| ≤ k + 1, each entry rounded once. Here |λ| ≤ 2.
"""

from functools import cached_property

import numpy as np
from flint import fmpq

from nashsweep.engines.parametric.claims import Exclusion, Witness
from nashsweep.exact.arrays import FloatArray, bits, to_floats
from nashsweep.exact.enclosure import ROUNDOFF
from nashsweep.structure.rank import FactoredGame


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


def excluded(corners: FloatArray, qs: FloatArray, xi: FloatArray, p: float) -> bool:
    """Whether q + p + λ·ξ is surely positive at every corner, given lower bounds on q and p."""
    size = np.abs(qs) + abs(p) + 2 * np.abs(xi).sum() + 1e-300
    return bool((qs + p + corners @ xi > 4 * (len(xi) + 4) * ROUNDOFF * size).all())


def surely_excludes(game: FloatGame, claim: Exclusion) -> bool:
    """If not, the exact test may still find that it does."""

    def bound(payoffs: FloatArray, factor: FloatArray, witness: Witness, unit: int) -> FloatArray:
        """The point, and then the guarantee."""
        point = np.array([int(at.p) / (int(at.q) << unit) for at in witness.point])
        weights = witness.strategy.floats(len(payoffs))
        return np.append(point, guarantee_below(payoffs, factor, weights, point, len(point) + 1))

    corners = np.array([bound(game.A, game.c, corner, game.b_bits) for corner in claim.corners])
    opponent = bound(game.B.T, game.b, claim.opponent, game.c_bits)
    near = np.abs(corners[:, :-1]).max() <= 2
    return bool(near) and excluded(corners[:, :-1], corners[:, -1], opponent[:-1], opponent[-1])
