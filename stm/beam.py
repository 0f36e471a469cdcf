"""A simply supported rectangular beam under one or two point loads, or an array of such beams."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

import numpy as np

from stm.base.errors import InputError, did_you_mean, quote
from stm.base.faults import missing, problems
from stm.base.fields import BARS, FIELDS, SAME, twin
from stm.base.maths import Num, Values, anywhere, clip, where

E_STEEL = 200_000.0
GEOMETRY = ("h", "support_plate", "load_plate")
GEOMETRY_RULE = "h = d + clip(0.15 d, 40, 110) and plates = clip(0.3 d, 50, 300), in mm"

_BAR_NAMES = {bar.lower(): bar for bar in BARS} | {
    "glass": "GFRP",
    "carbon": "CFRP",
    "aramid": "AFRP",
    "basalt": "BFRP",
}


def assumed_geometry(d: Num, scale: float = 1.0) -> Values:
    """The one rule for a height and plates that no source gives; `scale` multiplies cover and plates."""
    plate = scale * clip(0.3 * d, 50.0, 300.0)
    return {"h": d + scale * clip(0.15 * d, 40.0, 110.0), "support_plate": plate, "load_plate": plate}


def bar_name(field: str, text: object) -> str:
    """A bar material in its standard spelling."""
    found = _BAR_NAMES.get(str(text).strip().lower())
    if found is None:
        raise InputError(f"{field} is {quote(text)}: use one of {', '.join(BARS)}.")
    return found


def _bars(name: str, value: Any) -> Any:
    if np.ndim(value) == 0:
        return bar_name(name, value)
    bars = np.array(value, dtype=str)
    if not np.isin(bars, BARS).all():
        spellings, index = np.unique(bars, return_inverse=True)
        bars = np.array([bar_name(name, text) for text in spellings])[index].reshape(bars.shape)
    bars.flags.writeable = False
    return bars


def _numbers(name: str, value: Any) -> Num:
    if type(value) is float:
        return value
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO" or hasattr(value, "units") or np.ma.is_masked(value):
            raise TypeError
        numbers = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {quote(value)}: give a plain number or array, in N, mm, MPa or as a fraction."
        ) from None
    if numbers.ndim == 0:
        return float(numbers)
    numbers.flags.writeable = False
    return numbers


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Beam:
    """A beam in N, mm, MPa and fractions. Any numeric field may be an array; fields broadcast.

    `a_d` may stand for `a`, and `area` for `rho`. Give only what the model uses: it asks for the rest.
    Web bars are of the tie's material unless `web_bar`, `f_v`, `E_v`, `f_h` or `E_h` say otherwise.
    An impossible beam raises `InputError`.
    """

    _: KW_ONLY
    b: Num = None
    h: Num = None
    d: Num = None
    a: Num = None
    span: Num = None
    support_plate: Num = None
    load_plate: Num = None
    loads: Num = 2.0
    fc: Num = None
    f_t: Num = None
    aggregate: Num = None
    bar: Any = None
    rho: Num = None
    E: Num = None
    f_u: Num = None
    web_bar: Any = None
    rho_v: Num = 0.0
    f_v: Num = None
    E_v: Num = None
    bend_ratio: Num = None
    rho_h: Num = 0.0
    f_h: Num = None
    E_h: Num = None
    name: str = ""
    series: str = ""
    V_test: Num = None
    V_u: Num = None

    def __init__(self, **given: Any) -> None:
        numbers: Values = {}
        others: dict[str, Any] = {}
        for name, value in given.items():
            name = "a_d" if name == "a/d" else name
            if name not in FIELDS:
                raise InputError(f"A beam has no field {quote(name)}.{did_you_mean(name, FIELDS)}")
            if value is None:
                continue
            if FIELDS[name].kind == "text":
                others[name] = str(value)
            elif FIELDS[name].kind == "bar":
                others[name] = _bars(name, value)
            else:
                numbers[name] = _numbers(name, value)
        if fault := missing(numbers):
            raise InputError(fault)
        shape = _common_shape(numbers | others)
        for problem in problems(numbers):
            raise InputError(problem.summary(shape))
        if "a_d" in numbers:
            numbers.setdefault("a", _numbers("a", numbers.pop("a_d") * numbers["d"]))
        if "area" in numbers:
            numbers["rho"] = _numbers("rho", numbers.pop("area") / (numbers["b"] * numbers["d"]))
        vars(self).update(numbers, **others, _shape=shape)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the fields broadcast to; () for a single beam."""
        return vars(self)["_shape"]

    @property
    def a_d(self) -> Num:
        return None if self.a is None else self.a / self.d

    @property
    def area(self) -> Num:
        return None if self.rho is None else self.rho * self.b * self.d

    @property
    def steel(self) -> Num:
        """Whether the tie is known to be steel."""
        return self.bar == "steel"

    @property
    def steel_web(self) -> Num:
        return self.steel if self.web_bar is None else self.web_bar == "steel"

    @property
    def load_share(self) -> Num:
        """The length of load plate that serves one shear span: half of it under a single load."""
        return self.load_plate * self.loads / 2

    def web(self, name: str) -> Num:
        """`f_v`, `E_v`, `f_h` or `E_h` as a model uses it: given, or the tie's; 0 without such bars."""
        present = getattr(self, "rho" + name[1:]) > 0
        if not anywhere(present):
            return 0.0
        value = getattr(self, name)
        if value is None:
            of_tie = self.f_u if name[0] == "f" else self.E
            same = True if self.web_bar is None else self.web_bar == self.bar
            fallback = where(self.steel_web, E_STEEL, math.nan) if name[0] == "E" else math.nan
            value = where(same, math.nan if of_tie is None else of_tie, fallback)
            if anywhere(present & (value != value)):
                raise InputError(f"{name} is missing, and the tie's value cannot stand for it: give {name}.")
        return where(present, value, 0.0)

    def given(self) -> dict[str, Any]:
        """The fields that were given, by name."""
        return {field.name: vars(self)[field.name] for field in fields(self) if field.name in vars(self)}

    def replace(self, **changes: Any) -> Beam:
        """A copy with some fields changed. `a` and `rho` are what is kept, not `a_d` and `area`."""
        dropped = {twin("a_d" if name == "a/d" else name) for name in changes} & SAME.keys()
        return Beam(**{name: value for name, value in self.given().items() if name not in dropped} | changes)

    def assume_geometry(self) -> Beam:
        """A copy whose missing height and plates follow the rule used for tests that lack them."""
        rule = assumed_geometry(self.d)
        return self.replace(**{name: rule[name] for name in GEOMETRY if getattr(self, name) is None})

    def flat(self) -> Beam:
        size = math.prod(self.shape)
        return self._map(lambda array: np.broadcast_to(array, self.shape).reshape(size), (size,))

    def part(self, start: int, stop: int) -> Beam:
        """A run of a flat beam, without checking it again."""
        return self._map(lambda array: array[start:stop], (min(stop, self.shape[0]) - start,))

    def _map(self, change: Any, shape: tuple[int, ...]) -> Beam:
        part = object.__new__(Beam)
        for name, value in vars(self).items():
            vars(part)[name] = change(value) if isinstance(value, np.ndarray) else value
        vars(part)["_shape"] = shape
        return part

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Beam) and all(
            np.array_equal(getattr(self, field.name), getattr(other, field.name)) for field in fields(self)
        )

    def __hash__(self) -> int:
        return hash((self.shape, self.name, self.series))

    def __repr__(self) -> str:
        return f"Beam({', '.join(f'{name}={value!r}' for name, value in self.given().items())})"


def _common_shape(values: dict[str, Any]) -> tuple[int, ...]:
    shapes = {name: value.shape for name, value in values.items() if isinstance(value, np.ndarray)}
    try:
        return np.broadcast_shapes(*shapes.values()) if shapes else ()
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(f"The fields' shapes do not broadcast together: {listed}.") from None
