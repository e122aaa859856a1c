"""One run on a user's game, from the plan to the answer and its certificate."""

import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from fractions import Fraction
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

from nashsweep.api.asking import checked_weights, objective_text
from nashsweep.engines.protocol import Engine, OneStep, in_this_process
from nashsweep.errors import InputError, NashsweepWarning, UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.formats.certificates import check_destination, write_certificate
from nashsweep.formats.decoding import blaming
from nashsweep.model.answer import Facts, Perturbation
from nashsweep.model.display import subsets_text
from nashsweep.model.game import Game, Number
from nashsweep.model.solution import Equilibrium, Solution, listing_order
from nashsweep.model.subsets import Subsets
from nashsweep.model.tree import NOT_ONLY_SUBGAME_PERFECT
from nashsweep.planning.choice import Request, check_method
from nashsweep.planning.one import plan_for_one
from nashsweep.planning.plan import Plan, plan_for
from nashsweep.planning.proof import proof_of
from nashsweep.planning.recipe import Recipe, recipe_of, resumed_plan
from nashsweep.planning.stand_in import checked_tolerance
from nashsweep.questions.index import Indexer
from nashsweep.questions.selections import Best, Perfect, Selection, Symmetric
from nashsweep.runs.files import PathLike, as_path
from nashsweep.runs.race import Rival
from nashsweep.runs.run import Driver, Limits, Progress, Run, Stop
from nashsweep.structure.losses import assess
from nashsweep.structure.maximal import MaximalSubsets
from nashsweep.structure.subsets import nash_subsets
from nashsweep.timing import CheckTime, expiring
from nashsweep.tuning import TUNING

_GRACE_SECONDS = 0.6  # after a stop, to describe what was found


class _Unplanned(OneStep):
    """The run was stopped before a method was chosen."""

    method = "presolve"

    def __init__(self, stop: Stop) -> None:
        self._stop, self.notes = stop, list[str]()

    def find(self, check_time: CheckTime) -> Iterable[Pair]:
        raise self._stop


