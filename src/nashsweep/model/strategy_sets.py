"""One player's strategies in a Nash subset: a face of a polyhedron, or a hull of points."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Protocol

from nashsweep.exact import linear
from nashsweep.exact.arrays import IntArray, integer_array, narrow
from nashsweep.exact.faces import Face, extreme_earnings
from nashsweep.exact.mixture import Mixture
from nashsweep.numerals.matrix import RationalMatrix
from nashsweep.timing import CheckTime, no_limit

Range = tuple[Fraction, Fraction]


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
        return Face.of(gaps, range(len(gaps)), range(gaps.shape[1]), no_limit) is not None

    def _weights(self, mixtures: Sequence[Mixture]) -> IntArray:
        spread = (dict(zip(*mixture, strict=True)) for mixture in mixtures)
        return integer_array(
            (each.get(i, 0) for each in spread for i in self.support), (len(mixtures), -1)
        )


class FaceSet:
    """The strategies on an inner point's support against which all of `tight` are best."""

    def __init__(
        self,
        payoffs: RationalMatrix,
        inner: Mixture,
        tight: Sequence[int],
        face: Face | None = None,
        settled: bool = False,
    ) -> None:
        """With `settled`, the inner point is the one to show."""
        self._payoffs, self.inner, self._tight = payoffs, inner, tight
        self._known, self._settled, self._fresh = face, settled, face is None
        self.support = inner.support
        self._check_time: CheckTime = no_limit

    def describe(self, check_time: CheckTime) -> None:
        """Compute now, where it can be stopped, what an answer shows of it."""
        self._check_time = check_time
        try:
            _ = self.point, self.earnings
        finally:
            self._check_time = no_limit

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_known": None}  # FLINT's matrices cannot be pickled

    @property
    def face(self) -> Face:
        self._known = self._known or self._fresh_face()
        return self._known

    def _fresh_face(self) -> Face:
        return Face.around(self._payoffs.numerators, self.inner, self._check_time)

    @cached_property
    def point(self) -> Mixture:
        """It depends on the set alone, not on how that was found."""
        if self._settled or self.dimension == 0:
            return self.inner
        if self.dimension == 1:
            return Mixture.between(self.vertices, evenly=True)
        even = Mixture(self.support, (1,) * len(self.support))
        if tuple(even.best_replies(self._payoffs.numerators)) == self.face.replies:
            return even
        return (self.face if self._fresh else self._fresh_face()).point

    @property
    def dimension(self) -> int:
        return self.face.dimension

    @cached_property
    def vertices(self) -> list[Mixture]:
        return sorted(self.face.vertices(no_limit), key=lambda v: (len(v.support), v))

    @cached_property
    def earnings(self) -> Range:
        payoffs, signs = self._payoffs, (-1, 1) if self.dimension else (1,)
        ends = [
            extreme_earnings(self.face, payoffs.numerators, s, self._check_time)[1] for s in signs
        ]
        return ends[0] / payoffs.denominator, ends[-1] / payoffs.denominator

    def shares(self, strategy: int) -> Range:
        count = self._payoffs.shape[0]
        low, high = (
            self.face.highest(
                [sign * (i == strategy) for i in range(count)], no_limit
            ).probabilities(count)[strategy]
            for sign in (-1, 1)
        )
        return low, high

    def contains(self, strategy: Mixture) -> bool:
        return set(strategy.support).issubset(self.support) and set(self._tight).issubset(
            strategy.best_replies(self._payoffs.numerators)
        )
