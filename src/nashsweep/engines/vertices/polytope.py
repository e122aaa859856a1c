"""The vertices of the polytope {x ≥ 0: xᵀM ≤ 1}, by reverse search on many bases at once.

M is d×n and positive. Label i < d is x_i = 0, and label d + j is "column j binds". A basis is a
sorted list of d labels. Relaxing label i by ε**i makes the polytope simple, and then the
least-label rule for maximising −Σx leads from every basis to the origin. Those paths form a
tree, which is searched from its root (Avis and Fukuda), so no list of visited bases is kept.
"""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from math import log
from typing import NamedTuple

import numpy as np

from nashsweep.exact.arrays import IntArray, bits, to_floats
from nashsweep.exact.enclosure import enclose
from nashsweep.exact.maximin import equalizer
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.stacks import ratio_keys, tableaux
from nashsweep.tuning import TUNING


def typical_vertex_count(m: int, n: int) -> float:
    """For random payoffs, on the smaller side. It is a fit, good to a small factor."""
    d, longer = sorted((m, n))
    return float((2.05 + 0.35 * log(longer / d)) ** min(d, 200))


def _has_two_cores() -> bool:
    return (os.cpu_count() or 1) > 1 and os.environ.get("OMP_NUM_THREADS") != "1"


class Expansion(NamedTuple):
    labels: IntArray  # of each vertex that these bases stand for, as a row of booleans
    bases: IntArray  # the basis of each
    children: IntArray


