"""Hand pieces to an executor, and cut them so that every worker has some."""

import pickle
import secrets
import time
from concurrent.futures import Future
from typing import NamedTuple

from nashsweep.engines.protocol import Claim, Engine, Piece, pair_in
from nashsweep.exact.mixture import Pair
from nashsweep.solving.runs.batch import encode
from nashsweep.solving.runs.ledger import Ledger
from nashsweep.solving.runs.workers import Workers
from nashsweep.timing import no_limit
from nashsweep.tuning import TUNING

_MOST_CUTS = 32  # at a time; shares are only estimates, and might never fall

_engines: dict[str, Engine] = {}  # in a worker: the latest one, so that it is unpacked once


class Outcome(NamedTuple):
    results: bytes
    rest: list[Piece]
    load: float  # the time that it took, as a share of the time allowed


def work_on(packed: bytes, token: str, piece: Piece, seconds: float, keep_claims: bool) -> Outcome:
    """Runs in a worker: do as much of the piece as time allows."""
    if (engine := _engines.get(token)) is None:
        _engines.clear()
        engine = _engines[token] = pickle.loads(packed)
    pairs, claims = list[Pair](), list[Claim]()
    started, waiting, load, first = time.monotonic(), [piece], 0.0, True
    while waiting and load < 1:
        for step in engine.steps(waiting.pop(), no_limit):
            pairs += map(pair_in, step.found)
            claims += step.claims if keep_claims else ()
            spent = time.monotonic() - started
            if first:
                seconds, first = max(seconds, TUNING.start_ups * spent), False
            if (load := spent / seconds) >= 1:
                break
        waiting += reversed(step.rest)
    return Outcome(encode(pairs, claims), waiting[::-1], load)


class Scheduler:
    def __init__(self, engine: Engine, ledger: Ledger, workers: Workers, keep_claims: bool) -> None:
        self._engine, self._ledger, self._workers = engine, ledger, workers
        self._arguments = workers.share(pickle.dumps(engine)), secrets.token_hex(16)
        self._keep_claims = keep_claims
        self._unfinished = ledger.waiting()
        self._running: dict[Future[Outcome], int] = {}
        # The share that makes about one task. Small bites keep all workers near the front of the
        # search, so that results can be given out as they come.
        self._bite = 1 / (2 * workers.count)

    def left(self) -> float:
        return sum(piece.share for _, piece in self._unfinished)

    def advance(self, patience: float) -> None:
        """Keep the workers busy, and record what they finish within so many seconds."""
        self._submit()
        for future in self._workers.finished(self._running, patience):
            outcome, row = self._workers.result(future), self._running.pop(future)
            piece = self._replace(row, outcome.results, outcome.rest)
            done = piece.share - sum(rest.share for rest in outcome.rest)
            pace = done / min(max(outcome.load, 0.25), 1 if outcome.rest else 0.7)
            self._bite = max(pace, self._bite / 4) if outcome.rest else max(pace, self._bite)
        self._submit()

    def cancel(self) -> None:
        self._workers.cancel(self._running)

    def _submit(self) -> None:
        slots = 2 * self._workers.count  # one task in hand and one waiting, for each
        cuts = 0
        while (free := slots - len(self._running)) > 0:
            busy = set(self._running.values())
            idle = [entry for entry in self._unfinished[:slots] if entry[0] not in busy]
            if not idle:
                return
            row, piece = idle[0]
            crowded = len(idle) >= free or piece.share < self._bite / 4
            if (
                cuts < _MOST_CUTS
                and (piece.share > self._bite or not crowded)
                and len(halves := self._engine.split(piece)) > 1
            ):
                self._replace(row, encode((), ()), halves)
                cuts += 1
                continue
            task = (*self._arguments, piece, TUNING.task_seconds, self._keep_claims)
            self._running[self._workers.submit(work_on, *task)] = row

    def _replace(self, row: int, results: bytes, rest: list[Piece]) -> Piece:
        place = next(i for i, entry in enumerate(self._unfinished) if entry[0] == row)
        piece = self._unfinished[place][1]
        children = self._ledger.finish(row, results, rest)
        self._unfinished[place : place + 1] = zip(children, rest, strict=True)
        return piece
