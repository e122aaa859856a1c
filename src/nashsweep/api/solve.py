"""The functions that list equilibria."""

from collections.abc import Iterator
from typing import Any

from nashsweep.api.job import ListingJob, SubsetsJob
from nashsweep.model.game import Game, MatrixLike, Number, as_game
from nashsweep.model.solution import Equilibrium, Solution
from nashsweep.model.subsets import Subsets
from nashsweep.runs.files import PathLike
from nashsweep.runs.run import Limits, Progress


def solve(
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
) -> Solution:
    """List every extreme Nash equilibrium of a game, exactly.

    Give a game, two payoff matrices, or one matrix for a zero-sum game. After `limit` equilibria
    or `timeout` seconds the run stops, and `complete` is false. A `tolerance` lets each payoff
    move that far to restore ties or lower the rank, which `perturbation` then records.
    `progress` is called often with a rough share of the work done and the number found.

    `certificate` is a file to write the proof to, for `verify`. `checkpoint` is a file in which
    progress is saved, and from which the same call resumes. The work is shared among `workers`
    processes, or given to a `concurrent.futures.Executor` or a Dask client.
    """
    limits = Limits(limit, timeout)
    job = ListingJob(
        as_game(A, B),
        method,
        limits,
        progress=progress,
        tolerance=tolerance,
        certificate=certificate,
        checkpoint=checkpoint,
        workers=workers,
        executor=executor,
    )
    job.warn(bounded=limit is not None or timeout is not None)
    solution = job.solution(list(job))
    job.certify(solution)
    return solution


def equilibria(
    A: Game | MatrixLike,
    B: MatrixLike | None = None,
    *,
    method: str = "auto",
    tolerance: Number | None = None,
    checkpoint: PathLike | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> Iterator[Equilibrium]:
    """The equilibria of `solve`, one at a time in the order in which they are found."""
    job = ListingJob(
        as_game(A, B),
        method,
        Limits(),
        tolerance=tolerance,
        checkpoint=checkpoint,
        workers=workers,
        executor=executor,
    )
    job.warn()
    return iter(job)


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

    The options are those of `solve`. `limit` counts subsets.
    """
    limits = Limits(limit, timeout)
    job = SubsetsJob(
        as_game(A, B),
        method,
        limits,
        progress=progress,
        tolerance=tolerance,
        certificate=certificate,
        checkpoint=checkpoint,
        workers=workers,
        executor=executor,
    )
    job.warn(bounded=limit is not None or timeout is not None)
    job.collect()
    found = job.subsets()
    job.certify(found)
    return found


def find_one(A: Game | MatrixLike, B: MatrixLike | None = None) -> Equilibrium:
    """One extreme equilibrium: by bisection at rank 1 or less, and otherwise by Lemke–Howson."""
    job = ListingJob(as_game(A, B), "auto", Limits(), one=True)
    job.warn()
    return next(iter(job))
