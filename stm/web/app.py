"""The page's requests, and the library's answers to them."""

import asyncio
import json
import logging
import secrets
from collections.abc import Awaitable, Callable
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from stm import __version__
from stm.base import limits
from stm.base.errors import Fault, InputError, StmError
from stm.output import sheets
from stm.output.drawings import style
from stm.web import documents
from stm.web.beams import SolvedBeam
from stm.web.documents import Keys, Start
from stm.web.forms import forms
from stm.web.guard import Guard
from stm.web.members import SolvedMember
from stm.web.saving import as_toml

_STATIC = Path(__file__).parent / "static"
_FILES = {f"/{path.name}": path for path in _STATIC.iterdir()} | {"/": _STATIC / "index.html"}
_FILES["/maths.css"] = Path(sheets.__file__).parent / "templates" / "maths.css"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
"""Windows takes these from its registry, where they are often wrong."""

Endpoint = Callable[[Request], Awaitable[Response]]


def _refusal(faults: tuple[Fault, ...], status: int) -> Response:
    return JSONResponse({"faults": [documents.plain(fault._asdict()) for fault in faults]}, status)


def _question(body: bytes) -> tuple[str, Keys, dict[str, Any]]:
    """The kind of thing, its file's keys, and what of it to show."""
    try:
        asked = json.loads(body)
        kind, keys, view = asked["kind"], asked["keys"], asked.get("view", {})
    except (ValueError, RecursionError, KeyError, TypeError):
        kind = keys = view = None
    if kind not in ("beam", "member") or not isinstance(keys, dict) or not isinstance(view, dict):
        raise InputError("The request must be JSON, with a kind, 'beam' or 'member', and the keys of its file.")
    return kind, documents.plain(keys), view


@lru_cache(maxsize=2)
def _solved(kind: str, keys: str, folder: Path | None) -> SolvedBeam | SolvedMember:
    """Choosing a check, or a download, asks about the same keys again."""
    return (SolvedBeam if kind == "beam" else SolvedMember).of(json.loads(keys), folder)


class Answers:
    """Each takes a request's body."""

    def __init__(self, start: Start | None) -> None:
        self.start, self.run = start, secrets.token_hex(8)

    def _about(self, body: bytes) -> tuple[SolvedBeam | SolvedMember, dict[str, Any]]:
        kind, keys, view = _question(body)
        return _solved(kind, json.dumps(keys), self.start.folder_for(keys) if self.start else None), view

    def begin(self, body: bytes) -> Response:
        """`run` lets the page tell a reload from a new start with a file."""
        file = self.start and self.start.document
        found = {"version": __version__, "run": self.run, "file": file, "forms": forms()}
        return JSONResponse(found | {"examples": documents.examples()})

    def solve(self, body: bytes) -> Response:
        solved, view = self._about(body)
        return JSONResponse(solved.answer(view))

    def charts(self, body: bytes) -> Response:
        return JSONResponse(self._about(body)[0].charts())

    def sheet(self, body: bytes) -> Response:
        return Response(self._about(body)[0].sheet(), media_type="text/html")

    def drawing(self, body: bytes) -> Response:
        solved, view = self._about(body)
        style.render(solved.figure(view), data := BytesIO(), "svg")
        return Response(data.getvalue(), media_type="image/svg+xml")

    def open(self, body: bytes) -> Response:
        return JSONResponse(documents.opened(body))

    def save(self, body: bytes) -> Response:
        keys, source = _question(body)[1], json.loads(body).get("source", "")
        return Response(as_toml(keys, documents.plain(str(source))), media_type="application/toml")


async def _body(request: Request) -> bytes | None:
    """None past the limit, which is found before more is read."""
    body = bytearray()
    if int(request.headers.get("content-length", 0)) > limits.REQUEST_BYTES:
        return None
    async for part in request.stream():
        body += part
        if len(body) > limits.REQUEST_BYTES:
            return None
    return bytes(body)


def _endpoint(answer: Callable[[bytes], Response], turn: asyncio.Lock) -> Endpoint:
    async def respond(request: Request) -> Response:
        try:
            if (body := await _body(request)) is None:
                return _refusal((Fault(None, f"That is over the limit of {limits.REQUEST_BYTES // 10**6} MB."),), 413)
            # Matplotlib's settings and Python's warning filters are the whole process's, so requests take turns.
            async with turn:
                if await request.is_disconnected():  # The page has moved on to a newer edit.
                    return Response(status_code=204)
                return await run_in_threadpool(answer, body)
        except ClientDisconnect:
            return Response(status_code=204)
        except StmError as error:
            return _refusal(error.faults if isinstance(error, InputError) else (Fault(None, str(error)),), 422)
        except Exception as error:
            logging.getLogger("stm").error("stm failed on a request: %r", error)
            return _refusal((Fault(None, "stm failed on this input. Please save the file, and report it."),), 500)

    return respond


async def _file(request: Request) -> Response:
    path = _FILES[request.scope["path"]]
    return FileResponse(path, media_type=_TYPES[path.suffix])


def application(port: int, start: Start | None = None) -> ASGIApp:
    answers, turn = Answers(start), asyncio.Lock()
    posted = (answers.begin, answers.solve, answers.charts, answers.sheet, answers.drawing, answers.open, answers.save)
    routes = [Route(f"/api/{answer.__name__}", _endpoint(answer, turn), methods=["POST"]) for answer in posted]
    return Guard(Starlette(routes=[*routes, *(Route(path, _file) for path in _FILES)]), port)
