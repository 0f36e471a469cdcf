"""The page's requests, and the library's answers to them."""

import asyncio
import json
import logging
import secrets
from collections.abc import Awaitable, Callable, Iterable
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from stm import __version__
from stm.base import limits
from stm.base.errors import Fault, InputError, StmError
from stm.io.files.editing import Keys, as_toml, plain, plain_keys, plain_text
from stm.output import sheets
from stm.output.drawings import style
from stm.web import documents
from stm.web.beams import SolvedBeam
from stm.web.documents import Start
from stm.web.forms import forms
from stm.web.guard import Guard
from stm.web.members import SolvedMember

_STATIC = Path(__file__).parent / "static"
_FILES = {f"/{path.name}": path for path in _STATIC.iterdir()} | {"/": _STATIC / "index.html"}
_FILES["/maths.css"] = Path(sheets.__file__).parent / "templates" / "maths.css"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
"""These are stated because Windows would take them from its registry, where they are often wrong."""

_Handler = Callable[[bytes], Response]


def _refusal(faults: Iterable[Fault], status: int) -> Response:
    return JSONResponse({"faults": [plain(fault._asdict()) for fault in faults]}, status)


class _Question(NamedTuple):
    """A request about a beam or a member."""

    kind: str
    """Either "beam" or "member"."""
    keys: Keys
    view: dict[str, object]
    """The model, combination or check that the user has chosen to see."""
    source: object
    """The text of the file that the keys came from, if there was one."""


def _read_question(body: bytes) -> _Question:
    try:
        request = json.loads(body)
    except (ValueError, RecursionError):
        request = None
    if isinstance(request, dict):
        kind = request.get("kind")
        keys = request.get("keys")
        view = request.get("view", {})
        if kind in ("beam", "member") and isinstance(keys, dict) and isinstance(view, dict):
            return _Question(kind, plain_keys(keys), view, request.get("source", ""))
    raise InputError("The request must be JSON, with a kind, 'beam' or 'member', and the keys of its file.")


@lru_cache(maxsize=2)
def _solve_keys(kind: str, keys_json: str, folder: Path | None) -> SolvedBeam | SolvedMember:
    """This is cached because choosing a check, or downloading a file, sends the same keys again."""
    keys = json.loads(keys_json)
    return SolvedBeam.of(keys, folder) if kind == "beam" else SolvedMember.of(keys, folder)


class _Api:
    """The page's routes. Each public method takes a request's body, and answers at /api/ followed by its name."""

    def __init__(self, start: Start | None) -> None:
        self.start = start
        self.run_id = secrets.token_hex(8)

    def _solved(self, question: _Question) -> SolvedBeam | SolvedMember:
        folder = self.start.folder_for(question.keys) if self.start else None
        return _solve_keys(question.kind, json.dumps(question.keys), folder)

    def begin(self, body: bytes) -> Response:
        """Send what the page starts from. `run` lets it tell a reload from a new start of the server with a file."""
        return JSONResponse(
            {
                "version": __version__,
                "run": self.run_id,
                "file": self.start.document if self.start else None,
                "forms": forms(),
                "examples": documents.examples(),
            }
        )

    def solve(self, body: bytes) -> Response:
        question = _read_question(body)
        return JSONResponse(self._solved(question).answer(question.view))

    def charts(self, body: bytes) -> Response:
        return JSONResponse(self._solved(_read_question(body)).charts())

    def sheet(self, body: bytes) -> Response:
        return Response(self._solved(_read_question(body)).sheet(), media_type="text/html")

    def drawing(self, body: bytes) -> Response:
        question = _read_question(body)
        svg = BytesIO()
        style.render(self._solved(question).figure(question.view), svg, "svg")
        return Response(svg.getvalue(), media_type="image/svg+xml")

    def open(self, body: bytes) -> Response:
        return JSONResponse(documents.from_bytes(body))

    def save(self, body: bytes) -> Response:
        question = _read_question(body)
        return Response(as_toml(question.keys, plain_text(question.source)), media_type="application/toml")


async def _read_body(request: Request) -> bytes | None:
    """Return None as soon as the body is known to exceed the size limit, without reading the rest."""
    if int(request.headers.get("content-length", 0)) > limits.REQUEST_BYTES:
        return None
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limits.REQUEST_BYTES:
            return None
    return bytes(body)


def _endpoint(handler: _Handler, lock: asyncio.Lock) -> Callable[[Request], Awaitable[Response]]:
    async def respond(request: Request) -> Response:
        try:
            if (body := await _read_body(request)) is None:
                return _refusal([Fault(None, f"That is over the limit of {limits.REQUEST_BYTES // 10**6} MB.")], 413)
            # Matplotlib's settings and Python's warning filters are shared by all threads, so requests take turns.
            async with lock:
                if await request.is_disconnected():  # The page has moved on to a newer edit.
                    return Response(status_code=204)
                return await run_in_threadpool(handler, body)
        except ClientDisconnect:
            return Response(status_code=204)
        except InputError as error:
            return _refusal(error.faults, 422)
        except StmError as error:
            return _refusal([Fault(None, str(error))], 422)
        except Exception as error:
            logging.getLogger("stm").error("stm failed on a request: %r", error)
            return _refusal([Fault(None, "stm failed on this input. Please save the file, and report it.")], 500)

    return respond


async def _static_file(request: Request) -> Response:
    path = _FILES[request.scope["path"]]
    return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix])


def application(port: int, start: Start | None = None) -> ASGIApp:
    """Build the page's web application.

    Args:
        port: The port that it is served on. A request that names another host or port is refused.
        start: The file that the page opens with, if any.

    Returns:
        The application, behind its guard.
    """
    api = _Api(start)
    lock = asyncio.Lock()
    handlers = (api.begin, api.solve, api.charts, api.sheet, api.drawing, api.open, api.save)
    routes = [Route(f"/api/{handler.__name__}", _endpoint(handler, lock), methods=["POST"]) for handler in handlers]
    routes += [Route(path, _static_file) for path in _FILES]
    return Guard(Starlette(routes=routes), port)
