"""How long work lets itself be stopped."""

from math import inf
from typing import Protocol

from nashsweep.errors import NashsweepError
from nashsweep.tuning import TUNING

PIVOT_WORK = 100


class Stop(NashsweepError):
    """A limit is reached, or the user wants no more. Whoever catches it says what is missing."""

    default_code = "stopped"


class CheckTime(Protocol):
    def __call__(self, work: int = PIVOT_WORK, /) -> None:
        """Called between pivots, and raises to stop the run.

        `work` is roughly the microseconds since the last call. It is counted, never measured.
        """


def no_limit(work: int = 0) -> None:
    """For work that nobody watches."""


class Deadline:
    """A `CheckTime` that stops the work after so many seconds, or when `watch` does."""

    def __init__(
        self, seconds: float = inf, note: str = "The time is up.", watch: CheckTime = no_limit
    ) -> None:
        self.end = inf if seconds == inf else TUNING.clock() + seconds
        self.note, self._watch = note, watch

    def __call__(self, work: int = PIVOT_WORK, /) -> None:
        self._watch(work)
        if self.end < inf and TUNING.clock() > self.end:
            raise Stop(self.note)

    @property
    def left(self) -> float:
        """In seconds, and negative once it has passed."""
        return inf if self.end == inf else self.end - TUNING.clock()

    def within(self, seconds: float) -> "Deadline":
        """For a part of the work, which must leave time for the rest."""
        return Deadline(seconds, self.note, self)
