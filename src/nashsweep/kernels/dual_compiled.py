"""`dual`, compiled: its own functions as they are, and a loop for each step in `vectors`."""

from nashsweep.kernels import dual, vectors
from nashsweep.kernels.compiling import entry, in_place_of, inner
from nashsweep.kernels.vectors import SLACK, Floats, Indices


@in_place_of(vectors.less_product)
def less_product(out: Floats, base: Floats, factors: Floats, rows: Floats) -> None:
    for j in range(len(out)):
        out[j] = base[j]
    odd = len(factors) % 4
    for t in range(odd):
        vectors.add_multiple(out, -factors[t], rows[t])
    for t in range(odd, len(factors), 4):  # four at once spare most of the stores
        a, b, c, d = factors[t], factors[t + 1], factors[t + 2], factors[t + 3]
        p, q, r, s = rows[t], rows[t + 1], rows[t + 2], rows[t + 3]
        for j in range(len(out)):
            out[j] -= a * p[j] + b * q[j] + c * r[j] + d * s[j]


@in_place_of(vectors.add_multiple)
def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for j in range(len(target)):
        target[j] += factor * source[j]


@in_place_of(vectors.rescale)
def rescale(target: Floats, factor: float) -> None:
    for j in range(len(target)):
        target[j] *= factor


@in_place_of(vectors.largest_ratio)
def largest_ratio(tops: Floats, bottoms: Floats, sign: float, least: float) -> int:
    place, best = -1, 0.0
    for j in range(len(tops)):
        top, bottom = sign * tops[j] - least, abs(bottoms[j]) + SLACK
        if top > best * bottom:
            place, best = j, top / bottom
    return place


@in_place_of(vectors.most_negative)
def most_negative(values: Floats, weights: Floats, allowed: float) -> int:
    place, best = -1, 0.0
    for i in range(len(values)):
        square = -(values[i] + allowed) * abs(values[i] + allowed)
        if square > best * weights[i]:
            place, best = i, square / weights[i]
    return place


@in_place_of(vectors.raise_weights)
def raise_weights(weights: Floats, down: Floats, across: Floats) -> float:
    length = 1.0
    for j in range(len(across)):
        length += across[j] * across[j]
    for i in range(len(weights)):
        weights[i] = max(weights[i], down[i] * down[i] * length)
    return length


@in_place_of(vectors.dot_at)
def dot_at(values: Floats, table: Floats, places: Indices) -> float:
    total = 0.0
    for i in range(len(places)):
        total += values[i] * table[places[i]]
    return total


@in_place_of(vectors.find)
def find(names: Indices, name: int) -> int:
    for place in range(len(names)):
        if names[place] == name:
            return place
    return -1


for name in "clear_column exchange pivot_out shift room_ahead crosses".split():
    inner(getattr(dual, name))

optimize, climb, average = entry(dual.optimize), entry(dual.climb), entry(dual.average)
