"""A second engine that takes turns with the first. The one that finishes gives the answer."""

from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from typing import NamedTuple

from nashsweep.engines.protocol import Engine, Found, Step, in_this_process
from nashsweep.engines.turns import Contestant, Working, in_turns
from nashsweep.solving.pausing import pausable
from nashsweep.timing import CheckTime, Stop
from nashsweep.tuning import TUNING

_SHARE = 0.06  # of the favourite's work, until that has taken twice what was expected
_FIND_WORK = 2

Steps = list[tuple[Step, float]]  # each with the share of the work that is then left
Driver = Callable[[Engine, CheckTime], Iterable[tuple[Step, float]]]


class Trial(NamedTuple):
    """Where the order shows, it must be one engine's. So finds wait until a short race ends."""

    work: float
    finds: int
    only_chooses: bool  # the winner starts afresh


class Race:
    def __init__(
        self, favourite: Engine, rival: Engine, check_time: CheckTime, driver: Driver
    ) -> None:
        self._driver = driver  # of the favourite
        self._favourite, self._rival, self._check_time = favourite, rival, check_time
        self.rival_steps: Steps = []  # all of them, if it wins
        self._steps: Steps = []  # the favourite's, until they are taken
        self._found, self._count, self._left = list[Found](), 0, 1.0

    def steps(
        self, seconds: float, trial: Trial | None
    ) -> Generator[tuple[Step, float], None, None]:
        """The favourite's, which is expected to take so many seconds."""
        start, expected = TUNING.head_start_work, 0 if trial else seconds * 1e6
        first_turn = 0 if trial else start
        lead = Contestant(pausable(self._lead, self._check_time, first_turn), head_start=start)
        rival = Contestant(pausable(self._chase, self._check_time))
        lead.price = _SHARE if expected else 1
        try:
            with closing(self._turns(lead, rival)) as turns:
                for work in turns:
                    self._check_time(work)
                    lead.price = _SHARE if lead.done < 2 * expected else 1
                    if trial and (lead.done > trial.work or self._count >= trial.finds):
                        if trial.only_chooses:
                            return
                        rival.working.close()
                        trial = None
                    yield from [(Step((), ()), self._left)] if trial else self._taken()
        except (Stop, KeyboardInterrupt) as stop:
            for step, left in self._taken():
                if isinstance(stop, Stop) or not step.is_cut:  # only a limit bounds a cut step
                    yield step._replace(is_cut=True), left
            raise
        if not (self.rival_steps or (trial and trial.only_chooses)):
            yield from self._taken()

    def _turns(self, *contestants: Contestant[Steps]) -> Working[None]:
        self.rival_steps = (yield from in_turns(contestants)) or []

    def _lead(self, check_time: CheckTime) -> Steps:
        """Its finds can be taken whenever it waits, and so it returns no steps."""
        for step, left in self._driver(self._favourite, check_time):
            if not step.is_cut:
                for found in step.found:
                    self._found.append(found)
                    self._count += 1
                    check_time(_FIND_WORK)
                step, self._found, self._left = step._replace(found=self._found), [], left
            self._steps.append((step, left))
        return []

    def _chase(self, check_time: CheckTime) -> Steps:
        return list(in_this_process(self._rival, check_time))

    def _taken(self) -> Steps:
        begun = [(Step(self._found, ()), self._left)] if self._found else []
        steps, self._steps, self._found = self._steps + begun, [], []
        return steps
