"""The steps of `tracing` that pass over an array, in NumPy. `tracing_compiled` has them as loops.

Both round every operation alike and add in the same order, so a path is the same to the last bit.
NumPy adds the rows of a C-ordered matrix one after the other.
"""

from math import inf

import numpy as np

from nashsweep.kernels.vectors import Floats, Indices

LEAST_RATE = 1e-11  # a smaller one may be a rounded 0
FLOOR = 1e-15  # added in ratio tests, so that of tied candidates the largest pivot wins


def combine(
    out: Floats, factors: Floats, matrix: Floats, rows: Indices, count: int, width: int
) -> None:
    """The sum of so many of these rows, or without any of the first ones, each times its factor."""
    lines = matrix[rows[:count]] if len(rows) else matrix[:count, :width]
    np.add.reduce(factors[:count, None] * lines, out=out[:width])


def multiply(out: Floats, matrix: Floats, vector: Floats, size: int) -> None:
    terms = np.multiply(vector[:size, None], matrix[:size, :size].T, order="C")
    np.add.reduce(terms, out=out[:size])


def eliminate(matrix: Floats, column: Floats, line: int, size: int) -> None:
    """The row operations that would turn the column into a unit vector."""
    scaled = matrix[line, :size] * (1 / column[line])
    matrix[:size, :size] -= column[:size, None] * scaled
    matrix[line, :size] = scaled


def advance(values: Floats, step: float, rates: Floats) -> None:
    values += step * rates[: len(values)]


def first_to_vanish(values: Floats, rates: Floats, speed: float) -> tuple[int, float]:
    """Its place, and the step that takes it to 0. That is inf if none falls."""
    tops = speed * rates[: len(values)]
    ratios = np.where(tops < -LEAST_RATE, np.fmin(tops / (np.abs(values) + FLOOR), 0.0), 0.0)
    place = int(ratios.argmin())
    return place, abs(values[place] / tops[place]) if ratios[place] < 0 else inf
