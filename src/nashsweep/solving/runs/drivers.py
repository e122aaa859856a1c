"""A search with a ledger: for a checkpoint, or for results that workers give out of order."""

import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

from nashsweep.engines.protocol import Claim, Engine, Found, Piece, Step, pair_in
from nashsweep.exact.mixture import Pair
from nashsweep.solving.runs.batch import decode_claims, decode_pairs, encode
from nashsweep.solving.runs.checkpoint import stored_ledger, temporary_ledger
from nashsweep.solving.runs.ledger import ROOT, SAVE_SECONDS, Ledger
from nashsweep.solving.runs.question import Recipe, RunOptions
from nashsweep.solving.runs.scheduler import Scheduler
from nashsweep.solving.runs.workers import open_workers
from nashsweep.timing import CheckTime


def recorded(
    engine: Engine,
    options: RunOptions,
    recipe: Recipe | None,
    keep_claims: bool,
    check_time: CheckTime,
) -> Generator[tuple[Step, float], None, None]:
    """Its steps in order, each with the share of the work that is then left."""
    with ExitStack() as stack:
        if options.checkpoint and recipe:
            opened = stored_ledger(Path(options.checkpoint), recipe, engine.whole())
        else:
            opened = temporary_ledger(engine.whole())
        ledger = stack.enter_context(opened)
        waiting, scheduler = ledger.waiting(), None
        left = sum(piece.share for _, piece in waiting)
        if waiting and options.shares_work:
            workers = stack.enter_context(open_workers(options.workers, options.executor))
            scheduler = Scheduler(engine, ledger, workers, keep_claims or ledger.lasting)
            stack.callback(scheduler.cancel)
        rows = [ROOT]
        while rows:
            check_time()
            entry = ledger.get(rows[-1])
            if scheduler:
                scheduler.advance(0.1 if isinstance(entry, Piece) else 0)
                left = scheduler.left()
            if not isinstance(entry, Piece):
                found = map(engine.restored, decode_pairs(entry.results))
                yield Step(found, (), decode_claims(entry.results)), left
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
    def noted(found: Iterable[Found]) -> Iterator[Found]:
        for each in found:
            fresh.append(pair_in(each))
            yield each

    pairs, fresh, claims, rows = list[Pair](), list[Pair](), list[Claim](), [row]
    others, due, unsaved = left - piece.share, time.monotonic() + SAVE_SECONDS, None
    try:
        for step in engine.steps(piece, check_time):
            if step.is_cut:
                yield step, left
                continue
            left = others + sum(rest.share for rest in step.rest)
            proved = list(step.claims)
            yield Step(noted(step.found), step.rest, proved), left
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
