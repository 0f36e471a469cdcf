"""What a model returns."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, Protocol

import numpy as np

from stm.base.maths import Num, anywhere, where
from stm.base.notices import Notice, by_beam
from stm.beam import Beam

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
    def notices(self, result: Result) -> Iterable[Notice]: ...


class _Value:
    """An entry of `Result.values` as an attribute; None when the model has no such quantity."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, result: Result | None, owner: type) -> Num:
        return self if result is None else result.values.get(self.name)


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

    V_n = _Value()  # nominal shear strength
    V_lower = _Value()  # ends of the 90 % prediction interval
    V_upper = _Value()
    V_k = _Value()  # 5 % characteristic strength
    V_design = _Value()
    theta = _Value()  # strut angle
    z = _Value()  # lever arm
    l_a = _Value()  # bottom node depth
    l_c = _Value()  # top node depth
    w_bottom = _Value()  # strut width at each end
    w_top = _Value()
    A_c = _Value()
    A_str = _Value()  # strut area
    f_1 = _Value()  # tension across the strut
    f_2 = _Value()  # compression along it
    f_t = _Value()  # tensile strength
    nu = _Value()  # effectiveness factor
    F_c = _Value()  # strut force
    T = _Value()  # tie force
    tie_strain = _Value()
    residual = _Value()  # of the root, as a share of l_c

    def __post_init__(self) -> None:
        vars(self).update(values=MappingProxyType(self.values), options=MappingProxyType(self.options))

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self.beam, dict(self.values), dict(self.options), self.spec)

    @property
    def model(self) -> str:
        return self.spec.id

    @property
    def ok(self) -> Num:
        """Whether each beam has a result."""
        return self.V_n > 0

    @property
    def governs(self) -> Any:
        """What limits V_n: a failure mode, or a code's check. None for a sectional formula."""
        return self._mode("mode")

    @property
    def design_governs(self) -> Any:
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
        """A code's checks with factored resistances: at V_u if the beam has one, else at V_design."""
        return self._checks(DESIGN)

    def _checks(self, prefix: str) -> tuple[Check, ...]:
        return tuple(
            Check(name, clause, self.values[prefix + demand], self.values[prefix + resistance])
            for name, clause, demand, resistance in self.spec.checks
        )

    @property
    def utilisation(self) -> Num:
        """V_u / V_design; None without a demand or a design strength."""
        return None if self.V_design is None or self.beam.V_u is None else self.beam.V_u / self.V_design

    @property
    def verdict(self) -> Any:
        """'pass' or 'fail' on strength; None (in an array, '') where there is no utilisation."""
        used = self.utilisation
        return None if used is None else where(used <= 1, "pass", where(used > 1, "fail", ""))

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

    def flagged(self, *codes: str) -> Num:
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
        from stm.output.report import summary_html

        return summary_html(self)
