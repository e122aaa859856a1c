"""The steps of `dual` that pass over a vector, in NumPy. `dual_compiled` has them as loops."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

SLACK = 1e-13  # added in ratio tests, so that of tied candidates the largest pivot wins


def assign(out: Floats, factor: float, source: Floats) -> None:
    out[:] = source if factor == 1 else factor * source


def clear(out: Floats) -> None:
    out.fill(0)


def put(out: Floats, places: Indices, factor: float, source: Floats) -> None:
    out[places] = source if factor == 1 else factor * source


def less_product(out: Floats, kept: float, base: Floats, factors: Floats, rows: Floats) -> None:
    """The base if `kept` is 1, or else zero, less the first rows times their factors."""
    np.subtract(base if kept else 0, factors @ rows[: len(factors), : len(out)], out=out)


def multiply(out: Floats, matrix: Floats, vector: Floats) -> None:
    """With the matrix's top left corner, as `add_outer`."""
    np.matmul(matrix[: len(out), : len(vector)], vector, out=out)


def add_outer(matrix: Floats, factor: float, down: Floats, across: Floats) -> None:
    matrix[: len(down), : len(across)] += down[:, None] * (factor * across)


def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    target += factor * source


def largest_ratio(tops: Floats, bottoms: Floats, sign: float, least: float) -> int:
    """Of sign · top / |bottom|, among those with sign · top > least. Or else −1."""
    ratios = (sign * tops - least) / (np.abs(bottoms) + SLACK)
    place = int(ratios.argmax())
    return place if ratios[place] > 0 else -1


def most_negative(values: Floats, weights: Floats, allowed: float) -> int:
    """By square over weight. Or else −1."""
    place = int((np.minimum(values + allowed, 0) ** 2 / weights).argmax())
    return place if values[place] < -allowed else -1


def raise_weights(weights: Floats, down: Floats, across: Floats, scale: float) -> float:
    """Returns the weight of the pivot's own row."""
    length = 1 + float(across @ across) * scale * scale
    np.maximum(weights, down[: len(weights)] ** 2 * length, out=weights)
    return length


def dot(values: Floats, others: Floats) -> float:
    return float(values @ others[: len(values)])


def dot_at(values: Floats, table: Floats, places: Indices) -> float:
    return float(values[: len(places)] @ table[places])


def find(names: Indices, name: int) -> int:
    """Or else −1."""
    places = (names == name).nonzero()[0]
    return int(places[0]) if len(places) else -1
