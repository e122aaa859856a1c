"""All equilibria for all values of several symbols."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from nashsweep.answers.answer import Facts
from nashsweep.answers.cases import NOT_TIDIED, Case, Cases
from nashsweep.errors import InputError
from nashsweep.games.noise import tell_noise
from nashsweep.games.varying import Varying, varying_tree
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.conditions import Domain, parse_conditions, positive
from nashsweep.numerals.multi_formula import MultiFormula
from nashsweep.numerals.roots import Real, Root
from nashsweep.numerals.text import excerpt
from nashsweep.questions.shared.nash import filter_text
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Computation, Report, endless_advice
from nashsweep.timing import CheckTime, Deadline, Stop

if TYPE_CHECKING:
    from nashsweep.questions.outcome_cases import OutcomeCases
    from nashsweep.questions.table_cases import TableCases


def checked_domain(
    ranges: Sequence[tuple[str, Real, Real]], assume: Any, values: Mapping[Any, Any] | None
) -> Domain:
    """An assumption may use the symbols that have `values`."""
    ends: dict[str, Any] = {}
    for name, low, high in ranges:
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
    grace_share = 0.2  # to make the conditions short
    advice_if_endless = endless_advice(
        "Use timeout= for the cases found by then, or give some symbols values.",
        "Use --timeout for the cases found by then, or give some symbols values with --set.",
    )

    def __init__(self, game: Varying, domain: Domain, request: Request) -> None:
        from nashsweep.engines.cases.inequalities import require_z3  # late: only this needs it

        require_z3()
        self._game, self._domain, self._request = game, domain, request
        self._search: TableCases | OutcomeCases | None = None

    def compute(self, check_time: CheckTime) -> Iterator[object]:
        from nashsweep.engines.cases.space import Space  # late, likewise

        game, request = self._game, self._request
        tell_noise(game.noise, self.options.tell)
        self._space = Space(self._domain, check_time, self.options.deadline)
        if isinstance(game, VaryingGame) and not (request.refine or filter_text(request)):
            from nashsweep.questions.table_cases import TableCases

            self._search = TableCases(game, self._space)
        else:
            from nashsweep.questions.outcome_cases import OutcomeCases

            self._search = OutcomeCases(game, request, self._space)
        yield from self._search.search()

    def answer(self, report: Report, deadline: Deadline) -> Cases:
        from nashsweep.games.varying_form import VaryingForm  # late, likewise

        game, search, request = self._game, self._search, self._request
        complete, stop = bool(search and search.is_complete), report.stop_note or "Interrupted."
        notes = [] if report.complete else [f"{stop} {NOT_TIDIED}" if complete else stop]
        names, only = VaryingForm(game).names, filter_text(request)
        facts = Facts(names, "cases", complete, (*notes, *game.notes), game.noise, only)
        given = varying_tree(game).named(request.given) if request.given else ({}, {})
        if not search:
            return Cases([], facts, self._domain, [], [], request.refine, given)
        self._space.extend(deadline)
        with suppress(Stop):
            search.tidy()
        cases, groups = search.cases()
        order = sorted(range(len(cases)), key=lambda k: _order(cases[k]))
        widest = (group for group in groups if group and not any(group < g for g in groups))
        continua = sorted({tuple(sorted(map(order.index, group))) for group in widest})
        one = self._domain.ring.constant(1)
        factors = (self._space.factors[k] for k in sorted(search.boundaries, key=self._space.bulk))
        boundaries = [MultiFormula(factor, one) for factor in factors]
        listed = (cases[k] for k in order)
        return Cases(listed, facts, self._domain, boundaries, continua, request.refine, given)


def _order(case: Case) -> tuple[Any, ...]:
    supports = [[k for k, share in enumerate(own) if share] for own in case]
    return sum(map(len, supports)), supports, repr((case.x, case.y, case.conditions))
