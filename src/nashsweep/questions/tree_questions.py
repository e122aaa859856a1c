"""The questions about a tree that a run answers: all its equilibria, or the best one."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

from nashsweep.answers.answer import Facts
from nashsweep.answers.outcomes import Outcomes, Refined, TreeSubset, leaf_of
from nashsweep.answers.play import Places
from nashsweep.answers.sets import describe
from nashsweep.answers.solution import pair_of
from nashsweep.answers.stored.outcomes import subset_record
from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.engines.protocol import Engine, Found
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.games.display import subsets_text
from nashsweep.games.game import Game, Names, notes_of, payoffs_of
from nashsweep.games.noise import tell_noise
from nashsweep.games.sequence_form import SequenceForm
from nashsweep.games.tree import Tree, nodes_of, sequence_form_of
from nashsweep.questions.asking import Asked, objective_text
from nashsweep.questions.components import ComponentsInTime, indices_in_time
from nashsweep.questions.methods.index import Indexer
from nashsweep.questions.table_questions import SubsetsQuestion
from nashsweep.solving.certificates import check_destination, write_tree_certificate
from nashsweep.solving.planning.trees import TreePlan
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import (
    Engines,
    Question,
    Recipe,
    Report,
    Result,
    RunOptions,
    endless_advice,
)
from nashsweep.solving.runs.run import Run, Stop
from nashsweep.timing import CheckTime, no_limit


class FormQuestion(Question[Pair, Result]):
    """It gathers the Nash subsets of a sequence form. Its items are an equilibrium in each."""

    advice_if_endless = endless_advice(
        "Use one=True for one equilibrium, or limit= or timeout= for some.",
        "Use --one for one equilibrium, or --limit or --timeout for some.",
    )

    def __init__(self, form: SequenceForm, one: bool) -> None:
        self._form, self._one, self._command = form, one, "outcomes"
        self._matrix: SubsetsQuestion | None = None

    def engines(self, options: RunOptions, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        self._options, (P, Q) = options, self._form.polyhedra
        # One simultaneous move is a matrix game, for which there are more engines.
        as_tree = (
            (recipe.steps or {}).get("question", "").startswith("outcomes")
            if recipe
            else (self._one or self.keeps_claims or self._command != "outcomes")
        )
        if P.own.is_simplex and Q.own.is_simplex and not as_tree:
            self._matrix = SubsetsQuestion(Game(Q.payoffs.T, P.payoffs), Request())
            return self._matrix.engines(options, recipe, check_time)
        hurried = options.timeout is not None
        request = Request(certified=self.keeps_claims, hurried=hurried, one=self._one)
        self._plan = TreePlan(self._form, request, self._command)
        return self._plan.engines(recipe, check_time)

    def recipe(self, engine: Engine) -> Recipe:
        return (self._matrix or self._plan).recipe(engine)

    def start(self) -> None:
        sides = payoffs_of(self._matrix.game).polyhedra() if self._matrix else self._form.polyhedra
        self._found, self._single = MaximalSubsets(sides, self._form.barred), list[Leaf]()

    def items(self, found: Found, check_time: CheckTime) -> Iterable[Pair]:
        all_there_is = self._form.total is not None and not self._matrix
        if isinstance(found, Leaf) and (self._one or (all_there_is and found.uses_all_replies)):
            self._single.append(found)
            return [found.pair]
        leaf = self._found.add(found, check_time, at_once=self._options.limit is not None)
        return [leaf.pair] if leaf and self._counts(leaf, check_time) else []

    def _counts(self, leaf: Leaf, check_time: CheckTime) -> bool:
        return True

    def count_text(self, count: int) -> str:
        return subsets_text(count)

    def _in_tree(self, leaf: Leaf, check_time: CheckTime) -> Leaf:
        """Around a point that does not tell whether a kernel found it."""
        if not self._single:
            leaf = Leaf(tuple(face.with_standard_point(check_time) for face in leaf.faces))
        if not self._matrix:
            return leaf
        pairs = zip(self._form.polyhedra, leaf.faces, strict=True)
        return Leaf(tuple(Face(s, f.point, [] if f.is_known_point else None) for s, f in pairs))


class _Leaves(FormQuestion[list[Leaf]]):
    def answer(self, report: Report) -> list[Leaf]:
        check_time = self._options.check_time  # by its progress, that of the outer run
        self._found.settle_leaves(True, check_time)
        return self._single or [self._in_tree(leaf, check_time) for leaf in self._found.in_order()]


def nash_leaves(form: SequenceForm, one: bool, hurried: bool, check_time: CheckTime) -> list[Leaf]:
    """By a run within a run, whose `check_time` stops both."""
    options = RunOptions(progress=lambda *_: check_time(0), judges_pace=False)
    options.timeout = float("inf") if hurried else None
    (run := Run(_Leaves(form, one), options)).finish()
    if not run.report.complete:
        raise Stop(run.report.stop_note)
    return run.answer()


class OutcomesQuestion(FormQuestion[Outcomes]):
    def __init__(self, tree: Tree, asked: Asked) -> None:
        super().__init__(sequence_form_of(tree), asked.one)
        self._tree, self._asked = tree, asked
        self._places = self._searched = Places(self._form)
        self._filter = asked.weights and objective_text(asked.weights)
        self._only = ", ".join(filter(None, [asked.refine, self._filter]))
        self.keeps_claims = asked.certificate is not None and not self._only

    def engines(self, options: RunOptions, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        self._options = options
        options.check_for(self._asked.one, bool(self._asked.weights))
        tell_noise(nodes_of(self._tree).noise, options.tell)
        if self._asked.certificate is not None:
            check_destination(self._asked.certificate, options.checkpoint)
            if self._only:
                options.tell(
                    "The certificate shows that each listed behaviour is a Nash equilibrium, but "
                    f"not that none is missing, nor that they fit the filter ({self._only})."
                )
        return self._planned(options, recipe, check_time)

    def _planned(
        self, options: RunOptions, recipe: Recipe | None, check_time: CheckTime
    ) -> Engines:
        return super().engines(options, recipe, check_time)

    def _pieces(self, leaf: Leaf, check_time: CheckTime) -> Sequence[Leaf]:
        """What is wanted of a Nash subset of the searched tree."""
        return [leaf]

    def _subset(self, leaf: Leaf, check_time: CheckTime) -> TreeSubset:
        return TreeSubset(self._places, leaf)

    def _refined(self) -> Refined | None:
        return None

    def start(self) -> None:
        super().start()
        self._components = ComponentsInTime(self._found, self._subsets, self._options)

    def catch_up(self, check_time: CheckTime) -> None:
        self._components.catch_up(check_time)

    def _subsets(self, leaf: Leaf, limit: CheckTime | None) -> list[TreeSubset]:
        made, check_time = [], limit or no_limit
        for piece in self._pieces(self._in_tree(leaf, check_time), check_time):
            if weights := self._asked.weights:
                pair = piece.best(weights[::-1], check_time)[1]
                piece = Leaf.alone(self._form.polyhedra, pair)
            faces = (face.with_short_point(check_time) for face in piece.faces)
            made.append(self._subset(Leaf(tuple(faces)), check_time))
            if limit:
                describe(made[-1], limit)
        return made

    def _groups(self, report: Report) -> list[list[TreeSubset]]:
        weights = self._asked.weights
        found = [[self._subsets(leaf, None)] for leaf in self._single]
        found = found or self._components.at_the_end(report)
        groups = [group for each in found if (group := list(chain.from_iterable(each)))]
        if not (weights and groups):
            return groups

        def worth(subset: TreeSubset) -> Fraction:
            (first, _), (second, _) = subset.payoff_ranges
            return weights[0] * first + weights[1] * second

        return [[max(chain.from_iterable(groups), key=worth)]]

    def _method(self, report: Report) -> tuple[str, Sequence[str]]:
        """With the notes on it."""
        return report.method if report.engine else "search", report.notes

    def answer(self, report: Report) -> Outcomes:
        groups, tree = self._groups(report), self._tree
        method, notes = self._method(report)
        notes = (*notes_of(tree), *notes, *filter(None, [report.stop_note]))
        complete = report.complete and (not self._one or method == "lp")
        names = Names(tree.title, tree.player_names, (), ())
        indexer = Indexer(self._form) if complete and not self._only else None
        facts = Facts(names, method, complete, notes, nodes_of(tree).noise, self._filter, indexer)
        return Outcomes(tree, self._places, groups, facts, self._refined())

    def indices(self, found: Outcomes) -> list[int | None]:
        groups = [each.subsets for each in found.components]
        return indices_in_time(self._form, groups, found.complete, self._options)

    def certify(self, answer: Outcomes, report: Report, check_time: CheckTime) -> None:
        if (path := self._asked.certificate) is None:
            return
        steps, complete, tell = None, answer.complete and not self._only, self._options.tell
        if complete and report.engine and (self._matrix or report.method != "lp"):
            try:
                steps = "" if self._matrix else "".join(map(str, report.claims))
                plan = TreePlan(self._form, Request(), "") if self._matrix else self._plan
                steps = steps or plan.proof(report.engine, check_time)
            except Stop as stop:
                steps, complete = None, False
                tell(f"{stop} The certificate has no proof of completeness.")
        sides, places = self._places.form.polyhedra, self._places
        plain = (TreeSubset(places, Leaf.alone(sides, pair_of(s))) for s in answer)
        subsets = [(leaf_of(s).pair, subset_record(s)) for s in (plain if self._only else answer)]
        if not write_tree_certificate(path, self._tree, subsets, steps, complete, self._only):
            tell("The certificate is written, but is past the 1 GiB that verify reads.")