class Job:
    whole_sets = False

    def __init__(
        self,
        game: Game,
        method: str,
        limits: Limits,
        *,
        progress: Progress | None = None,
        one: bool = False,
        only: str | None = None,
        weights: Any = None,
        tolerance: Number | None = None,
        certificate: PathLike | None = None,
        checkpoint: PathLike | None = None,
        workers: int | None = None,
        executor: Any = None,
    ) -> None:
        if one and (checkpoint or workers or executor):
            raise InputError("--one runs in this process, without a checkpoint or workers")
        if progress is not None and not callable(progress):
            raise InputError("progress must be a function of the share done and the number found")
        checkpoint = None if checkpoint is None else as_path(checkpoint, "checkpoint")
        check_method(method)
        weights = checked_weights(method, limits, one, only, weights)
        self.game, self._one, self.certificate = game, one, certificate
        self._request = Request(
            method,
            checked_tolerance(tolerance),
            certificate is not None,
            self.whole_sets or bool(weights) or only in ("symmetric", "perfect"),
            only,
            weights,
            limits.seconds is not None,
        )
        self._plan, self._recipe = plan, _ = self._planned(checkpoint, limits, progress)
        self.perturbation = plan.stand_in and Perturbation(plan.stand_in.distance, Fraction(0))
        self.endless = False
        self._warnings = list(plan.warnings)
        self._tell: Callable[[str], None] = lambda _: None
        if certificate is not None:
            self._prepare_certificate(certificate, checkpoint)
        rival = plan.rival and plan.route and Rival(plan.rival.engine, plan.route.choice.seconds)
        driver = self._driver(checkpoint, workers, executor)
        self.run = Run(
            plan.engine,
            limits,
            progress,
            driver,
            certificate is not None and not self.filter,
            rival,
        )

    def _planned(
        self, checkpoint: Path | None, limits: Limits, progress: Progress | None
    ) -> tuple[Plan, Recipe | None]:
        def check_time(work: int = 0) -> None:
            if progress:
                progress(0.0, 0)
            limits.check_time()

        if checkpoint is not None:
            from nashsweep.runs.checkpoint import stored_recipe  # late: a plain run needs no SQLite

            if recipe := stored_recipe(checkpoint):
                with blaming(str(checkpoint)):
                    return resumed_plan(self.game, self._request, recipe), recipe
        try:
            return (plan_for_one if self._one else plan_for)(
                self.game, self._request, check_time
            ), None
        except Stop as stop:
            return Plan(_Unplanned(stop), None, None, []), None

    @property
    def filter(self) -> str | None:
        return (
            objective_text(self._request.weights) if self._request.weights else self._request.only
        )

    @property
    def _solved(self) -> Game:
        return self._plan.stand_in.game if self._plan.stand_in else self.game

    def _plan_of(self, engine: Engine) -> Plan:
        rival = self._plan.rival
        return rival if rival and rival.engine is engine else self._plan

    def _driver(self, checkpoint: Path | None, workers: int | None, executor: Any) -> Driver:
        if (checkpoint, workers, executor) == (None, None, None):
            return in_this_process
        from nashsweep.runs.drivers import Recorded  # late: a plain run should not wait for it
        from nashsweep.runs.workers import check_workers

        def recipe_for(engine: Engine) -> Recipe:
            return self._recipe or recipe_of(self.game, self._request, self._plan_of(engine))

        if not (check_workers(workers, executor) or checkpoint) or not self._plan.route:
            return in_this_process
        stored = (checkpoint, recipe_for) if checkpoint else None
        return Recorded(stored, workers, executor, self._request.certified)

    def _prepare_certificate(self, path: PathLike, checkpoint: Path | None) -> None:
        if self.perturbation:
            raise UnsupportedError(
                "a certificate is for the game as given, but a nearby one would be solved; give "
                "exact payoffs (Game.from_factors), or a tolerance of 0"
            )
        if (
            checkpoint is not None
            and checkpoint.resolve() == as_path(path, "certificate").resolve()
        ):
            raise InputError("the certificate and the checkpoint need different files")
        check_destination(path)
        if self.filter or self._one:
            gap = f", nor that they fit the filter ({self.filter})" * bool(self.filter)
            self._warnings.append(
                "The certificate shows that each listed profile is an extreme equilibrium, but not "
                f"that none is missing{gap}."
            )

    def tell_to(self, tell: Callable[[str], None], bounded: bool = False) -> None:
        """The warnings so far, and any that come. With a limit, a game is never too large."""
        self._tell = tell
        self.run.too_large = None if bounded or self._one else self._give_up_hope
        for warning in self._warnings:
            tell(warning)

    def warn(self, bounded: bool = False) -> None:
        self.tell_to(lambda text: warnings.warn(text, NashsweepWarning, stacklevel=5), bounded)

    def _give_up_hope(self, warning: str) -> None:
        self.endless = True
        self._tell(warning)

    def _count_loss(self, loss: Fraction) -> None:
        assert self.perturbation
        self.perturbation = self.perturbation._replace(loss=max(self.perturbation.loss, loss))

    def _facts(self) -> Facts:
        run = self.run
        notes = (*run.engine.notes, *self._warnings, *filter(None, [run.stop_note]))
        notes += (NOT_ONLY_SUBGAME_PERFECT,) * bool(self.game._tree)
        complete = run.complete and not self._one
        indexer = Indexer(self._solved) if complete and not self.filter else None
        return Facts(
            self.game._names,
            run.engine.method,
            complete,
            notes,
            self.perturbation,
            self.filter,
            indexer,
        )

    def certify(self, answer: Solution | Subsets) -> None:
        if self.certificate is None:
            return
        proof, route = None, self._plan_of(self.run.engine).route
        if route and answer.complete and not self.filter:
            subsets = answer.subsets if isinstance(answer, Solution) else answer
            try:
                proof = proof_of(route, self.run.claims, subsets, self.run.watch)
            except Stop as stop:
                self._tell(f"{stop} The certificate has no proof of completeness.")
        if not write_certificate(self.certificate, self.game, answer, proof):
            self._tell("The certificate is written, but is past the 1 GiB that verify reads.")


