"""Threads that do the next steps ahead of time, for an engine whose kernel frees Python's lock.

A step depends only on its piece. So the steps are given out just as one thread would give them,
and with the same counts of work, which decide a race.
"""

import os
import sys
import threading
from collections.abc import Generator
from contextlib import closing

from nashsweep.engines.protocol import Engine, Piece, Step, in_this_process
from nashsweep.timing import PIVOT_WORK, CheckTime, Stop
from nashsweep.tuning import TUNING

_AHEAD = 8  # pieces for each thread, since a limit or a race may make the later ones needless
_PATIENCE = 0.02  # seconds between two looks at the limits, while waiting for a step


def thread_count() -> int:
    from loky import cpu_count  # late: a short run needs none; it knows affinity and containers

    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    most = min(TUNING.most_threads, int(asked)) if asked.isdecimal() else TUNING.most_threads
    return min(int(cpu_count()), most)


def on_all_cores(
    engine: Engine, check_time: CheckTime
) -> Generator[tuple[Step, float], None, None]:
    """As `in_this_process`. The threads start once the run has done some work alone."""
    if not engine.frees_lock:
        yield from in_this_process(engine, check_time)
        return
    waiting, done = engine.whole(), 0

    def counted(work: int = PIVOT_WORK) -> None:
        nonlocal done
        done += work
        check_time(work)

    count = 0
    while waiting and count < 2:
        piece, *others = waiting
        for step in engine.steps(piece, counted):
            waiting = [*step.rest, *others]
            yield step, sum([each.share for each in waiting])
        if waiting and not count and done > TUNING.work_before_threads:
            count = thread_count()
    if waiting:
        with closing(_Threads(engine, waiting, count)) as threads:
            yield from threads.steps(check_time)


class _Task:
    def __init__(self, piece: Piece) -> None:
        self.piece, self.work, self.is_taken = piece, list[int](), False
        self.step: Step | None = None
        self.error: BaseException | None = None
        self.done = threading.Event()
        self.outside: CheckTime | None = None  # for the work that its step leaves to the caller


class _Threads:
    def __init__(self, engine: Engine, pieces: list[Piece], count: int) -> None:
        self._engine, self._ahead = engine, _AHEAD * count
        self._tasks, self._changed = list(map(_Task, pieces)), threading.Condition()
        self._is_stopped = False
        self._threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(count)]
        for thread in self._threads:
            thread.start()

    def steps(self, check_time: CheckTime) -> Generator[tuple[Step, float], None, None]:
        left = sum(task.piece.share for task in self._tasks)
        while self._tasks:
            task = self._tasks[0]
            try:
                while not task.done.wait(_PATIENCE):
                    check_time(0)
                for work in task.work:
                    check_time(work)
            except Stop:
                self.close()
                if task.step:
                    task.outside = check_time
                    yield task.step._replace(rest=[task.piece], claims=(), is_cut=True), left
                raise
            if task.error or not task.step:
                raise task.error or AssertionError
            with self._changed:
                del self._tasks[0]
                self._changed.notify()
            left += sum(piece.share for piece in task.step.rest) - task.piece.share
            task.outside = check_time
            yield task.step, left if self._tasks else 0.0

    def close(self) -> None:
        with self._changed:
            self._is_stopped = True
            self._changed.notify_all()
        for thread in () if sys.is_finalizing() else self._threads:
            thread.join()

    def _next(self) -> _Task | None:
        with self._changed:
            while not self._is_stopped:
                if task := next((t for t in self._tasks[: self._ahead] if not t.is_taken), None):
                    task.is_taken = True
                    return task
                self._changed.wait()
        return None

    def _serve(self) -> None:
        while task := self._next():
            try:
                self._do(task)
            except BaseException as error:
                task.error = error
            task.done.set()

    def _do(self, task: _Task) -> None:
        def check_time(work: int = PIVOT_WORK) -> None:
            if task.outside:
                return task.outside(work)
            if self._is_stopped:
                raise Stop("The run has ended.")
            return task.work.append(work)

        task.step = step = next(self._engine.steps(task.piece, check_time))
        with self._changed:
            after = self._tasks.index(task) + 1
            self._tasks[after:after] = map(_Task, step.rest)
            self._changed.notify_all()
