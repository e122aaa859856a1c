"""The maximal Nash subsets that together hold every sequential equilibrium."""

from collections.abc import Iterator
from threading import get_ident

from nashsweep.engines.protocol import Engine, Found, Piece, Step
from nashsweep.engines.sequential.plans import Plans
from nashsweep.engines.sequential.search import Search
from nashsweep.exact.masks import mask_of, members
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class _Enough(Exception):
    """Of one piece."""


class LevelsEngine(Engine):
    """A piece has moves, each by its literal and whether it is tight, and what is excluded."""

    method, shows_pace = "levels", False

    def __init__(self, form: SequenceForm) -> None:
        self._form, self.notes = form, []
        self._searches: dict[int, Search] = {}  # by thread, since those of a worker share this
        self._known: list[Leaf] = []

    def __reduce__(self) -> tuple[object, ...]:
        return LevelsEngine, (self._form,)

    def whole(self) -> list[Piece]:
        return [Piece(1.0, [[], []])]

    def restored(self, pair: Pair) -> Found:
        return Leaf.around(self._form.polyhedra, pair)

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        search = self._searches.get(get_ident()) or Search(self._form)
        self._searches[get_ident()] = search
        learner, (moves, listed) = search.learner, piece.work
        for nogood in set(map(mask_of, listed)).difference(search.listed):
            search.exclude(nogood)
        assumed = mask_of(move if tight else learner.opposite[move] for move, tight in moves)
        most = learner.dead_ends + TUNING.dead_ends_in_piece * (1 + len(moves))
        rest = list[Piece]()

        def watch(work: int = 0) -> None:
            check_time(work)
            if learner.dead_ends > most and search.busiest(assumed) is not None:
                raise _Enough

        try:
            for subset in search.nash_subsets(assumed, watch):
                self._known.append(
                    leaf := Leaf(tuple(map(Plans.face, subset, self._form.polyhedra)))
                )
                listed = [*listed, members(search.listed[-1])]
                yield Step([leaf], [Piece(piece.share, [moves, listed])])
        except _Enough:
            move = search.busiest(assumed)
            rest = [Piece(piece.share / 2, [[*moves, [move, tight]], listed]) for tight in (1, 0)]
        # The piece was searched without those of other pieces, whose steps may never be saved.
        yield Step(list(self._known), rest)
