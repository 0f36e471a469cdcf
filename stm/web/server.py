"""Serving the page to this machine alone."""

import errno
import socket
from collections.abc import Callable
from pathlib import Path
from types import FrameType

import uvicorn

from stm.base.errors import InputError
from stm.web.app import application
from stm.web.documents import Start, from_file
from stm.web.jobs import end_all_jobs

LOOPBACK = "127.0.0.1"


class _Server(uvicorn.Server):
    """A server that does not wait for a design before it stops."""

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        end_all_jobs()
        super().handle_exit(sig, frame)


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
        _Server(settings).run([listener])
