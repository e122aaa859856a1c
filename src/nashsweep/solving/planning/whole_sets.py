"""Whole sets of equilibria from an engine that meets just one equilibrium of each."""

from collections.abc import Iterable, Iterator

from nashsweep.engines.protocol import Engine, Piece, Step, Wrapped, pair_in
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.timing import CheckTime


class WholeSetsEngine(Wrapped):
    """The inner engine gives a y that suits the x of any equilibrium. The search does the rest."""

    def __init__(self, inner: Engine, search: SearchEngine) -> None:
        super().__init__(inner)
        self._search = search

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        seen: set[Mixture] = set()
        for step in self._inner.steps(piece, check_time):
            pairs = map(pair_in, step.found)
            yield step._replace(found=self._inner_points(pairs, seen, check_time))

    def _inner_points(
        self, pairs: Iterable[Pair], seen: set[Mixture], check_time: CheckTime
    ) -> Iterator[Pair]:
        rules = self._search.rules
        for x, y in pairs:
            if y in seen:
                continue
            seen.add(y)
            face = rules.polyhedra[0].face(rules.polyhedra[1].replies(y), y.support, check_time, x)
            if face and face.dimension():
                leaves = self._search.below(rules.suiting(y), check_time).leaves
                yield from (leaf.pair for leaf in leaves)
            else:
                yield x, y
