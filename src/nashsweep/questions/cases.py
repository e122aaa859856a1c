"""All equilibria for all values of several symbols."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any

from nashsweep.answers.answer import Facts
from nashsweep.answers.cases import NOT_TIDIED, Case, Cases
from nashsweep.answers.grouping import nash_subsets
from nashsweep.errors import InputError, UnsupportedError
from nashsweep.games.noise import tell_noise
from nashsweep.games.varying import Varying
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.conditions import Domain, parse_conditions, positive
from nashsweep.numerals.formula import Value
from nashsweep.numerals.multi_formula import MultiFormula, in_symbols
from nashsweep.numerals.roots import Real, Root
from nashsweep.numerals.spelling import symbol_key
from nashsweep.numerals.text import excerpt
from nashsweep.solving.runs.question import Computation, Report, endless_advice
from nashsweep.timing import CheckTime, Deadline

if TYPE_CHECKING:
    from nashsweep.engines.cases.table import TableCases


def checked_domain(
    ranges: Sequence[tuple[str, Real, Real]], assume: Any, values: Mapping[Any, Any] | None
) -> Domain:
    """An assumption may use the symbols that have `values`."""
    ends: dict[str, Any] = {}
    for name, low, high in ranges:
        if symbol_key(name) in map(symbol_key, ends):
            raise InputError(f"{name} has two ranges")
        if low == high:
            raise InputError(f"the range of {name} has just one value; give it as a value instead")
        if isinstance(low, Root) or isinstance(high, Root):
            raise InputError("with several symbols, the ends of a range must be rational")
        ends[name] = low, high
    assumptions = []
    for text in map(
        str, assume if isinstance(assume, list | tuple | set) else [assume] * (assume is not None)
    ):
        try:
            own = [positive(v, tuple(ends)) for v in parse_conditions(text, tuple(ends), values)]
        except ValueError as cause:
            raise InputError(f"in an assumption, {cause}") from None
        if any(not each.factors and each.sign <= 0 for each in own):
            raise InputError(f"no values meet the assumption {excerpt(text)} strictly")
        assumptions += [each for each in own if each.factors]
    return Domain(ends, tuple(dict.fromkeys(assumptions)))


class CasesQuestion(Computation[object, Cases]):
    advice_if_endless = endless_advice(
        "Use timeout= for the cases found by then, or give some symbols values.",
        "Use --timeout for the cases found by then, or give some symbols values with --set.",
    )

    def __init__(self, game: Varying, domain: Domain) -> None:
        from nashsweep.engines.cases.inequalities import require_z3  # late: only this needs it

        require_z3()
        if not isinstance(game, VaryingGame):
            raise UnsupportedError("a tree takes only one symbol; give the others values")
        self._game, self._domain = game, domain
        self._search: TableCases | None = None

    def compute(self, check_time: CheckTime) -> Iterator[object]:
        from nashsweep.engines.cases.space import Space  # late, likewise
        from nashsweep.engines.cases.table import TableCases

        tell_noise(self._game.noise, self.options.tell)
        self._space = Space(self._domain, check_time, self.options.deadline)
        self._search = TableCases(self._game.A, self._game.B, self._space)
        yield from self._search.search()

    def answer(self, report: Report, deadline: Deadline) -> Cases:
        game, search, stop = self._game, self._search, report.stop_note or "Interrupted."
        complete = bool(search and search.is_complete)
        notes = [] if report.complete else [f"{stop} {NOT_TIDIED}" if complete else stop]
        facts = Facts(game.names, "cases", complete, (*notes, *game.notes), game.noise)
        if not search:
            return Cases([], facts, self._domain, [], [])
        space, cases = self._space, []
        for pair in search.found:
            x, y = search.mixes(pair)
            i, j = (next(k for k, share in enumerate(own) if share) for own in (x, y))
            earned = _earned(game.A[i], y), _earned([row[j] for row in game.B], x)
            payoffs = tuple(in_symbols(each, self._domain.names) for each in earned)
            conditions = tuple(map(space.condition, pair.conditions))
            cases.append((Case(x, y, payoffs, conditions, (), pair.is_proved), pair))
        cases.sort(key=lambda each: _order(each[0]))
        one = self._domain.ring.constant(1)
        factors = (space.factors[k] for k in sorted(search.boundaries, key=space.bulk))
        boundaries = [MultiFormula(factor, one) for factor in factors]

        def may_meet(i: int, j: int) -> bool:
            return (
                not report.complete
                or space.exists(cases[i][1].conditions + cases[j][1].conditions) is not False
            )

        groups = nash_subsets([(id(pair.vertices[0]), id(pair.vertices[1])) for _, pair in cases])
        continua = set()
        for group in (group for component in groups for group in component):
            continua.add(
                tuple(sorted({k for two in combinations(group, 2) if may_meet(*two) for k in two}))
            )
        kept = sorted(g for g in continua if g and not any(set(g) < set(h) for h in continua))
        return Cases([case for case, _ in cases], facts, self._domain, boundaries, kept)


def _earned(payoffs: Iterable[Value], shares: Iterable[Value]) -> Value:
    return sum((p * share for p, share in zip(payoffs, shares, strict=True) if share), Fraction())


def _order(case: Case) -> tuple[Any, ...]:
    supports = [[k for k, share in enumerate(own) if share] for own in case]
    return sum(map(len, supports)), supports
