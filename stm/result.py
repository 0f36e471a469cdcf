"""What a model returns."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, Generic, Protocol, TypeVar, cast

import numpy as np

from stm.base.maths import Mask, Num, OrNone, anywhere, or_default
from stm.base.notices import Notice, by_beam
from stm.beam import Beam
from stm.verdict import Judgement, exceeded, judge

Found = TypeVar("Found")

DESIGN = "design."
"""The prefix, in `Result.values`, of what a code model finds with its factored resistances."""


@dataclass(frozen=True)
class Check:
    """One check of a design code. Demand and resistance are forces, in N."""

    name: str
    clause: str
    demand: Num
    resistance: Num

    @property
    def utilisation(self) -> Num:
        return self.demand / self.resistance


class Method(Protocol):
    """What a result needs to know of the model that made it."""

    @property
    def id(self) -> str: ...
    @property
    def modes(self) -> tuple[str, ...]: ...
    @property
    def checks(self) -> tuple[tuple[str, str, str, str], ...]: ...
    @property
    def no_result(self) -> str: ...
    @property
    def rules(self) -> Callable[[Result], Iterable[Notice]]: ...
    @property
    def unchecked(self) -> Callable[[Result], Iterable[Notice]]: ...
    def notices(self, result: Result) -> Iterable[Notice]: ...


class _Value(Generic[Found]):
    """An entry of `Result.values` as an attribute; None when the model has no such quantity."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, result: Result | None, owner: type) -> Found:
        return cast(Found, self if result is None else result.values.get(self.name))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A model's strength and intermediates, in N, mm, MPa and radians. Immutable.

    For an array of beams every quantity is an array of the beam's shape, and NaN where `ok` is false.
    """

    beam: Beam
    values: Mapping[str, Num]
    """Every named intermediate, the model's own included."""
    options: Mapping[str, Any]
    spec: Method

    V_n = _Value[Num]()  # nominal shear strength
    V_lower = _Value[Num | OrNone]()  # ends of the 90 % prediction interval
    V_upper = _Value[Num | OrNone]()
    V_k = _Value[Num | OrNone]()  # 5 % characteristic strength
    V_design = _Value[Num | OrNone]()
    theta = _Value[Num | OrNone]()  # strut angle
    z = _Value[Num | OrNone]()  # lever arm
    l_a = _Value[Num | OrNone]()  # bottom node depth
    l_c = _Value[Num | OrNone]()  # top node depth
    w_bottom = _Value[Num | OrNone]()  # strut width at each end
    w_top = _Value[Num | OrNone]()
    A_c = _Value[Num | OrNone]()
    A_str = _Value[Num | OrNone]()  # strut area
    f_1 = _Value[Num | OrNone]()  # tension across the strut
    f_2 = _Value[Num | OrNone]()  # compression along it
    f_t = _Value[Num | OrNone]()  # tensile strength
    nu = _Value[Num | OrNone]()  # effectiveness factor
    F_c = _Value[Num | OrNone]()  # strut force
    T = _Value[Num | OrNone]()  # tie force
    tie_strain = _Value[Num | OrNone]()
    residual = _Value[Num | OrNone]()  # of the root, as a share of l_c

    def __post_init__(self) -> None:
        vars(self).update(values=MappingProxyType(self.values), options=MappingProxyType(self.options))

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self.beam, dict(self.values), dict(self.options), self.spec)

    @property
    def model(self) -> str:
        return self.spec.id

    @property
    def ok(self) -> Mask:
        """Whether each beam has a result."""
        return self.V_n > 0

    @property
    def governs(self) -> str | np.ndarray | OrNone:
        """What limits V_n: a failure mode, or a code's check. None for a sectional formula."""
        return self._mode("mode")

    @property
    def design_governs(self) -> str | np.ndarray | OrNone:
        """What limits V_design."""
        return None if self.V_design is None else self._mode(DESIGN + "mode") if self.checks else self.governs

    def _mode(self, key: str) -> Any:
        if key not in self.values:
            return None
        if not self.beam.shape:
            return self.spec.modes[int(self.values[key])]
        return np.array([*self.spec.modes, ""])[np.nan_to_num(self.values[key], nan=-1).astype(int)]

    @property
    def checks(self) -> tuple[Check, ...]:
        """A code's checks at V_n, with nominal resistances."""
        return self._checks("")

    @property
    def design_checks(self) -> tuple[Check, ...]:
        """A code's checks with factored resistances: at V_u if the beam has one, else at V_design.

        There are none where the code allows no truss.
        """
        return () if self.V_design is None else self._checks(DESIGN)

    @property
    def design_values(self) -> dict[str, Num]:
        """The truss, forces and limits behind `design_checks`, by the names that `values` has for V_n."""
        named = self.values.items() if self.V_design is not None else ()
        return {name.removeprefix(DESIGN): value for name, value in named if name.startswith(DESIGN)}

    def _checks(self, prefix: str) -> tuple[Check, ...]:
        return tuple(
            Check(name, clause, self.values[prefix + demand], self.values[prefix + resistance])
            for name, clause, demand, resistance in self.spec.checks
        )

    @property
    def utilisation(self) -> Num | OrNone:
        """V_u / V_design; None without a demand or a design strength."""
        return None if self.V_design is None or self.beam.V_u is None else self.beam.V_u / self.V_design

    def _overload(self) -> Notice:
        used = or_default(self.utilisation, math.nan)
        text = "V_u = {0:force} exceeds V_design = {1:force}: {2} governs."
        over = (or_default(self.V_design, math.nan) > 0) & exceeded(used)
        return Notice("strength", over, text, (self.beam.V_u, self.V_design, self.design_governs))

    @cached_property
    def _judgement(self) -> Judgement | None:
        """A code judges every beam that has a demand, even one for which it allows no truss."""
        if self.beam.V_u is None or not (self.spec.checks or self.V_design is not None):
            return None
        with np.errstate(invalid="ignore"):
            judged = self.ok if self.spec.checks else self.V_design > 0
            return judge([self._overload(), *self.spec.rules(self)], self.spec.unchecked(self), judged)

    @property
    def verdict(self) -> str | np.ndarray | OrNone:
        """'pass' if V_u is carried and every mandatory rule is met, else 'fail'.

        None (in an array, '') without a demand, or where the model gives no verdict.
        """
        return self._judgement.verdict if self._judgement else None

    @property
    def reasons(self) -> list[str]:
        """Why the verdict is 'fail'. For an array, one line for each kind of reason, with its count."""
        return [notice.summary(self.beam.shape) for notice in self._found("reasons")]

    @property
    def not_checked(self) -> list[str]:
        """The rules that the input gave no way to check, and that the verdict therefore does not cover."""
        return [notice.summary(self.beam.shape) for notice in self._found("not_checked")]

    def _found(self, part: str) -> tuple[Notice, ...]:
        return getattr(self._judgement, part, ())

    def reasons_by_beam(self, units: str = "si") -> list[tuple[str, ...]]:
        """Each beam's own reasons, in flat order."""
        return by_beam(self._found("reasons"), self.beam.shape, units)

    def not_checked_by_beam(self, units: str = "si") -> list[tuple[str, ...]]:
        """What was not checked for each beam, in flat order."""
        return by_beam(self._found("not_checked"), self.beam.shape, units)

    @cached_property
    def _notices(self) -> tuple[Notice, ...]:
        with np.errstate(invalid="ignore"):
            found = [notice._replace(when=notice.when & self.ok) for notice in self.spec.notices(self)]
        return tuple(notice for notice in found if anywhere(notice.when))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What limits trust in V_n. For an array, one line for each kind of warning, with its count."""
        return tuple(notice.summary(self.beam.shape) for notice in self._notices)

    def warnings_by_beam(self, units: str = "si") -> list[tuple[str, ...]]:
        """Each beam's own warnings, in flat order."""
        return by_beam(self._notices, self.beam.shape, units)

    def flagged(self, *codes: str) -> Mask:
        """Whether each beam has a warning of one of these kinds, such as 'range' or 'angle'."""
        found = np.zeros(self.beam.shape, dtype=bool)
        for notice in self._notices:
            if notice.code in codes:
                found |= notice.when
        return found if self.beam.shape else bool(found)

    @property
    def errors(self) -> dict[int, str]:
        """Why a beam of an array has no result, by flat index."""
        return dict.fromkeys(np.flatnonzero(~np.asarray(self.ok)).tolist(), self.spec.no_result)

    def __repr__(self) -> str:
        if self.beam.shape:
            return f"<Result {self.model}: {np.sum(self.ok)} of {math.prod(self.beam.shape)} beams solved>"
        return f"<Result {self.model}: V_n = {self.V_n:.0f} N, {len(self.warnings)} warnings>"

    def _repr_html_(self) -> str:
        from stm.output.sheets.beam import summary_html

        return summary_html(self)
