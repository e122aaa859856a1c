"""The server's worker processes. They are kept between runs, so that typing waits for no import."""

import asyncio
import json
import os
import signal
import sys
import tempfile
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

MOST_AT_ONCE = 4
# A worker heeds a stop between steps. If it stays silent for this long, it is abandoned.
STOP_SECONDS = 5.0
# Then it is killed, but not sooner: it may be compiling the kernels that the next run will need.
_ABANDONED_SECONDS = 30.0
# With these events a worker shows that it has heard a stop. It then has time to finish its answer.
_HEARD = b'{"heeded":', b'{"phase":'


class Busy(Exception):
    pass


class Solve:
    """One request in one worker. Its lines end with None."""

    def __init__(self, name: str) -> None:
        self.name, self.abandoned = name, False
        self.lines = asyncio.Queue[bytes | None]()
        self._worker: Process | None = None
        self._patience: float | None = None
        self._silence: asyncio.Timeout | None = None

    def stop(self, patience: float = STOP_SECONDS) -> None:
        self._patience = patience
        if self._silence and not self._silence.expired():
            assert self._worker and self._worker.stdin
            self._worker.stdin.write(b"stop\n")
            self._silence.reschedule(asyncio.get_running_loop().time() + patience)

    def abandon(self) -> None:
        if not self.abandoned:
            self.abandoned = True
            self.stop(_ABANDONED_SECONDS)

    async def run(self, worker: Process, body: bytes) -> bool:
        """Whether the worker is fit for another."""
        assert worker.stdin and worker.stdout
        self._worker = worker
        stop = b"" if self._patience is None else b"stop\n"
        worker.stdin.write(b"%d\n%s%s" % (len(body), body, stop))
        while (line := await self._next_line(worker.stdout)) not in (b"\n", None):
            self.lines.put_nowait(line)
            if line.startswith(_HEARD) and self.abandoned:
                worker.stdin.write(b"stop\n")  # nobody waits for a later phase either
            elif line.startswith(_HEARD) and self._patience:
                self._patience = None
        return line is not None

    async def _next_line(self, events: asyncio.StreamReader) -> bytes | None:
        """None if the worker has ended, or must be."""
        try:
            async with asyncio.timeout(self._patience) as self._silence:
                line = await events.readline()
        except TimeoutError:
            self._fail("Stopped before the end.")
            if self.abandoned or not self._patience:
                return None
            self.abandoned, self._patience = True, _ABANDONED_SECONDS
            return await self._next_line(events)
        finally:
            self._silence = None
        if not line.endswith(b"\n"):
            self._fail("The solver's process has ended, perhaps for lack of memory.")
            return None
        return line

    def _fail(self, cause: str) -> None:
        self.lines.put_nowait(json.dumps({"error": cause}).encode() + b"\n")
        self.lines.put_nowait(None)


class WorkerPool:
    def __init__(self) -> None:
        self._idle: list[Process] = []
        self._running: dict[Solve, asyncio.Task[None]] = {}
        self._folder = tempfile.TemporaryDirectory(prefix="nashsweep-", ignore_cleanup_errors=True)

    async def _spawn(self) -> Process:
        return await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "nashsweep.web.worker"),
            stdin=PIPE,
            stdout=PIPE,
            limit=sys.maxsize // 4,  # an event may hold a whole file
            env=os.environ | {"TMPDIR": self._folder.name},
            start_new_session=True,
        )

    async def warm_up(self) -> None:
        self._idle.append(await self._spawn())

    def start(self, name: str, body: bytes, spare: bool = False) -> Solve:
        """The spare place is for opening a game, which will end the runs of the last one."""
        places = MOST_AT_ONCE + spare
        if sum(not solve.abandoned for solve in self._running) >= places:
            raise Busy(
                f"{MOST_AT_ONCE} runs are under way, in this page or others. "
                "This one starts when one of them ends."
            )
        solve = Solve(name)
        self._running[solve] = asyncio.create_task(self._attend(solve, body, places))
        return solve

    async def _attend(self, solve: Solve, body: bytes, places: int) -> None:
        worker, fit = None, False
        try:
            await self._make_room(solve, places)
            self._idle = [each for each in self._idle if each.returncode is None]
            worker = self._idle.pop() if self._idle else await self._spawn()
            fit = await solve.run(worker, body)
        finally:
            if worker and fit:
                self._idle.append(worker)
            elif worker:
                await _end(worker)
            del self._running[solve]
            solve.lines.put_nowait(None)

    async def _make_room(self, new: Solve, places: int) -> None:
        """An abandoned run gives way at once, if its place is needed."""
        while len(earlier := list(self._running)[: list(self._running).index(new)]) >= places:
            for solve in [each for each in earlier if each.abandoned][-1:]:
                solve.stop(0)
            tasks = [self._running[solve] for solve in earlier]
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)

    def stop(self, name: str) -> None:
        for solve in self._running:
            if solve.name == name:
                solve.stop()

    async def close(self) -> None:
        for solve in self._running:
            solve.stop(0)
        await asyncio.gather(*self._running.values(), return_exceptions=True)
        await asyncio.gather(*map(_end, self._idle))
        self._idle.clear()
        self._folder.cleanup()


async def _end(worker: Process) -> None:
    if worker.returncode is None:
        # Not `worker.kill()`: it reaps a worker that has just died, and asyncio then complains.
        with suppress(OSError):
            os.kill(worker.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    await worker.communicate()
