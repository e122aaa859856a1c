"""When to load a kernel: once the work without it has cost about what loading it costs."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

LOADING_SECONDS = 0.5
_WITH_NUMBA_LOADED = 0.1  # the share of that time


class Rent:
    def __init__(self, module: str) -> None:
        self._module, self.seconds = f"nashsweep.kernels.{module}", 0.0

    def is_paid(self) -> bool:
        share = _WITH_NUMBA_LOADED if "nashsweep.kernels.compiling" in sys.modules else 1
        return self._module in sys.modules or self.seconds > share * LOADING_SECONDS

    @contextmanager
    def paying(self) -> Iterator[None]:
        started = time.monotonic()
        yield
        self.seconds += time.monotonic() - started
