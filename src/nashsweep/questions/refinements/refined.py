"""The plausible equilibria of a tree: subgame perfect, sequential, intuitive."""

from collections.abc import Sequence
from functools import cached_property, partial

from nashsweep.answers.outcomes import Refined, RefinedSubset, TreeSubset
from nashsweep.answers.play import Places
from nashsweep.engines.protocol import Call
from nashsweep.errors import InputError
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.display import counted
from nashsweep.games.tree import Tree, sequence_form_of
from nashsweep.games.trembles import Mixes, even_trembles
from nashsweep.questions.refinements.belief_ranges import BeliefRanges
from nashsweep.questions.refinements.best_subgame_perfect import BestSubgamePerfect
from nashsweep.questions.refinements.observed_moves import hidden_subgames
from nashsweep.questions.refinements.sequential_question import SequentialQuestion
from nashsweep.questions.refinements.signalling_form import not_signalling, sender_of
from nashsweep.questions.refinements.signalling_question import SignallingQuestion
from nashsweep.questions.refinements.subgames import Subgames, wanted_by
from nashsweep.questions.shared.trees import OutcomesQuestion, nash_leaves
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Recipe, Report
from nashsweep.timing import CheckTime, Deadline, no_limit


def question_for(
    tree: Tree, request: Request, certificate: PathLike | None = None
) -> OutcomesQuestion:
    if request.refine is None:
        return (_OneQuestion if request.one else OutcomesQuestion)(tree, request, certificate)
    if request.refine == "subgame-perfect":
        return _SubgameQuestion(tree, request, certificate)
    places = Places(sequence_form_of(tree))
    hidden = hidden_subgames(places) if request.refine == "sequential" else None
    if hidden is not None and not hidden:
        return _SubgameQuestion(tree, request, certificate)
    if (sender := sender_of(places)) is not None:
        return SignallingQuestion(tree, request, certificate, sender)
    if hidden:
        return SequentialQuestion(tree, request, certificate, hidden)
    raise not_signalling(places, request.refine)


class _OneQuestion(OutcomesQuestion):
    """Any one equilibrium. Where there are later subgames, a subgame perfect one is the easiest."""

    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        form = self._form
        if form.total is not None or any(form.barred) or not form.tree.has_later_subgame():
            return super()._planned(recipe, check_time)
        solve = partial(nash_leaves, request=self._request, check_time=check_time)
        subgames = Subgames(form, solve, "one", check_time)
        whole, (found, *_) = subgames.searched(0)
        leaf = Leaf.alone(form.polyhedra, form.plans(subgames.behaviour(whole.profile(found.pair))))
        engine = Call("induction", lambda _: [leaf])
        engine.notes = ["One equilibrium, by backward induction over the subgames."]
        return Engines(engine)


class _SubgameQuestion(OutcomesQuestion):
    _best: Mixes | None = None  # so far

    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        request, options, form = self._request, self.options, self._places.form
        if request.weights and (options.checkpoint or options.workers or options.executor):
            raise InputError("the best subgame perfect equilibrium takes no checkpoint or workers")
        wanted = wanted_by(request)
        later = request._replace(one=wanted == "one")
        solve = partial(nash_leaves, request=later, check_time=check_time)
        self._subgames = Subgames(form, solve, wanted, check_time, request.refine == "sequential")
        if request.weights and not self._subgames.impossible:
            for profile in BestSubgamePerfect(self._subgames, request.weights).improving():
                self._best = self._subgames.behaviour(profile)
            return Engines(Call("subgames", lambda _: ()))
        self._reduced, self._command = self._subgames.whole(), "outcomes of subgames"
        self._form, self._searched = self._reduced.form, Places(self._reduced.form)
        return super()._planned(recipe, check_time)

    @cached_property
    def _ranges(self) -> BeliefRanges:
        return BeliefRanges(self._places)

    def count_text(self, count: int) -> str:
        return counted(count, "set") + " of outcomes"

    def _method(self, report: Report) -> tuple[str, Sequence[str]]:
        method = "first found" if self._request.one and report.found else "subgames"
        return method, ["Solved from the last subgames up.", *self._ranges.notes]

    def _with(self, leaf: Leaf, mixes: Mixes, check_time: CheckTime) -> TreeSubset:
        if self._request.refine != "sequential":
            return RefinedSubset(self._places, self._searched, leaf, mixes, ())
        beliefs = self._ranges.beliefs(trembles := even_trembles(mixes), check_time)
        return RefinedSubset(self._places, self._searched, leaf, mixes, beliefs, trembles)

    def _subset(self, leaf: Leaf, check_time: CheckTime) -> TreeSubset:
        mixes = self._subgames.behaviour(self._reduced.profile(leaf.pair))
        return self._with(leaf, mixes, check_time)

    def _groups(self, report: Report, deadline: Deadline) -> list[list[TreeSubset]]:
        if self._best is None:
            return super()._groups(report, deadline)
        form = self._places.form
        leaf = Leaf.alone(form.polyhedra, form.plans(self._best))
        return [[self._with(leaf, self._best, no_limit)]]

    def _refined(self) -> Refined:
        return Refined(self._request.refine or "", self._searched)
