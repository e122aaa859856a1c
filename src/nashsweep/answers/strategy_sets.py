"""One player's strategies in a Nash subset: a face of a polyhedron, or a hull of points."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Protocol

from nashsweep.exact import linear
from nashsweep.exact.arrays import IntArray, integer_array, narrow
from nashsweep.exact.mixture import Mixture
from nashsweep.exact.polyhedron import Face, PlayerPolyhedron
from nashsweep.timing import CheckTime, no_limit

Range = tuple[Fraction, Fraction]


def hull(ranges: Iterable[Range]) -> Range:
    lows, highs = zip(*ranges, strict=True)
    return min(lows), max(highs)


class StrategySet(Protocol):
    @property
    def support(self) -> tuple[int, ...]: ...

    @property
    def point(self) -> Mixture:
        """In its relative interior."""

    @property
    def dimension(self) -> int: ...

    @property
    def vertices(self) -> Sequence[Mixture]: ...

    @property
    def earnings(self) -> Range:
        """What the opponent's best response earns against it."""

    def shares(self, strategy: int) -> Range:
        """The least and the greatest probability of a pure strategy."""

    def contains(self, strategy: Mixture) -> bool: ...


class _Paying(Protocol):
    @property
    def payoffs(self) -> Range: ...


class Hull:
    """Of some vertices, each with an equilibrium that has it."""

    def __init__(self, equilibria: Mapping[Mixture, _Paying], opponent: int) -> None:
        self._equilibria, self._opponent = equilibria, opponent
        self.vertices = list(equilibria)

    @cached_property
    def support(self) -> tuple[int, ...]:
        return tuple(sorted(set().union(*(vertex.support for vertex in self.vertices))))

    @cached_property
    def point(self) -> Mixture:
        vertices = self.vertices
        return Mixture.between(vertices, evenly=True) if len(vertices) > 1 else vertices[0]

    @cached_property
    def dimension(self) -> int:
        return (
            linear.rank(self._weights(self.vertices)) - 1
            if len(self.vertices) > 2
            else len(self.vertices) - 1
        )

    @property
    def earnings(self) -> Range:
        payoffs = [e.payoffs[self._opponent] for e in self._equilibria.values()]
        return min(payoffs), max(payoffs)

    def shares(self, strategy: int) -> Range:
        shares = [vertex.probabilities(self.support[-1] + 1)[strategy] for vertex in self.vertices]
        return min(shares), max(shares)

    def contains(self, strategy: Mixture) -> bool:
        if not set(strategy.support).issubset(self.support):
            return False
        # Some mix of the vertices must differ from it by the same, zero, in every coordinate.
        weights, own = (self._weights(each).astype(object) for each in (self.vertices, [strategy]))
        gaps = narrow(weights * strategy.total - weights.sum(axis=1, keepdims=True) * own)
        return PlayerPolyhedron(gaps).has_face(range(len(gaps)), range(gaps.shape[1]), no_limit)

    def _weights(self, mixtures: Sequence[Mixture]) -> IntArray:
        spread = (dict(zip(*mixture, strict=True)) for mixture in mixtures)
        return integer_array(
            (each.get(i, 0) for each in spread for i in self.support), (len(mixtures), -1)
        )


class FaceSet:
    """The strategies of a face, in a game whose payoffs have this denominator."""

    def __init__(
        self,
        face: Face,
        denominator: int,
        tight: Sequence[int],
        settled: bool = False,
        constant_sum: bool = False,
    ) -> None:
        """The opponent plays `tight`. With `settled`, the face's point is the one to show."""
        self._constant_sum = constant_sum
        self._face, self._denominator, self._tight = face, denominator, tight
        self.support, self._settled = face.point.support, settled
        self._check_time: CheckTime = no_limit

    def describe(self, check_time: CheckTime) -> None:
        """Compute now, where it can be stopped, what an answer shows of it."""
        self._check_time = check_time
        try:
            _ = self.point, self.dimension, self.earnings
        finally:
            self._check_time = no_limit

    @cached_property
    def point(self) -> Mixture:
        """It depends on the set alone, not on how that was found."""
        face = self._face
        if self._settled or self.dimension == 0:
            return face.point
        if self.dimension == 1:
            return Mixture.between(self.vertices, evenly=True)
        even = Mixture(self.support, (1,) * len(self.support))
        same = face.polyhedron.replies(even) == face.replies
        return even if same else face.standard_point(self._check_time)

    @cached_property
    def dimension(self) -> int:
        return self._face.dimension(self._check_time)

    @cached_property
    def vertices(self) -> list[Mixture]:
        return sorted(self._face.vertices(self._check_time), key=lambda v: (len(v.support), v))

    @cached_property
    def earnings(self) -> Range:
        signs = (-1, 1) if self.dimension and not self._constant_sum else (0,)
        ends = [self._face.extreme_earnings(sign, self._check_time, not sign)[1] for sign in signs]
        return ends[0] / self._denominator, ends[-1] / self._denominator

    def shares(self, strategy: int) -> Range:
        count = self._face.polyhedron.own.size
        low, high = (
            self._face.highest([sign * (i == strategy) for i in range(count)], no_limit)
            for sign in (-1, 1)
        )
        return low.probabilities(count)[strategy], high.probabilities(count)[strategy]

    def contains(self, strategy: Mixture) -> bool:
        replies = self._face.polyhedron.replies(strategy)
        return set(strategy.support).issubset(self.support) and set(self._tight).issubset(replies)
