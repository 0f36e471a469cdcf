"""The model, units and options that a beam's or a member's file names."""

from collections.abc import Mapping
from pathlib import Path

from stm import models
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.numbers import one_quantity
from stm.base.options import Settings, choice_option
from stm.base.units import BARE
from stm.codes import OPTIONS
from stm.io.files.calibration import load_calibration
from stm.models.calibration import Calibration


def _read_choice(name: str, value: object, choices: tuple[str, ...]) -> str:
    choice = str(value).strip().lower()
    choice_option(name, choice, choices)
    return choice


def read_option(
    name: str, value: object, folder: Path | None, bare_units: Mapping[str, str] = BARE
) -> str | float | Calibration:
    """Read one model option from a file or a flag.

    Args:
        name: The option's name, in lower case with underscores.
        value: A word, a number with an optional unit, or the path of a calibration.
        folder: The folder that a calibration's path starts from. None forbids such a path.
        bare_units: The unit of a bare number, by kind.

    Returns:
        The chosen word, the number in mm or as a fraction, or the loaded calibration.

    Raises:
        InputError: The option is unknown, its value is unusable, or the calibration cannot or may not be opened.
    """
    if name not in OPTIONS:
        raise InputError(f"The option {quote(name)} is not known.{did_you_mean(name, OPTIONS)}", name)
    if name == "calibration":
        if folder is None:
            raise InputError("calibration names a file, which cannot be opened from here. Use the command.", name)
        return load_calibration(folder / str(value))
    option = OPTIONS[name]
    if option.choices:
        return _read_choice(name, value, option.choices)
    try:
        number = one_quantity(value, option.kind, bare_units)
    except InputError as error:
        raise InputError(f"{name}: {error}.", name) from None
    return option.number(name, number)


def _read_model_ids(value: object) -> tuple[str, ...]:
    names = value if isinstance(value, list) and value else [value]
    return tuple(models.get(str(name).strip()).id for name in names)


def _setting_name(key: str) -> str:
    return key.strip().lower().replace("-", "_")


def _read_settings(
    pairs: list[tuple[str, object]], folder: Path | None, bare_units: Mapping[str, str]
) -> tuple[Settings, list[Fault]]:
    """Read each setting from its name and value. The result holds only the settings that could be read."""
    model_ids: tuple[str, ...] = ()
    units = None
    options = {}
    names_read = set()
    faults = []
    for name, value in pairs:
        try:
            if name in names_read:
                raise InputError(f"{name} is given twice.")
            if name == "units":
                units = _read_choice(name, value, ("si", "us"))
            elif name == "model":
                model_ids = _read_model_ids(value)
            else:
                options[name] = read_option(name, value, folder, bare_units)
            names_read.add(name)
        except InputError as error:
            faults.append(Fault(name, str(error)))
    return Settings(model_ids, units, options), faults


def _unused_option_faults(settings: Settings) -> list[Fault]:
    """Refuse an option that none of the file's models takes. A file that names no model may hold any option."""
    if not settings.models:
        return []
    accepted = {name for model_id in settings.models for name in models.get(model_id).options}
    return [
        Fault(name, f"{name} is no option of {', '.join(settings.models)}. Remove it, or name its model.")
        for name in settings.options
        if name not in accepted
    ]


def take_settings(
    keys: Mapping[str, object], folder: Path | None, bare_units: Mapping[str, str] = BARE
) -> tuple[dict[str, object], Settings, list[Fault]]:
    """Separate a file's model, units and options from the keys that describe its beam or member.

    Args:
        keys: The file's keys and values. An option may be at the top of the file or in a table [options].
        folder: The folder that a calibration's path starts from. None forbids such a path.
        bare_units: The unit of a bare number, by kind.

    Returns:
        The keys that are not settings, the settings, and a fault for each setting that is unusable.
    """
    other_keys = {}
    setting_pairs: list[tuple[str, object]] = []
    for key, value in keys.items():
        name = _setting_name(key)
        if name == "options" and isinstance(value, dict):
            setting_pairs += [(_setting_name(option), option_value) for option, option_value in value.items()]
        elif name in ("model", "units", *OPTIONS):
            setting_pairs.append((name, value))
        else:
            other_keys[key] = value
    settings, faults = _read_settings(setting_pairs, folder, bare_units)
    return other_keys, settings, faults + _unused_option_faults(settings)
