"""Solve a batch of games."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from functools import partial
from itertools import groupby, islice
from typing import Any, NamedTuple, TypeAlias, TypeVar

from nashsweep.answers.solution import Equilibrium, Solution
from nashsweep.engines.vertices.engine import solve_tiny_together
from nashsweep.engines.vertices.minors import is_tiny
from nashsweep.errors import InputError, NashsweepWarning, warn
from nashsweep.formats.reading import read
from nashsweep.games.foreign import shape_of, stack_layout
from nashsweep.games.game import Game, Number, as_game
from nashsweep.messages import as_message
from nashsweep.questions.many_floats import proved_or_read
from nashsweep.questions.shared.asking import checked_request
from nashsweep.questions.solve import EquilibriaQuestion
from nashsweep.solving.request import Request
from nashsweep.solving.runs.cluster import ClusterLost
from nashsweep.solving.runs.question import RunOptions
from nashsweep.solving.runs.run import Run
from nashsweep.solving.runs.workers import Workers, WorkersLost, open_workers

Result = Solution | Exception
_Run: TypeAlias = "Run[Equilibrium, Solution] | Exception"
T = TypeVar("T")

_BATCH = 128


def solve_many(
    games: Iterable[Any],
    *,
    layout: str | None = None,
    method: str = "auto",
    limit: int | None = None,
    timeout: float | None = None,
    tolerance: Number | None = None,
    workers: int | None = None,
    executor: Any = None,
) -> list[Result]:
    """For each game, in order, its solution or the exception that it raised.

    A game may also be a tuple (A, B) or a file's path. `layout` is as for `Game`, and applies to
    the games that are arrays of three dimensions. The other options are those of `solve`, and the
    limits apply to each game. A warning starts with its game's position. Small games in
    arrays of floats are fastest if only `to_numpy` is read, since their fractions can wait.
    """
    options = RunOptions(limit, timeout, workers=workers, executor=executor)
    task = _Task(checked_request(method, tolerance), limit, timeout)
    if layout not in (None, "blocks", "pairs"):
        raise InputError(f"unknown layout {layout!r}; choose from blocks, pairs")
    if len(shape := getattr(games, "shape", ())) == 4:  # then all would fail alike
        stack_layout(shape[1:], layout)
    if method == "auto" and tolerance is None:
        entries = proved_or_read(games, layout, _game, options)
    else:
        entries = [_game(entry, layout) for entry in games]
    if not options.shares_work:
        return _here(task, entries)
    found: dict[int, Result] = {i: e for i, e in enumerate(entries) if not isinstance(e, Game)}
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


def _game(entry: Any, layout: str | None) -> Game | Exception:
    try:
        if isinstance(entry, str | os.PathLike):
            return read(entry)
        if len(shape := shape_of(entry)) != 3:
            return as_game(entry)
        are_arrays = isinstance(entry, list) and hasattr(entry[0], "ndim")
        if shape[0] == 2 and (are_arrays or isinstance(entry, tuple)) and layout != "pairs":
            return Game(*entry)
        return Game(entry, layout=stack_layout(shape, layout))
    except Exception as error:
        return error


def _warn(index: int, caution: str) -> None:
    warn(as_message(caution).at(f"games[{index}]"))


class _Task(NamedTuple):
    request: Request
    limit: int | None
    timeout: float | None

    def run(self, game: Game, tell: Callable[[str], None]) -> _Run:
        options = RunOptions(self.limit, self.timeout, tell=tell, is_alone=False)
        return _caught(lambda: Run(EquilibriaQuestion(game, self.request), options))

    def in_worker(self, game: Game) -> tuple[Result, list[str]]:
        """With its warnings, which there would reach nobody."""
        cautions: list[str] = []
        return _result(self.run(game, cautions.append)), cautions


def _result(run: _Run) -> Result:
    if isinstance(run, Exception):
        return run
    return failure if (failure := _caught(run.finish)) else run.answer()


def _caught(work: Callable[[], T]) -> T | Exception:
    try:
        return work()
    except NashsweepWarning:
        raise  # the caller has made warnings errors
    except Exception as error:
        return error


def _here(task: _Task, entries: Sequence[Game | Result]) -> list[Result]:
    """Tiny games are planned in batches, unless each has a clock of its own."""
    results: list[Any] = list(entries)
    games = [(index, entry) for index, entry in enumerate(entries) if isinstance(entry, Game)]
    for batched, group in groupby(games, lambda e: task.timeout is None and is_tiny(*e[1].shape)):
        size = _BATCH if batched else 1
        while runs := {i: task.run(game, partial(_warn, i)) for i, game in islice(group, size)}:
            solve_tiny_together(
                run.report.engine for run in runs.values() if batched and isinstance(run, Run)
            )
            for index, run in runs.items():
                results[index] = _result(run)
    return results
