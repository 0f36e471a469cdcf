"""Serving the page to this machine alone."""

import errno
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn

from stm.base.errors import InputError
from stm.web.app import application
from stm.web.documents import Start, from_file

LOOPBACK = "127.0.0.1"


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = "is in use, perhaps by another stm serve" if error.errno == errno.EADDRINUSE else "cannot be opened"
        raise InputError(f"Port {port} {cause}. Take any free one with --port 0") from None


def serve(file: Path | None, port: int, ready: Callable[[str], None]) -> None:
    """Serve the page until the process is interrupted.

    Args:
        file: A beam's or a member's file for the page to open with, if any.
        port: The port to listen on, or 0 for any free one.
        ready: Is called with the page's address, once requests to it will be answered.

    Raises:
        InputError: The file cannot be read, or the port cannot be opened.
    """
    start = Start(from_file(file), file.parent) if file else None
    with _listen(port) as listener:
        port = listener.getsockname()[1]
        settings = uvicorn.Config(
            application(port, start), log_level="error", lifespan="off", ws="none", proxy_headers=False
        )
        ready(f"http://{LOOPBACK}:{port}/")
        uvicorn.Server(settings).run([listener])
