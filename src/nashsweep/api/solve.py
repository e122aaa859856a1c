"""The functions that list equilibria."""

import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from nashsweep.api.job import ListingJob, SubsetsJob
from nashsweep.errors import NashsweepError, NashsweepWarning
from nashsweep.model.display import NOT_PROVED_BEST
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

    `only` is "pure", "symmetric" or "perfect", and `complete` then speaks of those.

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
        only=only,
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
    only: str | None = None,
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
        only=only,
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

    The options are those of `solve`, but for `only`. `limit` counts subsets.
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
    job = ListingJob(
        as_game(A, B),
        method,
        Limits(None, timeout),
        weights=() if weights is None else weights,
        tolerance=tolerance,
        checkpoint=checkpoint,
        workers=workers,
        executor=executor,
    )
    job.warn(bounded=timeout is not None)
    found = list(job)
    if not found:
        raise NashsweepError(f"{job.run.stop_note} No equilibrium was found by then.")
    if not job.run.complete:
        warnings.warn(f"{job.run.stop_note} {NOT_PROVED_BEST}", NashsweepWarning, stacklevel=2)
    return found[0]


def find_one(
    A: Game | MatrixLike, B: MatrixLike | None = None, *, timeout: float | None = None
) -> Equilibrium:
    """One extreme equilibrium: by bisection at rank 1 or less, and otherwise by Lemke–Howson.

    It raises NashsweepError if none is found within `timeout` seconds.
    """
    job = ListingJob(as_game(A, B), "auto", Limits(None, timeout), one=True)
    job.warn()
    for equilibrium in job:
        return equilibrium
    raise NashsweepError(f"{job.run.stop_note} No equilibrium was found by then.")
