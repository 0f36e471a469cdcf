"""The one progress bar. It shows whatever `stm.base.progress` reports, once a command has lasted a while.

The line is drawn here, and not by Rich: a short run must not load a library for it, and a thread that imports one
beside a busy solver takes seconds to do so.
"""

import os
import stat
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO, cast

from stm.base.progress import Task, watching

DELAY = 1.0
"""How long a command runs before the bar appears, in seconds. Python's own start comes on top of this."""
_INTERVAL = 0.1
_BAR_WIDTH = 24
_MARKER = "==="
_ECHO_WIDTH = 2
"""The terminal prints ^C after the line, and that is erased with it."""


def bar_line(tasks: Sequence[Task], seconds: float, width: int) -> str:
    """Describe the work that is under way.

    Args:
        tasks: The open tasks, outermost first. The first that has steps to count is shown, or else the last.
        seconds: How long the command has run.
        width: The maximum length of the line.

    Returns:
        One line, such as "Solving [======      ] 5,000/10,000  0:03". Without a total, a marker moves to and fro.
    """
    counted = (task for task in tasks if (task.total or 0) > 1)
    task = next(counted, tasks[-1] if tasks else Task("Working"))
    if task.total and task.total > 1:
        done = min(task.done, task.total)
        bar = "=" * (_BAR_WIDTH * done // task.total)
        count = f"{done:,}/{task.total:,}  "
    else:
        travel = _BAR_WIDTH - len(_MARKER)
        bar = " " * abs(int(seconds / _INTERVAL) % (2 * travel) - travel) + _MARKER
        count = f"{task.done:,}  " if task.done else ""
    figures = f"{count}{int(seconds) // 60}:{int(seconds) % 60:02}"
    line = f"{task.description} [{bar:<{_BAR_WIDTH}}] {figures}"
    return line if len(line) <= width else f"{task.description} {figures}"[:width]


def _is_wanted() -> bool:
    """Tell whether standard error is a terminal that no other program of a pipeline, such as a pager, writes to."""
    try:
        mode = os.fstat(sys.stdout.fileno()).st_mode
        is_piped = stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)
        return sys.stderr.isatty() and not is_piped and os.environ.get("TERM") != "dumb"
    except (OSError, ValueError, AttributeError):  # A stream is closed, or is not a file.
        return False


def _is_in_background(terminal: TextIO) -> bool:
    try:
        return hasattr(os, "tcgetpgrp") and os.tcgetpgrp(terminal.fileno()) != os.getpgrp()
    except OSError:  # This is not the controlling terminal, so it has no jobs of ours.
        return False


class _Bar:
    """The terminal's last line, which the bar holds only while nothing else is being written."""

    def __init__(self, terminal: TextIO, tasks: list[Task]) -> None:
        self.finished = threading.Event()
        self._terminal = terminal
        self._tasks = tasks
        self._lock = threading.RLock()
        self._started = time.monotonic()
        self._drawn_width = 0
        self._is_mid_line = False

    def keep_drawing(self) -> None:
        pause = DELAY
        with suppress(OSError):  # The terminal has gone.
            while not self.finished.wait(pause):
                pause = _INTERVAL
                self._draw()

    def _draw(self) -> None:
        width = max(1, (os.get_terminal_size(self._terminal.fileno()).columns or 80) - _ECHO_WIDTH - 1)
        line = bar_line(list(self._tasks), time.monotonic() - self._started, width)
        with self._lock:
            if not (self._is_mid_line or self.finished.is_set() or _is_in_background(self._terminal)):
                self._drawn_width = min(width, max(self._drawn_width, len(line)))
                self._terminal.write("\r" + line.ljust(self._drawn_width))
                self._terminal.flush()

    def erase(self) -> None:
        with self._lock:
            if self._drawn_width:
                self._terminal.write("\r" + " " * (self._drawn_width + _ECHO_WIDTH) + "\r")
                self._terminal.flush()
                self._drawn_width = 0

    def write_past(self, stream: TextIO, text: str) -> int:
        with self._lock:
            self.erase()
            if text:
                self._is_mid_line = not text.endswith("\n")
            count = stream.write(text)
            stream.flush()
            return count


class _SharedStream:
    """A stream to the bar's terminal. Whatever is written to it takes the bar's place."""

    def __init__(self, stream: TextIO, bar: _Bar) -> None:
        self._stream = stream
        self._bar = bar

    def write(self, text: str) -> int:
        return self._bar.write_past(self._stream, text)

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show the progress of a command on standard error, if that is a terminal and the output is not piped.

    Yields:
        None. The bar is erased before anything else is printed, and when the block ends in any way.
    """
    if not _is_wanted():
        yield
        return
    with watching() as tasks:
        bar = _Bar(sys.stderr, tasks)
        output = cast(TextIO, _SharedStream(sys.stdout, bar)) if sys.stdout.isatty() else sys.stdout
        with redirect_stdout(output), redirect_stderr(cast(TextIO, _SharedStream(sys.stderr, bar))):
            try:
                threading.Thread(target=bar.keep_drawing, daemon=True).start()
                yield
            finally:
                bar.finished.set()
                bar.erase()
