"""One run of any question, with its limits, progress, checkpoint and workers."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, nullcontext
from math import inf
from pathlib import Path
from typing import Any, Generic

from nashsweep.engines.protocol import Engine, Step, in_this_process
from nashsweep.errors import blaming
from nashsweep.kernels.loading import anything_is_compiling
from nashsweep.messages import Message
from nashsweep.solving.runs.question import (
    Engines,
    Item,
    Question,
    Recipe,
    Report,
    Result,
    RunOptions,
)
from nashsweep.solving.runs.race import Race, Trial
from nashsweep.solving.runs.threads import on_all_cores
from nashsweep.timing import CheckTime, Deadline, Stop, no_limit
from nashsweep.tuning import TUNING

TOO_LONG_SECONDS = 3600
_PATIENCE = 4  # times as long before any advice, where the pace cannot be judged
_TELLING = 0.1  # a smaller share done may promise far too early an end, even in a random table
_UNTIED_SHARE = 2 / 3  # of a player's payoffs against one strategy, that differ in a random table
_MOST_HELD = 100_000  # finds, while a trial lasts
_GRACE_SECONDS = 0.3  # past the time limit, to take in the finds that were still on their way


def ask(question: Question[Item, Result], options: RunOptions) -> Result:
    return Run(question, options).result()


def ask_within(question: Question[Item, Result], check_time: CheckTime) -> Result:
    """As a part of other work, whose `check_time` stops both. Its answer is whole."""
    run = Run(
        question, RunOptions(progress=lambda *_: check_time(0), judges_pace=False, is_alone=False)
    )
    run.finish()
    if not run.report.complete:
        raise Stop(run.report.stop_note)
    return question.answer(run.report, Deadline(watch=check_time))


class Run(Generic[Item, Result]):
    def __init__(self, question: Question[Item, Result], options: RunOptions) -> None:
        self.question, self.options, self.report = question, options, Report()
        question.options = options
        self._judging, self._advice = False, question.advice_if_slow
        self._done, self._seconds, self._watched = 0.0, 0.0, inf
        self._judged = TUNING.measured_seconds / 4, 0.0  # when last, and the share done by then
        self._driver = on_all_cores if options.uses_threads else in_this_process
        self._left, self._grace = options.timeout or inf, 0.0
        self._recipe, self._engines = self._stored_recipe(), None
        try:
            self._engines = self._chosen()
        except Stop as stop:
            self.report.stopped_by(stop)
        question.start()

    def _stored_recipe(self) -> Recipe | None:
        if self.options.checkpoint is None:
            return None
        from nashsweep.solving.runs.checkpoint import (
            stored_recipe,  # late: a plain run needs no SQLite
        )

        return stored_recipe(Path(self.options.checkpoint))

    def _chosen(self) -> Engines:
        with blaming(str(self.options.checkpoint)) if self._recipe else nullcontext():
            engines = self.question.engines(self._recipe, self.check_time)
        self.report.engine = engines.favourite
        return engines

    def stream(self) -> Generator[Item, None, None]:
        """The items as they are found, in an order that neither the clock nor workers change."""
        return self._items(in_order=True)

    def finish(self, seen: Callable[[Item], object] = lambda _: None) -> None:
        """`seen` is told of each item, and of some again if a rival wins."""
        with closing(self._items(in_order=self.options.limit is not None)) as items:
            for item in items:
                seen(item)

    def answer(self) -> Result:
        """With what has been found so far. After a stop, there is a grace time to assemble it."""
        options, report = self.options, self.report
        grace = max(TUNING.assembly_seconds, self.question.grace_share * (options.timeout or 0))

        def watch(work: int = 0) -> None:
            try:
                self._tell_progress()
            except Stop as stop:
                deadline.end, deadline.note = min(deadline.end, TUNING.clock() + grace), str(stop)

        is_stopped = not (report.complete or report.found == options.limit)
        left = 0 if is_stopped else max(options.deadline.left, 0)
        deadline = Deadline(
            left + grace, options.deadline.note, watch if options.progress else no_limit
        )
        return self.question.answer(report, deadline)

    def result(self) -> Result:
        """From the start to the certificate."""
        self.finish()
        self.question.certify(answer := self.answer(), self.report, self.check_time)
        return answer

    def _items(self, in_order: bool) -> Generator[Item, None, None]:
        if self._engines is None:
            return
        engine, rival, seconds = self._engines
        self._judging, steps = bool(self.options.judges_pace), None
        try:
            if rival:
                race = Race(engine, rival, self.check_time, self._driver)
                yield from self._counted(race.steps(seconds, self._trial(in_order)))
                steps = race.rival_steps
                if steps:
                    self.report.engine = engine = rival
                    self.report.found, self.report.claims = 0, []
                    self.question.start()
            if steps is None or self._is_recorded():
                yield from self._counted(self._steps(engine))
            else:
                yield from self._counted((each for each in steps), catches_up=False)
            self.report.complete = True
        except Stop as stop:
            self.report.stopped_by(stop)
        yield from self.question.last_items()

    def _trial(self, in_order: bool) -> Trial | None:
        if not (in_order or self._is_recorded()):
            return None
        work = min(TUNING.trial_work, (self.options.timeout or inf) * 1e6 / 6)
        return Trial(work, self.options.limit or _MOST_HELD, self._is_recorded())

    def _counted(
        self, steps: Generator[tuple[Step, float], None, None], catches_up: bool = True
    ) -> Iterator[Item]:
        question, report = self.question, self.report
        with closing(steps):
            for step, left in steps:
                self._grace = _GRACE_SECONDS * step.is_cut
                for found in step.found:
                    for item in question.items(found, self.check_time):
                        report.found += 1
                        yield item
                        if report.found == self.options.limit:
                            raise Stop(
                                f"Stopped at the limit of {question.count_text(report.found)}."
                            )
                report.claims += step.claims if question.keeps_claims else ()
                self._done = min(max(1 - left, 0.0), 1.0)
                if catches_up and self._done < 1 and not step.is_cut:
                    self._catch_up()

    def _is_recorded(self) -> bool:
        return self.options.checkpoint is not None or self.options.shares_work

    def _catch_up(self) -> None:
        """Each time that half of the time left has gone, so that a stop loses little."""
        deadline = self.options.deadline
        if (left := deadline.left) < self._left / 2:
            self.question.catch_up(Deadline(left, deadline.note, self.check_time))
            self._left = deadline.left

    def _steps(self, engine: Engine) -> Generator[tuple[Step, float], None, None]:
        if not self._is_recorded():
            return self._driver(engine, self.check_time)
        from nashsweep.solving.runs.drivers import (
            recorded,  # late: a plain run should not wait for it
        )

        recipe = self.options.checkpoint and (self._recipe or self.question.recipe(engine))
        return recorded(
            engine, self.options, recipe or None, self.question.keeps_claims, self.check_time
        )

    def check_time(self, work: int = 0) -> None:
        """Report progress, and stop the run if its time is up."""
        options = self.options
        if options.progress:
            self._tell_progress()
        if (now := TUNING.clock()) > options.deadline.end + self._grace:
            raise Stop(options.deadline.note)
        if self._judging and now - self._watched > 0.01:
            # Compiling, and a caller who dwells on a result, say nothing of the pace.
            self._seconds += 0 if anything_is_compiling() else min(now - self._watched, 0.5)
            self._watched = now
            if self._advice and self._seconds > TUNING.measured_seconds / 2:
                options.tell(self._advice)
                self._advice = ""
            if self._seconds > 2 * self._judged[0]:
                self._judge_pace()
        self._watched = min(self._watched, now)

    def _tell_progress(self) -> None:
        """Only our own displays get None, since no public function with `progress` lacks these."""
        told: Any = (self._done, self.report.found) if self.question.is_measured else (None, None)
        if self.options.progress:
            self.options.progress(*told)

    def _judge_pace(self) -> None:
        """Each time that the run's age has doubled, by the share that it has gained since."""
        (then, before), seconds, done = self._judged, self._seconds, self._done
        self._judged, engine = (seconds, done), self.report.engine
        if not (engine and engine.shows_pace) or seconds < TUNING.measured_seconds or done == 1:
            return
        is_paced = self.question.is_paced and not _is_tied_search(engine)
        if is_paced and (done - before) * TOO_LONG_SECONDS < (1 - done) * (seconds - then):
            share = f"{100 * done:.2g}%" if done > 1e-6 else "less than a millionth"
            text = f"This game may be too large to enumerate: after {seconds:.0f} s, {share} of "
            self._advise(text + "the search is done.", "too-large")
        elif seconds > _PATIENCE * TUNING.measured_seconds and (done < _TELLING or not is_paced):
            text = f"This run has taken {seconds:.0f} s, and there is no telling yet how long the "
            self._advise(text + "rest will take.", "long-run")

    def _advise(self, text: str, code: str) -> None:
        self._judging, self.report.seems_endless = False, True
        advice = self.question.advice_if_endless
        self.options.tell(Message(text, "{advice}", code=code, advice=advice))


def _is_tied_search(engine: Engine) -> bool:
    """The search's shares are those of random tables.

    With many ties, as in a tree, half of its time can go on a millionth of them.
    """
    if engine.method != "search":
        return False
    rows = [row.tolist() for payoffs in engine.data for row in payoffs[:: 1 + len(payoffs) // 20]]
    return sum(len(set(row)) for row in rows) < _UNTIED_SHARE * sum(map(len, rows))
