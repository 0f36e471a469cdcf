"""Writing a file whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from stm.base.errors import InputError
from stm.io.opening import describe_os_error


def check_target(path: Path, suffixes: Sequence[str], inputs: Iterable[Path | None] = ()) -> None:
    """Check an output's path before any work is done.

    Args:
        path: The file to be written.
        suffixes: The endings allowed, in lower case and with the dot. If there are none, any ending is allowed.
        inputs: The files that the command reads. None entries are skipped.

    Raises:
        InputError: The path is one of the inputs, has another ending, or exists and is not a regular file.
    """
    for source in inputs:
        if source is not None and source.exists() and path.exists() and path.samefile(source):
            raise InputError(f"{path} is an input, and stm never writes over one. Choose another name.")
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path} must end in {' or '.join(suffixes)}.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} exists and is not a file. Choose another name.")


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Write a file through a draft, so that a failure leaves any existing file as it was.

    Args:
        path: The file to be written. Missing folders are created, and an existing file keeps its permissions.

    Yields:
        An empty temporary file beside the target. It replaces the target if the block ends without an error.

    Raises:
        InputError: The file cannot be written.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".stm-{secrets.token_hex(4)}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.touch(exist_ok=False)
        try:
            yield draft
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {describe_os_error(error, target)}") from None


def write_text(path: Path, text: str) -> None:
    """Write a UTF-8 text file, whole or not at all.

    Args:
        path: The file to be written.
        text: Its content. A character that UTF-8 cannot encode becomes '?'.

    Raises:
        InputError: The file cannot be written.
    """
    with atomic(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
