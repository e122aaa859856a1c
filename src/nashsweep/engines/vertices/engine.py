"""The engine behind `method="vertices"`: each vertex x of P, with the face of Q that suits it.

A piece is a batch of bases with all that lies below them in the search tree.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from nashsweep.engines.paths.lemke_howson import LemkeHowson
from nashsweep.engines.protocol import Engine, OneStep, Piece, Step
from nashsweep.engines.vertices.minors import tiny_equilibria
from nashsweep.engines.vertices.polytope import Polytope, typical_vertex_count
from nashsweep.engines.vertices.replies import Replies
from nashsweep.exact.arrays import IntArray, positive
from nashsweep.exact.maximin import equalizer
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import partners
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class VertexEngine(Engine):
    method = "vertices"

    def __init__(self, A: IntArray, B: IntArray) -> None:
        self.data = A, B
        # The search is on the side with fewer strategies, which is called x below.
        self._swapped = A.shape[0] > A.shape[1]
        self._A, self._B = (B.T, A.T) if self._swapped else (A, B)
        self.notes = ["Enumerated the vertices of one best-response polytope."]

    @cached_property
    def _polytope(self) -> Polytope:
        return Polytope(positive(self._B))

    @cached_property
    def _replies(self) -> Replies:
        return Replies(self._A)

    def whole(self) -> list[Piece]:
        # `known` lists the labels of vertices whose equilibria an earlier step has given.
        if typical_vertex_count(*self._A.shape) > TUNING.seeded_vertices:
            return [Piece(1.0, {"label": 0, "known": []})]
        return [self._root([])]

    def _root(self, known: list[list[int]]) -> Piece:
        return Piece(1.0, {"bases": [list(range(len(self._A)))], "known": known})

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        known = piece.work["known"]
        if "label" in piece.work:
            yield from self._path_ends(piece.work["label"], known, check_time)
            return
        polytope, expansions, count = self._polytope, [], 0
        bases = np.array(piece.work["bases"])
        while len(bases) and (count == 0 or count + len(bases) <= polytope.batch):
            check_time(300 + bases.size * sum(self._A.shape) // 8)
            expansions.append(polytope.expand(bases))
            count, bases = count + len(bases), expansions[-1].children
        total = len(bases) + count / 8
        rest = [
            Piece(piece.share * len(batch) / total, {"bases": batch.tolist(), "known": known})
            for batch in polytope.batches(bases)
        ]
        labels = np.concatenate([expansion.labels for expansion in expansions])
        owners = np.concatenate([expansion.bases for expansion in expansions])
        yield Step(self._restored(self._pairs(labels, owners, known, check_time)), rest)

    def _pairs(
        self, labels: IntArray, bases: IntArray, known: list[list[int]], check_time: CheckTime
    ) -> Iterator[Pair]:
        possible, single = self._replies.screen(labels)
        d = len(self._A)
        for index in np.flatnonzero(possible).tolist():
            check_time()
            if known and np.flatnonzero(labels[index]).tolist() in known:
                continue
            basis = bases[index].tolist()
            x = self._polytope.point(basis)
            if single[index]:
                columns = [label - d for label in basis if label >= d]
                yield x, equalizer(self._replies.M, columns, x.support)
            else:
                yield from ((x, y) for y in partners(x, self._B, self._A, check_time))

    def _path_ends(
        self, first: int, known: list[list[int]], check_time: CheckTime
    ) -> Iterator[Step]:
        """A long search meets equilibria rarely, so those at the ends of short paths go first."""
        (d, n), paths = self._A.shape, LemkeHowson(self._A, self._B, check_time)
        for label in range(first, d + n):
            pairs: Iterable[Pair] = ()
            if end := paths.end(label, most_pivots=2 * (d + n)):
                x = end[0]
                idle = sorted(set(range(d)).difference(x.support))
                labels = idle + [d + j for j in x.best_replies(self._B)]
                if labels not in known:
                    known = [*known, labels]
                    pairs = [(x, y) for y in partners(x, self._B, self._A, check_time)]
            following = Piece(1.0, {"label": label + 1, "known": known})
            rest = following if label + 1 < d + n else self._root(known)
            yield Step(self._restored(pairs), [rest])

    def _restored(self, pairs: Iterable[Pair]) -> Iterator[Pair]:
        """In the players' own order."""
        return ((y, x) if self._swapped else (x, y) for x, y in pairs)


class TinyEngine(OneStep):
    method = "vertices"

    def __init__(self, A: IntArray, B: IntArray) -> None:
        self.data = A, B
        self.notes = ["Matched the vertices of both best-response polytopes by their labels."]
        self.found: list[Pair] = []

    def find(self, check_time: CheckTime) -> Iterable[Pair]:
        return self.found or tiny_equilibria([self.data])[0]


def solve_tiny_together(engines: Iterable[Engine | None]) -> None:
    """Ahead of their runs. Many tiny games of one shape take little longer than one."""
    groups = defaultdict(list)
    for engine in engines:
        if isinstance(engine, TinyEngine):
            groups[engine.data[0].shape].append(engine)
    for group in groups.values():
        for tiny, found in zip(group, tiny_equilibria([e.data for e in group]), strict=True):
            tiny.found = found
