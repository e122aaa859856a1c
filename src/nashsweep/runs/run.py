"""One run of an engine: its stream of equilibria, how far it has come, and why it stopped."""

import time
from collections.abc import Callable, Generator
from contextlib import closing
from math import inf
from numbers import Integral, Real

from nashsweep.engines.parametric.claims import Claim
from nashsweep.engines.protocol import Engine, Step
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Pair
from nashsweep.exact.simplex import Pulse
from nashsweep.model.display import count_text

# Called often, with a rough share of the work done and the number of equilibria found.
Progress = Callable[[float, int], object]
# Does a whole search: its steps in order, each with the share of the work that is then left.
Driver = Callable[[Engine, Pulse], Generator[tuple[Step, float], None, None]]


class _OutOfTime(Exception):
    pass


def in_this_process(engine: Engine, pulse: Pulse) -> Generator[tuple[Step, float], None, None]:
    waiting, left = engine.whole()[::-1], 1.0
    while waiting:
        piece = waiting.pop()
        others = left - piece.share
        for step in engine.steps(piece, pulse):
            left = others + sum([rest.share for rest in step.rest])
            yield step, left
        waiting += reversed(step.rest)


class Limits:
    """When to stop early. The clock starts when this is made."""

    def __init__(self, count: int | None = None, seconds: float | None = None) -> None:
        if count is not None and not (isinstance(count, Integral) and count >= 1):
            raise InputError(f"limit must be a whole number of at least 1, not {count!r}")
        if seconds is not None and not (isinstance(seconds, Real) and seconds > 0):
            raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
        self.count, self.seconds = count, seconds
        self.deadline = inf if seconds is None else time.monotonic() + seconds


class Run:
    def __init__(
        self,
        engine: Engine,
        limits: Limits,
        progress: Progress | None = None,
        driver: Driver = in_this_process,
        keep_claims: bool = False,
    ) -> None:
        self.engine, self._limits, self._progress, self._driver = engine, limits, progress, driver
        self.complete = False
        self.claims: list[Claim] = []
        self._keep_claims = keep_claims
        self.notes = list(engine.notes)
        self._done, self._found = 0.0, 0

    def __iter__(self) -> Generator[Pair, None, None]:
        try:
            with closing(self._driver(self.engine, self._pulse)) as steps:
                for step, left in steps:
                    for pair in step.pairs:
                        self._found += 1
                        yield pair
                        if self._found == self._limits.count:
                            self.notes.append(f"Stopped at the limit of {count_text(self._found)}.")
                            return
                    self.claims += step.claims if self._keep_claims else ()
                    self._done = min(max(1 - left, 0.0), 1.0)
        except _OutOfTime:
            self.notes.append(
                f"Stopped at the time limit of {float(self._limits.seconds or 0):g} s."
            )
        else:
            self.complete = True

    def _pulse(self) -> None:
        if self._progress:
            self._progress(self._done, self._found)
        if time.monotonic() > self._limits.deadline:
            raise _OutOfTime
