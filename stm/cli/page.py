"""`stm serve`."""

import threading
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from stm.cli import console


def serve(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="A beam or member file to start from.", show_default=False)
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="NUMBER", min=0, max=65535, help="The port to serve on. 0 takes any free one.")
    ] = 8742,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open a page for beams and members in your browser. Only this machine can reach it.

    Example:
      stm serve member.toml
    """
    import webbrowser

    from stm.web import server

    def announce(address: str) -> None:
        print(f"stm is at {address} (Ctrl-C stops it)", flush=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with suppress(KeyboardInterrupt):
        server.serve(file, port, announce)
    console.note("Stopped.")
