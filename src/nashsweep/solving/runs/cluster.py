"""A Dask cluster, whose workers come and go, and whose scheduler may die."""

import logging
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future, InvalidStateError
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from nashsweep.errors import InputError, NashsweepError, UnsupportedError
from nashsweep.tuning import TUNING

T = TypeVar("T")


class ClusterLost(NashsweepError):
    pass


class Cluster:
    """A thread asks for its size, since a dead scheduler keeps a caller waiting."""

    def __init__(self, client: Any) -> None:
        self.threads, self._client = 0, client
        self._address = getattr(client.scheduler, "address", "its address")
        self._heard = self._staffed = time.monotonic()
        self._told, self._closed = False, threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while not self._closed.is_set():
            try:
                self.threads = sum(self._client.nthreads().values())
            except Exception:  # `check` notices the silence
                pass
            else:
                self._heard = time.monotonic()
                if self.threads:
                    self._staffed, self._told = self._heard, False
            self._closed.wait(TUNING.ask_seconds)

    def close(self) -> None:
        self._closed.set()

    def check(self) -> None:
        silent = time.monotonic() - self._heard > TUNING.silent_seconds
        if silent or self._client.status != "running":
            raise ClusterLost(f"the connection to the Dask scheduler at {self._address} is lost")
        idle = self._heard - self._staffed
        if idle > TUNING.join_seconds:
            raise ClusterLost(
                f"the scheduler at {self._address} has no workers, "
                f"and none joined in {TUNING.join_seconds:g} s"
            )
        if idle > TUNING.quiet_seconds and not self._told:
            self._told = True
            logging.getLogger("nashsweep").warning(
                "nashsweep: the cluster has no workers; waiting up to %g s for one",
                TUNING.join_seconds,
            )

    def share(self, data: bytes) -> Any:
        # Unlike scattered data, a task's result is made again if every worker that has it dies.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return self._client.submit(bytes, data, pure=False)

    def submit(self, function: Callable[..., T], *arguments: Any) -> Future[T]:
        """Dask's own executor fails if a worker dies just as its result is fetched."""
        remote, local = self._client.submit(function, *arguments, pure=False), Future[T]()

        def relay(_: object) -> None:
            with suppress(InvalidStateError):  # it was cancelled meanwhile
                try:
                    local.set_result(remote.result())
                except Exception as error:
                    local.set_exception(error)

        remote.add_done_callback(relay)
        local.add_done_callback(lambda _: remote.release())
        return local


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    """For the command, which says in one line what Dask would log with tracebacks."""
    try:
        import distributed
    except ImportError:
        raise UnsupportedError(
            "--scheduler needs Dask: pip install distributed, or the extra `dask`"
        ) from None
    for name in ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=TUNING.connect_seconds, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client
