"""A progress bar that appears on a terminal once a run has taken a second."""

import sys
import time
from typing import TYPE_CHECKING, Self

from nashsweep.cli.output import remark, tell

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY, _INTERVAL = 1.0, 0.1


class ProgressBar:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._due = self._started + _DELAY if sys.stderr.isatty() else float("inf")
        self._flush_due = self._started  # streamed results should not wait in a buffer
        self._shares_screen = sys.stdout.isatty()
        self._bar: Progress | None = None

    def __call__(self, done: float | None, found: int | None) -> None:
        now = time.monotonic()
        if now > self._flush_due:
            sys.stdout.flush()
            self._flush_due = now + _INTERVAL
        if now < self._due:
            return
        self._due = now + _INTERVAL
        bar = self._bar = self._bar or _start_bar(measured=done is not None)
        text = ("" if found is None else f"{found:,} found, ") + f"{now - self._started:.0f} s"
        bar.update(bar.task_ids[0], completed=done, description=text, refresh=True)

    def check_time(self, work: int = 0) -> None:
        """For work whose end is not in sight."""
        self(None, None)

    def print(self, line: str) -> None:
        """A line of results."""
        if self._shares_screen:
            self.clear()
        sys.stdout.write(line + "\n")

    def note(self, message: str) -> None:
        self.clear()
        tell(message)

    def remark(self, message: str) -> None:
        self.clear()
        remark(message)

    def clear(self) -> None:
        """Make way for other output. The bar returns after a pause."""
        if self._bar:
            self._bar.stop()
            self._bar = None
        self._due = max(self._due, time.monotonic() + _DELAY)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()


def _start_bar(measured: bool) -> "Progress":
    from rich import console, progress  # late: a short run should not wait for it

    bar = progress.Progress(
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.description}"),
        console=console.Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
    )
    bar.add_task("", total=1.0 if measured else None)
    bar.start()
    return bar
