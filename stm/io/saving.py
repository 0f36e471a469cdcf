"""Writing a file whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from stm.base.errors import InputError
from stm.io.opening import cause


def check_target(path: Path, suffixes: Sequence[str], inputs: Iterable[Path | None] = ()) -> None:
    """Refuse an output's path before any work is done."""
    for source in inputs:
        if source is not None and source.exists() and path.exists() and path.samefile(source):
            raise InputError(f"{path} is an input, and stm never writes over one. Choose another name.")
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError(f"{path} must end in {' or '.join(suffixes)}.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} exists and is not a file. Choose another name.")


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A temporary path that takes the target's place once it is written."""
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
        raise InputError(f"Cannot write {path}: {cause(error, target)}") from None


def write_text(path: Path, text: str) -> None:
    with atomic(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
