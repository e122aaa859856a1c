"""One run of an engine: its stream of equilibria, how far it has come, and why it stopped."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from math import inf
from numbers import Integral, Real

from nashsweep.engines.protocol import Claim, Engine, Step, in_this_process
from nashsweep.errors import InputError
from nashsweep.exact.mixture import Pair
from nashsweep.kernels.loading import anything_is_compiling
from nashsweep.model.display import count_text
from nashsweep.runs.race import Overtaken, Rival
from nashsweep.timing import CheckTime
from nashsweep.tuning import TUNING

# Called often, with a rough share of the work done and the number of equilibria found.
Progress = Callable[[float, int], object]
# Does a whole search: its steps in order, each with the share of the work that is then left.
Driver = Callable[[Engine, CheckTime], Generator[tuple[Step, float], None, None]]

TOO_LONG_SECONDS = 3600
TRIAL_SECONDS = 6  # for two engines, before a checkpoint or workers must settle on one
_MOST_REMEMBERED = 100_000  # equilibria, to be left out if a rival wins


class Stop(Exception):
    """A limit is reached."""


class _TrialOver(Exception):
    pass


class Limits:
    """When to stop early. The clock starts when this is made."""

    def __init__(self, count: int | None = None, seconds: float | None = None) -> None:
        if count is not None and not (isinstance(count, Integral) and count >= 1):
            raise InputError(f"limit must be a whole number of at least 1, not {count!r}")
        if seconds is not None and not (isinstance(seconds, Real) and seconds > 0):
            raise InputError(f"timeout must be a positive number of seconds, not {seconds!r}")
        self.count, self.seconds = count, seconds
        self.deadline = inf if seconds is None else TUNING.clock() + seconds

    def check_time(self) -> None:
        if TUNING.clock() > self.deadline:
            raise Stop(f"Stopped at the time limit of {float(self.seconds or 0):g} s.")


@dataclass
class Run:
    engine: Engine
    limits: Limits
    progress: Progress | None = None
    driver: Driver = in_this_process
    keep_claims: bool = False
    rival: Rival | None = None
    results_of: Callable[[Pair, CheckTime], Iterable[Pair]] | None = None  # it gives none twice
    counted: Callable[[int], str] = count_text
    too_large: Callable[[str], None] | None = None  # is told once, if the pace says so

    def __post_init__(self) -> None:
        self.complete = False
        self.claims: list[Claim] = []
        self.stop_note = ""
        self._done, self.found, self._given = 0.0, 0, set[Pair]()
        self._watched, self._seconds, self._done_at_first = TUNING.clock(), 0.0, -1.0

    def __iter__(self) -> Generator[Pair, None, None]:
        rival = self.rival
        try:
            if rival and self.driver is not in_this_process:
                self._hold_trial(rival)
            try:
                with closing(self.driver(self.engine, self._check_time)) as steps:
                    yield from self._results(steps)
            except Overtaken:
                assert rival
                self.engine, self.rival, self.claims = rival.engine, None, []
                yield from self._results(rival.steps)
        except Stop as stop:
            self.stop_note = str(stop)
        else:
            self.complete = True
        finally:
            if rival:
                rival.withdraw()

    def _results(self, steps: Iterable[tuple[Step, float]]) -> Iterator[Pair]:
        for step, left in steps:
            for pair in self._fresh(step.pairs):
                self.found += 1
                yield pair
                if self.found == self.limits.count:
                    raise Stop(f"Stopped at the limit of {self.counted(self.found)}.")
            self.claims += step.claims if self.keep_claims else ()
            self._done = min(max(1 - left, 0.0), 1.0)
            if self._done_at_first < 0:  # a resumed run starts part of the way
                self._done_at_first = self._done

    def _fresh(self, pairs: Iterable[Pair]) -> Iterator[Pair]:
        for pair in pairs:
            if self.results_of:
                yield from self.results_of(pair, self.watch)
            elif not (self._given and pair in self._given):
                if self.rival:
                    self._given.add(pair)
                    if len(self._given) > _MOST_REMEMBERED:
                        self.rival.withdraw()
                        self.rival, self._given = None, set()
                yield pair

    def _hold_trial(self, rival: Rival) -> None:
        end = TUNING.clock() + min(TRIAL_SECONDS, (self.limits.seconds or inf) / 3)

        def check_time(work: int = 0) -> None:
            self.watch()
            rival.offer_turn(self.watch, evenly=True)
            if TUNING.clock() > end:
                raise _TrialOver

        try:
            deque(in_this_process(self.engine, check_time), maxlen=0)
        except Overtaken:
            self.engine = rival.engine
        except _TrialOver:
            pass
        rival.withdraw()
        self.rival = None

    def _check_time(self, work: int = 0) -> None:
        self.watch()
        if self.rival:
            self.rival.offer_turn(self.watch)

    def watch(self, work: int = 0) -> None:
        """Report progress, and stop the run if its time is up."""
        if self.progress:
            self.progress(self._done, self.found)
        self.limits.check_time()
        now = TUNING.clock()
        # Compiling, and a caller who dwells on a result, say nothing of the pace.
        self._seconds += 0 if anything_is_compiling() else min(now - self._watched, 0.5)
        self._watched = now
        if self.too_large and self._seconds > TUNING.measured_seconds:
            self._judge_pace(self._seconds, self.too_large)

    def _judge_pace(self, seconds: float, tell: Callable[[str], None]) -> None:
        gained = self._done - max(self._done_at_first, 0)
        # A sweep's first LP shows no progress, and its length follows its answer's.
        if self.engine.method == "sweep" or gained * TOO_LONG_SECONDS >= (1 - self._done) * seconds:
            return
        self.too_large = None
        share = f"{100 * self._done:.2g}%" if self._done > 1e-6 else "less than a millionth"
        tell(
            f"This game may be too large to enumerate: after {seconds:.0f} s, {share} of the "
            "search is done. Use --one (find_one) for one equilibrium, --limit or --timeout for "
            "some, or approx (approximate) for an approximate one."
        )
