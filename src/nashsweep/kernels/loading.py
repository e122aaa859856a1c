"""When a kernel is loaded, and how it is called. Importing this file loads no Numba.

Loading takes about half a second, so it waits until the process has done as much work without.
Compiling takes many seconds, so another process does it. The caller goes on, or waits and can be
stopped. A caller must give the same results, in the same order, with the kernel and without.
"""

import functools
import importlib
import logging
import pickle
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import inf
from pathlib import Path
from typing import Any

from nashsweep.tuning import TUNING

_WITH_NUMBA_LOADED = 0.1  # the share of that time

_seconds_without: defaultdict[str, float] = defaultdict(float)
_compilers: dict[str, threading.Thread] = {}  # by module; each waits for its process
_asked: set[tuple[str, bytes]] = set()
_have_run: set[tuple[str, str]] = set()  # these need not wait for others of their module
_guard = threading.Lock()
_log = logging.getLogger("nashsweep")


class NotCompiled(Exception):
    """With the arguments' types, pickled, and the cache's folder."""


def is_due(module: str, seconds: float = 0) -> bool:
    """Whether the kernels of this file are worth loading for a small task.

    So many `seconds` of work lie ahead without them, and count as done from now on.
    """
    _seconds_without[module] += seconds
    share = _WITH_NUMBA_LOADED if "nashsweep.kernels.compiling" in sys.modules else 1
    loaded = f"nashsweep.kernels.{module}" in sys.modules and TUNING.loading_seconds < inf
    return loaded or _seconds_without[module] >= share * TUNING.loading_seconds


@functools.cache
def is_switched_off() -> bool:
    """As by NUMBA_DISABLE_JIT. The kernels cannot run uncompiled, so callers go without."""
    from numba import config

    if off := bool(config.DISABLE_JIT):  # type: ignore[attr-defined]
        _log.warning("nashsweep: NUMBA_DISABLE_JIT is set, so large games will be slow")
    return off


def is_compiling(module: str) -> bool:
    return module in _compilers and _compilers[module].is_alive()


def anything_is_compiling() -> bool:
    return any(map(is_compiling, list(_compilers)))


@contextmanager
def working_without(module: str) -> Iterator[None]:
    started = TUNING.clock()
    yield
    _seconds_without[module] += TUNING.clock() - started


def attempt(module: str, function: str, *arguments: Any) -> Any:
    """What the kernel returns, or None if it is not compiled for such arguments."""
    if (is_compiling(module) and (module, function) not in _have_run) or is_switched_off():
        return None
    kernel = getattr(importlib.import_module(f"nashsweep.kernels.{module}"), function)
    try:
        result = kernel(*arguments)
    except NotCompiled as missing:
        with _guard:
            if not is_compiling(module):
                _compile(module, function, *missing.args)
        return None
    _have_run.add((module, function))
    return result


def call(module: str, function: str, check_time: Callable[[int], None], *arguments: Any) -> Any:
    """What the kernel returns, after waiting for it to be compiled if need be."""
    while (result := attempt(module, function, *arguments)) is None:
        check_time(0)
        time.sleep(0.02)
    return result


def _compile(module: str, function: str, signature: bytes, folder: Path) -> None:
    import subprocess

    from nashsweep.kernels import cache

    if (key := (f"{module}.{function}", signature)) in _asked:
        cache.compiles_here = True  # the other process has failed
        return
    if not _asked:
        _log.warning(
            "nashsweep: compiling its fast loops, which can take half a minute the first time"
        )
    _asked.add(key)
    if getattr(sys, "frozen", False):  # then `sys.executable` is no Python
        return
    with suppress(OSError):
        process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("compiler.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C leaves it to finish, for the next run
        )
        assert process.stdin
        with process.stdin:
            pickle.dump((sys.path, folder, module, function, signature), process.stdin)
        _compilers[module] = threading.Thread(target=process.wait, daemon=True)
        _compilers[module].start()
