"""A tree whose parts share no information set is searched one part at a time.

Its equilibria are all the combinations of its parts' equilibria. So each part is searched with the
others held at one known subset, and `MaximalSubsets` then makes the combinations.
"""

from collections.abc import Iterator

from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.engines.protocol import Piece, Step, Wrapped, in_this_process, pair_in
from nashsweep.engines.search.engine import SearchEngine, piece_of
from nashsweep.exact.masks import mask_of, members
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING


class ByParts(Wrapped):
    _inner: SearchEngine

    def __init__(self, search: SearchEngine, form: SequenceForm) -> None:
        super().__init__(search)
        self._form = form
        self.notes.append("The tree has independent parts, whose equilibria combine freely.")

    def whole(self) -> list[Piece]:
        is_small = self._inner.rules.labels <= TUNING.small_search  # then its one step does all
        return self._inner.whole() if is_small else [Piece(1.0, {"parts": True})]

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        if "parts" not in piece.work:
            yield from self._inner.steps(piece, check_time)
            return
        rules, parts = self._inner.rules, self._form.parts
        finds = (
            each for step, _ in in_this_process(self._inner, check_time) for each in step.found
        )
        if (first := next(finds, None)) is None:
            yield Step((), [])
            return
        known = MaximalSubsets(rules.polyhedra, self._form.barred).add(pair_in(first), check_time)
        assert known
        rest, zeros = [], rules.zeros_on(known)
        for rows, columns in parts:
            moves = members(mask_of(rows) | mask_of(columns) << rules.first[1])
            free = mask_of([*moves, *(rules.partners[move] for move in moves)])
            node = rules.root._replace(zero=rules.root.zero | zeros & ~free)
            rest.append(piece_of(1 / len(parts), rules.completed(node)))
        yield Step([known], rest)
