"""The engine behind `method="sweep"`. A piece is a half-open range of λ."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, islice

from flint import fmpq

from nashsweep.engines.parametric.bounds import FloatGame
from nashsweep.engines.protocol import Engine, Piece, Step
from nashsweep.engines.sweep.guide import FloatGuide
from nashsweep.engines.sweep.sweep import SetSweep, Sweep, whole_range
from nashsweep.games.rank import FactoredGame, with_one_parameter
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


def guide_for(game: FactoredGame, check_time: CheckTime) -> FloatGuide | None:
    return FloatGuide(FloatGame(game), check_time) if game.A.size > TUNING.guided_cells else None


class SweepEngine(Engine):
    method = "sweep"
    shows_pace = False  # its first LP shows no progress, and its length follows its answer's

    def __init__(self, game: FactoredGame, whole_sets: bool = False) -> None:
        self._kind = SetSweep if whole_sets else Sweep
        self.game = with_one_parameter(game)
        self.data = self.game.A, self.game.b, self.game.c
        guided = game.A.size > TUNING.guided_cells
        how = "guided by floating point and proved exactly" if guided else "in exact arithmetic"
        self.notes = [f"Swept as a game of rank {game.rank}, {how}."]
        self._marks: list[int] = sorted(set(self.game.b[:, 0].tolist()))

    def whole(self) -> list[Piece]:
        return [self._piece(*whole_range(self.game))]

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        start, end = map(fmpq, piece.work)
        guide = guide_for(self.game, check_time)
        stretches = self._kind(self.game, guide, check_time).stretches(start, end)
        # An exact pivot in a small game takes less time than reporting it.
        small = not guide or self.game.A.size <= TUNING.stored_cells
        while batch := list(islice(stretches, TUNING.stretches_in_a_step if small else 1)):
            highs, pairs, claims = zip(*batch, strict=True)
            rest = [self._piece(highs[-1], end)] if highs[-1] < end else []
            yield Step(chain.from_iterable(pairs), rest, chain.from_iterable(claims))

    def split(self, piece: Piece) -> list[Piece]:
        """Cut at the middle entry of b, since breakpoints crowd where the entries do."""
        low, high = map(fmpq, piece.work)
        marks = self._marks
        stop = bisect_left(marks, high.ceil(), 0, len(marks) - 1)
        inside = marks[bisect_right(marks, low.floor()) : stop]
        if inside:
            cut = fmpq(inside[len(inside) // 2])
        elif low < marks[-1]:
            grid = 4 * (1 / (high - low)).ceil()  # a short number near the middle
            cut = fmpq(((low + high) / 2 * grid).floor(), grid)
        else:
            return [piece]
        return [self._piece(low, cut), self._piece(cut, high)]

    def _piece(self, low: fmpq, high: fmpq) -> Piece:
        return Piece(self._share(high) - self._share(low), [str(low), str(high)])

    def _share(self, position: fmpq) -> float:
        """Progress by the entries of b passed, which also suits entries of very unequal size."""
        marks, whole = self._marks, int(position.floor())
        passed = bisect_right(marks, whole)
        if passed == len(marks):
            return 1.0
        low, high = marks[passed - 1], marks[passed]
        part = (position - low) / (high - low)
        return (passed - 1 + int(part.p) / int(part.q)) / (len(marks) - 1)
