"""The questions about a matrix game that a run answers: its equilibria, and its subsets."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain

from nashsweep.answers.answer import Facts
from nashsweep.answers.grouping import nash_subsets
from nashsweep.answers.solution import (
    Equilibrium,
    Solution,
    extreme_equilibrium,
    listing_order,
    pair_of,
)
from nashsweep.answers.strategy_sets import FaceSet
from nashsweep.answers.subsets import NashSubset, Subsets
from nashsweep.engines.maximal import MaximalSubsets
from nashsweep.engines.protocol import Engine, Found, pair_in
from nashsweep.errors import UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.display import count_text, subsets_text
from nashsweep.games.game import Game, names_of, noise_of, notes_of, payoffs_of, tree_of
from nashsweep.games.leeway import distance
from nashsweep.games.losses import assess
from nashsweep.games.noise import tell_noise
from nashsweep.games.perturbation import Perturbation, combined
from nashsweep.games.sequences import (
    NOT_ONLY_SUBGAME_PERFECT,
    ONE_BEHAVIOUR_AS_MANY,
    OUTCOMES_MAY_BE_FASTER,
)
from nashsweep.messages import Phrase
from nashsweep.questions.asking import objective_text
from nashsweep.questions.components import ComponentsInTime, indices_in_time
from nashsweep.questions.methods.index import Indexer
from nashsweep.solving.certificates import check_destination, write_certificate
from nashsweep.solving.planning.one import OneEquilibrium
from nashsweep.solving.planning.plan import Plan, plan_for
from nashsweep.solving.planning.proof import proof_of
from nashsweep.solving.planning.recipe import recipe_of, resumed_plan
from nashsweep.solving.reductions.nearby import Nearby, nearby_warnings, noise_step
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import (
    Engines,
    Item,
    Question,
    Recipe,
    Report,
    Result,
    RunOptions,
)
from nashsweep.solving.runs.run import Stop
from nashsweep.solving.selections import Best, selection_for
from nashsweep.timing import CheckTime


class GameQuestion(Question[Item, Result]):
    def __init__(self, game: Game, request: Request, certificate: PathLike | None = None) -> None:
        self.game, self.certificate = game, certificate
        self.given = self.solved = payoffs_of(game)
        self.filter = objective_text(request.weights) if request.weights else request.only
        self.keeps_claims = certificate is not None and not self.filter
        self.perturbation = noise_of(game)
        self._request = request._replace(certified=certificate is not None)
        self._nearby: Nearby | None = None
        self._one: OneEquilibrium | None = None
        self._plans: dict[Engine, Plan] = {}
        self._warnings: list[str] = []
        if (tree := tree_of(game)) and tree.has_perfect_recall:
            self.advice_if_slow = OUTCOMES_MAY_BE_FASTER

    def engines(self, options: RunOptions, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        self._options, game = options, self.given
        request = self._request._replace(hurried=options.timeout is not None)
        options.check_for(request.one, bool(request.weights))
        if request.one:
            near = noise_step(game, check_time) if request.tolerance is None else None
            self._one = OneEquilibrium(near.game if near else game, request)
            engines, warnings = Engines(self._one), [near.warning] if near else []
        else:
            if recipe:
                plan, request = resumed_plan(game, request, recipe)
            else:
                plan = plan_for(game, request, check_time)
            self._plans = {each.engine(request): each for each in (plan, plan.rival) if each}
            favourite, *rivals = self._plans
            engines = Engines(favourite, rivals[0] if rivals else None, plan.choice.seconds)
            near = plan.chain.step(Nearby)
            warnings = list(nearby_warnings(game, near, self._request))
        if near:
            self._accept(near)
        tell_noise(noise_of(self.game), self._warn)
        for warning in [*warnings, *self._certificate_warnings()]:
            self._warn(warning)
        return engines

    def recipe(self, engine: Engine) -> Recipe:
        return recipe_of(self.given, self._request, self._plans[engine], engine)

    def _accept(self, near: Nearby) -> None:
        if self.certificate is not None and (self._request.tolerance or not near.meant):
            raise UnsupportedError(
                "a certificate is for the game as given, less its rounding noise, but another one "
                "would be solved",
                "give {exact}",
                exact=Phrase(
                    "exact payoffs, as with Game.from_factors, or tolerance=0",
                    "exact payoffs, or --tolerance 0",
                    "the payoffs as fractions",
                ),
            )
        moved = Perturbation(distance(self.given, near.game), Fraction(0))
        self._nearby, self.solved = near, near.game
        self.perturbation = combined(noise_of(self.game), moved)

    def _warn(self, warning: str) -> None:
        self._warnings.append(warning)
        self._options.tell(warning)

    def _certificate_warnings(self) -> Iterator[str]:
        if self.certificate is None:
            return
        check_destination(self.certificate, self._options.checkpoint)
        if self.filter or self._request.one:
            gap = f", nor that they fit the filter ({self.filter})" * bool(self.filter)
            yield (
                "The certificate shows that each listed profile is an extreme equilibrium, but not "
                f"that none is missing{gap}."
            )

    def _count_loss(self, loss: Fraction) -> None:
        if self.perturbation and self.perturbation.loss is not None:
            self.perturbation = self.perturbation._replace(loss=max(self.perturbation.loss, loss))

    @property
    def tree_notes(self) -> tuple[str, ...]:
        if not (tree := tree_of(self.game)):
            return ()
        return NOT_ONLY_SUBGAME_PERFECT, *tree.subgame_notes(self.filter == "perfect")

    def _facts(self, report: Report, pairs: Iterable[Pair]) -> Facts:
        notes = (
            *notes_of(self.game),
            *report.notes,
            *self._warnings,
            *filter(None, [report.stop_note]),
        )
        notes += self.tree_notes
        if (tree := tree_of(self.game)) and self.advice_if_slow:
            twice = tree.shows_one_as_many(pairs, self._request.whole_sets)
            notes += (ONE_BEHAVIOUR_AS_MANY,) * twice
            cut_short = not report.complete and report.found != self._options.limit
            notes += (self.advice_if_slow,) * cut_short
        complete = report.complete and not self._request.one
        indexer = Indexer(self.solved) if complete and not self.filter else None
        names, moved = names_of(self.game), self.perturbation
        return Facts(names, report.method, complete, notes, moved, self.filter, indexer)

    def certify(self, answer: Result, report: Report, check_time: CheckTime) -> None:
        if self.certificate is None:
            return
        assert isinstance(answer, Solution | Subsets)
        proof, tell = None, self._options.tell
        if report.engine and answer.complete and not self.filter:
            subsets = answer.subsets if isinstance(answer, Solution) else answer
            try:
                proof = proof_of(self._plans[report.engine], report.claims, subsets, check_time)
            except Stop as stop:
                tell(f"{stop} The certificate has no proof of completeness.")
        nearby = self.solved if self._nearby else None
        if not write_certificate(self.certificate, self.game, answer, proof, nearby):
            tell("The certificate is written, but is past the 1 GiB that verify reads.")


class EquilibriaQuestion(GameQuestion[Equilibrium, Solution]):
    keeps_items = True  # a stream needs no answer, and then memory need not grow

    def start(self) -> None:
        self._selection = selection_for(self.solved, self._request.only, self._request.weights)
        self._kept = list[Equilibrium]()

    def items(self, found: Found, check_time: CheckTime) -> Iterable[Equilibrium]:
        chosen = self._selection.results(found, check_time) if self._selection else [pair_in(found)]
        return map(self._equilibrium, chosen)

    def last_items(self) -> Iterable[Equilibrium]:
        return map(self._equilibrium, self._selection.at_the_end() if self._selection else ())

    def count_text(self, count: int) -> str:
        return count_text(count)

    def is_tied(self, check_time: CheckTime) -> bool:
        """After a run for the best equilibrium: whether another is just as good."""
        return isinstance(self._selection, Best) and self._selection.is_tied(check_time)

    def _equilibrium(self, pair: Pair) -> Equilibrium:
        equilibrium = Equilibrium(pair, self.given.shape, self.given)
        if self._one and (near := self._one.near):
            self._accept(near)
            self._warn(near.warning)
        if near := self._nearby:
            result = assess(self.given, pair)
            self._count_loss(result.loss)
            payoffs = near.game if near.meant else result.payoffs
            equilibrium = Equilibrium(pair, self.given.shape, payoffs)
        if self._one and not self._one.near:
            equilibrium = extreme_equilibrium(pair, self.solved)
        equilibrium.perturbation = self.perturbation
        self._kept += [equilibrium] * self.keeps_items
        return equilibrium

    def answer(self, report: Report) -> Solution:
        ordered = sorted(self._kept, key=lambda e: listing_order(pair_of(e)))
        return Solution(ordered, self._facts(report, map(pair_of, ordered)), nash_subsets)


class SubsetsQuestion(GameQuestion[Pair, Subsets]):
    """Its items are equilibria of the solved game, one in each set that turns up."""

    def __init__(self, game: Game, request: Request, certificate: PathLike | None = None) -> None:
        super().__init__(game, request._replace(whole_sets=True), certificate)

    def start(self) -> None:
        # Without a plan the time is up, perhaps before all floats were converted.
        self._found = MaximalSubsets(self.solved.polyhedra() if self._plans else ())
        self._components = ComponentsInTime(self._found, self._subset, self._options)

    def items(self, found: Found, check_time: CheckTime) -> Iterable[Pair]:
        leaf = self._found.add(found, check_time, at_once=self._options.limit is not None)
        return [leaf.pair] if leaf else []

    def count_text(self, count: int) -> str:
        return subsets_text(count)

    def _subset(self, leaf: Leaf, check_time: CheckTime | None) -> NashSubset:
        units = self.solved.B.denominator, self.solved.A.denominator
        xs, ys = map(FaceSet, leaf.faces, units, (each.support for each in leaf.pair[::-1]))
        if check_time:
            xs.describe(check_time)
            ys.describe(check_time)
        return NashSubset(xs, ys, names_of(self.game))

    def catch_up(self, check_time: CheckTime) -> None:
        self._components.catch_up(check_time)

    def answer(self, report: Report) -> Subsets:
        groups = self._components.at_the_end(report)
        for each in chain.from_iterable(groups) if self._nearby else ():
            self._count_loss(assess(self.given, pair_of(each)).loss)
        pairs = map(pair_of, chain.from_iterable(groups))
        return Subsets(groups, self._facts(report, pairs), self.solved)

    def indices(self, found: Subsets) -> list[int | None]:
        groups = [each.subsets for each in found.components]
        return indices_in_time(self.solved, groups, found.complete, self._options)
