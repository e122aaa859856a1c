"""All equilibria for every value of a parameter."""

import os
from collections.abc import Iterable, Mapping, Sequence
from inspect import signature
from math import inf
from typing import TYPE_CHECKING, Any, overload

from nashsweep.answers.answer import Facts
from nashsweep.answers.cases import Cases
from nashsweep.answers.regimes import Regimes
from nashsweep.errors import InputError
from nashsweep.formats.reading import Reading, read_varying
from nashsweep.games.game import Game
from nashsweep.games.labelled import by_labels
from nashsweep.games.plans import as_given
from nashsweep.games.varying import Varying, varying, varying_tree
from nashsweep.numerals.entries import listed, meant_number
from nashsweep.numerals.roots import Real, Root
from nashsweep.numerals.spans import Span
from nashsweep.questions.cases import CasesQuestion, checked_domain
from nashsweep.questions.outcomes import Objective, outcomes_request
from nashsweep.questions.shared.nash import NashQuestion
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Progress, Question, Recipe, Report, RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.timing import CheckTime, Deadline, Stop

if TYPE_CHECKING:
    from nashsweep.solving.planning.varying import VaryingFind

Over = tuple[str, Real, Real]
_INFINITE = ("inf", "infinity", "oo", "∞")


@overload
def vary(A: Any, B: Any = None, *, over: Mapping[Any, Any], **options: Any) -> Cases: ...
@overload
def vary(A: Any, B: Any = None, *, over: Sequence[Any], **options: Any) -> Regimes: ...
def vary(
    A: Any,
    B: Any = None,
    *,
    over: Sequence[Any] | Mapping[Any, Any],
    assume: Any = None,
    values: Mapping[Any, Any] | None = None,
    refine: str | None = None,
    given: Sequence[Mapping[Any, Any]] | None = None,
    best: Objective = None,
    worst: Objective = None,
    timeout: float | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Regimes | Cases:
    """Every extreme equilibrium as formulas, for each value of a parameter, with exact thresholds.

    Give two matrices whose payoffs may be strings such as "(v-c)/2" or SymPy expressions, or a
    `Tree`, or the path of a file. `over` is the parameter's name and the ends of its range, which
    may be infinite: ("c", 0, "inf"). `values` gives each other symbol a number. After `timeout`
    seconds the answer covers only the start of the range, and `complete` is false.

    With a mapping such as {"c": (0, "inf"), "f": (0, 1)} several symbols vary, and the answer is
    `Cases`. Then `assume` may list inequalities among them, such as "f > c".

    `refine`, `given`, `best` and `worst` are as for `outcomes`. With any of them the answer has the
    extreme outcomes, each with one behaviour that supports it.

    The other options are those of `Game`, or for a file those of `read_tree`.
    """
    limits, ranges = RunOptions(timeout=timeout, progress=progress), _ranges(over, assume)
    names = [name for name, *_ in ranges]
    is_file = isinstance(A, str | os.PathLike)
    known = Reading._fields if is_file else signature(Game).parameters
    for name in options.keys() - set(known):
        raise TypeError(
            f"vary() takes no keyword {name!r} for {'a file' if is_file else 'this game'}"
        )
    if is_file:
        game = read_varying(A, B, parameter=names, values=values, **options)
    else:
        game = varying(A, B, names, values, **options)
    request = vary_request(game, refine, given, best, worst)
    if isinstance(over, Mapping):
        return ask(CasesQuestion(game, checked_domain(ranges, assume, values), request), limits)
    return ask(vary_question(game, ranges[0], request), limits)


def _ranges(over: Any, assume: Any) -> list[Over]:
    if not isinstance(over, Mapping) and assume is None:
        return [checked_range(over)]
    parts = (
        [[name, *(listed(over[name]) or ())] for name in over] if isinstance(over, Mapping) else []
    )
    if {len(each) for each in parts} != {3}:
        raise InputError(
            'over must give each symbol two ends, as in {"c": (0, 1), "f": (0, "inf")}'
        )
    return list(map(checked_range, parts))


def vary_request(
    game: Varying, refine: str | None, given: Any, best: Objective, worst: Objective
) -> Request:
    if all(each is None for each in (refine, given, best, worst)):
        return Request()
    tree = varying_tree(game)
    best, worst = (by_labels(each, "weights", tree.players) for each in (best, worst))
    return outcomes_request(refine, False, best, worst)._replace(
        given=as_given(given, "given", tree)
    )


def vary_question(game: Varying, over: Over, request: Request) -> Question[Any, Regimes]:
    if not (request.refine or request.given or request.weights):
        return VaryQuestion(game, over)
    from nashsweep.questions.vary_outcomes import VaryOutcomes  # late: only this needs it

    return VaryOutcomes(game, over, request)


def checked_range(over: Any) -> Over:
    parts = listed(over)
    if parts is None or len(parts) != 3:
        raise InputError('over must be the parameter and the ends of its range, as in ("t", 0, 1)')
    name, low, high = str(parts[0]).strip(), _end(parts[1], -inf), _end(parts[2], inf)
    if low > high or low == inf or high == -inf:
        raise InputError(f"the range of {name} is empty: it goes from {parts[1]} to {parts[2]}")
    return "λ" if name == "lambda" else name, low, high  # the word is not valid Python


def _end(value: Any, default: float) -> Real:
    if isinstance(value, Root):
        return value
    word = str(value).strip().lower().replace("−", "-") if not isinstance(value, int) else ""
    if value is None or word.lstrip("+-") in _INFINITE:
        return default if value is None else -inf if word[0] == "-" else inf
    return meant_number(value, "an end of the range")


class VaryQuestion(NashQuestion["VaryingFind", Regimes]):
    """Its items are the leaves of the search, each of which holds over some span."""

    grace_share = 0.2  # putting them in order takes a share of the search's time

    def __init__(self, game: Varying, over: Over) -> None:
        super().__init__(Request(), None, game.noise)
        self._game, self._over = game, over

    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        from nashsweep.games.varying_form import VaryingForm  # late: only this needs them
        from nashsweep.solving.planning.varying import VaryingSearch

        self._form, (name, *ends) = VaryingForm(self._game), self._over
        self._search = VaryingSearch(self._form, name, Span.closed(*ends))
        return Engines(self._search)

    def start(self) -> None:
        from nashsweep.solving.planning.regimes import Assembly

        self._assembly = Assembly(self._form)

    def items(self, found: "VaryingFind", check_time: CheckTime) -> Iterable["VaryingFind"]:
        self._assembly.add(*found)
        return [found]

    def answer(self, report: Report, deadline: Deadline) -> Regimes:
        regimes = []
        try:
            for span in self._search.done.values():
                for regime in self._assembly.regimes(span, deadline):
                    regimes.append(regime)  # one by one, so that a stop keeps them
        except Stop as stop:
            report.stopped_by(stop)
        notes = (*[report.stop_note or "Interrupted."] * (not report.complete), *self._game.notes)
        facts = Facts(self._form.names, report.method, report.complete, notes, self.perturbation)
        alike = self._form.symmetries(({}, {}), deadline)
        return Regimes(regimes, facts, self._over, self._search.poles, symmetries=alike)
