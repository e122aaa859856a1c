"""Solve a batch of games."""

import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from functools import partial
from itertools import groupby, islice
from typing import Any, NamedTuple

from nashsweep.api.job import ListingJob
from nashsweep.engines.vertices.engine import solve_tiny_together
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import NashsweepWarning
from nashsweep.formats.reading import read
from nashsweep.model.foreign import has_pairs
from nashsweep.model.game import Game, Number, as_game
from nashsweep.model.solution import Solution
from nashsweep.planning.choice import check_method
from nashsweep.runs.cluster import ClusterLost
from nashsweep.runs.run import Limits
from nashsweep.runs.workers import Workers, WorkersLost, check_workers, open_workers

Result = Solution | Exception

_BATCH = 128


def solve_many(
    games: Iterable[Any],
    *,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> list[Result]:
    """For each game, in order, its solution or the exception that it raised.

    A game may also be a pair (A, B) or a file's path. The options are those of `solve`, and the
    limits apply to each game. A warning starts with its game's position.
    """
    check_method(method)
    Limits(limit, timeout)
    task = _Task(method, limit, timeout, tolerance)
    entries = list(map(_game, games))
    if not check_workers(workers, executor):
        return list(_here(task, entries))
    found: dict[int, Result] = {i: e for i, e in enumerate(entries) if isinstance(e, Exception)}
    waiting = deque((i, entry) for i, entry in enumerate(entries) if isinstance(entry, Game))
    try:
        while waiting:
            with open_workers(workers, executor) as opened:
                lost = _run(opened, task, waiting, found)
            # A worker that dies takes its neighbours' games with it, so each is tried again alone.
            for entry in lost if executor is None else ():
                with open_workers(1, None) as opened:
                    _run(opened, task, deque([entry]), found)
    except ClusterLost as error:
        return [found.get(index, error) for index in range(len(entries))]
    return [found[index] for index in range(len(entries))]


def _run(
    workers: Workers, task: "_Task", waiting: deque[tuple[int, Game]], found: dict[int, Result]
) -> list[tuple[int, Game]]:
    """Until nothing waits or a worker is lost. Returns the games that were lost with it."""
    running: dict[Future[tuple[Result, list[str]]], tuple[int, Game]] = {}
    lost: list[tuple[int, Game]] = []
    while running or (waiting and not lost):
        try:
            if waiting and not lost and len(running) < 4 * workers.count:
                entry = waiting.popleft()
                running[workers.submit(task.in_worker, entry[1])] = entry
            elif done := workers.finished(running, 0.5):
                future = done.pop()
                entry = running.pop(future)
                found[entry[0]], cautions = workers.result(future)
                for caution in cautions:
                    _warn(entry[0], caution)
        except WorkersLost as error:
            found[entry[0]] = error
            lost.append(entry)
    return lost


def _game(entry: Any) -> Game | Exception:
    try:
        if isinstance(entry, str | os.PathLike):
            return read(entry)
        # A matrix with two rows also has length 2, but its first item is not a matrix.
        if isinstance(entry, tuple | list) and len(entry) == 2 and _is_matrix(entry[0]):
            if has_pairs(entry) and len(entry[0][0]) == 2:
                warnings.warn(
                    "A list of two lists of pairs is taken as [A, B] here. If it is one table of "
                    "pairs, give Game(table).",
                    NashsweepWarning,
                    stacklevel=3,
                )
            return Game(*entry)
        return as_game(entry)
    except Exception as error:
        return error


def _is_matrix(value: Any) -> bool:
    if hasattr(value, "ndim"):
        return bool(value.ndim == 2)
    return isinstance(value, list | tuple) and any(
        isinstance(row, list | tuple) or getattr(row, "ndim", 0) for row in value
    )


def _warn(index: int, caution: str) -> None:
    warnings.warn(f"games[{index}]: {caution}", NashsweepWarning, stacklevel=2)


class _Task(NamedTuple):
    method: str
    limit: int | None
    timeout: float | None
    tolerance: Number | None

    def job(self, game: Game | Exception) -> ListingJob | Exception:
        if isinstance(game, Exception):
            return game
        try:
            limits = Limits(self.limit, self.timeout)
            return ListingJob(game, self.method, limits, tolerance=self.tolerance)
        except Exception as error:
            return error

    def result(self, job: ListingJob | Exception, warn: Callable[[str], None]) -> Result:
        if isinstance(job, Exception):
            return job
        try:
            job.tell_to(warn, bounded=self.limit is not None or self.timeout is not None)
            return job.solution(list(job))
        except NashsweepWarning:
            raise  # the caller has made warnings errors
        except Exception as error:
            return error

    def in_worker(self, game: Game) -> tuple[Result, list[str]]:
        """With its warnings, which there would reach nobody."""
        cautions: list[str] = []
        return self.result(self.job(game), cautions.append), cautions


def _here(task: _Task, entries: Sequence[Game | Exception]) -> Iterator[Result]:
    """Tiny games are planned in batches, unless each has a clock of its own."""

    def is_batched(entry: tuple[int, Game | Exception]) -> bool:
        return task.timeout is None and isinstance(entry[1], Game) and is_tiny(*entry[1].shape)

    for batched, run in groupby(enumerate(entries), is_batched):
        while jobs := {i: task.job(game) for i, game in islice(run, _BATCH if batched else 1)}:
            if batched:
                solve_tiny_together(
                    j.run.engine for j in jobs.values() if isinstance(j, ListingJob)
                )
            yield from (task.result(job, partial(_warn, index)) for index, job in jobs.items())
