"""Each equilibrium of a game with a parameter once, with all the values at which it exists."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from nashsweep.answers.regimes import Regime, VaryingEquilibrium, span_of
from nashsweep.numerals.roots import Root, simplified
from nashsweep.numerals.spans import Span


class Branch(NamedTuple):
    equilibrium: VaryingEquilibrium
    spans: list[Span]

    @property
    def is_isolated(self) -> bool:
        """Whether it exists at single values only."""
        return all(span.is_point for span in self.spans)


class Branches:
    def __init__(self, regimes: Sequence[Regime]) -> None:
        self.members: list[list[int]] = []  # for each regime, the branch of each equilibrium
        self._formulas = {tuple(e): e for r in regimes if r.low != r.high for e in r.equilibria}
        # Those that exist at single values only come last.
        self._numbers: dict[Hashable, int] = {key: k for k, key in enumerate(self._formulas)}
        self.branches = [Branch(each, []) for each in self._formulas.values()]
        for place, regime in enumerate(regimes):
            if regime.low != regime.high:
                self.members.append([self._add(tuple(e), e, regime) for e in regime.equilibria])
            else:
                beside = [*regimes[max(place - 1, 0) : place], *regimes[place + 1 : place + 2]]
                self._add_value(regime, beside)

    def _add_value(self, regime: Regime, beside: Sequence[Regime]) -> None:
        """A branch that ends at a value has its limit there, if that is an extreme equilibrium."""
        value, limits = span_of(regime).sample(), dict[Hashable, list[VaryingEquilibrium]]()
        for each in dict.fromkeys(tuple(e) for other in beside for e in other.equilibria):
            limits.setdefault(_at(each, value), []).append(self._formulas[each])
        self.members.append([])
        for own in regime.equilibria:
            key = _at(own, value)
            is_constant = all(isinstance(weight, Fraction) for side in key for weight in side)
            known = [self._formulas[key]] if is_constant and key in self._formulas else []
            numbers = [self._add(tuple(e), e, regime) for e in limits.get(key, known)]
            is_plain = is_constant and all(isinstance(payoff, Fraction) for payoff in own.payoffs)
            alone = key, own.payoffs, None if is_plain else value
            self.members[-1].append(min(numbers) if numbers else self._add(alone, own, regime))

    def _add(self, key: Hashable, equilibrium: VaryingEquilibrium, regime: Regime) -> int:
        if (number := self._numbers.setdefault(key, len(self.branches))) == len(self.branches):
            self.branches.append(Branch(equilibrium, []))
        extend(self.branches[number].spans, span_of(regime))
        return number


def _at(pair: Iterable[Iterable[Any]], value: Fraction | Root) -> tuple[tuple[Any, ...], ...]:
    return tuple(tuple(simplified(weight, value) for weight in side) for side in pair)


def extend(spans: list[Span], later: Span) -> None:
    """It joins the last one if nothing lies between them."""
    value, side = later.first
    if spans and spans[-1].last == (value, side - 1):
        later = Span(spans.pop().first, later.last)
    spans.append(later)
