"""Saved calibrations of `compatible`: small versioned JSON files."""

import json
from os import PathLike
from pathlib import Path

from stm.base import limits
from stm.base.errors import InputError
from stm.io.opening import decode, read_bytes
from stm.io.saving import write_text
from stm.models.calibration import Calibration


def save_calibration(calibration: Calibration, path: str | PathLike[str]) -> None:
    """Save a calibration. The file holds no test's name or values.

    Args:
        calibration: The result of `calibrate`.
        path: The JSON file, which is written whole or not at all.

    Raises:
        InputError: The file cannot be written.
    """
    write_text(Path(path), json.dumps(calibration.to_dict(), indent=1) + "\n")


def load_calibration(path: str | PathLike[str]) -> Calibration:
    """Read a saved calibration, for `stm.solve(beam, "compatible", calibration=...)`.

    Args:
        path: A JSON file that `save_calibration` or `stm calibrate` wrote.

    Returns:
        The calibration as it was saved.

    Raises:
        InputError: The file cannot be read, is damaged, or is of a later version.
    """
    try:
        text, _ = decode(read_bytes(Path(path), limits.SMALL_FILE_BYTES), None, lambda _: 0)
        return Calibration.from_dict(json.loads(text))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not the JSON that `stm calibrate` saves ({error}).") from None
