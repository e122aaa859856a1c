"""The outcomes that pass a refinement or a filter, for every value of a parameter."""

from collections.abc import Iterator
from dataclasses import replace

from nashsweep.answers.answer import Facts
from nashsweep.answers.regimes import Regime, Regimes
from nashsweep.games.noise import tell_noise
from nashsweep.games.varying import Varying, varying_tree
from nashsweep.games.varying_form import VaryingForm
from nashsweep.games.varying_game import VaryingGame
from nashsweep.numerals.roots import Real
from nashsweep.numerals.spans import Span
from nashsweep.questions.refinements.varying_outcomes import VaryingOutcomes
from nashsweep.questions.shared.nash import filter_text
from nashsweep.solving.planning.varying import VaryingSearch
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Computation, Report
from nashsweep.timing import CheckTime, Deadline


class VaryOutcomes(Computation[Regime, Regimes]):
    def __init__(self, game: Varying, over: tuple[str, Real, Real], request: Request) -> None:
        self._game, self._over, self._request = game, over, request
        self._form, self._tree = VaryingForm(game), varying_tree(game)
        self._range = VaryingSearch(self._form, over[0], Span.closed(*over[1:]))

    def compute(self, check_time: CheckTime) -> Iterator[Regime]:
        tell_noise(self._game.noise, self.options.tell)
        for span in self._range.spans:
            yield from VaryingOutcomes(self._tree, self._request, check_time).regimes(span)

    def answer(self, report: Report, deadline: Deadline) -> Regimes:
        game, request, regimes = self._game, self._request, self.found
        if isinstance(game, VaryingGame):
            regimes = list(map(_of_a_table, regimes))
        notes = (*[report.stop_note or "Interrupted."] * (not report.complete), *game.notes)
        names, only = self._form.names, filter_text(request)
        facts = Facts(names, "levels", report.complete, notes, game.noise, only)
        given = self._tree.named(request.given or {})
        alike = self._form.symmetries(given, deadline)
        return Regimes(regimes, facts, self._over, self._range.poles, request.refine, given, alike)


def _of_a_table(regime: Regime) -> Regime:
    found = (replace(each, behaviour=(), beliefs=()) for each in regime.equilibria)
    return regime._replace(equilibria=tuple(found))
