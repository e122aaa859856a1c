"""A hopeless search of a table meets equilibria rarely, so the ends of short paths go first.

The paths are pieces like any other, so that workers and checkpoints give the same order. Each
later piece names the equilibria that they gave, as `known`, and the search's repeats are dropped.
"""

from collections.abc import Iterator

from nashsweep.engines.paths.restarts import label_end
from nashsweep.engines.protocol import Piece, Step, Wrapped, pair_in
from nashsweep.engines.search.engine import SearchEngine
from nashsweep.engines.turns import Contestant, finished, in_turns
from nashsweep.exact.masks import mask_of
from nashsweep.exact.mixture import Pair
from nashsweep.games.bimatrix import Bimatrix
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.timing import CheckTime

_SHARE = 0.5  # of the first step's work, for paths
_PATHS, _LONG_PATHS = 100, 30  # at most, and of those that may take all of that
_IDLE_PATHS = 8  # in a row that find nothing new, once anything is known


class PathsFirst(Wrapped):
    _inner: SearchEngine

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        if "label" in piece.work:
            yield from self._path_ends(piece, check_time)
            return
        known = piece.work.get("known")
        for step in self._inner.steps(piece, check_time):
            if step.is_hopeless:
                nodes = [[share, work["node"]] for share, work in step.rest]
                paths = {"label": 0, "known": [], "idle": 0, "nodes": nodes}
                step = step._replace(rest=[Piece(piece.share, paths)])
            elif known:
                found = (each for each in step.found if self._labels(pair_in(each)) not in known)
                rest = [Piece(share, work | {"known": known}) for share, work in step.rest]
                step = step._replace(found=found, rest=rest)
            yield step

    def _labels(self, pair: Pair) -> str:
        """They name an extreme equilibrium."""
        return " ".join(
            hex(mask_of(places))
            for strategy, payoffs in zip(pair, self.data, strict=True)
            for places in (strategy.support, strategy.best_replies(payoffs))
        )

    def _path_ends(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        (B, transposed), known, idle = self.data, piece.work["known"], piece.work["idle"]
        game = Bimatrix(RationalMatrix(transposed.T), RationalMatrix(B))
        allowed = max(int(_SHARE * self._inner.budget(first=True) / 1000), 1000 * _LONG_PATHS)
        spent, count = piece.work.get("spent", 0), min(sum(game.shape), _PATHS)
        for label in range(piece.work["label"], count):
            path = Contestant(label_end(game, label, allowed // _LONG_PATHS, check_time))
            end = finished(in_turns([path]), check_time)
            pairs = [end] if end and self._labels(end) not in known else []
            known, spent = [*known, *map(self._labels, pairs)], spent + path.done
            idle = 0 if pairs or not known else idle + 1
            if label + 1 == count or idle == _IDLE_PATHS or spent >= allowed:
                nodes = piece.work["nodes"]
                rest = [Piece(share, {"node": node, "known": known}) for share, node in nodes]
                yield Step(map(self.restored, pairs), rest)
                return
            following = {"label": label + 1, "known": known, "idle": idle, "spent": spent}
            yield Step(map(self.restored, pairs), [Piece(piece.share, piece.work | following)])
