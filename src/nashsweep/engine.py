"""What every engine offers to whoever runs it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from nashsweep.certificate.claims import Claim
from nashsweep.exact.mixture import Pair
from nashsweep.exact.simplex import Pulse


class Step(NamedTuple):
    """A finished part of the search. No equilibrium is in two steps."""

    pairs: Iterable[Pair]  # may be lazy
    done: float  # a rough share of the whole search
    claims: Sequence[Claim] = ()


class Engine(Protocol):
    method: str
    notes: list[str]

    def steps(self, pulse: Pulse) -> Iterator[Step]: ...
