"""How long work lets itself be stopped."""

from typing import Protocol

from nashsweep.tuning import TUNING

PIVOT_WORK = 100


class Stop(Exception):
    """A limit of a run is reached."""


class CheckTime(Protocol):
    def __call__(self, work: int = PIVOT_WORK, /) -> None:
        """Called between pivots, and raises to stop the run.

        `work` is roughly the microseconds since the last call. It is counted, never measured.
        """


def no_limit(work: int = 0) -> None:
    """For work that nobody watches."""


def expiring(seconds: float) -> CheckTime:
    """It raises TimeoutError once so many seconds have passed."""
    end = TUNING.clock() + seconds

    def check_time(work: int = 0) -> None:
        if TUNING.clock() > end:
            raise TimeoutError

    return check_time
