"""The server's routes."""

import asyncio
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from nashsweep.errors import InputError
from nashsweep.formats.reading import CHOICES
from nashsweep.games.display import printable
from nashsweep.messages import for_page
from nashsweep.numerals.fields import strings
from nashsweep.web.formulas import review_of
from nashsweep.web.guard import OwnPageOnly, bounded_body
from nashsweep.web.page_task import parsed
from nashsweep.web.pasting import pasted_cells
from nashsweep.web.pool import Busy, Solve, WorkerPool
from nashsweep.web.sources import catalog_entries
from nashsweep.web.table import MOST_EDITED, reviewed

_STATIC = Path(__file__).with_name("static")
# Named here, since the system's table of types may take a module for plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_TABLE_BYTES = 2**20


class _Events(Response):
    """A run's lines as they come. If the page goes away, the run is stopped."""

    def __init__(self, solve: Solve) -> None:
        super().__init__()
        self._solve = solve

    async def _watch(self, receive: Receive) -> None:
        while (await receive())["type"] != "http.disconnect":
            pass
        self._solve.abandon()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        watcher = asyncio.create_task(self._watch(receive))
        headers = [(b"content-type", b"application/x-ndjson")]
        await send({"type": "http.response.start", "status": 200, "headers": headers})
        while line := await self._solve.lines.get():
            await send({"type": "http.response.body", "body": line, "more_body": True})
        watcher.cancel()
        await send({"type": "http.response.body"})


def _file_route(path: Path) -> Route:
    """Each file has a route of its own, so no request ever names a path."""

    async def respond(_: Request) -> Response:
        return FileResponse(path, media_type=_TYPES[path.suffix])

    return Route("/" + path.name.removesuffix("index.html"), respond)


async def _menus(_: Request) -> Response:
    return JSONResponse(
        {"catalog": list(catalog_entries()), "options": CHOICES, "mostEdited": MOST_EDITED}
    )


def _quick_route(path: str, answer: Callable[[Any], object]) -> Route:
    """From JSON to JSON, for work that is too short to need a worker."""

    async def respond(request: Request) -> Response:
        found = await run_in_threadpool(answer, parsed(await bounded_body(request, _TABLE_BYTES)))
        return Response(json.dumps(found), media_type="application/json")

    return Route(path, respond, methods=["POST"])


def _reviewed_texts(request: Any) -> object:
    return review_of([text.strip() for text in strings(request, "texts")])._asdict()


async def _refuse(_: Request, error: Exception) -> Response:
    return PlainTextResponse(printable(for_page(error)), 429 if isinstance(error, Busy) else 400)


def application(pool: WorkerPool) -> Starlette:
    async def run(request: Request) -> Response:
        name, spare = request.path_params["name"], "spare" in request.query_params
        return _Events(pool.start(name, await bounded_body(request), spare))

    async def stop(request: Request) -> Response:
        pool.stop(request.path_params["name"])
        return Response(status_code=204)

    refusals: dict[Any, Any] = dict.fromkeys([InputError, Busy, ClientDisconnect], _refuse)
    routes = [
        *(_file_route(path) for path in _STATIC.iterdir() if path.suffix in _TYPES),
        Route("/menus", _menus),
        _quick_route("/review", reviewed),
        _quick_route("/review-texts", _reviewed_texts),
        _quick_route("/cells", pasted_cells),
        Route("/run/{name}", run, methods=["POST"]),
        Route("/stop/{name}", stop, methods=["POST"]),
    ]
    return Starlette(
        routes=routes, middleware=[Middleware(OwnPageOnly)], exception_handlers=refusals
    )
