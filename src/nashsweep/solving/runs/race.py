"""A second engine that takes turns with the first, where no estimate can tell which is faster.

The turns go by the work that the engines count, so the clock has no say in which one wins.
"""

import threading

from nashsweep.engines.protocol import Engine, Step, in_this_process
from nashsweep.timing import PIVOT_WORK, CheckTime
from nashsweep.tuning import TUNING

_TURN_WORK = 50_000
_SHARE = 0.06  # of the favourite's work, until that has taken twice what was expected


class Overtaken(Exception):
    """The rival has finished its whole search."""


class _Withdrawn(Exception):
    pass


class Rival:
    """It has a thread of its own, so that it can be held anywhere, but never runs at once."""

    def __init__(self, engine: Engine, favourite_seconds: float) -> None:
        self.engine, self._expected = engine, favourite_seconds * 1e6
        self.steps: list[tuple[Step, float]] = []
        self.work_against = self._work = self._until = 0
        self._mine, self._theirs = threading.Semaphore(0), threading.Semaphore(0)
        self._thread = threading.Thread(target=self._search, daemon=True)
        self._outcome: BaseException | None = None
        self._later: CheckTime | None = None
        self._withdrawn, self._paused = False, 0.0

    def offer_turn(self, work: int, check_time: CheckTime) -> None:
        """After so much more work of the favourite."""
        self.work_against = theirs = self.work_against + work
        due = _SHARE * theirs + (1 - _SHARE) * max(theirs - 2 * self._expected, 0)
        while theirs >= TUNING.head_start_work and self._work < due and not self._withdrawn:
            self._take_turn(check_time)

    def _take_turn(self, check_time: CheckTime) -> None:
        self._until = self._work + _TURN_WORK
        if self._thread.ident is None:
            self._thread.start()
        while self._work < self._until:
            self._mine.release()
            self._theirs.acquire()
            if self._outcome:
                self._later, self._withdrawn = check_time, True  # for its lazy steps
                raise self._outcome
            check_time()

    def withdraw(self) -> None:
        self._withdrawn = True
        self._mine.release()

    def _search(self) -> None:
        self._mine.acquire()
        try:
            self.steps = list(in_this_process(self.engine, self._check_time))
            self._outcome = Overtaken()
        except BaseException as error:
            self._outcome = error
        self._theirs.release()

    def _check_time(self, work: int = PIVOT_WORK) -> None:
        if self._later:
            return self._later()
        self._work += work
        # A slow turn pauses too, but only so that the run's limit is checked.
        if self._work >= self._until or TUNING.clock() > self._paused + 0.1:
            self._theirs.release()
            self._mine.acquire()
            self._paused = TUNING.clock()
        if self._withdrawn:
            raise _Withdrawn
        return None
