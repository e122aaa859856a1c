"""One request inside a worker: what it tells the page, and whether it has been stopped."""

import json
import threading
import time
from collections.abc import Callable
from typing import Any

from nashsweep.errors import InputError
from nashsweep.messages import for_page
from nashsweep.solving.runs.question import Item, Question, Result, RunOptions
from nashsweep.solving.runs.run import ask
from nashsweep.timing import Stop

STOPPED = "Stopped before the end."
_INTERVAL = 0.25  # seconds before and between reports of progress


def parsed(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        raise InputError("the request is not JSON") from None


class PageTask:
    def __init__(self, body: bytes, send: Callable[[dict[str, Any]], None]) -> None:
        self.body, self._send, self.stopped = body, send, threading.Event()
        self.on_progress: Callable[[], None] = lambda: None
        self._due, self._heeded = time.monotonic() + _INTERVAL, False
        self._notes = set[str]()

    def tell(self, **event: Any) -> None:
        self._send(event)

    def note(self, text: object) -> None:
        if (worded := for_page(text)) not in self._notes:
            self._notes.add(worded)
            self.tell(note=worded)

    def begin(self, phase: str) -> None:
        """Work that follows an answer. It takes a stop of its own."""
        self.stopped.clear()
        self._heeded, self.on_progress = False, lambda: None
        self.tell(phase=phase)

    def progress(self, share: float | None, found: int | None) -> None:
        if self.stopped.is_set():
            if not self._heeded:
                self._heeded = True
                self.tell(heeded=True)  # so that the pool waits for what was found
            raise Stop(STOPPED)
        if time.monotonic() > self._due:
            self.tell(progress={"share": share, "found": found})
            self.on_progress()
            self._due = time.monotonic() + _INTERVAL

    def check_time(self, work: int = 0) -> None:
        """For work whose end is not in sight."""
        self.progress(None, None)

    def ask(self, question: Question[Item, Result]) -> Result:
        """After a stop, the answer is from what was found by then."""
        return ask(question, RunOptions(progress=self.progress, tell=self.note))
