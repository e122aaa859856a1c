"""The functions that list equilibria."""

import warnings
from collections.abc import Iterable, Iterator
from fractions import Fraction

from nashsweep.engine import too_large
from nashsweep.errors import NashsweepWarning
from nashsweep.game import Game, MatrixLike, Number, as_game
from nashsweep.plan import plan_for
from nashsweep.runs.run import Limits, Progress, Run
from nashsweep.solution import Equilibrium, Perturbation, Solution, listing_order
from nashsweep.structure.losses import assess
from nashsweep.structure.subsets import nash_subsets


def solve(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    progress: Progress | None = None,
) -> Solution:
    """List every extreme Nash equilibrium of a game, exactly.

    Give a game, two payoff matrices, or one matrix for a zero-sum game. After `limit` equilibria
    or `timeout` seconds the run stops, and `complete` is false. A `tolerance` lets each payoff
    move that far if it lowers the rank, which `perturbation` then records. `progress` is called
    often with a rough share of the work done and the number of equilibria found.
    """
    limits = Limits(limit, timeout)
    search = Search(as_game(A, B), method, limits, progress=progress, tolerance=tolerance)
    search.warn(bounded=limit is not None or timeout is not None)
    return search.solution(list(search))


def equilibria(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    tolerance: Number | None = None,
) -> Iterator[Equilibrium]:
    """The equilibria of `solve`, one at a time in the order in which they are found."""
    search = Search(as_game(A, B), method, Limits(), tolerance=tolerance)
    search.warn()
    return iter(search)


def find_one(A: Game | MatrixLike, B: MatrixLike | None = None) -> Equilibrium:
    """One extreme equilibrium: by bisection at rank 1 or less, and otherwise by Lemke–Howson."""
    search = Search(as_game(A, B), "auto", Limits(), one=True)
    search.warn()
    return next(iter(search))


class Search:
    """A run on a user's game. Iterate over it once, then ask for the solution."""

    def __init__(
        self,
        game: Game,
        method: str,
        limits: Limits,
        *,
        progress: Progress | None = None,
        one: bool = False,
        tolerance: Number | None = None,
    ) -> None:
        plan = plan_for(game, method, tolerance, one)
        self.game, self._one, self.warnings = game, one, plan.warnings
        self.endless = bool(too_large(plan.engine.seconds))
        self.perturbation = plan.nearby and Perturbation(plan.nearby.distance, Fraction(0))
        self.run = Run(plan.engine, limits, progress)
        self.run.notes += plan.warnings

    def warn(self, bounded: bool = False) -> None:
        """A caller who has set a limit needs no warning that the game is too large."""
        for warning in self.warnings[: -1 if bounded and self.endless else None]:
            warnings.warn(warning, NashsweepWarning, stacklevel=3)

    def __iter__(self) -> Iterator[Equilibrium]:
        game = self.game
        for pair in self.run:
            if moved := self.perturbation:
                result = assess(game, pair)
                self.perturbation = moved._replace(loss=max(moved.loss, result.loss))
                yield Equilibrium(pair, game.shape, result.payoffs)
            else:
                yield Equilibrium(pair, game.shape, game)

    def solution(self, found: Iterable[Equilibrium]) -> Solution:
        run, ordered = self.run, sorted(found, key=lambda e: listing_order(e._pair))
        method, complete = run.engine.method, run.complete and not self._one
        return Solution(
            ordered, self.game._names, method, complete, run.notes, nash_subsets, self.perturbation
        )
