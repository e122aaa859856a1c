"""Time one solver on one game, in a process of its own so that its peak memory is its own."""

import importlib
import multiprocessing
import os
import re
import resource
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import games

import nashsweep
from nashsweep.kernels import cache as kernel_cache

REPEATS, ENOUGH_SECONDS = 9, 1.0


class Task(NamedTuple):
    """`prepare(make(*arguments))` is not timed. The function that it returns is."""

    prepare: Callable[[Any], Callable[[], Any]]
    make: Callable[..., Any]
    arguments: tuple[Any, ...] = ()


class Measured(NamedTuple):
    seconds: float  # the median of up to nine runs, as many as start within a second
    megabytes: float | None
    answer: Any


def peak_megabytes(process: int | str = "self") -> float | None:
    status = Path(f"/proc/{process}/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) / 1024 if found else None


def compile_kernels() -> None:
    """Fill the cache, also with those that only large games or some questions use."""
    kernel_cache.compiles_here = True
    importlib.import_module("loaded")
    nashsweep.solve(nashsweep.catalog.random(700, 1))
    nashsweep.solve(games.of_rank(30, 2), method="lowrank")
    nashsweep.best(nashsweep.catalog.covariant(14))


def _run(task: Task) -> Measured:
    importlib.import_module("loaded")
    work, times = task.prepare(task.make(*task.arguments)), []
    while len(times) < REPEATS and sum(times) < ENOUGH_SECONDS:
        answer, started = None, time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - started)
    children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    megabytes = max(peak_megabytes() or 0, children) or None
    answer = work.afterwards() if hasattr(work, "afterwards") else answer
    return Measured(statistics.median(times), megabytes, answer)


@cache
def measure(task: Task) -> Measured:
    context, here = multiprocessing.get_context("forkserver"), str(Path(__file__).parent)
    paths = os.environ.get("PYTHONPATH", here).split(os.pathsep)  # the server ignores `sys.path`
    os.environ["PYTHONPATH"] = os.pathsep.join(dict.fromkeys([*paths, here]))
    context.set_forkserver_preload(["loaded"])
    with ProcessPoolExecutor(1, context) as pool:
        return pool.submit(_run, task).result()
