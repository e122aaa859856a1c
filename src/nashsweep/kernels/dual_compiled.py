"""`dual`, compiled: its own functions as they are, and a loop for each step in `vectors`."""

from nashsweep.kernels import dual, exchanges, vectors
from nashsweep.kernels.compiling import entry, in_place_of, inner
from nashsweep.kernels.vectors import SLACK, Floats, Indices

_RUN = 64  # ratios that are passed over together


@in_place_of(vectors.assign)
def assign(out: Floats, factor: float, source: Floats) -> None:
    for j in range(len(out)):
        out[j] = factor * source[j]


@in_place_of(vectors.clear)
def clear(out: Floats) -> None:
    for j in range(len(out)):
        out[j] = 0


@in_place_of(vectors.put)
def put(out: Floats, places: Indices, factor: float, source: Floats) -> None:
    for j in range(len(places)):
        out[places[j]] = factor * source[j]


@inner
def _term(factors: Floats, rows: Floats, t: int) -> tuple[float, Floats]:
    """Zero past the end. The factor has the row's precision, which would otherwise be widened."""
    last = len(factors) - 1
    return rows.dtype.type(factors[t] if t <= last else 0.0), rows[min(t, last)]


@in_place_of(vectors.less_product)
def less_product(out: Floats, kept: float, base: Floats, factors: Floats, rows: Floats) -> None:
    for j in range(len(out)):
        out[j] = base[j] if kept else 0
    for t in range(0, len(factors), 8):  # eight at once keep the memory busy, and spare stores
        (a, A), (b, B) = _term(factors, rows, t), _term(factors, rows, t + 1)
        (c, C), (d, D) = _term(factors, rows, t + 2), _term(factors, rows, t + 3)
        (e, E), (f, F) = _term(factors, rows, t + 4), _term(factors, rows, t + 5)
        (g, G), (h, H) = _term(factors, rows, t + 6), _term(factors, rows, t + 7)
        for j in range(len(out)):
            first = a * A[j] + b * B[j] + c * C[j] + d * D[j]
            out[j] -= first + e * E[j] + f * F[j] + g * G[j] + h * H[j]


@in_place_of(vectors.multiply)
def multiply(out: Floats, matrix: Floats, vector: Floats) -> None:
    for i in range(len(out)):
        out[i] = vectors.dot(vector, matrix[i])


@in_place_of(vectors.add_outer)
def add_outer(matrix: Floats, factor: float, down: Floats, across: Floats) -> None:
    for i in range(len(down)):
        vectors.add_multiple(matrix[i][: len(across)], factor * down[i], across)


@in_place_of(vectors.dot)
def dot(values: Floats, others: Floats) -> float:
    total = 0.0
    for j in range(len(values)):
        total += values[j] * others[j]
    return total


@in_place_of(vectors.add_multiple)
def add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for j in range(len(target)):
        target[j] += factor * source[j]


@in_place_of(vectors.largest_ratio)
def largest_ratio(tops: Floats, bottoms: Floats, sign: float, least: float) -> int:
    place, best = -1, 0.0
    for start in range(0, len(tops), _RUN):
        above, below, better = tops[start : start + _RUN], bottoms[start : start + _RUN], False
        for j in range(len(above)):  # without a branch, this takes vector instructions
            better |= sign * above[j] - least > best * (abs(below[j]) + SLACK)
        for j in range(len(above) * better):
            top, bottom = sign * above[j] - least, abs(below[j]) + SLACK
            if top > best * bottom:
                place, best = start + j, top / bottom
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
def raise_weights(weights: Floats, down: Floats, across: Floats, scale: float) -> float:
    squares = 0.0
    for j in range(len(across)):
        squares += across[j] * across[j]
    length = 1 + squares * scale * scale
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


for name in "read_row read_column pivot_entry set_row set_column move_row move_column note".split():
    inner(getattr(exchanges, name))
for name in "swap_rows swap_columns exchange pivot_out shift room_ahead crosses".split():
    inner(getattr(dual, name))

optimize, climb, average = entry(dual.optimize), entry(dual.climb), entry(dual.average)
