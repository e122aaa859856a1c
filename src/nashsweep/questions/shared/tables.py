"""What the questions about a table share: the game that is solved, its notes, and its proof."""

from collections.abc import Iterable
from fractions import Fraction

from nashsweep.answers.answer import Facts
from nashsweep.answers.solution import Solution
from nashsweep.answers.strategy_sets import FaceSet
from nashsweep.answers.subsets import NashSubset, Subsets
from nashsweep.errors import UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.polyhedron import Leaf
from nashsweep.files import PathLike
from nashsweep.games.game import Game, names_of, noise_of, notes_of, payoffs_of, tree_of
from nashsweep.games.leeway import distance
from nashsweep.games.perturbation import Perturbation, combined
from nashsweep.games.sequences import (
    NOT_ONLY_SUBGAME_PERFECT,
    ONE_BEHAVIOUR_AS_MANY,
    OUTCOMES_MAY_BE_FASTER,
)
from nashsweep.messages import Phrase
from nashsweep.questions.methods.index import Indexer
from nashsweep.questions.shared.nash import NashQuestion
from nashsweep.questions.shared.sets import SetsQuestion
from nashsweep.solving.certificates import write_certificate
from nashsweep.solving.planning.proof import proof_of
from nashsweep.solving.planning.tables import TablePlanner
from nashsweep.solving.reductions.nearby import Nearby
from nashsweep.solving.request import Request
from nashsweep.solving.runs.question import Engines, Item, Recipe, Report, Result
from nashsweep.timing import CheckTime


class TableQuestion(NashQuestion[Item, Result]):
    def __init__(self, game: Game, request: Request, certificate: PathLike | None = None) -> None:
        super().__init__(request, certificate, noise_of(game))
        self.game = game
        self.given = self.solved = payoffs_of(game)
        self._nearby: Nearby | None = None
        if (tree := tree_of(game)) and tree.has_perfect_recall:
            self.advice_if_slow = OUTCOMES_MAY_BE_FASTER

    def _planned(self, recipe: Recipe | None, check_time: CheckTime) -> Engines:
        planner = TablePlanner(self.given, self._request)
        self._engines, self.planner = planner.engines(recipe, check_time), planner
        if planner.near:
            self._accept(planner.near)
        return self._engines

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

    def _unproved(self) -> str | None:
        return "profile is an extreme equilibrium" if self.filter or self._request.one else None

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
            cut_short = not report.complete and report.found != self.options.limit
            notes += (self.advice_if_slow,) * cut_short
        complete = report.complete and not self._request.one
        indexer = Indexer(self.solved) if complete and not self.filter else None
        names, moved = names_of(self.game), self.perturbation
        return Facts(names, report.method, complete, notes, moved, self.filter, indexer)

    def _write_certificate(
        self,
        path: PathLike,
        answer: Solution | Subsets,
        report: Report,
        check_time: CheckTime | None,
    ) -> bool:
        proof, nearby = None, self.solved if self._nearby else None
        if check_time and report.engine and isinstance(self.planner, TablePlanner):
            subsets = answer.subsets if isinstance(answer, Solution) else answer
            proof = proof_of(self.planner.plans[report.engine], report.claims, subsets, check_time)
        return write_certificate(path, self.game, answer, proof, nearby)


class TableSets(TableQuestion[Pair, Result], SetsQuestion[NashSubset, Result]):
    def __init__(self, game: Game, request: Request, certificate: PathLike | None = None) -> None:
        super().__init__(game, request._replace(whole_sets=True), certificate)

    def _subsets(self, leaf: Leaf, check_time: CheckTime) -> Iterable[NashSubset]:
        units = self.solved.B.denominator, self.solved.A.denominator
        xs, ys = map(FaceSet, leaf.faces, units, (each.support for each in leaf.pair[::-1]))
        return [NashSubset(xs, ys, names_of(self.game))]
