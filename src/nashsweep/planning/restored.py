"""An engine on a smaller game, with its answers in the larger game's strategies."""

from collections.abc import Iterable, Iterator

from nashsweep.engines.protocol import Engine, Piece, Step, Wrapped
from nashsweep.exact.mixture import Pair
from nashsweep.model.display import counted
from nashsweep.structure.smaller import Smaller
from nashsweep.timing import CheckTime


class Restored(Wrapped):
    def __init__(
        self, inner: Engine, smaller: Smaller, shape: tuple[int, int], whole_sets: bool
    ) -> None:
        super().__init__(inner)
        self._smaller, self._whole_sets = smaller, whole_sets
        kept = sum(map(len, smaller.rows + smaller.columns))
        if removed := sum(shape) - kept:
            what = counted(removed, "strictly dominated strategy", "strictly dominated strategies")
            self.notes.append(f"Removed {what} first.")
        if merged := kept - sum(smaller.game.shape):
            self.notes.append(f"Set aside {counted(merged, 'duplicate')} of other strategies.")

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        for step in self._inner.steps(piece, check_time):
            yield step._replace(pairs=self._restored(step.pairs, check_time))

    def _restored(self, pairs: Iterable[Pair], check_time: CheckTime) -> Iterator[Pair]:
        for pair in pairs:
            restored = (
                [self._smaller.shared(pair)] if self._whole_sets else self._smaller.restored(pair)
            )
            for count, each in enumerate(restored, 1):
                if count % 1000 == 0:
                    check_time()
                yield each
