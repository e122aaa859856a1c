"""The steps of `dual` that pass over a vector, in NumPy. `dual_compiled` has them as loops."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

SLACK = 1e-13  # added in ratio tests, so that of tied candidates the largest pivot wins


def less_product(out: Floats, base: Floats, factors: Floats, rows: Floats) -> None:
    np.subtract(base, factors @ rows[: len(factors)], out=out)


def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    target += factor * source


def rescale(target: Floats, factor: float) -> None:
    target *= factor


def largest_ratio(tops: Floats, bottoms: Floats, sign: float, least: float) -> int:
    """Of sign · top / |bottom|, among those with sign · top > least. Or else −1."""
    ratios = (sign * tops - least) / (np.abs(bottoms) + SLACK)
    place = int(ratios.argmax())
    return place if ratios[place] > 0 else -1


def most_negative(values: Floats, weights: Floats, allowed: float) -> int:
    """By square over weight. Or else −1."""
    place = int((np.minimum(values + allowed, 0) ** 2 / weights).argmax())
    return place if values[place] < -allowed else -1


def raise_weights(weights: Floats, down: Floats, across: Floats) -> float:
    """Returns the weight of the pivot's own row."""
    length = 1 + float(across @ across)
    np.maximum(weights, down[: len(weights)] ** 2 * length, out=weights)
    return length


def dot_at(values: Floats, table: Floats, places: Indices) -> float:
    return float(values[: len(places)] @ table[places])


def find(names: Indices, name: int) -> int:
    """Or else −1."""
    place = int((names == name).argmax())
    return place if names[place] == name else -1
