"""Whole sets of equilibria from an engine that meets just one equilibrium of each."""

from collections.abc import Iterable, Iterator

from nashsweep.engines.protocol import Engine, Piece, Step, Wrapped
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.exact.faces import Face
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.simplex import Pulse


class Explored(Wrapped):
    """The inner engine gives a y that suits the x of any equilibrium. The search does the rest."""

    def __init__(self, inner: Engine, search: SearchEngine) -> None:
        super().__init__(inner)
        self._search = search

    def steps(self, piece: Piece, pulse: Pulse) -> Iterator[Step]:
        seen: set[Mixture] = set()
        for step in self._inner.steps(piece, pulse):
            yield step._replace(pairs=self._inner_points(step.pairs, seen, pulse))

    def _inner_points(
        self, pairs: Iterable[Pair], seen: set[Mixture], pulse: Pulse
    ) -> Iterator[Pair]:
        rules = self._search.rules
        for x, y in pairs:
            if y in seen:
                continue
            seen.add(y)
            face = Face.of(rules.sides[0], y.best_replies(rules.sides[1]), y.support, pulse, x)
            if face and face.dimension:
                leaves = self._search.below(rules.suiting(y), pulse).leaves
                yield from ((leaf.faces[0].point, leaf.faces[1].point) for leaf in leaves)
            else:
                yield x, y
