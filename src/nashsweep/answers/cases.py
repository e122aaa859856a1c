"""The equilibria of a game for all values of several symbols."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from nashsweep.answers.answer import Answer, Facts, frame_float, pandas_module
from nashsweep.answers.solution import Equilibrium, Solution, listing_order
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Mixture
from nashsweep.games.display import counted
from nashsweep.games.sequences import Behaviour
from nashsweep.numerals.conditions import Condition, Domain, End
from nashsweep.numerals.entries import exact_values
from nashsweep.numerals.formula import Formula, Value
from nashsweep.numerals.multi_formula import MultiFormula, point_from

NOT_TIDIED = "The list was done by then, but some conditions and boundaries may be needless."


@dataclass(frozen=True)
class Case:
    """An extreme equilibrium, or in a tree an outcome, that exists where all `conditions` hold.

    Its numbers are Fractions or Formulas, and it unpacks as `x, y`.
    """

    x: tuple[Value, ...]
    y: tuple[Value, ...]
    payoffs: tuple[Value, ...]
    conditions: tuple[Condition, ...]
    behaviour: tuple[Behaviour, ...] = ()
    decided: bool = True  # false if it is not known whether the conditions can hold together

    def __hash__(self) -> int:
        return hash((self.x, self.y, self.conditions))

    def __iter__(self) -> Any:
        return iter((self.x, self.y))

    def holds(self, values: Mapping[Any, Any] | None = None, /, **more: Any) -> bool:
        return all(condition(values, **more) for condition in self.conditions)


class Cases(Answer[Case]):
    """Where no boundary is 0, those whose conditions hold are exactly the extreme equilibria."""

    def __init__(
        self,
        cases: Iterable[Case],
        facts: Facts,
        domain: Domain,
        boundaries: Iterable[MultiFormula],
        continua: Iterable[tuple[int, ...]],
        refinement: str | None = None,
        given: Sequence[Mapping[str, str]] = ({}, {}),
    ) -> None:
        super().__init__(cases, facts)
        self._refinement, self._given = refinement, tuple(map(dict, given))
        self._domain, self._boundaries, self._continua = domain, tuple(boundaries), tuple(continua)

    @property
    def over(self) -> dict[str, tuple[End, End]]:
        """The ends of each symbol's range."""
        return dict(self._domain.ranges)

    @property
    def assumptions(self) -> tuple[Condition, ...]:
        return self._domain.assumptions

    @property
    def refinement(self) -> str | None:
        return self._refinement

    @property
    def given(self) -> tuple[dict[str, str], ...]:
        """For each player, the moves that are surely played, by information set."""
        return self._given

    @property
    def filter(self) -> str | None:
        """Such as "best welfare", if only some equilibria were asked for."""
        return self._facts.filter

    @property
    def boundaries(self) -> tuple[MultiFormula, ...]:
        """Polynomials at whose zeros nothing is claimed. The ends of the ranges are among them."""
        return self._boundaries

    @property
    def continua(self) -> tuple[tuple[int, ...], ...]:
        """Groups of positions. Every mix of those in a group that exist is an equilibrium."""
        return self._continua

    def at(self, values: Mapping[Any, Any] | None = None, /, **more: Any) -> Any:
        """The `Solution` at these values. For a tree it is the cases that hold, with numbers."""
        point = point_from(self._domain.names, exact_values(values), exact_values(more))
        for boundary in self._boundaries:
            if not boundary(point):
                raise InputError(
                    f"these values lie on the boundary {boundary} = 0; solve the game with them"
                )
        for condition in self._domain.conditions():
            if not condition(point):
                raise InputError(f"these values do not meet {condition}")
        found = [_with_numbers(case, point) for case in self if case.holds(point)]
        return tuple(found) if is_of_tree(self) else self._solution(found)

    def _solution(self, found: Sequence[Any]) -> Solution:
        shape, pairs = (len(self._names.rows), len(self._names.columns)), {}
        for each in found:
            x, y = (Mixture.of_fractions(dict(enumerate(own))) for own in each)
            pairs[x, y] = Equilibrium((x, y), shape, each.payoffs)
        return Solution((pairs[pair] for pair in sorted(pairs, key=listing_order)), self._facts)

    def to_pandas(self, *, exact: bool = False) -> Any:
        """A row for each case. What does not vary is a float, or with `exact` a Fraction."""

        def number(value: Value) -> Any:
            return value if exact or isinstance(value, Formula) else frame_float(value)

        pandas, (_, players, *sides) = pandas_module(), self._names
        header = [(who, name) for who, own in zip(players, sides, strict=True) for name in own]
        header = [("Conditions", ""), *header, *(("Payoff", who) for who in players)]
        rows = [[c.conditions, *map(number, (*c.x, *c.y, *c.payoffs))] for c in self]
        frame = pandas.DataFrame(rows, columns=pandas.MultiIndex.from_tuples(header))
        frame.attrs = {"complete": self.complete, "perturbation": self.perturbation}
        return frame

    def _count_text(self) -> str:
        return counted(len(self), "case")


def domain_of(found: Cases) -> Domain:
    return found._domain


def numbers_of(found: Cases) -> list[int]:
    """As they are printed. An outcome whose region needs several cases has one number."""
    seen: dict[object, int] = {}
    return [seen.setdefault((c.x, c.y), len(seen) + 1) for c in found]


def is_of_tree(found: Cases) -> bool:
    return any(case.behaviour for case in found)


def _with_numbers(case: Case, point: Mapping[str, Fraction]) -> Case:
    def put(value: Any) -> Any:
        return value(point) if isinstance(value, Formula) else value

    x, y, payoffs = (tuple(map(put, each)) for each in (*case, case.payoffs))
    places = (
        place._replace(moves=place.moves and {m: put(p) for m, p in place.moves.items()})
        for place in case.behaviour
    )
    return Case(x, y, payoffs, (), tuple(places))
