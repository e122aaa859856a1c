"""Many simplex tableaux at once in floating point, each with a rigorous bound on its error.

Let G be a matrix whose first d rows form a square M, and T = G M⁻¹. For any D, put E = M D − I.
Then T = G D − T E, so a small E bounds the distance from G D to T, and proves M regular.
"""

from functools import cache

import numpy as np

from nashsweep.exact.arrays import FloatArray

ROUNDOFF = 2.0**-53


def enclose(G: FloatArray) -> tuple[FloatArray, FloatArray]:
    """For a stack of G: the rows of T below the first d, and for each row a radius.

    Entries of G are at most 1 in size, and within 2·ROUNDOFF of the true ones. Every true entry
    of T is then within its row's radius. The radius is infinite where nothing could be proved.
    """
    count, height, d = G.shape
    with np.errstate(all="ignore"):
        try:
            D = np.linalg.inv(G[:, :d] + _dither(d))
        except np.linalg.LinAlgError:
            return np.zeros((count, height - d, d)), np.full((count, height - d), np.inf)
        product, ones = G @ D, np.ones(d)
        # A dot product of length d errs by less than (d + 1)·ROUNDOFF times the sum of its terms'
        # sizes, in any order of adding. The factor 2 covers underflow and these lines' rounding.
        rounding = 2 * (d + 3) * ROUNDOFF * (ones @ np.abs(D)).max(axis=1)
        residual = np.abs(product[:, :d] - np.eye(d)).reshape(count, -1).max(axis=1) + rounding
        T = product[:, d:]
        # With d·residual ≤ 1/4 the error is at most rounding + residual·(4/3)·(‖row‖₁ + 1/4).
        radius = 2 * residual[:, None] * (1 + np.abs(T) @ ones)
    failed = ~(d * residual <= 0.25)
    T[failed], radius[failed] = 0, np.inf
    return T, radius


@cache
def _dither(d: int) -> FloatArray:
    """Noise in the last place, so that one singular matrix does not fail the whole stack."""
    noise: FloatArray = np.sin(np.arange(1.0, d * d + 1) ** 2).reshape(d, d)
    return noise * 4 * ROUNDOFF
