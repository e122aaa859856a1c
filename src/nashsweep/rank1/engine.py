"""The engine behind `method="sweep"`."""

from bisect import bisect_right
from collections.abc import Iterator

from flint import fmpq

from nashsweep.engine import Step
from nashsweep.exact.simplex import Pulse
from nashsweep.rank1.guide import FloatGuide
from nashsweep.rank1.sweep import Sweep, whole_range, with_one_parameter
from nashsweep.structure.rank import FactoredGame

GUIDED_CELLS = 400  # smaller games are done before floating point would pay


class SweepEngine:
    method = "sweep"

    def __init__(self, game: FactoredGame) -> None:
        self.game = with_one_parameter(game)
        self._guided = game.A.size > GUIDED_CELLS
        how = (
            "guided by floating point and proved exactly" if self._guided else "in exact arithmetic"
        )
        self.notes = [f"Swept as a game of rank {game.rank}, {how}."]
        self._marks: list[int] = sorted(set(self.game.b[:, 0].tolist()))

    def steps(self, pulse: Pulse) -> Iterator[Step]:
        guide = FloatGuide(self.game, pulse) if self._guided else None
        for stretch in Sweep(self.game, guide, pulse).stretches(*whole_range(self.game)):
            yield Step(stretch.pairs, self._share(stretch.high), stretch.claims)

    def _share(self, position: fmpq) -> float:
        """Progress by the entries of b passed, which also suits entries of very unequal size."""
        marks, whole = self._marks, int(position.floor())
        passed = bisect_right(marks, whole)
        if passed == len(marks):
            return 1.0
        low, high = marks[passed - 1], marks[passed]
        return (passed - 1 + (whole - low) / (high - low)) / (len(marks) - 1)
