"""What every engine offers to whoever runs it.

A search is made of pieces that can be done in any order, in any process. The equilibria have an
order of their own, the same however the search is cut: a piece's come before those of the
pieces that it leaves, and those follow one another as listed.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

from nashsweep.engines.parametric.claims import BoxClaim, SweepClaim
from nashsweep.exact.arrays import IntArray
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.timing import CheckTime

Claim = SweepClaim | BoxClaim | str  # a string has steps of the search's proof
# A pair is an extreme equilibrium, or where whole sets are asked for, any one from which a maximal
# Nash subset follows. Among a whole search's leaves are all the maximal Nash subsets.
Found = Pair | Leaf


def pair_in(found: Found) -> Pair:
    return found.pair if isinstance(found, Leaf) else found


class Piece(NamedTuple):
    share: float  # roughly, of the whole search
    work: Any  # plain JSON data, which only the engine understands


class Step(NamedTuple):
    """A finished part of a piece. No equilibrium is in two steps."""

    found: Iterable[Found]  # may be lazy
    rest: Sequence[Piece]  # what is left of the piece if this step is its last
    claims: Iterable[Claim] = ()  # may be lazy
    is_cut: bool = False  # then it is not finished and must not be saved, and `Stop` comes next
    is_hopeless: bool = False  # it was the first, and shows that finds will be rare


class Engine(ABC):
    method: str
    notes: list[str]
    shows_pace = True  # whether the share done tells how long the rest will take
    frees_lock = False  # its steps are short, mostly in a kernel, and depend on their pieces alone
    data: Sequence[IntArray] = ()  # all that the pieces and the results depend on

    @abstractmethod
    def whole(self) -> list[Piece]: ...

    @abstractmethod
    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        """At least one step, and all but the last leave one piece. The caller may stop early."""

    def split(self, piece: Piece) -> list[Piece]:
        """The same work in two pieces if it can be cut, and otherwise in one."""
        return [piece]

    def restored(self, pair: Pair) -> Found:
        """What was found, from the one equilibrium of it that a checkpoint or a worker keeps."""
        return pair


class OneStep(Engine):
    """An engine whose whole search is a single step."""

    shows_pace = False

    @abstractmethod
    def find(self, check_time: CheckTime) -> Iterable[Found]: ...

    def whole(self) -> list[Piece]:
        return [Piece(1.0, None)]

    def steps(self, piece: Piece, check_time: CheckTime) -> Iterator[Step]:
        yield Step(self.find(check_time), [])


class Call(OneStep):
    """Any function as an engine."""

    def __init__(self, method: str, function: Callable[[CheckTime], Iterable[Any]]) -> None:
        self.method, self.notes, self._function = method, [], function

    def find(self, check_time: CheckTime) -> Iterable[Any]:
        return self._function(check_time)


class Wrapped(Engine):
    """An engine with another's pieces."""

    def __init__(self, inner: Engine) -> None:
        self._inner = inner
        self.method, self.data, self.notes = inner.method, inner.data, list(inner.notes)
        self.shows_pace, self.frees_lock = inner.shows_pace, inner.frees_lock

    def whole(self) -> list[Piece]:
        return self._inner.whole()

    def split(self, piece: Piece) -> list[Piece]:
        return self._inner.split(piece)

    def restored(self, pair: Pair) -> Found:
        return self._inner.restored(pair)


def in_this_process(
    engine: Engine, check_time: CheckTime
) -> Generator[tuple[Step, float], None, None]:
    waiting, left = engine.whole()[::-1], 1.0
    while waiting:
        piece = waiting.pop()
        others = left - piece.share
        for step in engine.steps(piece, check_time):
            left = others + sum([rest.share for rest in step.rest])
            yield step, left
        waiting += reversed(step.rest)


def first_find(engine: Engine, check_time: CheckTime) -> Found:
    with closing(in_this_process(engine, check_time)) as steps:
        return next(found for step, _ in steps for found in step.found)


def all_claims(engine: Engine, check_time: CheckTime) -> list[Claim]:
    return [claim for step, _ in in_this_process(engine, check_time) for claim in step.claims]
