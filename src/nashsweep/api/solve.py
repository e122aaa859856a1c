"""The functions that list equilibria."""

from collections.abc import Iterable, Iterator
from typing import Any

from nashsweep.api.asking import checked_request
from nashsweep.api.questions import EquilibriaQuestion, SubsetsQuestion
from nashsweep.errors import NashsweepError, warn
from nashsweep.files import PathLike
from nashsweep.model.display import NOT_PROVED_BEST
from nashsweep.model.game import Game, MatrixLike, Number, as_game
from nashsweep.model.request import Request
from nashsweep.model.solution import Equilibrium, Solution
from nashsweep.model.subsets import Subsets
from nashsweep.runs.question import Progress, RunOptions
from nashsweep.runs.run import Run, ask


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


def subsets(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    certificate: PathLike | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
    progress: Progress | None = None,
) -> Subsets:
    """Describe all equilibria by the maximal Nash subsets, without listing their vertices.

    The options are those of `solve`, but for `only`. `limit` counts subsets.
    """
    options = RunOptions(limit, timeout, progress, checkpoint, workers, executor)
    request = checked_request(method, tolerance)
    return ask(SubsetsQuestion(as_game(A, B), request, certificate), options)


def best(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    weights: Iterable[Number] = (1, 1),
    method: str = "auto",
    timeout: float | None = None,
    tolerance: Number | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> Equilibrium:
    """An extreme equilibrium with the largest weighted sum of the two payoffs, of all equilibria.

    If time runs out, this warns and gives the best so far, or raises NashsweepError without any.
    """
    options = RunOptions(None, timeout, None, checkpoint, workers, executor)
    request = checked_request(method, tolerance, weights=() if weights is None else weights)
    found, stop_note = _single(as_game(A, B), request, options)
    if stop_note:
        warn(f"{stop_note} {NOT_PROVED_BEST}")
    return found


def find_one(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, timeout: float | None = None
) -> Equilibrium:
    """One extreme equilibrium: by bisection at rank 1 or less, and otherwise by Lemke–Howson.

    It raises NashsweepError if none is found within `timeout` seconds.
    """
    options = RunOptions(timeout=timeout)
    return _single(as_game(A, B), Request(one=True), options)[0]


def _single(game: Game, request: Request, options: RunOptions) -> tuple[Equilibrium, str]:
    run = Run(EquilibriaQuestion(game, request), options)
    run.finish()
    for equilibrium in run.answer():
        return equilibrium, run.report.stop_note
    raise NashsweepError(f"{run.report.stop_note} No equilibrium was found by then.")
