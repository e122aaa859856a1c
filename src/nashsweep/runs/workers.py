"""Where tasks run: our own processes, a caller's executor, or a Dask cluster."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager
from numbers import Integral
from typing import Any, TypeVar

from nashsweep.errors import InputError, NashsweepError, UnsupportedError

T = TypeVar("T")
CONNECT_SECONDS = 5
JOIN_SECONDS = 30


class WorkersLost(NashsweepError):
    pass


class Workers:
    def __init__(
        self, executor: Executor, count: int, client: Any = None, own: bool = False
    ) -> None:
        self._own = own
        self._executor, self.count, self._client = executor, count, client

    def share(self, data: bytes) -> Any:
        """What to pass to tasks for the data. A cluster sends it to each worker once."""
        if self._client is None:
            return data
        # Unlike scattered data, a task's result is made again if every worker that has it dies.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return self._client.submit(bytes, data, pure=False)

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
        except (BrokenExecutor, CancelledError):
            raise WorkersLost("a worker died or was cut off, perhaps for lack of memory") from None
        except Exception as error:
            if self._client is None or isinstance(error, NashsweepError):
                raise
            raise WorkersLost(f"the cluster failed ({type(error).__name__}: {error})") from error


def check_workers(count: int | None, executor: Any) -> bool:
    """Whether these arguments call for anything but this process."""
    if count is not None and not (isinstance(count, Integral) and count >= 1):
        raise InputError(f"workers must be a whole number of at least 1, not {count!r}")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError("executor must be a concurrent.futures.Executor or a Dask client")
    return executor is not None or (count or 1) > 1


@contextmanager
def hire(count: int | None, executor: Any) -> Iterator[Workers]:
    """With an executor, `count` only says how many tasks it can run at once."""
    if hasattr(executor, "get_executor"):
        threads = sum(executor.nthreads().values())
        yield Workers(executor.get_executor(pure=False), count or threads or 1, executor)
    elif executor is not None:
        yield Workers(
            executor, count or getattr(executor, "_max_workers", 0) or os.cpu_count() or 1
        )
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
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise UnsupportedError(
            "--scheduler needs Dask: pip install distributed, or the extra `dask`"
        ) from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=JOIN_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no workers") from None
        yield client
