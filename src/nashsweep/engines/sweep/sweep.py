"""The sweep over λ. It decides, exactly or by a rigorous bound; a guide may only suggest.

If y is optimal in the zero-sum game at λ, then (x, y) is an equilibrium whenever (x, y′) is one
with bᵀx = λ, since optimal strategies of a zero-sum game are interchangeable. So one optimal y
for each λ leads to every equilibrium x, and each x to all of its y.
"""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from functools import cached_property, partial
from itertools import chain, islice
from typing import NamedTuple, Protocol

from flint import fmpq

from nashsweep.engines.parametric.bounds import Bounds, FloatGame
from nashsweep.engines.parametric.claims import Exclusion, Segment, SweepClaim, excludes
from nashsweep.engines.parametric.support import fixed_point, is_strict_at, solved_support
from nashsweep.engines.parametric.walk import Walk, optimal_walk
from nashsweep.engines.sweep.compiled import passed
from nashsweep.exact.dictionary import Dictionary
from nashsweep.exact.maximin import Basis, column_strategy
from nashsweep.exact.mixture import Mixture, Pair
from nashsweep.exact.numbers import Integer
from nashsweep.exact.polyhedron import PlayerPolyhedron, partners
from nashsweep.games.rank import FactoredGame
from nashsweep.kernels import loading
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

SORTED_FACE = 1000
_SMALL_SUPPORT = 8


class Guide(Protocol):
    """Suggestions for increasing positions. They may be wrong in any way."""

    def exclusion(self, position: fmpq, end: fmpq) -> Exclusion | None:
        """An interval without equilibria that starts at or before `position`."""

    def basis(self, position: fmpq) -> Basis | None:
        """An optimal basis at `position`."""

    def strict_until(self, position: fmpq, end: fmpq) -> fmpq | None:
        """How far the basis just suggested stays optimal, if it has no ties on the way."""


class Stretch(NamedTuple):
    """A half-open range of λ: the equilibria with bᵀx in it, and the proof that these are all."""

    high: fmpq
    pairs: Iterable[Pair]
    claims: Iterable[SweepClaim]


def whole_range(game: FactoredGame) -> tuple[fmpq, fmpq]:
    """A half-open range that holds every bᵀx."""
    return fmpq(int(game.b.min())), int(game.b.max()) + fmpq(1, 1024)


