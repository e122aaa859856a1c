"""`nashsweep serve` as a process, on a free port."""

import re
import signal
from contextlib import contextmanager

from conftest import start


@contextmanager
def served(**options):
    """The process and its address. It must end on Ctrl-C, with nothing on standard error."""
    with start("serve", "--port", 0, "--no-browser", **options) as process:
        try:
            yield process, re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=30)
    assert errors == "", errors
