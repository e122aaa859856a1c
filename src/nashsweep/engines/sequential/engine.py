"""The maximal Nash subsets that together hold every sequential equilibrium."""

from collections.abc import Iterator
from threading import get_ident

from nashsweep.engines.protocol import Engine, Found, Piece, Step
from nashsweep.engines.sequential.faces import nash_subset
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.masks import mask_of
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class _Enough(Exception):
    """Of one piece."""


class LevelsEngine(Engine):
    """A piece is some moves, each by its literal for tight, with whether it is so."""

    method, shows_pace = "levels", False

    def __init__(self, form: SequenceForm) -> None:
        self._form, self.notes = form, []
        self._searches: dict[int, Search] = {}  # by thread, since those of a worker share this
        self._known: list[Leaf] = []

    def __reduce__(self) -> tuple[object, ...]:
        return LevelsEngine, (self._form,)

    def whole(self) -> list[Piece]:
        return [Piece(1.0, [])]

    def restored(self, pair: Pair) -> Found:
        return Leaf.around(self._form.polyhedra, pair)

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        search = self._searches.get(get_ident()) or Search(self._form)
        self._searches[get_ident()] = search
        learner = search.learner
        assumed = mask_of(move if tight else learner.opposite[move] for move, tight in piece.work)
        most = learner.dead_ends + TUNING.dead_ends_in_piece * (1 + len(piece.work))
        rest = list[Piece]()

        def watch(work: int = 0) -> None:
            check_time(work)
            if learner.dead_ends > most and search.busiest(assumed) is not None:
                raise _Enough

        try:
            while found := search.solve(assumed, watch):
                self._known.append(leaf := nash_subset(search, found, check_time))
                search.exclude(sum(map(search.zero, (0, 1), _border(search, leaf))))
                yield Step([leaf], [piece])
        except _Enough:
            move = search.busiest(assumed)
            rest = [Piece(piece.share / 2, [*piece.work, [move, tight]]) for tight in (1, 0)]
        # The piece was searched without those of other pieces, whose steps may never be saved.
        yield Step(list(self._known), rest)


def _border(search: Search, leaf: Leaf) -> Iterator[int]:
    """An equilibrium lies in the subset if these are zero."""
    for side, plan, other in zip(search.sides, leaf.pair, leaf.pair[::-1], strict=True):
        played = {-1, *plan.support}
        near = (i for before, moves in side.own.equations if before in played for i in moves)
        yield mask_of(i + 1 for i in near if i not in played) | (
            mask_of(other.support) << side.regrets
        )
