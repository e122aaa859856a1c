"""The equilibria of a game for every value of its parameter."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import nan
from operator import itemgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from nashsweep.answers.answer import Answer, Facts, frame_float, pandas_module
from nashsweep.answers.play import Belief
from nashsweep.answers.solution import Equilibrium, Solution, listing_order
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.games.display import counted
from nashsweep.games.sequences import Behaviour
from nashsweep.games.tree_nodes import Renaming
from nashsweep.numerals.entries import meant_number
from nashsweep.numerals.formula import Formula, Value
from nashsweep.numerals.roots import Real, Root, simplified
from nashsweep.numerals.spans import Span

if TYPE_CHECKING:
    from nashsweep.answers.branches import Branches


@dataclass(frozen=True)
class VaryingEquilibrium:
    """An extreme equilibrium whose numbers are Fractions or Formulas. It unpacks as `x, y`.

    In a tree, x and y give each move the product of its player's probabilities up to and
    including it, and `behaviour` has the probabilities at each information set. With a refinement
    or a filter it is an extreme outcome, with one behaviour, and perhaps beliefs, to support it.
    """

    x: tuple[Value, ...]
    y: tuple[Value, ...]
    payoffs: tuple[Value, ...]
    behaviour: tuple[Behaviour, ...] = ()
    beliefs: tuple[Belief, ...] = ()

    def __iter__(self) -> Iterator[tuple[Value, ...]]:
        return iter((self.x, self.y))


class Regime(NamedTuple):
    """A single value if `low` equals `high`, and otherwise the open interval between them."""

    low: Real
    high: Real
    equilibria: tuple[VaryingEquilibrium, ...]
    # The maximal Nash subsets with more than one member, as positions among the equilibria. With a
    # refinement or a filter, each spans a convex set of outcomes.
    continua: tuple[tuple[int, ...], ...]


class Regimes(Answer[Regime]):
    """Single values and the intervals between them, from one end of the range to the other."""

    def __init__(
        self,
        regimes: Iterable[Regime],
        facts: Facts,
        over: tuple[str, Real, Real],
        poles: Iterable[Fraction | Root],
        refinement: str | None = None,
        given: Sequence[Mapping[str, str]] = ({}, {}),
        symmetries: Sequence[Renaming] = (),
    ) -> None:
        super().__init__(regimes, facts)
        self._over, self._poles = over, tuple(poles)
        self._refinement, self._given, self._symmetries = refinement, given, symmetries

    @property
    def over(self) -> tuple[str, Real, Real]:
        """The parameter's name, and the ends of the range that was asked for."""
        return self._over

    @property
    def poles(self) -> tuple[Fraction | Root, ...]:
        """The values in the range at which a payoff is not defined. No regime holds them."""
        return self._poles

    @property
    def refinement(self) -> str | None:
        """None if these are Nash equilibria."""
        return self._refinement

    @property
    def filter(self) -> str | None:
        """Such as "best welfare", or "with the given moves", if only those were asked for."""
        return self._facts.filter

    @property
    def given(self) -> tuple[dict[str, str], dict[str, str]]:
        """For each player, the information sets at which a move was given, with that move."""
        return dict(self._given[0]), dict(self._given[1])

    @cached_property
    def thresholds(self) -> tuple[Real, ...]:
        """The values inside the range at which the equilibria change.

        With a refinement or a filter, those at which the outcomes do.
        """
        if self._refinement or self.filter:
            return self._branches.thresholds
        return tuple(each.low for each in self[1:-1] if each.low == each.high)

    @cached_property
    def _branches(self) -> "Branches":
        from nashsweep.answers.branches import Branches  # late: they need this file
        from nashsweep.answers.corners import corners_of

        has_plans = is_of_tree(self) and not (self._refinement or self.filter)
        return Branches(list(map(corners_of, self)) if has_plans else self, self._symmetries)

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
        if isinstance(at, Root) or not found or found[0].behaviour:
            return Regime(at, at, found, regime.continua)
        return self._solution(found)

    def to_pandas(self, *, exact: bool = False) -> Any:
        """A row for each regime and each of its equilibria, which keeps its number across them.

        What varies is a `Formula`. The rest are floats, or with `exact` Fractions and Roots. A
        tree has a column for each move. Its `attrs` have `complete` and `perturbation`, and
        `refinement`, `filter` and `given` if there are any.
        """
        from nashsweep.answers.branches import Branches  # late: they need this file
        from nashsweep.answers.corners import plans_of

        def number(value: Any) -> Any:
            return value if exact or isinstance(value, Formula) else frame_float(value)

        pandas, (_, players, *sides), rows = pandas_module(), self._names, []
        header = [(self._over[0], "low"), (self._over[0], "high"), ("Equilibrium", "")]
        header += [(who, name) for who, own in zip(players, sides, strict=True) for name in own]
        header += [("Payoff", who) for who in players]
        asked = {"refinement": self._refinement, "filter": self.filter}
        asked = {key: value for key, value in asked.items() if value}
        branches = self._branches if asked else Branches(self, key=plans_of)
        for regime, members in zip(self, branches.members, strict=True):
            for member, each in sorted(
                zip(members, regime.equilibria, strict=True), key=itemgetter(0)
            ):
                values = *_probabilities(each, sides), *each.payoffs
                rows.append([*map(number, regime[:2]), member + 1, *map(number, values)])
        frame = pandas.DataFrame(rows, columns=pandas.MultiIndex.from_tuples(header))
        frame.attrs = {"complete": self.complete, "perturbation": self.perturbation} | asked
        frame.attrs |= {"given": self.given} if any(self._given) else {}
        return frame

    def _solution(self, found: Sequence[Any]) -> Solution:
        shape, pairs = (len(self._names.rows), len(self._names.columns)), {}
        for each in found:
            x, y = (Mixture.of_fractions(dict(enumerate(own))) for own in each)
            pairs[x, y] = Equilibrium((x, y), shape, each.payoffs)
        listed = (pairs[pair] for pair in sorted(pairs, key=listing_order))
        return Solution(listed, self._facts._replace(complete=True, notes=()))

    def _count_text(self) -> str:
        return counted(len(self.thresholds), "threshold")


