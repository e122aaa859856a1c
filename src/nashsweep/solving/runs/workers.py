"""Where tasks run: our own processes, a caller's executor, or a Dask cluster."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    wait,
)
from contextlib import closing, contextmanager, suppress
from typing import Any, TypeVar

from nashsweep.errors import NashsweepError
from nashsweep.solving.runs.cluster import Cluster

T = TypeVar("T")


class WorkersLost(NashsweepError):
    pass


class Workers:
    def __init__(self, executor: Executor | Cluster, count: int | None, own: bool = False) -> None:
        self._executor, self._count, self._own = executor, count, own
        self._cluster = executor if isinstance(executor, Cluster) else None

    @property
    def count(self) -> int:
        """How many tasks can run at once just now."""
        return self._count or (self._cluster.threads if self._cluster else 0) or 1

    def share(self, data: bytes) -> Any:
        """What to pass to tasks for the data. A cluster sends it to each worker once."""
        with self._watched():
            return self._cluster.share(data) if self._cluster else data

    def finished(self, futures: Iterable[Future[T]], patience: float) -> set[Future[T]]:
        """Those that are done within so many seconds."""
        if self._cluster:
            self._cluster.check()
        return wait(futures, patience, FIRST_COMPLETED).done

    def submit(self, function: Callable[..., T], *arguments: Any) -> Future[T]:
        with self._watched():
            return self._executor.submit(function, *arguments)

    def cancel(self, futures: Iterable[Future[T]]) -> None:
        # Our own pool is about to be killed, which fails on a cancelled future.
        for future in () if self._own else futures:
            future.cancel()

    def result(self, future: Future[T]) -> T:
        with self._watched():
            return future.result()

    @contextmanager
    def _watched(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self._cluster:
                self._cluster.check()
            if isinstance(error, BrokenExecutor | CancelledError):
                raise WorkersLost(
                    "a worker died or was cut off, perhaps for lack of memory"
                ) from None
            if self._cluster is None or isinstance(error, NashsweepError):
                raise
            raise WorkersLost(f"the cluster failed ({type(error).__name__}: {error})") from error


@contextmanager
def open_workers(count: int | None, executor: Any) -> Iterator[Workers]:
    """With an executor, `count` only says how many tasks it can run at once."""
    if hasattr(executor, "get_executor"):
        with closing(Cluster(executor)) as cluster:
            yield Workers(cluster, count)
    elif executor is not None:
        count = count or getattr(executor, "_max_workers", 0) or os.cpu_count() or 1
        yield Workers(executor, count)
    else:
        # Unlike multiprocessing, loky never imports the caller's script again.
        from loky import ProcessPoolExecutor

        single = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"], "1")
        own = ProcessPoolExecutor(count, initializer=_serve, initargs=(os.getpid(),), env=single)
        try:
            yield Workers(own, count or 1, own=True)
        finally:
            own.shutdown(kill_workers=True)


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        if sys.platform == "win32":  # there a parent's id stays after its death
            import _winapi

            with suppress(OSError):  # it has gone already
                handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
                _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
