"""The space of the symbols: which signs the irreducible polynomials can have together in it."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache, reduce
from math import prod
from operator import xor
from typing import Any, NamedTuple

from flint import fmpz_mpoly

from nashsweep.engines.cases.covering import Covering, TooHard
from nashsweep.engines.cases.inequalities import Inequalities, every, expression
from nashsweep.engines.cases.samples import Samples
from nashsweep.errors import InputError
from nashsweep.numerals.conditions import Condition, Domain
from nashsweep.numerals.polynomials import bulk, factors_of, sign_at_point
from nashsweep.numerals.surfaces import Point, Surfaces
from nashsweep.timing import CheckTime, Deadline
from nashsweep.tuning import TUNING

_OWN_WORK = 30  # the covering's microseconds, for each unit that Z3 may spend
_TRIED = 3  # samples that the floats propose


class Sign(NamedTuple):
    """That of a product of numbered factors. As a condition, it says that this is positive."""

    sign: int
    factors: frozenset[int] = frozenset()

    def times(self, other: "Sign") -> "Sign":
        return Sign(self.sign * other.sign, self.factors ^ other.factors)

    @property
    def opposite(self) -> "Sign":
        return Sign(-self.sign, self.factors)


TRUE, FALSE = Sign(1), Sign(-1)


class Factored(NamedTuple):
    """Of a polynomial. Factors that are never 0 in the domain are left out."""

    sign: Sign
    powers: dict[int, int]


class Space:
    def __init__(self, domain: Domain, check_time: CheckTime, deadline: Deadline) -> None:
        self.domain, self.check_time, self._deadline = domain, check_time, deadline
        self.factors: list[fmpz_mpoly] = []
        self._numbers: dict[str, int] = {}
        self._samples, self._z3 = Samples(domain.ranges.values()), Inequalities(len(domain.names))
        self._negative = cache(lambda k: self._samples.negative(self.factors[k]))
        self._expression = cache(lambda k: expression(self.factors[k]))
        self._at_sample = cache(lambda k, place: sign_at_point(self.factors[k], self._point(place)))
        self._point, self._fixed = cache(self._samples.point), cache(self._fixed_sign)
        surfaces = Surfaces(lambda work=0: self.check_time(work))
        self._surface = cache(lambda k: surfaces.one(self.factors[k]))
        self.bulk = cache(lambda k: bulk(self.factors[k]))
        self._solved: dict[tuple[frozenset[Sign], int], Point | None] = {}
        self._inside = [
            Sign(each.sign, frozenset(map(self._number, each.factors)))
            for each in domain.conditions()
        ]
        self.edges = frozenset(range(len(self.factors)))
        self._pool, self._given = self._samples.all, every(map(self.holds, self._inside))
        self._pool = self._guessed(self._inside)
        if self.exists([]) is False:
            raise InputError("no values lie within the ranges and meet all the assumptions")

    def extend(self, deadline: Deadline) -> None:
        """After a stop, there is a grace time."""
        self.check_time = self._deadline = deadline

    def _number(self, factor: fmpz_mpoly) -> int:
        number = self._numbers.setdefault(str(factor), len(self.factors))
        if number == len(self.factors):
            self.factors.append(factor)
        return number

    def factored(self, polynomial: fmpz_mpoly) -> Factored:
        self.check_time(100 + 20 * len(polynomial))
        content, factors = factors_of(polynomial)
        sign, powers = (content > 0) - (content < 0), {}
        for factor, power in factors:
            if fixed := self._fixed(number := self._number(factor)):
                sign *= fixed**power
            else:
                powers[number] = power
        return Factored(Sign(sign, frozenset(k for k in powers if powers[k] % 2)), powers)

    def _fixed_sign(self, number: int) -> int:
        """0 unless it is proved to have one sign all over the domain."""
        for sign in (1, -1):
            other = Sign(-sign, frozenset([number]))
            if other.opposite in self._inside:
                return sign
            if not self._guessed([other]) and self.exists([other]) is False:
                return sign if self.decide(self.vanishes(number)) is False else 0
        return 0

    def holds(self, condition: Sign) -> str:
        """The statement for Z3."""
        parts = " ".join(map(self._expression, sorted(condition.factors)))
        return f"(> (* {'1' if condition.sign > 0 else '(- 1)'} {parts} 1) 0)"

    def vanishes(self, number: int) -> str:
        return f"(= {self._expression(number)} 0)"

    def decide(self, statement: str, work: int | None = None) -> bool | None:
        """Whether it holds somewhere in the domain, or None if that is too much work."""
        work = TUNING.tidying_work if work is None else work
        verdict = self._z3.decide(f"(and {self._given} {statement})", work, self._deadline.left)
        self.check_time(2000)  # so a verdict that the clock cut short is never used
        return verdict

    def _guessed(self, conditions: Iterable[Sign]) -> int:
        found = self._pool
        for sign, factors in conditions:
            odd = reduce(xor, map(self._negative, factors), 0)
            found &= odd if sign < 0 else ~odd
        return found

    def sample(self, conditions: Iterable[Sign]) -> Point | None:
        """One of the samples, at which the conditions hold exactly."""
        wanted = [*conditions, *self._inside]
        found = self._guessed(wanted)
        for _ in range(_TRIED):
            if not found:
                break
            place = (found & -found).bit_length() - 1
            signs = (prod((self._at_sample(k, place) for k in own), start=s) for s, own in wanted)
            if all(sign > 0 for sign in signs):
                return self._point(place)
            found &= found - 1
        return None

    def exists(self, conditions: Iterable[Sign], work: int | None = None) -> bool | None:
        """Whether they all hold somewhere in the domain, or None if that is too much work."""
        found = self.solution(conditions, work)
        return None if found is None else bool(found)

    def solution(self, conditions: Iterable[Sign], work: int | None = None) -> Point | None:
        """A rational point at which they all hold. It is empty if there is none."""
        wanted = frozenset(conditions) - {TRUE}
        if FALSE in wanted or any(each.opposite in wanted for each in wanted):
            return ()
        key = wanted, TUNING.tidying_work if work is None else work
        if key not in self._solved:
            self.check_time(20 * len(wanted))
            self._solved[key] = self.sample(wanted) or self._searched(self.in_order(wanted), key[1])
        return self._solved[key]

    def _searched(self, conditions: list[Sign], work: int) -> Point | None:
        wanted = self._inside + conditions
        if (count := len(self.domain.names)) <= TUNING.covered_symbols:
            products = [(sign, [*map(self._surface, sorted(own))]) for sign, own in wanted]
            with suppress(TooHard):
                covering = Covering(products, count, _OWN_WORK * work, self.check_time)
                return covering.solution() or ()
        if not (verdict := self.decide(every(map(self.holds, conditions)), work)):
            return None if verdict is None else ()
        points = (self._z3.solution(4**k) for k in range(1, 6))
        return next((point for point in points if self.hold_at(wanted, point)), None)

    def hold_at(self, conditions: Iterable[Sign], point: Point) -> bool:
        sign = cache(lambda k: sign_at_point(self.factors[k], point))
        return all(prod(map(sign, own), start=first) > 0 for first, own in conditions)

    def in_order(self, conditions: Iterable[Sign]) -> list[Sign]:
        """The plainest first."""

        def key(condition: Sign) -> tuple[Any, ...]:
            own = sorted(self.bulk(k) for k in condition.factors)
            return sum(each[0] for each in own), sum(each[1] for each in own), own, condition.sign

        return sorted(conditions, key=key)

    def condition(self, sign: Sign) -> Condition:
        return Condition(sign.sign, (self.factors[k] for k in sign.factors))
