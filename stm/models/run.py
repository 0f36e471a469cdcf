"""Running a model on one beam, or on an array in chunks that fit the processor's cache."""

import math

import numpy as np

from stm.base.aliases import VALUE_KEYS, released_keys
from stm.base.errors import InputError, OptionError, SolveError, did_you_mean, quote
from stm.base.fields import FIELDS, SAME, label
from stm.base.maths import Num, Values
from stm.base.options import Options
from stm.beam import GEOMETRY, Beam
from stm.models.model import Model
from stm.result import Result

CHUNK = 16_384


def missing_message(model: Model, names: list[str]) -> str:
    """The error for a beam that lacks fields.

    Args:
        model: The model that needs them.
        names: The missing fields.

    Returns:
        The message, with advice where the fields can be assumed.
    """
    listed = ", ".join(
        f"{name}{f' or {label(SAME[name])}' if name in SAME else ''} ({FIELDS[name].meaning.lower()})" for name in names
    )
    advice = " Give it, or assume a height and plates with beam.assume_geometry() or --assume-geometry"
    return f"Missing for {model.name}: {listed}.{advice if set(names) <= set(GEOMETRY) else ''}"


def run(model: Model, beam: Beam, options: Options) -> Result:
    """Solve a beam by one model.

    Args:
        model: The model.
        beam: One beam or an array of them, in N, mm and MPa.
        options: The model's options.

    Returns:
        The result. In an array, a beam that has none is NaN.

    Raises:
        InputError: The beam lacks a field that the model needs, or an option cannot be used.
        SolveError: A single beam has no result.
    """
    model = model.under(options)
    beam = beam.with_steel_modulus()
    missing = [name for name in model.needs if getattr(beam, name) is None]
    if missing:
        raise InputError(missing_message(model, missing), missing[0])
    for name in options:
        if name not in model.options:
            raise OptionError(f"{model.id} has no option {quote(name)}.{did_you_mean(name, model.options)}", name)
    if beam.shape:
        values = _many(model, beam, options)
    else:
        values = {name: value for name, value in model.function(beam, **options).items() if value == value}
        if not 0 < values.get("V_n", math.nan) < math.inf:
            raise SolveError(model.no_result)
    values.update(released_keys(values, VALUE_KEYS))
    return Result(beam, values, options, model)


def _many(model: Model, beam: Beam, options: Options) -> Values:
    flat = beam.flat()
    size = flat.shape[0]
    if size == 0:
        raise InputError("The beam's arrays are empty: give at least one beam.")
    values: Values = {}
    failed = np.zeros(size, dtype=bool)
    with np.errstate(all="ignore"):
        for start in range(0, size, CHUNK):
            rows = slice(start, start + CHUNK)
            for name, value in model.function(flat.part(start, start + CHUNK), **options).items():
                _store(values, name, value, rows, size)
            V_n = np.broadcast_to(values["V_n"], size)[rows]
            failed[rows] = ~((V_n > 0) & (V_n < math.inf))
    for name, value in values.items():
        if failed.any():
            value = value if isinstance(value, np.ndarray) else np.full(size, value)
            value[failed] = math.nan
        values[name] = np.broadcast_to(value, size).reshape(beam.shape)
    return values


def _store(values: Values, name: str, value: Num, rows: slice, size: int) -> None:
    """Keep a chunk's value. One that is the same for every beam takes no array."""
    held = values.get(name)
    if not isinstance(held, np.ndarray):
        if not isinstance(value, np.ndarray) and (held is None or held == value):
            values[name] = float(value)
            return
        values[name] = held = np.empty(size) if held is None else np.full(size, held)
    held[rows] = value
