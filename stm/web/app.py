"""The page's requests, and the library's answers to them."""

import asyncio
import json
import secrets
from collections.abc import Awaitable, Callable
from functools import lru_cache, partial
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
from stm.autodesign.brief import Source
from stm.base import limits
from stm.base.errors import InputError, StmError
from stm.base.numbers import one_quantity
from stm.base.units import BARE, US_BARE
from stm.io.files.editing import Keys, as_toml, plain_keys, plain_text
from stm.output import sheets
from stm.output.drawings import style
from stm.output.drawings.views import VIEWS
from stm.web import designs, documents
from stm.web.beams import SolvedBeam
from stm.web.documents import Start
from stm.web.forms import forms
from stm.web.guard import Guard
from stm.web.jobs import Job, refusal_of
from stm.web.members import SolvedMember, unsized

_STATIC = Path(__file__).parent / "static"
_FILES = {f"/{path.name}": path for path in _STATIC.iterdir()} | {"/": _STATIC / "index.html"}
_FILES["/maths.css"] = Path(sheets.__file__).parent / "templates" / "maths.css"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
"""These are stated because Windows would take them from its registry, where they are often wrong."""

_Handler = Callable[[bytes], Response]


def _refusal(error: Exception) -> Response:
    return JSONResponse(*refusal_of(error))


class _Question(NamedTuple):
    """A request about a beam or a member."""

    kind: str
    """Either "beam" or "member"."""
    keys: Keys
    view: dict[str, object]
    """The model, combination, check or view that the user has chosen to see."""
    source: object
    """The text of the file that the keys came from, if there was one."""
    wishes: Keys
    """How a member is to be designed."""


def _read_json(body: bytes) -> dict[str, object]:
    try:
        request = json.loads(body)
    except (ValueError, RecursionError):
        request = None
    return request if isinstance(request, dict) else {}


def _read_question(body: bytes) -> _Question:
    request = _read_json(body)
    kind = request.get("kind")
    keys = request.get("keys")
    view = request.get("view", {})
    wishes = request.get("wishes", {})
    if kind in ("beam", "member") and isinstance(keys, dict) and isinstance(view, dict) and isinstance(wishes, dict):
        return _Question(str(kind), plain_keys(keys), view, request.get("source", ""), plain_keys(wishes))
    raise InputError("The request must be JSON, with a kind, 'beam' or 'member', and the keys of its file.")


def _length(typed: object, units: object) -> float | None:
    try:
        return one_quantity(typed, "length", US_BARE if units == "us" else BARE)
    except InputError:
        return None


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

    def _folder(self, question: _Question) -> Path | None:
        return self.start.folder_for(question.keys) if self.start else None

    def _solved(self, question: _Question) -> SolvedBeam | SolvedMember:
        return _solve_keys(question.kind, json.dumps(question.keys), self._folder(question))

    def _source(self, question: _Question) -> Source:
        return Source(question.keys, plain_text(question.source), self._folder(question))

    def begin(self, body: bytes) -> Response:
        """Send what the page starts from. `run` lets it tell a reload from a new start of the server with a file."""
        return JSONResponse(
            {
                "version": __version__,
                "run": self.run_id,
                "file": self.start.document if self.start else None,
                "forms": forms(),
                "examples": documents.examples(),
                "blank": documents.blank(),
                "views": dict(VIEWS),
            }
        )

    def solve(self, body: bytes) -> Response:
        question = _read_question(body)
        try:
            solved = self._solved(question)
        except InputError as error:
            if question.kind == "beam" or "show" not in question.view:
                raise
            refusal, status = refusal_of(error)
            return JSONResponse(refusal | unsized(self._source(question), question.view), status)
        return JSONResponse(solved.answer(question.view))

    def charts(self, body: bytes) -> Response:
        return JSONResponse(self._solved(_read_question(body)).charts())

    def sheet(self, body: bytes) -> Response:
        return Response(self._solved(_read_question(body)).sheet(), media_type="text/html")

    def drawing(self, body: bytes) -> Response:
        question = _read_question(body)
        svg = BytesIO()
        style.render(self._solved(question).figure(question.view), svg, "svg")
        return Response(svg.getvalue(), media_type="image/svg+xml")

    def dxf(self, body: bytes) -> Response:
        question = _read_question(body)
        solved = self._solved(question)
        if not isinstance(solved, SolvedMember):
            raise InputError("Only a member can be saved as DXF.")
        return Response(solved.dxf(question.view), media_type="image/vnd.dxf")

    def design(self, body: bytes) -> Response:
        question = _read_question(body)
        return Job(partial(designs.design, self._source(question), question.wishes))

    def redraw(self, body: bytes) -> Response:
        question = _read_question(body)
        return Job(partial(designs.redraw, self._source(question), question.view))

    def measure(self, body: bytes) -> Response:
        """Read typed "lengths" for the editor. Each comes back in mm, or as null if it is no length."""
        request = _read_json(body)
        lengths = request.get("lengths")
        if not isinstance(lengths, list):
            raise InputError("The request must be JSON, with a list of lengths.")
        return JSONResponse({"lengths": [_length(typed, request.get("units")) for typed in lengths]})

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
                too_large = StmError(f"That is over the limit of {limits.REQUEST_BYTES // 10**6} MB.")
                return JSONResponse(refusal_of(too_large)[0], 413)
            # Matplotlib's settings and Python's warning filters are shared by all threads, so requests take turns.
            async with lock:
                if await request.is_disconnected():  # The page has moved on to a newer edit.
                    return Response(status_code=204)
                return await run_in_threadpool(handler, body)
        except ClientDisconnect:
            return Response(status_code=204)
        except Exception as error:
            return _refusal(error)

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
    handlers = [api.begin, api.solve, api.charts, api.sheet, api.drawing, api.open, api.save]
    handlers += [api.dxf, api.design, api.redraw]
    routes = [Route(f"/api/{handler.__name__}", _endpoint(handler, lock), methods=["POST"]) for handler in handlers]
    # Measuring draws nothing and warns of nothing, so the editor need not wait for a check to finish.
    routes.append(Route("/api/measure", _endpoint(api.measure, asyncio.Lock()), methods=["POST"]))
    routes += [Route(path, _static_file) for path in _FILES]
    return Guard(Starlette(routes=routes), port)
