"""The model, units and options that a beam's or a member's file names."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stm import models
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.numbers import one_quantity
from stm.base.options import Settings, choice_option
from stm.codes import OPTIONS
from stm.io.files.calibration import load_calibration


def read_option(name: str, value: Any, folder: Path | None) -> Any:
    """An option as a file or a flag gives it. A calibration's path starts from `folder`; None allows no path."""
    if name not in OPTIONS:
        raise InputError(f"The option {quote(name)} is not known.{did_you_mean(name, OPTIONS)}", name)
    if name == "calibration":
        if folder is None:
            raise InputError("calibration names a file, which cannot be opened from here. Use the command.", name)
        return load_calibration(folder / str(value))
    if OPTIONS[name].choices:
        choice_option(name, value := str(value).strip().lower(), OPTIONS[name].choices)
        return value
    try:
        number = one_quantity(value, OPTIONS[name].kind)
    except InputError as error:
        raise InputError(f"{name}: {error}.", name) from None
    return OPTIONS[name].number(name, number)


def _models(value: Any) -> tuple[str, ...]:
    names = value if isinstance(value, list) and value else [value]
    return tuple(models.get(str(name).strip()).id for name in names)


def take_settings(keys: Mapping[str, Any], folder: Path | None) -> tuple[dict[str, Any], Settings, list[Fault]]:
    """The file's other keys, its settings, and their faults. Options stand at the top or in a table [options]."""
    others, asked, faults = {}, [], []
    for key, value in keys.items():
        name = key.strip().lower().replace("-", "_")
        if name == "options" and isinstance(value, dict):
            asked += [(inner.strip().lower().replace("-", "_"), each) for inner, each in value.items()]
        elif name in ("model", "units", *OPTIONS):
            asked.append((name, value))
        else:
            others[key] = value
    found: dict[str, Any] = {}
    for name, value in asked:
        try:
            if name in found:
                raise InputError(f"{name} is given twice.")
            if name == "units":
                choice_option(name, value := str(value).strip().lower(), ("si", "us"))
            found[name] = (
                value if name == "units" else _models(value) if name == "model" else read_option(name, value, folder)
            )
        except InputError as error:
            faults.append(Fault(name, str(error)))
    ids, units = found.pop("model", ()), found.pop("units", None)
    known = {name for each in ids for name in models.get(each).options}
    strays = [name for name in found if ids and name not in known]
    faults += [
        Fault(name, f"{name} is no option of {', '.join(ids)}. Remove it, or name its model.") for name in strays
    ]
    return others, Settings(ids, units, found), faults
