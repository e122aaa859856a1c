"""The equilibria of a game for every value of its parameter."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from nashsweep.answers.answer import Answer, Facts
from nashsweep.answers.solution import Equilibrium, Solution, listing_order
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.games.display import counted
from nashsweep.games.sequences import Behaviour
from nashsweep.numerals.entries import meant_number
from nashsweep.numerals.formula import Value
from nashsweep.numerals.roots import Real, Root, simplified
from nashsweep.numerals.spans import Span


@dataclass(frozen=True)
class VaryingEquilibrium:
    """An extreme equilibrium whose numbers are Fractions or Formulas. It unpacks as `x, y`.

    In a tree, x and y give each move the product of its player's probabilities up to and
    including it, and `behaviour` has the probabilities at each information set.
    """

    x: tuple[Value, ...]
    y: tuple[Value, ...]
    payoffs: tuple[Value, ...]
    behaviour: tuple[Behaviour, ...] = ()

    def __iter__(self) -> Iterator[tuple[Value, ...]]:
        return iter((self.x, self.y))


class Regime(NamedTuple):
    """A single value if `low` equals `high`, and otherwise the open interval between them."""

    low: Real
    high: Real
    equilibria: tuple[VaryingEquilibrium, ...]
    # The maximal Nash subsets with more than one member, as positions among the equilibria.
    continua: tuple[tuple[int, ...], ...]


class Regimes(Answer[Regime]):
    """Single values and the intervals between them, from one end of the range to the other."""

    def __init__(
        self,
        regimes: Iterable[Regime],
        facts: Facts,
        over: tuple[str, Real, Real],
        poles: Iterable[Fraction | Root],
    ) -> None:
        super().__init__(regimes, facts)
        self._over, self._poles = over, tuple(poles)

    @property
    def over(self) -> tuple[str, Real, Real]:
        """The parameter's name, and the ends of the range that was asked for."""
        return self._over

    @property
    def poles(self) -> tuple[Fraction | Root, ...]:
        """The values in the range at which a payoff is not defined. No regime holds them."""
        return self._poles

    @cached_property
    def thresholds(self) -> tuple[Real, ...]:
        """The values inside the range at which the equilibria change."""
        return tuple(each.low for each in self[1:-1] if each.low == each.high)

    def at(self, value: Any) -> Any:
        """The `Solution` at this value.

        For a tree, and at an irrational threshold, it is a `Regime` of that one value instead.
        """
        name = self._over[0]
        at = value if isinstance(value, Root) else meant_number(value, name)
        start = bisect_left(self, at, key=lambda regime: regime.high)
        regime = next((r for r in self[start : start + 2] if span_of(r).holds(at)), None)
        if regime is None:
            cause = "is outside the range"
            if at in self._poles:
                cause = "is a pole, at which a payoff is not defined"
            elif Span.closed(*self._over[1:]).holds(at):
                cause = "is in the part of the range that was not done in time"
            raise InputError(f"{name} = {value} {cause}")
        found = tuple(mapped(each, lambda v: simplified(v, at)) for each in regime.equilibria)
        if isinstance(at, Root) or found[0].behaviour:
            return Regime(at, at, found, regime.continua)
        return self._solution(found)

    def _solution(self, found: Sequence[Any]) -> Solution:
        shape, pairs = (len(self._names.rows), len(self._names.columns)), {}
        for each in found:
            x, y = (Mixture.of_fractions(dict(enumerate(own))) for own in each)
            pairs[x, y] = Equilibrium((x, y), shape, each.payoffs)
        listed = (pairs[pair] for pair in sorted(pairs, key=listing_order))
        return Solution(listed, self._facts._replace(complete=True, notes=()))

    def _count_text(self) -> str:
        return counted(len(self.thresholds), "threshold")


def span_of(regime: Regime) -> Span:
    return (Span.closed if regime.low == regime.high else Span.open)(regime.low, regime.high)


def mapped(equilibrium: VaryingEquilibrium, change: Callable[[Any], Any]) -> VaryingEquilibrium:
    x, y, payoffs = (tuple(map(change, each)) for each in (*equilibrium, equilibrium.payoffs))
    places = (
        place._replace(moves=place.moves and {m: change(p) for m, p in place.moves.items()})
        for place in equilibrium.behaviour
    )
    return VaryingEquilibrium(x, y, payoffs, tuple(places))
