"""Serve the page on this machine alone, until Ctrl-C."""

import errno
import socket
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from nashsweep.errors import InputError
from nashsweep.web.app import application
from nashsweep.web.pool import WorkerPool

_HOST = "127.0.0.1"


class _Server(uvicorn.Server):
    def __init__(self, ready: Callable[[], None]) -> None:
        self._pool, self._ready = WorkerPool(), ready
        config = uvicorn.Config(
            application(self._pool),
            loop="asyncio",
            ws="none",
            lifespan="off",
            log_level="error",
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        super().__init__(config)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        await self._pool.warm_up()
        self._ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        for server in self.servers:
            server.close()
        await self._pool.close()  # first, or the server would wait for every run to end
        await super().shutdown(sockets)


def serve(port: int, announce: Callable[[str], None]) -> None:
    """Port 0 is any free one. `announce` gets the page's address."""
    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "is not open to you"
        raise InputError(f"port {port} {cause}; choose another with --port") from None
    address = f"http://{_HOST}:{listener.getsockname()[1]}/"
    with listener, suppress(KeyboardInterrupt):
        _Server(lambda: announce(address)).run([listener])
