"""A second engine that takes turns with the first, where no estimate can tell which is faster."""

import threading
import time

from nashsweep.engines.protocol import Engine, Step, in_this_process
from nashsweep.timing import CheckTime

_HEAD_START = 0.25  # seconds
_TURN = 0.05
_SHARE = 0.06  # of the favourite's time, until that has taken twice what was expected


class Overtaken(Exception):
    """The rival has finished its whole search."""


class _Withdrawn(Exception):
    pass


class Rival:
    """It has a thread of its own, so that it can be held anywhere, but never runs at once."""

    def __init__(self, engine: Engine, favourite_seconds: float) -> None:
        self.engine, self._expected = engine, favourite_seconds
        self.steps: list[tuple[Step, float]] = []
        self._mine, self._theirs = threading.Semaphore(0), threading.Semaphore(0)
        self._thread: threading.Thread | None = None
        self._outcome: BaseException | None = None
        self._later: CheckTime | None = None
        self._started = self._spent = self._paused = self._until = 0.0
        self._withdrawn = False

    def offer_turn(self, check_time: CheckTime, evenly: bool = False) -> None:
        """The given check serves the lazy steps of a rival that wins."""
        now = time.monotonic()
        self._started = self._started or now
        own = now - self._started - self._paused
        due = own if evenly else _SHARE * own + (1 - _SHARE) * max(own - 2 * self._expected, 0)
        if self._withdrawn or own < _HEAD_START or self._spent >= due:
            return
        if self._thread is None:
            self._thread = threading.Thread(target=self._search, daemon=True)
            self._thread.start()
        self._until = now + _TURN
        self._mine.release()
        self._theirs.acquire()
        taken = time.monotonic() - now
        self._paused += taken
        self._spent += min(taken, 4 * _TURN)  # loading a kernel is not held against it
        if self._outcome:
            self._later, self._withdrawn = check_time, True
            raise self._outcome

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

    def _check_time(self, work: int = 0) -> None:
        if self._later:
            return self._later()
        if time.monotonic() > self._until:
            self._theirs.release()
            self._mine.acquire()
        if self._withdrawn:
            raise _Withdrawn
        return None