def branches_of(found: Regimes) -> "Branches":
    """What the table and the figure show."""
    return found._branches


def symmetries_of(found: Regimes) -> Sequence[Renaming]:
    return found._symmetries


def is_of_tree(found: Regimes) -> bool:
    """If it has no equilibrium at all, the names of the given moves tell."""
    for regime in (each for each in found if each.equilibria):
        return bool(regime.equilibria[0].behaviour)
    sides = zip(found.given, found._names[2:], strict=True)
    return any(f"{at}: {move}" in names for own, names in sides for at, move in own.items())


def _probabilities(found: VaryingEquilibrium, sides: Sequence[Sequence[str]]) -> Iterator[Any]:
    """In a tree, of each move at its information set; NaN where own moves rule that set out."""
    if not found.behaviour:
        return chain(*found)
    shares = {
        (player, f"{where}: {move}"): share
        for player, where, moves, _ in found.behaviour
        for move, share in (moves or {}).items()
    }
    return (shares.get((player, name), nan) for player in (0, 1) for name in sides[player])


def span_of(regime: Regime) -> Span:
    return (Span.closed if regime.low == regime.high else Span.open)(regime.low, regime.high)


def empty_spans(found: Regimes) -> list[Span]:
    """Where no equilibrium is of the kind that was asked for."""
    spans = list[Span]()
    for regime in (each for each in found if not each.equilibria):
        extend(spans, span_of(regime))
    return spans


def extend(spans: list[Span], later: Span) -> None:
    """It joins the last one if nothing lies between them."""
    value, side = later.first
    if spans and spans[-1].last == (value, side - 1):
        later = Span(spans.pop().first, later.last)
    spans.append(later)


def mapped(equilibrium: VaryingEquilibrium, change: Callable[[Any], Any]) -> VaryingEquilibrium:
    x, y, payoffs = (tuple(map(change, each)) for each in (*equilibrium, equilibrium.payoffs))
    places = (
        place._replace(moves=place.moves and {m: change(p) for m, p in place.moves.items()})
        for place in equilibrium.behaviour
    )
    beliefs = (
        belief._replace(
            probabilities={name: change(p) for name, p in belief.probabilities.items()},
            ranges=belief.ranges and tuple((change(a), change(b)) for a, b in belief.ranges),
            nodes=belief.nodes and {node: change(p) for node, p in belief.nodes.items()},
        )
        for belief in equilibrium.beliefs
    )
    return VaryingEquilibrium(x, y, payoffs, tuple(places), tuple(beliefs))
