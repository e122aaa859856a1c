"""Ways to do a whole search. Each gives its steps in order, with the share of the work left."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nashsweep.engines.protocol import Claim, Engine, Piece, Step
from nashsweep.exact.mixture import Pair
from nashsweep.planning.recipe import Recipe
from nashsweep.runs.batch import decode_claims, decode_pairs, encode
from nashsweep.runs.checkpoint import stored_ledger, temporary_ledger
from nashsweep.runs.ledger import ROOT, SAVE_SECONDS, Ledger
from nashsweep.runs.scheduler import Scheduler
from nashsweep.runs.workers import check_workers, open_workers
from nashsweep.timing import CheckTime


@dataclass(frozen=True)
class Recorded:
    """A search with a ledger: for a checkpoint, or for results that come out of order."""

    checkpoint: tuple[Path, Callable[[Engine], Recipe]] | None
    workers: int | None
    executor: Any
    keep_claims: bool

    def __call__(
        self, engine: Engine, check_time: CheckTime
    ) -> Generator[tuple[Step, float], None, None]:
        with ExitStack() as stack:
            if self.checkpoint:
                path, recipe_for = self.checkpoint
                ledger = stack.enter_context(
                    stored_ledger(path, recipe_for(engine), engine.whole())
                )
            else:
                ledger = stack.enter_context(temporary_ledger(engine.whole()))
            waiting, scheduler = ledger.waiting(), None
            left = sum(piece.share for _, piece in waiting)
            if waiting and check_workers(self.workers, self.executor):
                workers = stack.enter_context(open_workers(self.workers, self.executor))
                scheduler = Scheduler(engine, ledger, workers, self.keep_claims or ledger.lasting)
                stack.callback(scheduler.cancel)
            rows = [ROOT]
            while rows:
                check_time()
                entry = ledger.get(rows[-1])
                if scheduler:
                    scheduler.advance(0.1 if isinstance(entry, Piece) else 0)
                    left = scheduler.left()
                if not isinstance(entry, Piece):
                    claims = decode_claims(entry.results)
                    yield Step(decode_pairs(entry.results), (), claims), left
                    ledger.passed(rows.pop())
                    rows += reversed(entry.children)
                elif not scheduler:
                    children, left = yield from _work_here(
                        engine, ledger, rows.pop(), entry, left, check_time
                    )
                    rows += reversed(children)


def _work_here(
    engine: Engine, ledger: Ledger, row: int, piece: Piece, left: float, check_time: CheckTime
) -> Generator[tuple[Step, float], None, tuple[list[int], float]]:
    def noted(found: Iterable[Pair]) -> Iterator[Pair]:
        for pair in found:
            fresh.append(pair)
            yield pair

    pairs, fresh, claims, rows = list[Pair](), list[Pair](), list[Claim](), [row]
    others, due, unsaved = left - piece.share, time.monotonic() + SAVE_SECONDS, None
    try:
        for step in engine.steps(piece, check_time):
            left = others + sum(rest.share for rest in step.rest)
            proved = list(step.claims)
            yield Step(noted(step.pairs), step.rest, proved), left
            unsaved = None  # an interrupt in the next lines must not save half a step
            pairs += fresh
            claims += proved
            fresh.clear()
            if time.monotonic() < due:
                unsaved = step.rest
            else:
                rows = ledger.finish(rows[0], encode(pairs, claims), step.rest)
                pairs, claims, due = [], [], time.monotonic() + SAVE_SECONDS
    finally:
        if unsaved is not None:
            rows = ledger.finish(rows[0], encode(pairs, claims), unsaved)
    return rows, left
