"""A simply supported rectangular beam under one or two point loads, or an array of such beams."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import TypeAlias, TypedDict, Unpack

import numpy as np

from stm.base.bars import Bars, as_bars
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.faults import AGREEMENT, ASSUMED_PLATES, SHORTEN, missing, problems
from stm.base.fields import BARS, FIELDS, WEB_BARS, loading_advice
from stm.base.foreign import plain
from stm.base.maths import Mask, Num, Text, Values, absolute, anywhere, clip, negate, where
from stm.base.options import Settings
from stm.beam.materials import E_STEEL, bar_name, web_property

GEOMETRY = ("h", "support_plate", "load_plate")
GEOMETRY_RULE = "h = d + clip(0.15 d, 40, 110) and plates = clip(0.3 d, 50, 300), in mm"

DRAWN = ("bars", *WEB_BARS)
"""The fields that take bars as they are drawn."""

_SPELLINGS = {"a/d": "a_d", "f_y": "f_u"}
_SUPERSEDED = {"a_d": ("a",), "a/d": ("a",), "area": ("rho",), "bars": ("rho",), "f_y": ("f_u",), **WEB_BARS}
_SUPERSEDED |= {ratio: (spacing,) for ratio, spacing in WEB_BARS.values()}
"""The fields that `Beam.replace` drops when another is changed."""
_NO_SETTINGS = Settings()


def assumed_geometry(d: Num, scale: float = 1.0) -> Values:
    """The one rule for a height and plates that no source gives.

    Args:
        d: Effective depth, mm.
        scale: A factor on the cover and the plates.

    Returns:
        The beam's fields `h`, `support_plate` and `load_plate`, mm.
    """
    plate = scale * clip(0.3 * d, 50.0, 300.0)
    return {"h": d + scale * clip(0.15 * d, 40.0, 110.0), "support_plate": plate, "load_plate": plate}


def of_assumed_plates(fault: Fault) -> Fault:
    """Reword a fault for plates that were assumed, since the user cannot shorten a plate that they never gave.

    Args:
        fault: A fault of a beam whose plates were assumed.

    Returns:
        The same fault, with advice that the user can follow.
    """
    return Fault(fault.field, fault.message.replace(SHORTEN, ASSUMED_PLATES))


def _materials(name: str, value: object) -> Text:
    materials = np.array(value, dtype=str)
    if materials.ndim == 0:
        return bar_name(name, value)
    if not np.isin(materials, BARS).all():
        spellings, index = np.unique(materials, return_inverse=True)
        materials = np.array([bar_name(name, text) for text in spellings])[index].reshape(materials.shape)
    materials.flags.writeable = False
    return materials


def _numbers(name: str, value: object) -> Num:
    if type(value) is float:
        return value
    try:
        value = plain(value, FIELDS[name].kind)
    except InputError as error:
        raise InputError(f"{name}: {error}.") from None
    try:
        array = np.asanyarray(value)
        if array.dtype.kind not in "iufO" or np.ma.is_masked(array):
            raise TypeError
        numbers = np.array(array, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {quote(value)}: give a plain number or array, in N, mm, MPa or as a fraction."
        ) from None
    if numbers.ndim == 0:
        return float(numbers)
    numbers.flags.writeable = False
    return numbers


def _drawn_bars(name: str, value: object) -> Bars:
    try:
        return as_bars(value, web=name in WEB_BARS)
    except InputError as error:
        raise InputError(f"{name}: {error}.") from None


def _unknown_field(name: str) -> InputError:
    if advice := loading_advice(name):
        return InputError(f"{quote(name)} {advice}")
    return InputError(f"A beam has no field {quote(name)}.{did_you_mean(name, FIELDS)}")


Numbers: TypeAlias = float | Sequence[float] | Sequence[Sequence[float]] | np.ndarray | None
"""A number, or an array of them. None leaves a field out."""


class BeamFields(TypedDict, total=False):
    """What `Beam` and `Beam.replace` take."""

    b: Numbers
    h: Numbers
    d: Numbers
    a: Numbers
    a_d: Numbers
    span: Numbers
    support_plate: Numbers
    load_plate: Numbers
    loads: Numbers
    fc: Numbers
    f_t: Numbers
    aggregate: Numbers
    rho: Numbers
    area: Numbers
    E: Numbers
    f_u: Numbers
    f_y: Numbers
    rho_v: Numbers
    spacing_v: Numbers
    f_v: Numbers
    E_v: Numbers
    bend_ratio: Numbers
    rho_h: Numbers
    spacing_h: Numbers
    f_h: Numbers
    E_h: Numbers
    V_test: Numbers
    V_u: Numbers
    bar: str | Sequence[str] | np.ndarray | None
    web_bar: str | Sequence[str] | np.ndarray | None
    bars: str | Bars | None
    stirrups: str | Bars | None
    horizontal_bars: str | Bars | None
    name: str | None
    series: str | None


class _Converted:
    """The arguments of `Beam` in their standard forms, and the faults of those that have none."""

    def __init__(self, arguments: Mapping[str, object]) -> None:
        self.numbers: Values = {}
        self.words: dict[str, Text] = {}
        self.drawn: dict[str, Bars] = {}
        self.faults: list[Fault] = []
        self.shapes: dict[str, tuple[int, ...]] = {}
        for spelling, value in arguments.items():
            name = _SPELLINGS.get(spelling, spelling)
            try:
                self._add(name, value)
            except InputError as error:
                self.faults.append(Fault(name, str(error)))
        if arguments.get("f_y") is not None and arguments.get("f_u") is not None:
            self.faults.append(Fault("f_u", "f_y and f_u are two names for the tie's strength. Keep one of them."))
        self.faults += missing([*self.numbers, *(fault.field or "" for fault in self.faults)])

    def _add(self, name: str, value: object) -> None:
        if name not in FIELDS and name not in DRAWN:
            raise _unknown_field(name)
        if value is None:
            return
        converted: Num | Text = ""
        if name in DRAWN:
            self.drawn[name] = _drawn_bars(name, value)
        elif FIELDS[name].kind == "text":
            self.words[name] = str(value)
        elif FIELDS[name].kind == "bar":
            converted = self.words[name] = _materials(name, value)
        else:
            converted = self.numbers[name] = _numbers(name, value)
        if isinstance(converted, np.ndarray):
            self.shapes[name] = converted.shape

    def common_shape(self) -> tuple[int, ...]:
        try:
            return np.broadcast_shapes(*self.shapes.values()) if self.shapes else ()
        except ValueError:
            listed = ", ".join(f"{name} {shape}" for name, shape in self.shapes.items())
            raise InputError(f"The fields' shapes do not broadcast together: {listed}.") from None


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
        E: Its modulus, MPa. For steel it is 200 000 unless it is given.
        f_u, f_y: Its rupture strength, or for steel its yield strength, MPa. These are two names for one field.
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
    b: Num
    h: Num | None = None
    d: Num
    a: Num | None = None
    span: Num | None = None
    support_plate: Num | None = None
    load_plate: Num | None = None
    loads: Num = 2.0
    fc: Num | None = None
    f_t: Num | None = None
    aggregate: Num | None = None
    bar: str | np.ndarray | None = None
    rho: Num | None = None
    E: Num | None = None
    f_u: Num | None = None
    web_bar: str | np.ndarray | None = None
    rho_v: Num = 0.0
    spacing_v: Num | None = None
    f_v: Num | None = None
    E_v: Num | None = None
    bend_ratio: Num | None = None
    rho_h: Num = 0.0
    spacing_h: Num | None = None
    f_h: Num | None = None
    E_h: Num | None = None
    name: str = ""
    series: str = ""
    V_test: Num | None = None
    V_u: Num | None = None

    def __init__(self, **arguments: Unpack[BeamFields]) -> None:
        self._fill(arguments)

    def _fill(self, arguments: Mapping[str, object]) -> None:
        converted = _Converted(arguments)
        shape = converted.common_shape()
        numbers = converted.numbers
        faults = [*converted.faults, *_add_drawn(numbers, converted.drawn)]
        faults += (Fault(problem.code, problem.summary(shape)) for problem in problems(numbers))
        if faults:
            raise InputError.of(faults)
        if "a_d" in numbers:
            numbers.setdefault("a", _numbers("a", numbers.pop("a_d") * numbers["d"]))
        if "area" in numbers:
            numbers["rho"] = _numbers("rho", numbers.pop("area") / (numbers["b"] * numbers["d"]))
        vars(self).update(numbers, **converted.words, _shape=shape, _drawn=converted.drawn)

    @classmethod
    def from_fields(cls, arguments: Mapping[str, object]) -> Beam:
        """A beam from fields whose names are only known when the program runs.

        Args:
            arguments: By name, as `Beam` takes them.

        Returns:
            The beam.

        Raises:
            InputError: The beam is impossible.
        """
        beam = object.__new__(Beam)
        Beam._fill(beam, arguments)
        return beam

    @property
    def drawn(self) -> dict[str, Bars]:
        """Those of `bars`, `stirrups` and `horizontal_bars` that were given as drawn, with size and spacing."""
        return dict(vars(self).get("_drawn", {}))

    @property
    def settings(self) -> Settings:
        """The model, units and options that the beam's file names."""
        return vars(self).get("_settings", _NO_SETTINGS)

    def labelled(self, drawn: Mapping[str, Bars], settings: Settings) -> Beam:
        """A copy that remembers how its file described it.

        Args:
            drawn: Bars as drawn, by field. Those that no longer describe the beam are dropped.
            settings: The model, units and options that the file names.

        Returns:
            The copy.
        """
        copy = self._map(lambda array: array, self.shape)
        kept = {name: bars for name, bars in drawn.items() if self._is_drawn(name, bars)}
        vars(copy).update(_drawn=kept | self.drawn, _settings=settings)
        return copy

    def _is_drawn(self, name: str, bars: Bars) -> bool:
        pairs = ((getattr(self, field), implied) for field, implied in _implied(name, bars, self.b).items())
        return all(value is not None and np.allclose(value, implied, rtol=1e-9, atol=0) for value, implied in pairs)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the fields broadcast to; () for a single beam."""
        return vars(self)["_shape"]

    @property
    def a_d(self) -> Num | None:
        """The shear span over the effective depth."""
        return None if self.a is None else self.a / self.d

    @property
    def area(self) -> Num | None:
        """The tie's area, mm²."""
        return None if self.rho is None else self.rho * self.b * self.d

    @property
    def f_y(self) -> Num | None:
        """The yield strength of a steel tie, MPa. It is the same field as `f_u`."""
        return self.f_u

    @property
    def steel(self) -> Mask:
        """Whether the tie is known to be steel."""
        return self.bar == "steel"

    @property
    def web_material(self) -> Text | None:
        """The web bars' material: the tie's, unless it is given."""
        return self.bar if self.web_bar is None else self.web_bar

    @property
    def steel_web(self) -> Mask:
        """Whether the web bars are known to be steel."""
        return self.web_material == "steel"

    @property
    def load_share(self) -> Num | None:
        """The length of load plate that serves one shear span, mm: half of the plate under a single load."""
        return None if self.load_plate is None else self.load_plate * self.loads / 2

    def web(self, name: str) -> Num:
        """A property of the web bars, as a model uses it.

        Args:
            name: "f_v", "E_v", "f_h" or "E_h".

        Returns:
            The value that was given, or else the tie's, MPa; 0 where there are no such bars.

        Raises:
            InputError: It is not given, and the tie is of another material.
        """
        present = getattr(self, "rho" + name[1:]) > 0
        if not anywhere(present):
            return 0.0
        value = getattr(self, name)
        if value is None:
            same_material = True if self.web_bar is None else self.web_bar == self.bar
            is_modulus = name.startswith("E")
            value = web_property(None, self.E if is_modulus else self.f_u, same_material, is_modulus and self.steel_web)
            if anywhere(present & (value != value)):
                raise InputError(f"{name} is missing, and the tie's value cannot stand for it: give {name}.", name)
        return where(present, value, 0.0)

    def given(self) -> dict[str, Num | Text]:
        """The fields that were given, by name, in N, mm, MPa and fractions."""
        return {field.name: vars(self)[field.name] for field in fields(self) if field.name in vars(self)}

    def replace(self, **changes: Unpack[BeamFields]) -> Beam:
        """A copy with some fields changed.

        `a` and the ratios are what is kept, not `a_d` and the areas. A new web ratio has no spacing unless it is given.

        Args:
            **changes: The fields to change, as `Beam` takes them, in N, mm, MPa and fractions.

        Returns:
            The copy.

        Raises:
            InputError: The changed beam is impossible.
        """
        return self.with_fields(changes)

    def with_fields(self, changes: Mapping[str, object]) -> Beam:
        """`replace`, for fields whose names are only known when the program runs.

        Args:
            changes: The fields to change, by name, in N, mm, MPa and fractions.

        Returns:
            The copy.

        Raises:
            InputError: The changed beam is impossible.
        """
        dropped = {old for name in changes for old in _SUPERSEDED.get(name, ())}
        kept = {name: value for name, value in self.given().items() if name not in dropped}
        changed = Beam.from_fields({**kept, **changes})
        return changed.labelled(self.drawn, self.settings) if self.drawn or self.settings != _NO_SETTINGS else changed

    def assume_geometry(self) -> Beam:
        """A copy whose missing height and plates follow the rule that is used for tests that lack them.

        Raises:
            InputError: The shear span is too short for the assumed plates.
        """
        assumed = assumed_geometry(self.d)
        try:
            return self.with_fields({name: assumed[name] for name in GEOMETRY if getattr(self, name) is None})
        except InputError as error:
            raise InputError.of(map(of_assumed_plates, error.faults)) from None

    def with_steel_modulus(self) -> Beam:
        """A copy with the modulus of steel, if its ties are steel and have no E. Any other beam comes back as it is."""
        if self.E is not None or anywhere(negate(self.steel)):
            return self
        copy = self._map(lambda array: array, self.shape)
        vars(copy).update(E=E_STEEL, _modulus_assumed=True)
        return copy

    @property
    def modulus_assumed(self) -> bool:
        """Whether E was not given, and is that of steel."""
        return vars(self).get("_modulus_assumed", False)

    def flat(self) -> Beam:
        """The same beams in one dimension."""
        size = math.prod(self.shape)
        return self._map(lambda array: np.broadcast_to(array, self.shape).reshape(size), (size,))

    def part(self, start: int, stop: int) -> Beam:
        """A slice of a one-dimensional array of beams. It is not validated again.

        Args:
            start, stop: The indices of its first beam and of the one after its last.

        Returns:
            Those beams.
        """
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
