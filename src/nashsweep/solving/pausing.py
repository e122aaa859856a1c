"""Let a function that counts its work by `check_time` take turns.

It gets a thread, only so that it can wait anywhere. It never runs while its caller does.
"""

import sys
import threading
from collections.abc import Callable
from contextvars import copy_context
from queue import SimpleQueue
from typing import Generic

from nashsweep.engines.turns import Result, Working
from nashsweep.timing import PIVOT_WORK, CheckTime, Stop
from nashsweep.tuning import TUNING

_SHORTEST, _LONGEST = 1000, 50_000  # work in a turn; between them, a share of all so far
_GROWTH = 16
_PAUSE_SECONDS = 0.05  # a slow turn pauses too, so that the caller can look at its limits


def pausable(
    function: Callable[[CheckTime], Result], check_time: CheckTime, first_turn: float = 0
) -> Working[Result]:
    """`check_time` serves whatever lazy work the function leaves to its caller."""
    task = _Task(function, check_time, max(first_turn, _SHORTEST))
    try:
        task.thread.start()
        while (work := task.reports.get()) is not None:
            yield work
            task.orders.put(None)
    finally:
        task.is_withdrawn = True
        task.orders.put(None)
        if task.thread.ident and not sys.is_finalizing():
            task.thread.join()
    if task.error:
        raise task.error
    return task.result


class _Task(Generic[Result]):
    result: Result

    def __init__(
        self, function: Callable[[CheckTime], Result], outside: CheckTime, turn: float
    ) -> None:
        self.orders, self.reports = SimpleQueue[None](), SimpleQueue[int | None]()
        self.thread = threading.Thread(
            target=copy_context().run, args=(self._run, function), daemon=True
        )
        self.error: BaseException | None = None
        self.is_withdrawn, self._outside, self._ident = False, outside, 0
        self._turn, self._work, self._total = turn, 0, 0
        self._pause = TUNING.clock() + _PAUSE_SECONDS

    def _run(self, function: Callable[[CheckTime], Result]) -> None:
        self._ident = threading.get_ident()
        try:
            self.result = function(self._check_time)
        except BaseException as error:
            self.error = None if self.is_withdrawn else error
        self._ident = 0
        self.reports.put(None)

    def _check_time(self, work: int = PIVOT_WORK) -> None:
        if threading.get_ident() != self._ident:
            return self._outside(work)
        self._work += work
        if self._work >= self._turn:
            self._total += (done := self._work)
            self._work, self._turn = 0, min(max(self._total // _GROWTH, _SHORTEST), _LONGEST)
            self._wait(done)
        elif TUNING.clock() > self._pause:
            self._wait(0)  # no work, so that the clock does not end the turn
        if self.is_withdrawn:
            raise Stop("Its turns are over.")
        return None

    def _wait(self, work: int) -> None:
        if not self.is_withdrawn:
            self.reports.put(work)
            self.orders.get()
            self._pause = TUNING.clock() + _PAUSE_SECONDS
