"""All equilibria of a tree, in its own size."""

from collections.abc import Iterable
from typing import Any

from nashsweep.api.components import components_in_time
from nashsweep.api.questions import SubsetsQuestion
from nashsweep.api.trees import as_tree
from nashsweep.engines.protocol import Engine, Found
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Face, Leaf
from nashsweep.files import PathLike
from nashsweep.model.answer import Facts
from nashsweep.model.display import subsets_text
from nashsweep.model.game import Game, Names, payoffs_of
from nashsweep.model.outcomes import Outcomes, TreeSubset, describe, leaf_of
from nashsweep.model.play import Places
from nashsweep.model.request import Request
from nashsweep.model.tree import Tree, sequence_form_of
from nashsweep.planning.trees import TreePlan
from nashsweep.results.certificates import check_destination, write_tree_certificate
from nashsweep.results.outcomes import subset_record
from nashsweep.runs.question import Engines, Progress, Question, Recipe, Report, RunOptions
from nashsweep.runs.run import Stop, ask
from nashsweep.structure.maximal import MaximalSubsets
from nashsweep.timing import CheckTime, no_limit


def outcomes(
    tree: Any,
    *,
    one: bool = False,
    limit: int | None = None,
    timeout: float | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Outcomes:
    """Every Nash equilibrium of a tree with perfect recall, as maximal Nash subsets, exactly.

    Give a `Tree`, a tree of pygambit, a game of OpenSpiel, or a matrix game. With `one`, just one
    equilibrium is found, which is much faster. The other options are those of `subsets`.
    """
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    return ask(OutcomesQuestion(as_tree(tree), one, certificate), options)


class OutcomesQuestion(Question[Pair, Outcomes]):
    """Its items are equilibria, one in each set that turns up."""

    advice_if_endless = (
        "Use --one (one=True) for one equilibrium, or --limit or --timeout for some."
    )

    def __init__(self, tree: Tree, one: bool, certificate: PathLike | None) -> None:
        self._tree, self._one, self._certificate = tree, one, certificate
        self._form, self.keeps_claims = sequence_form_of(tree), certificate is not None
        self._sides = self._form.polyhedra
        # One simultaneous move is a matrix game, for which there are more engines.
        self._matrix: SubsetsQuestion | None = None
        if all(own.is_simplex for own in self._form.constraints) and not (one or certificate):
            game = Game(self._sides[1].payoffs.T, self._sides[0].payoffs)
            self._matrix, self._sides = (
                SubsetsQuestion(game, Request()),
                payoffs_of(game).polyhedra(),
            )

    def engines(self, options: RunOptions, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        self._options = options
        if self._one and (options.checkpoint or options.workers or options.executor):
            raise InputError("--one runs in this process, without a checkpoint or workers")
        if self._certificate is not None:
            check_destination(self._certificate, options.checkpoint)
        if recipe and self._matrix and (recipe.steps or {}).get("question") == "outcomes":
            self._matrix, self._sides = None, self._form.polyhedra
        if self._matrix:
            return self._matrix.engines(options, recipe, check_time)
        hurried = options.timeout is not None
        request = Request(certified=self.keeps_claims, hurried=hurried, one=self._one)
        self._plan = TreePlan(self._form, request)
        return self._plan.engines(recipe, check_time)

    def recipe(self, engine: Engine) -> Recipe:
        return (self._matrix or self._plan).recipe(engine)

    def start(self) -> None:
        self._found, self._single = MaximalSubsets(self._sides), list[Leaf]()

    def items(self, found: Found, check_time: CheckTime) -> Iterable[Pair]:
        if self._one or (self._form.total is not None and not self._matrix and _is_whole(found)):
            assert isinstance(found, Leaf)
            self._single.append(found)
            return [found.pair]
        leaf = self._found.add(found, check_time, at_once=self._options.limit is not None)
        return [leaf.pair] if leaf else []

    def count_text(self, count: int) -> str:
        return subsets_text(count)

    def answer(self, report: Report) -> Outcomes:
        places, tree = Places(self._form), self._tree

        def subset(leaf: Leaf, check_time: CheckTime | None) -> TreeSubset:
            faces = list(leaf.faces)
            if self._matrix:
                pairs = zip(self._form.polyhedra, leaf.faces, strict=True)
                faces = [Face(side, f.point, [] if f.is_known_point else None) for side, f in pairs]
            faces = [face.with_short_point(check_time or no_limit) for face in faces]
            made = TreeSubset(places, Leaf(tuple(faces)))
            if check_time:
                describe(made, check_time)
            return made

        groups = [[subset(leaf, None)] for leaf in self._single]
        groups = groups or components_in_time(self._found, subset, report, self._options)
        notes = (*report.notes, *filter(None, [report.stop_note]))
        complete = report.complete and (not self._one or report.method == "lp")
        names = Names(tree.title, tree.player_names, (), ())
        method = report.method if report.engine else "none"
        return Outcomes(tree, places, groups, Facts(names, method, complete, notes, None))

    def certify(self, answer: Outcomes, report: Report, check_time: CheckTime) -> None:
        if self._certificate is None:
            return
        steps, complete, tell = None, answer.complete, self._options.tell
        if complete and report.engine and report.method != "lp":
            try:
                steps = "".join(map(str, report.claims))
                steps = (steps or self._plan.proof(report.engine, check_time)).rstrip()
            except Stop as stop:
                steps, complete = None, False
                tell(f"{stop} The certificate has no proof of completeness.")
        subsets = [(leaf_of(subset).pair, subset_record(subset)) for subset in answer]
        if not write_tree_certificate(self._certificate, self._tree, subsets, steps, complete):
            tell("The certificate is written, but is past the 1 GiB that verify reads.")


def _is_whole(found: Found) -> bool:
    """Whether each player uses all the best responses."""
    if not isinstance(found, Leaf):
        return False
    xs, ys = found.faces
    return (xs.point.support, ys.point.support) == (ys.replies, xs.replies)
