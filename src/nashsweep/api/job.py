"""One run on a user's game, from the plan to the solution and its certificate."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from fractions import Fraction
from pathlib import Path
from typing import Any

from nashsweep.errors import InputError, NashsweepWarning, UnsupportedError
from nashsweep.exact.mixture import Pair
from nashsweep.formats.certificates import certificate_json, check_destination
from nashsweep.formats.decoding import blaming
from nashsweep.model.game import Game, Number
from nashsweep.model.solution import Equilibrium, Perturbation, Solution, listing_order
from nashsweep.planning.choice import check_method
from nashsweep.planning.estimates import too_large
from nashsweep.planning.one import plan_for_one
from nashsweep.planning.plan import Plan, Request, plan_for
from nashsweep.planning.recipe import Recipe, recipe_of, resumed_plan
from nashsweep.planning.stand_in import checked_tolerance
from nashsweep.runs.files import PathLike, as_path, whole_file, write_lines
from nashsweep.runs.run import Driver, Limits, Progress, Run, in_this_process
from nashsweep.structure.losses import assess
from nashsweep.structure.rank import FactoredGame, with_one_parameter
from nashsweep.structure.subsets import nash_subsets


def _planned(
    game: Game, request: Request, one: bool, checkpoint: Path | None
) -> tuple[Plan, Recipe | None]:
    if checkpoint is None:
        return (plan_for_one if one else plan_for)(game, request), None
    from nashsweep.runs.checkpoint import stored_recipe  # late: a plain run should not wait for it

    if recipe := stored_recipe(checkpoint):
        with blaming(str(checkpoint)):
            return resumed_plan(game, request, recipe), recipe
    plan = plan_for(game, request)
    return plan, recipe_of(game, request, plan)


class Job:
    """Iterate over it once, then ask for the solution."""

    def __init__(
        self,
        game: Game,
        method: str,
        limits: Limits,
        *,
        progress: Progress | None = None,
        one: bool = False,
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
        request = Request(method, checked_tolerance(tolerance), certificate is not None)
        plan, recipe = _planned(game, request, one, checkpoint)
        self._route = plan.route
        self.game, self._one, self.certificate = game, one, certificate
        self._stand_in = plan.stand_in
        self.perturbation = plan.stand_in and Perturbation(plan.stand_in.distance, Fraction(0))
        self.endless = plan.route and too_large(plan.route.choice.seconds)
        self.warnings = list(filter(None, [*plan.warnings, self.endless]))
        if certificate is not None:
            self._prepare_certificate(plan.engine.method, certificate, checkpoint)
        driver: Driver = in_this_process
        if (checkpoint, workers, executor) != (None, None, None):
            from nashsweep.runs.drivers import Recorded  # late: a plain run should not wait for it
            from nashsweep.runs.workers import check_workers

            if check_workers(workers, executor) or checkpoint is not None:
                stored = (checkpoint, recipe) if checkpoint and recipe else None
                assert plan.route
                driver = Recorded(
                    plan.route.smaller.game.shape,
                    stored,
                    workers,
                    executor,
                    certificate is not None,
                )
        self.run = Run(plan.engine, limits, progress, driver, certificate is not None)
        self.run.notes += self.warnings

    def _prepare_certificate(self, method: str, path: PathLike, checkpoint: Path | None) -> None:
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
        if not self._swept():
            self.warnings.append(
                f"With the method {method}, only the equilibria can be certified, not that the "
                "list is complete. That needs a whole sweep, and so a game of rank 0 or 1."
            )

    def cautions(self, bounded: bool = False) -> list[str]:
        """A caller who has set a limit needs no warning that the game is too large."""
        return [warning for warning in self.warnings if not (bounded and warning == self.endless)]

    def warn(self, bounded: bool = False) -> None:
        for warning in self.cautions(bounded):
            warnings.warn(warning, NashsweepWarning, stacklevel=3)

    def __iter__(self) -> Iterator[Equilibrium]:
        with closing(iter(self.run)) as pairs:
            yield from map(self._equilibrium, pairs)

    def _equilibrium(self, pair: Pair) -> Equilibrium:
        game, near, moved = self.game, self._stand_in, self.perturbation
        if not near or not moved:
            return Equilibrium(pair, game.shape, game)
        result = assess(game, pair)
        if self._one and result.is_equilibrium:
            self.perturbation = None
            return Equilibrium(pair, game.shape, result.payoffs)
        if self._one:  # only now is it known that the nearby game's answer has to do
            self.warnings.append(near.warning)
            self.run.notes.append(near.warning)
        self.perturbation = moved._replace(loss=max(moved.loss, result.loss))
        return Equilibrium(pair, game.shape, near.game if near.meant else result.payoffs)

    def solution(self, found: Iterable[Equilibrium]) -> Solution:
        run, ordered = self.run, sorted(found, key=lambda e: listing_order(e._pair))
        method, complete = run.engine.method, run.complete and not self._one
        return Solution(
            ordered, self.game._names, method, complete, run.notes, nash_subsets, self.perturbation
        )

    def _swept(self) -> FactoredGame | None:
        if not self._route or self._route.smaller.game.shape != self.game.shape:
            return None
        choice = self._route.choice
        return with_one_parameter(choice.form) if choice.form and choice.engine == "sweep" else None

    def certify(self, solution: Solution) -> None:
        if self.certificate is None:
            return
        swept = self._swept() if solution.complete else None
        with whole_file(self.certificate, overwrite=True) as file:
            write_lines(file, certificate_json(self.game, solution, swept, self.run.claims))
