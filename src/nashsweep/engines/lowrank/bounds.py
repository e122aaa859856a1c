"""The exclusion test of `parametric.claims`, in floating point with a rigorous error bound.

A `FloatGame` has |A|, |b|, |c| ≤ 1, so |B| ≤ k + 1, each entry rounded once. Here |λ| ≤ 2.
"""

import numpy as np

from nashsweep.exact.arrays import FloatArray
from nashsweep.exact.enclosure import ROUNDOFF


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
