"""`tracing`, compiled: its own functions as they are, and a loop for each of `tracing_steps`."""

from math import inf

from nashsweep.kernels import tracing
from nashsweep.kernels import tracing_steps as steps
from nashsweep.kernels.compiling import entry, in_place_of, inner
from nashsweep.kernels.tracing_steps import FLOOR, LEAST_RATE
from nashsweep.kernels.vectors import Floats, Indices


@in_place_of(steps.combine, same_bits=True)
def combine(
    out: Floats, factors: Floats, matrix: Floats, rows: Indices, count: int, width: int
) -> None:
    for j in range(width):
        out[j] = 0.0
    for t in range(0, count - 3, 4):  # four at once spare most of the stores
        a, b, c, d = factors[t], factors[t + 1], factors[t + 2], factors[t + 3]
        p, q, r, s = t, t + 1, t + 2, t + 3
        if len(rows):
            p, q, r, s = rows[p], rows[q], rows[r], rows[s]
        e, f, g, h = matrix[p], matrix[q], matrix[r], matrix[s]
        for j in range(width):
            out[j] = out[j] + a * e[j] + b * f[j] + c * g[j] + d * h[j]
    for t in range(count - count % 4, count):
        steps.advance(out[:width], factors[t], matrix[rows[t] if len(rows) else t])


@in_place_of(steps.multiply, same_bits=True)
def multiply(out: Floats, matrix: Floats, vector: Floats, size: int) -> None:
    for t in range(0, size, 2):  # two sums at once do not wait for each other
        u = min(t + 1, size - 1)
        upper, lower, above, below = matrix[t], matrix[u], 0.0, 0.0
        for p in range(size):
            above += vector[p] * upper[p]
            below += vector[p] * lower[p]
        out[t], out[u] = above, below


@in_place_of(steps.eliminate, same_bits=True)
def eliminate(matrix: Floats, column: Floats, line: int, size: int) -> None:
    scaled, factor = matrix[line], 1 / column[line]
    for p in range(size):
        scaled[p] *= factor
    for t in range(size):
        if t != line:
            target, factor = matrix[t], column[t]
            for p in range(size):
                target[p] -= factor * scaled[p]


@in_place_of(steps.advance, same_bits=True)
def advance(values: Floats, step: float, rates: Floats) -> None:
    for j in range(len(values)):
        values[j] += step * rates[j]


@in_place_of(steps.first_to_vanish, same_bits=True)
def first_to_vanish(values: Floats, rates: Floats, speed: float) -> tuple[int, float]:
    place, best, nearly = 0, 0.0, 0.0
    for j in range(len(values)):
        top, bottom = speed * rates[j], abs(values[j]) + FLOOR
        # The first test spares most divisions.
        if top <= nearly * bottom and top < -LEAST_RATE and top / bottom < best:
            place, best, nearly = j, top / bottom, 0.999 * (top / bottom)
    return place, abs(values[place] / (speed * rates[place])) if best < 0 else inf


for name in "place_of release blocking move hold pivot".split():
    inner(getattr(tracing, name))

follow = entry(tracing.follow)
