"""Numbers of about 32 digits, each the sum of a high float and a low one (Dekker, 1971).

With u = ROUNDOFF, `times` errs by less than 8u² of the product, and `plus` by less than 8u² of its
terms' sizes. Neither may be compiled with reordered or fused operations.
"""

from nashsweep.kernels.compiling import pasted

ROUNDOFF = 2.0**-53

Double = tuple[float, float]


@pasted
def exact_sum(a: float, b: float) -> Double:
    high = a + b
    part = high - a
    return high, (a - (high - part)) + (b - part)


@pasted
def _halves(a: float) -> Double:
    spread = a * (2.0**27 + 1)
    high = spread - (spread - a)
    return high, a - high


@pasted
def times(a: Double, b: Double) -> Double:
    high, (p, q), (r, s) = a[0] * b[0], _halves(a[0]), _halves(b[0])
    low = (((p * r - high) + p * s) + q * r) + q * s
    return high, low + (a[0] * b[1] + a[1] * b[0])


@pasted
def plus(a: Double, b: Double) -> Double:
    high, low = exact_sum(a[0], b[0])
    return exact_sum(high, low + (a[1] + b[1]))
