"""An engine on a smaller game, with its answers in the larger game's strategies."""

from collections.abc import Iterator
from itertools import chain

from nashsweep.engines.protocol import Engine, Piece, Step
from nashsweep.exact.simplex import Pulse
from nashsweep.model.display import counted
from nashsweep.structure.smaller import Smaller


class Restored:
    def __init__(self, inner: Engine, smaller: Smaller, shape: tuple[int, int]) -> None:
        self._inner, self._smaller = inner, smaller
        self.method, self.data, self.notes = inner.method, inner.data, list(inner.notes)
        kept = sum(map(len, smaller.rows + smaller.columns))
        if removed := sum(shape) - kept:
            what = counted(removed, "strictly dominated strategy", "strictly dominated strategies")
            self.notes.append(f"Removed {what} first.")

    def whole(self) -> list[Piece]:
        return self._inner.whole()

    def split(self, piece: Piece) -> list[Piece]:
        return self._inner.split(piece)

    def steps(self, piece: Piece, pulse: Pulse) -> Iterator[Step]:
        for step in self._inner.steps(piece, pulse):
            yield step._replace(pairs=chain.from_iterable(map(self._smaller.restored, step.pairs)))
