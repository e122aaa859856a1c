"""What every engine offers to whoever runs it.

A search is made of pieces that can be done in any order, in any process. The equilibria have an
order of their own, the same however the search is cut: a piece's come before those of the
pieces that it leaves, and those follow one another as listed.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from nashsweep.engines.parametric.claims import Claim
from nashsweep.exact.arrays import IntArray
from nashsweep.exact.mixture import Pair
from nashsweep.exact.simplex import Pulse


class Piece(NamedTuple):
    share: float  # roughly, of the whole search
    work: Any  # plain JSON data, which only the engine understands


class Step(NamedTuple):
    """A finished part of a piece. No equilibrium is in two steps."""

    pairs: Iterable[Pair]  # may be lazy
    rest: Sequence[Piece]  # what is left of the piece if this step is its last
    claims: Iterable[Claim] = ()  # may be lazy


class Engine(Protocol):
    method: str
    notes: list[str]
    data: Sequence[IntArray]  # all that the pieces and the results depend on
    seconds: float  # roughly what a typical game of this size and rank takes

    def whole(self) -> list[Piece]: ...

    def steps(self, piece: Piece, pulse: Pulse) -> Iterator[Step]:
        """At least one step, and all but the last leave one piece. The caller may stop early."""

    def split(self, piece: Piece) -> list[Piece]:
        """The same work in two pieces if it can be cut, and otherwise in one."""


def too_large(seconds: float) -> str | None:
    """A warning, if a search of this estimated length calls for one."""
    if seconds < 3600:
        return None
    spans = [(3600, "hours"), (2e5, "days"), (6e7, "years"), (6e9, "centuries")]
    span = next(name for least, name in reversed(spans) if seconds >= least)
    return (
        f"This game is too large to enumerate: a typical one of its size and rank takes {span}. "
        "Use --one (find_one) for one equilibrium, --limit or --timeout for some, or "
        "approx (approximate) for an approximate one."
    )


class OneStep(ABC):
    """An engine whose whole search is a single step."""

    seconds = 0.0
    data: Sequence[IntArray] = ()

    @abstractmethod
    def find(self, pulse: Pulse) -> Iterable[Pair]: ...

    def whole(self) -> list[Piece]:
        return [Piece(1.0, None)]

    def steps(self, piece: Piece, pulse: Pulse) -> Iterator[Step]:
        yield Step(self.find(pulse), [])

    def split(self, piece: Piece) -> list[Piece]:
        return [piece]


class OneEquilibrium(OneStep):
    def __init__(self, method: str, find: Callable[[Pulse], Pair]) -> None:
        self.method, self._find = method, find
        self.notes = ["Looked for one equilibrium only."]

    def find(self, pulse: Pulse) -> Iterable[Pair]:
        return [self._find(pulse)]