class Sweep:
    def __init__(self, game: FactoredGame, guide: Guide | None, check_time: CheckTime) -> None:
        self._game, self._guide, self._check_time = game, guide, check_time
        self._b, self._wait = game.b[:, 0].tolist(), TUNING.stretches_before_kernel

    @cached_property
    def _bounds(self) -> Bounds:
        return Bounds(FloatGame(self._game))

    def stretches(self, position: fmpq, end: fmpq) -> Iterator[Stretch]:
        """Cover [position, end) from left to right."""
        walk: Walk | None = None
        unguided = 0
        while position < end:
            self._check_time()
            if not unguided and (exclusion := self._proved_exclusion(position, end)):
                stretch = Stretch(min(exclusion.corners[1].point[0], end), (), [exclusion])
            else:
                if walk is None or walk.reach(end) < position:
                    hint = self._guide.basis(position) if self._guide else None
                    if hint and (strict := self._settle_strictly(hint, position, end)):
                        yield strict
                        position, unguided = strict.high, 0
                        continue
                    walk = optimal_walk(
                        self._game.A, self._game.c, position, hint, walk, self._check_time
                    )
                by_kernel = isinstance(walk.tableau, Dictionary) and (unguided or not self._guide)
                with loading.working_without("walk") if by_kernel else nullcontext():
                    stretch = self._settle(walk, position, end)
                # Where equilibria crowd on small supports, pivoting on is cheaper than asking.
                crowded = self._guide and stretch.pairs and len(walk.basis().rows) <= _SMALL_SUPPORT
                unguided = 2 if crowded else max(unguided - 1, 0)
            yield stretch
            position = stretch.high
            if walk and (unguided or not self._guide) and self._suits_kernel(walk, position, end):
                assert isinstance(walk.tableau, Dictionary)
                start = position
                for batch in passed(walk.tableau, self._b, start, end, while_crowded=unguided > 0):
                    yield Stretch(*batch)
                    position = batch[0]
                    self._check_time()
                walk = Walk(walk.tableau)
                self._wait = TUNING.stretches_before_kernel * (position == start)

    def _suits_kernel(self, walk: Walk, position: fmpq, end: fmpq) -> bool:
        self._wait -= 1
        ready = self._wait <= 0 and isinstance(walk.tableau, Dictionary)
        ready = ready and loading.is_due("walk") and not loading.is_compiling("walk")
        ready = ready and not loading.is_switched_off()
        return ready and position < end and walk.reach(end) == position

    def _proved_exclusion(self, position: fmpq, end: fmpq) -> Exclusion | None:
        # In a large game an exact solve costs so much that a refused guide gets a second try.
        for _ in range(1 + (self._game.A.size > TUNING.large_cells)):
            exclusion = self._guide.exclusion(position, end) if self._guide else None
            if exclusion is None or self._holds(exclusion, position):
                return exclusion
        return None

    def _holds(self, exclusion: Exclusion, position: fmpq) -> bool:
        game, (low, high) = self._game, exclusion.corners
        if not low.point[0] <= position < high.point[0]:
            return False
        if any(min(each.strategy.weights) <= 0 for each in (low, high, exclusion.opponent)):
            return False
        sure = self._bounds.surely_exclude(exclusion)
        return sure or excludes(game.A, game.B, game.b, game.c, exclusion)

    def _settle_strictly(self, basis: Basis, low: fmpq, end: fmpq) -> Stretch | None:
        """Most of a segment without ties, which needs exact numbers only on its support."""
        if not self._guide or len(basis.rows) <= TUNING.bounded_support:
            return None
        high, floats = self._guide.strict_until(low, end), self._bounds.game
        if high is None or not low < high <= end:
            return None
        support, ends = (
            solved_support(self._game, floats, basis, self._check_time),
            [(low,), (high,)],
        )
        if not (support and all(is_strict_at(floats, support, at) for at in ends)):
            return None
        if (root := fixed_point(support.lines, self._game.b[list(basis.rows)])) is None:
            return None
        pairs = [(support.strategy_at(root), support.y)] if low <= root[0] < high else []
        claim = Segment(low, high, basis, True, partial(support.optimum, ends))
        return Stretch(high, pairs, [claim])

    def _settle(self, walk: Walk, low: fmpq, end: fmpq) -> Stretch:
        """Follow one optimal y from `low` for as long as it lasts."""
        while walk.reach(end) <= low:
            self._check_time()
            walk.pivot()
        high = walk.reach(end)
        if all(walk.costs):
            surplus = walk.surplus(self._b)
            stored = isinstance(walk.tableau, Dictionary)  # and so is quickly solved again
            solved = walk.optimum(low, high) if self._guide and not stored else None
            claim = Segment(low, high, walk.basis(), any(surplus), solved)
            return Stretch(high, self._crossing(walk, *surplus, low, high), [claim])
        claims = [Segment(low, high, walk.basis())]
        # A degenerate y has several bases, and more optimal x than the sweep visits.
        y = column_strategy(walk.tableau, walk.costs)
        while high < end and walk.pivot(keeping_y=True):
            self._check_time()
            if walk.reach(end) > high:
                claims.append(Segment(high, walk.reach(end), walk.basis()))
                high = walk.reach(end)
        return Stretch(high, self._face(y, low, high), claims)

    def _crossing(
        self, walk: Walk, height: Integer, rate: Integer, low: fmpq, high: fmpq
    ) -> Iterable[Pair]:
        """Where x(λ), the only optimal x, has bᵀx(λ) = λ."""
        tableau, costs = walk.tableau, walk.costs
        if rate == 0:
            return () if height else self._face(column_strategy(tableau, costs), low, high)
        root = fmpq(height, rate)
        if not low <= root < high:
            return ()
        x, y = walk.strategy_at(root), column_strategy(tableau, costs)
        # Inside its segment, a variable is zero only if it is so all along.
        alone = low < root and all(v or slope for v, slope in zip(*walk.constants, strict=True))
        return [(x, y)] if alone else self._with_partners(x, y)

    def _face(self, y: Mixture, low: fmpq, high: fmpq) -> Iterator[Pair]:
        """By λ, so that cutting the range of λ keeps the order; a huge face as it comes."""
        game = self._game
        face = partners(y, game.A.T, game.B.T, self._check_time)
        placed = ((fmpq(x.times(game.b)[0], x.total), x) for x in face)
        first = list(islice(placed, SORTED_FACE + 1))
        for position, x in sorted(first) if len(first) <= SORTED_FACE else chain(first, placed):
            if low <= position < high:
                yield from self._with_partners(x, y)

    def _with_partners(self, x: Mixture, one: Mixture) -> Iterator[Pair]:
        return ((x, y) for y in partners(x, self._game.B, self._game.A, self._check_time))


class SetSweep(Sweep):
    """For each maximal Nash subset, an equilibrium whose x suits just that subset's y's.

    The y's that suit x are the optimal ones at λ = bᵀx. Where one y is optimal on an interval,
    they are the same all over its inside. So three of the x's that suit y stand for all.
    """

    def _face(self, y: Mixture, low: fmpq, high: fmpq) -> Iterator[Pair]:
        game, check_time = self._game, self._check_time
        if face := PlayerPolyhedron(game.B).face(y.best_replies(game.A.T), y.support, check_time):
            ends = (
                face.highest([sign * entry for entry in self._b], check_time) for sign in (-1, 1)
            )
            yield from ((x, y) for x in dict.fromkeys([face.point, *ends]))

    def _with_partners(self, x: Mixture, one: Mixture) -> Iterator[Pair]:
        yield x, one