class Polytope:
    def __init__(self, M: IntArray) -> None:
        self.M = M
        self.d, n = d, n = M.shape
        self.batch = max(1, TUNING.batch_cells // ((d + n) * (d + 1)))
        self.root = np.arange(d)[None]
        # In the variables (x, 1): each label's slack, then the constant 1, then the objective.
        self._exact = np.zeros((d + n + 2, d + 1), dtype=M.dtype)
        self._exact[np.arange(d), np.arange(d)] = self._exact[d:-1, d] = 1
        self._exact[-1, :d] = -1
        self._floats = self._exact.astype(np.float64)
        self._exact[d:-2, :d], self._floats[d:-2, :d] = -M.T, -to_floats(M.T, bits(M))

    def point(self, basis: list[int]) -> Mixture:
        """The vertex of a basis other than the root, scaled to a mixed strategy."""
        rows = sorted(set(range(self.d)).difference(basis))
        return equalizer(self.M, rows, [label - self.d for label in basis if label >= self.d])

    def search(self) -> Iterator[Expansion]:
        waiting = [self.root]
        while waiting:
            expansion = self.expand(waiting.pop())
            yield expansion
            waiting += self.batches(expansion.children)

    def batches(self, bases: IntArray) -> list[IntArray]:
        return np.array_split(bases, -(-len(bases) // self.batch)) if len(bases) else []

    def expand(self, bases: IntArray) -> Expansion:
        """The vertices and children of these bases. Over the whole tree, each vertex comes once."""
        count = len(bases)
        labels = np.zeros((count, len(self._exact) - 2), dtype=bool)
        labels[np.arange(count)[:, None], bases] = True
        sure, leaving, child = self._shared_pivots(bases, labels)
        owner = bases[:, -1] >= self.d  # the origin is no strategy
        if not sure.all():
            rest = np.flatnonzero(~sure)
            labels[rest], first, leaving[rest], child[rest] = self._exact_pivots(bases[rest])
            owner[rest] &= first
        parents, columns = np.nonzero(child)
        children = bases[parents]
        children[np.arange(len(parents)), columns] = leaving[parents, columns]
        children.sort(axis=1)
        return Expansion(labels[owner], bases[owner], children)

    def _shared_pivots(self, bases: IntArray, labels: IntArray) -> Sequence[IntArray]:
        """BLAS uses one core on matrices this small, but NumPy lets a second thread run."""
        half = len(bases) // 2
        if not half or labels.size * self.d < TUNING.batch_cells // 3 or not _has_two_cores():
            return self._bounded_pivots(bases, labels)
        with ThreadPoolExecutor(1) as helper:
            second = helper.submit(self._bounded_pivots, bases[half:], labels[half:])
            first = self._bounded_pivots(bases[:half], labels[:half])
        return list(map(np.concatenate, zip(first, second.result(), strict=True)))

    def _bounded_pivots(self, bases: IntArray, labels: IntArray) -> tuple[IntArray, ...]:
        """Whether the bounds settle a basis; and by column, the new label and if it is a child."""
        count, d = bases.shape
        each, columns = np.arange(count)[:, None], np.arange(d)
        loose = np.nonzero(~labels)[1].reshape(count, -1)
        order = np.empty((count, len(self._exact)), dtype=np.intp)
        order[:, :d], order[:, d], order[:, d + 1 : -1], order[:, -1] = bases, -2, loose, -1
        T, radii = enclose(self._floats[order])
        rates, values, costs = T[:, :-1, :d], T[:, :-1, d], T[:, -1, :d]
        radius, cost_radius = radii[:, :-1], radii[:, -1:]
        with np.errstate(all="ignore"):
            # The fastest slack to fall is the first to vanish. A speed s errs by blur·(1 + |s|).
            blur = (radius / np.maximum(values - radius, 0)).max(axis=1, keepdims=True)
            speeds = np.divide(rates.transpose(0, 2, 1), -values[:, None], order="C")
            rows = speeds.argmax(axis=2)
            first = speeds[each, columns, rows]
            speeds[each, columns, rows] = -np.inf
            second = speeds[each, columns, speeds.argmax(axis=2)]
            clear = (blur < 0.25) & (first - second > 2 * blur * (2 + abs(first) + abs(second)))
            leaving, pivot_rows = loose[each, rows], rates[each, rows]
            gains = _gains(costs, pivot_rows)
            top_cost = np.abs(costs).max(axis=1, keepdims=True) + cost_radius
            # A row's radius is at least ROUNDOFF times its size, so doubling covers rounding.
            row_radius = radius[each, rows]
            row_size = np.abs(pivot_rows) @ np.ones(d) + row_radius
            error = (4 * (top_cost * row_radius + row_size * cost_radius))[:, :, None]
            earlier = _earlier(bases, leaving)
            refuted = ((gains > error) & earlier).any(axis=2)
            confirmed = ((gains < -error) | ~earlier).all(axis=2)
        downhill = costs < -cost_radius
        settled = (costs > cost_radius) | (downhill & clear & (refuted | confirmed))
        return settled.all(axis=1) & (blur[:, 0] < 0.25), leaving, downhill & confirmed

    def _exact_pivots(self, bases: IntArray) -> tuple[IntArray, ...]:
        """Each basis's labels, whether it stands for its vertex, and its pivots."""
        count, d = bases.shape
        T = tableaux(self._exact, np.column_stack([bases, np.full(count, -2)]))
        rates, values, costs = T[:, :-2, :d], T[:, :-2, d], T[:, -1, :d]
        labels = values == 0
        # Of a vertex's bases, just one has the lexicographically least slacks on its labels.
        leading = ((rates != 0) & labels[:, :, None]).argmax(axis=1)
        owner = (np.take_along_axis(rates, leading[:, None], axis=1) > 0).all(axis=(1, 2))
        leaving = np.zeros((count, d), dtype=np.intp)
        nodes, columns = np.nonzero(costs < 0)
        leaving[nodes, columns] = lexicographic_rows(rates, values, bases, nodes, columns)
        pivot_rows = rates[np.arange(count)[:, None], leaving]
        if bits(costs) + bits(pivot_rows) > 61:
            costs, pivot_rows = costs.astype(object), pivot_rows.astype(object)
        refuted = ((_gains(costs, pivot_rows) > 0) & _earlier(bases, leaving)).any(axis=2)
        return labels, np.asarray(owner), leaving, (costs < 0) & ~refuted


def _gains(costs: IntArray, pivot_rows: IntArray) -> IntArray:
    """At [s, j], a number with the sign of j's cost after the pivot in column s."""
    entries = pivot_rows.diagonal(axis1=1, axis2=2)
    gains: IntArray = costs[:, :, None] * pivot_rows - costs[:, None] * entries[:, :, None]
    return gains


def _earlier(bases: IntArray, leaving: IntArray) -> IntArray:
    """At [s, j], whether the least-label rule looks at j before the way back from pivot s."""
    return (bases[:, None] < leaving[:, :, None]) & ~np.eye(bases.shape[1], dtype=bool)


def lexicographic_rows(
    rates: IntArray, values: IntArray, bases: IntArray, nodes: IntArray, columns: IntArray
) -> IntArray:
    """`simplex.lexicographic_row` for many pivots at once, with label i relaxed by ε**i."""
    falls = -rates[nodes, :, columns]
    tied = _least(values[nodes], falls, falls > 0)
    labels = np.arange(tied.shape[1])
    last = labels[-1] - tied[:, ::-1].argmax(axis=1)
    for position in range(bases.shape[1]):
        open_ = np.flatnonzero(tied.sum(axis=1) > 1)
        if len(open_) == 0:
            break
        # A row's own ε makes it lose to any later row that is still tied with it.
        earliest = np.minimum(bases[nodes[open_], position], last[open_])
        still = tied[open_] & (labels >= earliest[:, None])
        tied[open_] = _least(-rates[nodes[open_], :, position], falls[open_], still)
        last = labels[-1] - tied[:, ::-1].argmax(axis=1)
    return np.asarray(last)


def _least(tops: IntArray, bottoms: IntArray, among: IntArray) -> IntArray:
    keys = ratio_keys(tops, bottoms, among)
    return np.asarray(keys == keys.min(axis=1, keepdims=True, initial=np.inf), dtype=bool)
