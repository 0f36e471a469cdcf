"""The `stm` command. Each command imports its numerical code only when it runs."""

import atexit
import codecs
import gc
import io
import sys
from typing import Annotated

import typer

from stm import __version__
from stm.cli import beams, design, info, members, page, plot, studies
from stm.cli.console import Command, with_exit_status
from stm.cli.help import PlainHelpCommand, PlainHelpGroup
from stm.cli.progress_bar import showing_progress
from stm.output.text.terminal import spelt

app = typer.Typer(
    cls=PlainHelpGroup,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="rich",
    # A flag may be spelt as its field is: --V_u, --V-u or --v-u.
    context_settings={"token_normalize_func": lambda token: token.lower().replace("_", "-")},
)


def _print_version(requested: bool) -> None:
    if requested:
        print(f"stm {__version__}")
        raise typer.Exit


@app.callback()
def _stm(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Shear strength of concrete deep beams with FRP or steel bars, by strut and tie.

    Predict a beam: stm init && stm solve beam.toml

    Check a member: stm init --member && stm check member.toml

    Design its bars: stm design member.toml -o designed.toml

    Or work in your browser: stm serve
    """


_COMMANDS: tuple[Command, ...] = (
    info.init,
    beams.solve,
    members.check,
    design.design,
    page.serve,
    plot.plot,
    beams.report,
    beams.compare,
    studies.validate,
    studies.sensitivity,
    studies.calibrate,
    info.models,
    info.derive,
)
"""In the order in which the help lists them."""

for _command in _COMMANDS:
    # The server only waits, so it has no progress to show.
    _shown = _command if _command is page.serve else showing_progress()(_command)
    app.command(cls=PlainHelpCommand)(with_exit_status(_shown))


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Replace the characters that the terminal's encoding lacks, such as β by "beta"."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(spelt, error.object[error.start : error.end])), error.end


def main() -> None:
    """Run the command that `sys.argv` names, and exit with its status."""
    codecs.register_error("spelt", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spelt")
    # A command is short-lived and frees little, so garbage collection, above all at exit, only costs time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    app(prog_name="stm")
