"""A process that runs one task after another, until the server's pipe closes.

In: a line with a length and then that many bytes, or a line with "stop".
Out: a line of JSON for each event, and an empty line at the end of a task.
"""

import json
import logging
import os
import queue
import signal
import threading
import traceback
import warnings
from typing import Any, BinaryIO

from nashsweep.errors import NashsweepError, NashsweepWarning
from nashsweep.messages import CONTROLS, as_message, for_page
from nashsweep.web.page_task import PageTask
from nashsweep.web.tasks import perform


def _listen(tasks: queue.SimpleQueue[PageTask], requests: BinaryIO, out: BinaryIO) -> None:
    def send(event: dict[str, Any]) -> None:
        _write(out, json.dumps(event))

    task = None
    for line in requests:
        if line != b"stop\n":
            tasks.put(task := PageTask(requests.read(int(line)), send))
        elif task:
            task.stopped.set()
    os._exit(0)  # also in the middle of a run, and however the server ended


def _write(out: BinaryIO, line: str) -> None:
    try:
        out.write(line.encode() + b"\n")
        out.flush()
    except OSError:
        os._exit(0)


class _Delays(logging.Handler):
    """The library logs why it keeps its caller waiting, as when it compiles."""

    def __init__(self, task: PageTask) -> None:
        super().__init__()
        self._task = task

    def emit(self, record: logging.LogRecord) -> None:
        self._task.tell(delay=record.getMessage())


def _run(task: PageTask) -> None:
    logging.getLogger("nashsweep").handlers = [_Delays(task)]

    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if issubclass(category, NashsweepWarning):
            task.note(message)

    try:
        with warnings.catch_warnings(action="always"):
            warnings.showwarning = show
            perform(task)
    except NashsweepError as error:
        message = as_message(error)
        controls = [option.name for option in message.options if option.name in CONTROLS]
        task.tell(refusal={"code": message.code, "controls": controls}, error=for_page(message))
    except MemoryError:
        task.tell(error="There is not enough memory for this game.")
    except Exception:
        traceback.print_exc()
        task.tell(error="This is a fault in nashsweep. The terminal has the details.")


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server
    out = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not pass for an event
    # On Windows, a library that loads while a thread waits on standard input hangs, since it asks
    # for that handle's state (NumPy's issue 24290). So the pipe is read under another handle.
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    tasks = queue.SimpleQueue[PageTask]()
    threading.Thread(target=_listen, args=(tasks, requests, out), daemon=True).start()
    while True:
        _run(tasks.get())
        _write(out, "")


if __name__ == "__main__":
    main()
