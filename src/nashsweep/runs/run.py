"""One run of an engine: its stream of equilibria, and how far it has come."""

from collections.abc import Callable, Iterator

from nashsweep.engine import Engine
from nashsweep.exact.mixture import Pair

# Called often, with a rough share of the work done and the number of equilibria found.
Progress = Callable[[float, int], object]


class Run:
    def __init__(self, engine: Engine, progress: Progress | None = None) -> None:
        self.engine, self._progress = engine, progress
        self.complete = False
        self._done, self._found = 0.0, 0

    def __iter__(self) -> Iterator[Pair]:
        for step in self.engine.steps(self._pulse):
            for pair in step.pairs:
                self._found += 1
                yield pair
            self._done = step.done
        self.complete = True

    def _pulse(self) -> None:
        if self._progress:
            self._progress(self._done, self._found)
