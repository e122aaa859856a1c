"""Every extreme equilibrium of a table."""

from collections.abc import Iterable, Iterator
from typing import Any

from nashsweep.answers.solution import (
    Equilibrium,
    Solution,
    extreme_equilibrium,
    listing_order,
    pair_of,
)
from nashsweep.engines.protocol import Found, pair_in
from nashsweep.exact.mixture import Pair
from nashsweep.files import PathLike
from nashsweep.games.display import count_text
from nashsweep.games.game import Game, MatrixLike, Number, as_game
from nashsweep.games.losses import assess
from nashsweep.questions.shared.asking import NO_EQUILIBRIUM, checked_request
from nashsweep.questions.shared.tables import TableQuestion
from nashsweep.solving.planning.one import OneEquilibrium
from nashsweep.solving.runs.question import Progress, Report, RunOptions
from nashsweep.solving.runs.run import Run, ask
from nashsweep.solving.selections import Best, selection_for
from nashsweep.timing import CheckTime, Deadline, Stop


def solve(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    only: str | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Solution:
    """List every extreme Nash equilibrium of a game, exactly.

    Give a game, two payoff matrices, or one matrix for a zero-sum game. After `limit` equilibria
    or `timeout` seconds the run stops, and `complete` is false. A `tolerance` lets each payoff
    move that far to restore ties or lower the rank, which `perturbation` then records.
    `progress` is called often with a rough share of the work done and the number found.

    `only` is "pure", "symmetric" or "perfect". With it, `complete` means that every equilibrium
    of that kind is listed.

    `certificate` is a file to write the proof to, for `verify`. `checkpoint` is a file in which
    progress is saved, and from which the same call resumes. The work is shared among `workers`
    processes, or given to a `concurrent.futures.Executor` or a Dask client.
    """
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    request = checked_request(method, tolerance, only)
    return ask(EquilibriaQuestion(as_game(A, B), request, certificate), options)


def equilibria(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    only: str | None = None,
    tolerance: Number | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> Iterator[Equilibrium]:
    """The equilibria of `solve`, one at a time in the order in which they are found."""
    options = RunOptions(checkpoint=checkpoint, workers=workers, executor=executor)
    question = EquilibriaQuestion(as_game(A, B), checked_request(method, tolerance, only))
    question.keeps_items = False
    return Run(question, options).stream()


class EquilibriaQuestion(TableQuestion[Equilibrium, Solution]):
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
        one = self._engines.favourite if self._request.one else None
        if isinstance(one, OneEquilibrium) and (near := one.near):
            self._accept(near)
            self._warn(near.warning)
        if near := self._nearby:
            result = assess(self.given, pair)
            self._count_loss(result.loss)
            payoffs = near.game if near.meant else result.payoffs
            equilibrium = Equilibrium(pair, self.given.shape, payoffs)
        if isinstance(one, OneEquilibrium) and not one.near:
            equilibrium = extreme_equilibrium(pair, self.solved)
        equilibrium.perturbation = self.perturbation
        self._kept += [equilibrium] * self.keeps_items
        return equilibrium

    def answer(self, report: Report, deadline: Deadline) -> Solution:
        ordered = self._kept
        if len(ordered) > 1:  # the fractions of a single one may not be known yet
            ordered = sorted(ordered, key=lambda e: listing_order(pair_of(e)))
        return Solution(ordered, self._facts(report, map(pair_of, ordered)))


class SingleQuestion(EquilibriaQuestion):
    """For a function that returns one equilibrium, and so cannot return none."""

    def answer(self, report: Report, deadline: Deadline) -> Solution:
        if not (found := super().answer(report, deadline)):
            raise Stop(f"{report.stop_note} {NO_EQUILIBRIUM}")
        return found