class ListingJob(Job):
    """Iterate over it once, then ask for the solution."""

    def __iter__(self) -> Generator[Equilibrium, None, None]:
        selection, run = self._selection(), self.run
        if selection:
            run.results_of = lambda pair, check_time: selection.results(
                pair, run.engine.method == "search", check_time
            )
        with closing(iter(run)) as pairs:
            yield from map(self._equilibrium, pairs)
        yield from map(self._equilibrium, selection.at_the_end() if selection else ())

    def _selection(self) -> Selection | None:
        if self._request.weights:
            return Best(self._solved, self._request.weights)
        kinds: dict[str | None, Callable[[Game], Selection]] = {
            "symmetric": Symmetric,
            "perfect": Perfect,
        }
        return kind(self._solved) if (kind := kinds.get(self._request.only)) else None

    def _equilibrium(self, pair: Pair) -> Equilibrium:
        game, near = self.game, self._plan.stand_in
        if not near:
            return Equilibrium(pair, game.shape, game)
        result = assess(game, pair)
        if self._one and not result.loss:
            self.perturbation = None
            return Equilibrium(pair, game.shape, result.payoffs)
        if self._one:  # only now is it known that the nearby game's answer has to do
            self._warnings.append(near.warning)
            self._tell(near.warning)
        self._count_loss(result.loss)
        return Equilibrium(pair, game.shape, near.game if near.meant else result.payoffs)

    def solution(self, found: Iterable[Equilibrium]) -> Solution:
        ordered = sorted(found, key=lambda e: listing_order(e._pair))
        return Solution(ordered, self._facts(), nash_subsets)


class SubsetsJob(Job):
    """Collect once, then ask for the subsets."""

    whole_sets = True

    @cached_property
    def _found(self) -> MaximalSubsets:
        return MaximalSubsets(self._solved)

    def collect(self, seen: Callable[[Pair], object] = lambda _: None) -> None:
        """`seen` is told of an equilibrium of the solved game in each set that turns up."""
        self.run.results_of, self.run.counted = self._add, subsets_text
        with closing(iter(self.run)) as pairs:
            deque(map(seen, pairs), maxlen=0)

    def _add(self, pair: Pair, check_time: CheckTime) -> Iterable[Pair]:
        at_once = self.run.engine.method != "search" or self.run.limits.count
        return filter(
            None, [(self._found.add if at_once else self._found.add_leaf)(pair, check_time)]
        )

    def subsets(self) -> Subsets:
        """What cannot be described by the time limit, or soon after another stop, is left out."""
        run, found = self.run, self._found
        left = max(run.limits.deadline - TUNING.clock(), 0) if run.complete else 0
        check_time = expiring(left + _GRACE_SECONDS)
        with suppress(TimeoutError):  # only a partial list needs LPs here
            found.settle_leaves(run.complete and run.engine.method == "search", check_time)
        timed = run.limits.seconds is not None
        groups = found.components(
            check_time if timed or (not run.stop_note and not run.complete) else None
        )
        if omitted := len(found.subsets) - sum(map(len, groups)):
            run.complete = False
            run.stop_note += " " * bool(run.stop_note) + (
                f"There was no time to describe {omitted:,} more that were found."
            )
        if self.perturbation:
            for subset in chain.from_iterable(groups):
                self._count_loss(assess(self.game, subset._pair).loss)
        return Subsets(groups, self._facts(), found.game)

    def indices(self, found: Subsets) -> list[int | None]:
        """None, and a warning, for each that is out of reach. A time limit covers them all."""
        if not found.complete:
            self._tell("indices are out of reach, since the components may not be whole")
            return [None] * len(found.components)
        indexer = Indexer(self._solved, self.run.limits.deadline)
        groups, indices = [each.subsets for each in found.components], list[int | None]()
        for place in range(len(groups)):
            try:
                indices.append(indexer(groups, place))
            except UnsupportedError as error:
                self._tell(str(error))
                indices.append(None)
        return indices
