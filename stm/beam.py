"""A simply supported rectangular beam under one or two point loads, or an array of such beams."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, TypeAlias, TypedDict, Unpack

import numpy as np

from stm.base.bars import Bars, as_bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.faults import AGREEMENT, ASSUMED_PLATES, SHORTEN, missing, problems
from stm.base.fields import BARS, FIELDS, WEB_BARS, loading_advice
from stm.base.foreign import plain
from stm.base.maths import Mask, Num, OrNone, Values, absolute, anywhere, clip, negate, where
from stm.base.options import Settings

E_STEEL = 200_000.0
GEOMETRY = ("h", "support_plate", "load_plate")
GEOMETRY_RULE = "h = d + clip(0.15 d, 40, 110) and plates = clip(0.3 d, 50, 300), in mm"

DRAWN = ("bars", *WEB_BARS)

_SUPERSEDED = {"a_d": ("a",), "a/d": ("a",), "area": ("rho",), "bars": ("rho",), **WEB_BARS}
_SUPERSEDED |= {ratio: (spacing,) for ratio, spacing in WEB_BARS.values()}
_FIBRES = {"glass": "GFRP", "carbon": "CFRP", "aramid": "AFRP", "basalt": "BFRP", "steel": "steel"}
_BAR_NAMES = {bar.lower(): bar for bar in BARS} | _FIBRES | {name[0]: bar for name, bar in _FIBRES.items()}


def assumed_geometry(d: Num, scale: float = 1.0) -> Values:
    """The one rule for a height and plates that no source gives; `scale` multiplies cover and plates."""
    plate = scale * clip(0.3 * d, 50.0, 300.0)
    return {"h": d + scale * clip(0.15 * d, 40.0, 110.0), "support_plate": plate, "load_plate": plate}


def of_assumed_plates(fault: Fault) -> Fault:
    """The user cannot shorten a plate that they never gave."""
    return Fault(fault.field, fault.message.replace(SHORTEN, ASSUMED_PLATES))


def bar_name(field: str, text: object) -> str:
    """A bar material in its standard spelling."""
    spelling = re.sub(r"[\s_-]|fib(re|er)|(re)?bars?$", "", str(text)[:100].lower())
    found = _BAR_NAMES.get(spelling) or _BAR_NAMES.get(spelling.removesuffix("frp"))
    if found is None:
        raise InputError(f"{field} is {quote(text)}: use one of {', '.join(BARS)}.", field)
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
        value = plain(value, FIELDS[name].kind)
    except InputError as error:
        raise InputError(f"{name}: {error}.") from None
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO" or np.ma.is_masked(value):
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


Given: TypeAlias = float | Sequence[float] | Sequence[Sequence[float]] | np.ndarray | None
"""A number, or an array of them. None leaves a field out."""


class BeamFields(TypedDict, total=False):
    """What `Beam` and `Beam.replace` take."""

    b: Given
    h: Given
    d: Given
    a: Given
    a_d: Given
    span: Given
    support_plate: Given
    load_plate: Given
    loads: Given
    fc: Given
    f_t: Given
    aggregate: Given
    rho: Given
    area: Given
    E: Given
    f_u: Given
    rho_v: Given
    spacing_v: Given
    f_v: Given
    E_v: Given
    bend_ratio: Given
    rho_h: Given
    spacing_h: Given
    f_h: Given
    E_h: Given
    V_test: Given
    V_u: Given
    bar: str | Sequence[str] | np.ndarray | None
    web_bar: str | Sequence[str] | np.ndarray | None
    bars: str | Bars | None
    stirrups: str | Bars | None
    horizontal_bars: str | Bars | None
    name: str | None
    series: str | None


def _convert(name: str, value: object) -> Any:
    if name in DRAWN:
        try:
            return as_bars(value, web=name in WEB_BARS)
        except InputError as error:
            raise InputError(f"{name}: {error}.") from None
    if name not in FIELDS:
        if advice := loading_advice(name):
            raise InputError(f"{quote(name)} {advice}")
        raise InputError(f"A beam has no field {quote(name)}.{did_you_mean(name, FIELDS)}")
    kind = FIELDS[name].kind
    return str(value) if kind == "text" else _bars(name, value) if kind == "bar" else _numbers(name, value)


def _implied(name: str, bars: Bars, b: Num) -> Values:
    """The numeric fields that bars as drawn stand for."""
    if name == "bars":
        return {"area": bars.area}
    ratio, spacing = WEB_BARS[name]
    return {ratio: _numbers(ratio, bars.per_length / b), spacing: bars.spacing}


def _add_drawn(numbers: Values, drawn: Mapping[str, Bars]) -> Iterator[Fault]:
    b = numbers.get("b", 0.0)
    for name, bars in drawn.items() if np.all(b > 0) else ():
        for field, value in _implied(name, bars, b).items():
            if anywhere(absolute(numbers.get(field, value) - value) > AGREEMENT * value):
                yield Fault(name, f"{name} = {quote(bars)} does not agree with {field}. Keep one of them.")
            numbers[field] = value


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Beam:
    """A simply supported rectangular beam, loaded symmetrically by one or two point loads.

    Values are in N, mm, MPa and fractions, or Pint's or forallpeople's quantities. Any numeric field may be an array;
    fields broadcast. Give only what the model uses: it asks for the rest. For any other loading, use a `Member`.

    Args:
        b, h, d: Width, height and effective depth, mm.
        a, a_d: Shear span between the plates' centres, mm; or that over d.
        span, support_plate, load_plate: Lengths along the span, mm.
        loads: 2 equal loads, or 1 at mid-span.
        fc, f_t, aggregate: The concrete's cylinder and tensile strengths, MPa, and its aggregate's size, mm.
        bar: The tie's material: "GFRP", "CFRP", "AFRP", "BFRP", "FRP" or "steel".
        rho, area, bars: The tie's area over b d; or in mm²; or as drawn, such as "4 x 25 mm".
        E, f_u: Its modulus (200 000 for steel, unless given), and its rupture or yield strength, MPa.
        rho_v, spacing_v, stirrups: Vertical web bars over b s, and s in mm; or as drawn, "2 x 10 mm @ 150 mm".
        rho_h, spacing_h, horizontal_bars: The same for horizontal web bars.
        web_bar, f_v, E_v, f_h, E_h: The web bars' material, strengths and moduli, MPa, if not the tie's.
        bend_ratio: An FRP stirrup's bend radius over its diameter.
        V_test, V_u: The measured and the factored shear in one span, N.
        name, series: Labels.

    Raises:
        InputError: The beam is impossible. The error lists every fault, each with its field.
    """

    _: KW_ONLY
    b: Num | OrNone = None
    h: Num | OrNone = None
    d: Num | OrNone = None
    a: Num | OrNone = None
    span: Num | OrNone = None
    support_plate: Num | OrNone = None
    load_plate: Num | OrNone = None
    loads: Num = 2.0
    fc: Num | OrNone = None
    f_t: Num | OrNone = None
    aggregate: Num | OrNone = None
    bar: str | np.ndarray | OrNone = None
    rho: Num | OrNone = None
    E: Num | OrNone = None
    f_u: Num | OrNone = None
    web_bar: str | np.ndarray | OrNone = None
    rho_v: Num = 0.0
    spacing_v: Num | OrNone = None
    f_v: Num | OrNone = None
    E_v: Num | OrNone = None
    bend_ratio: Num | OrNone = None
    rho_h: Num = 0.0
    spacing_h: Num | OrNone = None
    f_h: Num | OrNone = None
    E_h: Num | OrNone = None
    name: str = ""
    series: str = ""
    V_test: Num | OrNone = None
    V_u: Num | OrNone = None

    def __init__(self, **given: Unpack[BeamFields]) -> None:
        found: dict[str, Any] = {}
        faults: list[Fault] = []
        for name, value in given.items():
            name = "a_d" if name == "a/d" else name
            try:
                if value is not None or (name not in FIELDS and name not in DRAWN):
                    found[name] = _convert(name, value)
            except InputError as error:
                faults.append(Fault(name, str(error)))
        faults += missing([*found, *(fault.field or "" for fault in faults)])
        drawn = {name: found.pop(name) for name in DRAWN if name in found}
        numbers = {name: value for name, value in found.items() if FIELDS[name].kind not in ("text", "bar")}
        others = {name: value for name, value in found.items() if name not in numbers}
        shape = _common_shape(found)
        faults += _add_drawn(numbers, drawn)
        faults += (Fault(problem.code, problem.summary(shape)) for problem in problems(numbers))
        if faults:
            raise InputError.of(faults)
        if "a_d" in numbers:
            numbers.setdefault("a", _numbers("a", numbers.pop("a_d") * numbers["d"]))
        if "area" in numbers:
            numbers["rho"] = _numbers("rho", numbers.pop("area") / (numbers["b"] * numbers["d"]))
        vars(self).update(numbers, **others, _shape=shape, _drawn=drawn)

    @property
    def drawn(self) -> dict[str, Bars]:
        """Those of `bars`, `stirrups` and `horizontal_bars` that were given as drawn, with size and spacing."""
        return dict(vars(self).get("_drawn", {}))

    @property
    def settings(self) -> Settings:
        """The model, units and options that the beam's file names."""
        return vars(self).get("_settings", Settings())

    def labelled(self, drawn: Mapping[str, Bars], settings: Settings) -> Beam:
        """A copy that remembers its file's settings, and those of these bars that still describe it."""
        copy = self._map(lambda array: array, self.shape)
        kept = {name: bars for name, bars in drawn.items() if self._is_drawn(name, bars)}
        vars(copy).update(_drawn=kept | self.drawn, _settings=settings)
        return copy

    def _is_drawn(self, name: str, bars: Bars) -> bool:
        pairs = ((getattr(self, field), value) for field, value in _implied(name, bars, self.b).items())
        return all(own is not None and np.allclose(own, value, rtol=1e-9, atol=0) for own, value in pairs)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the fields broadcast to; () for a single beam."""
        return vars(self)["_shape"]

    @property
    def a_d(self) -> Num | OrNone:
        return None if self.a is None else self.a / self.d

    @property
    def area(self) -> Num | OrNone:
        return None if self.rho is None else self.rho * self.b * self.d

    @property
    def steel(self) -> Mask:
        """Whether the tie is known to be steel."""
        return self.bar == "steel"

    @property
    def web_material(self) -> str | np.ndarray | OrNone:
        return self.bar if self.web_bar is None else self.web_bar

    @property
    def steel_web(self) -> Mask:
        return self.web_material == "steel"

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
                raise InputError(f"{name} is missing, and the tie's value cannot stand for it: give {name}.", name)
        return where(present, value, 0.0)

    def given(self) -> dict[str, Any]:
        """The fields that were given, by name."""
        return {field.name: vars(self)[field.name] for field in fields(self) if field.name in vars(self)}

    def replace(self, **changes: Unpack[BeamFields]) -> Beam:
        """A copy with some fields changed, which are given as to `Beam`.

        `a` and the ratios are what is kept, not `a_d` and the areas. A new web ratio has no spacing unless it is given.
        """
        dropped = {old for name in changes for old in _SUPERSEDED.get(name, ())}
        kept: dict[str, Any] = {name: value for name, value in self.given().items() if name not in dropped}
        kept.update(changes)
        changed = Beam(**kept)
        return changed.labelled(self.drawn, self.settings) if self.drawn or self.settings != Settings() else changed

    def assume_geometry(self) -> Beam:
        """A copy whose missing height and plates follow the rule used for tests that lack them."""
        rule = assumed_geometry(self.d)
        lacking: dict[str, Any] = {name: rule[name] for name in GEOMETRY if getattr(self, name) is None}
        try:
            return self.replace(**lacking)
        except InputError as error:
            raise InputError.of(map(of_assumed_plates, error.faults)) from None

    def with_steel_modulus(self) -> Beam:
        """Steel ties need no E. Any other beam comes back as it is."""
        if self.E is not None or anywhere(negate(self.steel)):
            return self
        copy = self._map(lambda array: array, self.shape)
        vars(copy).update(E=E_STEEL, _modulus_assumed=True)
        return copy

    @property
    def modulus_assumed(self) -> bool:
        return vars(self).get("_modulus_assumed", False)

    def flat(self) -> Beam:
        """The same beams in one dimension."""
        size = math.prod(self.shape)
        return self._map(lambda array: np.broadcast_to(array, self.shape).reshape(size), (size,))

    def part(self, start: int, stop: int) -> Beam:
        """A run of a flat beam, without checking it again."""
        return self._map(lambda array: array[start:stop], (min(stop, self.shape[0]) - start,))

    def _map(self, change: Callable[[np.ndarray], np.ndarray], shape: tuple[int, ...]) -> Beam:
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
