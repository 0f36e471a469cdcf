"""What a model returns."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Generic, NamedTuple, Protocol, TypeVar, cast

import numpy as np

from stm.base.frozen import properties_as_fields
from stm.base.maths import Mask, Num, Text, anywhere, or_default
from stm.base.notices import Notice, by_beam
from stm.base.options import Options
from stm.beam import Beam
from stm.check_types import Category, CheckType
from stm.verdict import Judgement, exceeded, judge

Quantity = TypeVar("Quantity")

DESIGN = "design."
"""The prefix, in `Result.values`, of what a code model finds with its factored resistances."""


class CheckDefinition(NamedTuple):
    """One check of a code's single strut.

    Args:
        type: Which check it is.
        clause: What it cites.
        demand, resistance: Their keys in `Result.values`.
    """

    type: CheckType
    clause: str
    demand: str
    resistance: str


_CHECK_TYPES = {check_type.key: check_type for check_type in CheckType}


@dataclass(frozen=True)
@properties_as_fields("utilisation", "category", "title")
class Check:
    """One check of a design code on a beam. `pandas.DataFrame(result.checks)` gives a row for each.

    Args:
        name: Its fixed name, such as "tie".
        clause: The code's clause.
        demand, resistance: N.
    """

    name: str
    clause: str
    demand: Num
    resistance: Num

    @property
    def utilisation(self) -> Num:
        """The demand over the resistance."""
        return self.demand / self.resistance

    @property
    def category(self) -> Category:
        """What the check is about."""
        return _CHECK_TYPES[self.name].category

    @property
    def title(self) -> str:
        """The check in plain words."""
        return _CHECK_TYPES[self.name].label


class Method(Protocol):
    """What a result needs to know of the model that made it."""

    @property
    def id(self) -> str: ...
    @property
    def modes(self) -> tuple[str, ...]: ...
    @property
    def checks(self) -> tuple[CheckDefinition, ...]: ...
    @property
    def no_result(self) -> str: ...
    @property
    def rules(self) -> Callable[[Result], Iterable[Notice]]: ...
    @property
    def unchecked(self) -> Callable[[Result], Iterable[Notice]]: ...
    def notices(self, result: Result) -> Iterable[Notice]: ...


class _Value(Generic[Quantity]):
    """An entry of `Result.values` as an attribute; None when the model has no such quantity."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, result: Result | None, owner: type) -> Quantity:
        return cast(Quantity, self if result is None else result.values.get(self.name))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A model's strength and intermediates, in N, mm, MPa and radians. Immutable.

    For an array of beams every quantity is an array of the beam's shape, and NaN where `ok` is false. A quantity that
    the model does not have is None.

    Args:
        beam: The beam that was solved.
        values: Every named intermediate, the model's own included.
        options: The options that were set.
        spec: The model.

    Attributes:
        V_n: The nominal shear strength of one span.
        V_lower, V_upper: The ends of its 90 % prediction interval.
        V_k, V_design: The 5 % characteristic strength, and the design strength.
        theta, z: The strut's angle, and the lever arm.
        l_a, l_c: The depths of the bottom node and of the top node.
        w_bottom, w_top: The strut's width at each end.
        A_c, A_str: The area b z, and the strut's area.
        f_1, f_2, f_t: The tension across the strut, the compression along it, and the tensile strength.
        nu: The strut's effectiveness factor.
        F_c, T, tie_strain: The forces in the strut and the tie, and the tie's strain.
        residual: The error that is left in the root, as a fraction of l_c.
    """

    beam: Beam
    values: Mapping[str, Num]
    options: Options
    spec: Method

    V_n = _Value[Num]()
    V_lower = _Value[Num | None]()
    V_upper = _Value[Num | None]()
    V_k = _Value[Num | None]()
    V_design = _Value[Num | None]()
    theta = _Value[Num | None]()
    z = _Value[Num | None]()
    l_a = _Value[Num | None]()
    l_c = _Value[Num | None]()
    w_bottom = _Value[Num | None]()
    w_top = _Value[Num | None]()
    A_c = _Value[Num | None]()
    A_str = _Value[Num | None]()
    f_1 = _Value[Num | None]()
    f_2 = _Value[Num | None]()
    f_t = _Value[Num | None]()
    nu = _Value[Num | None]()
    F_c = _Value[Num | None]()
    T = _Value[Num | None]()
    tie_strain = _Value[Num | None]()
    residual = _Value[Num | None]()

    def __post_init__(self) -> None:
        vars(self).update(values=MappingProxyType(self.values), options=MappingProxyType(self.options))

    def __reduce__(self) -> tuple[type[Result], tuple[Beam, dict[str, Num], Options, Method]]:
        return Result, (self.beam, dict(self.values), dict(self.options), self.spec)

    @property
    def model(self) -> str:
        """The model's id."""
        return self.spec.id

    @property
    def ok(self) -> Mask:
        """Whether each beam has a result."""
        return self.V_n > 0

    @property
    def governs(self) -> Text | None:
        """What limits V_n: a failure mode, or a code's check. None for a sectional formula."""
        return self._mode("mode")

    @property
    def design_governs(self) -> Text | None:
        """What limits V_design."""
        if self.V_design is None:
            return None
        return self._mode(DESIGN + "mode") if self.spec.checks else self.governs

    def _mode(self, key: str) -> Text | None:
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
            Check(check_type.key, clause, self.values[prefix + demand], self.values[prefix + resistance])
            for check_type, clause, demand, resistance in self.spec.checks
        )

    @property
    def utilisation(self) -> Num | None:
        """V_u / V_design; None without a demand or a design strength."""
        return None if self.V_design is None or self.beam.V_u is None else self.beam.V_u / self.V_design

    def _overload(self) -> Notice:
        V_u = or_default(self.beam.V_u, math.nan)
        V_design = or_default(self.V_design, math.nan)
        text = "V_u = {0:force} exceeds V_design = {1:force}: {2} governs."
        overloaded = (V_design > 0) & exceeded(or_default(self.utilisation, math.nan))
        governs = self.design_governs
        return Notice("strength", overloaded, text, (V_u, V_design, "" if governs is None else governs))

    @cached_property
    def _judgement(self) -> Judgement | None:
        """A code judges every beam that has a demand, even one for which it allows no truss."""
        if self.beam.V_u is None or not (self.spec.checks or self.V_design is not None):
            return None
        with np.errstate(invalid="ignore"):
            judged = self.ok if self.spec.checks else or_default(self.V_design, math.nan) > 0
            return judge([self._overload(), *self.spec.rules(self)], self.spec.unchecked(self), judged)

    @property
    def verdict(self) -> Text | None:
        """'pass' if V_u is carried and every mandatory rule is met, else 'fail'.

        None (in an array, '') without a demand, or where the model gives no verdict.
        """
        return self._judgement.verdict if self._judgement else None

    @property
    def reasons(self) -> list[str]:
        """Why the verdict is 'fail'. For an array, one line for each kind of reason, with its count."""
        return [notice.summary(self.beam.shape) for notice in self._reasons]

    @property
    def not_checked(self) -> list[str]:
        """The rules that the input gave no way to check, and that the verdict therefore does not cover."""
        return [notice.summary(self.beam.shape) for notice in self._not_checked]

    @property
    def _reasons(self) -> tuple[Notice, ...]:
        return self._judgement.reasons if self._judgement else ()

    @property
    def _not_checked(self) -> tuple[Notice, ...]:
        return self._judgement.not_checked if self._judgement else ()

    def reasons_by_beam(self, units: str = "si") -> list[tuple[str, ...]]:
        """Why each beam fails.

        Args:
            units: "si" or "us".

        Returns:
            Each beam's reasons, in flat order.
        """
        return by_beam(self._reasons, self.beam.shape, units)

    def not_checked_by_beam(self, units: str = "si") -> list[tuple[str, ...]]:
        """What was not checked for each beam.

        Args:
            units: "si" or "us".

        Returns:
            Each beam's messages, in flat order.
        """
        return by_beam(self._not_checked, self.beam.shape, units)

    @cached_property
    def _notices(self) -> tuple[Notice, ...]:
        with np.errstate(invalid="ignore"):
            notices = [notice._replace(when=notice.when & self.ok) for notice in self.spec.notices(self)]
        return tuple(notice for notice in notices if anywhere(notice.when))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What limits trust in V_n. For an array, one line for each kind of warning, with its count."""
        return tuple(notice.summary(self.beam.shape) for notice in self._notices)

    def warnings_by_beam(self, units: str = "si") -> list[tuple[str, ...]]:
        """What limits trust in the strength of each beam.

        Args:
            units: "si" or "us".

        Returns:
            Each beam's warnings, in flat order.
        """
        return by_beam(self._notices, self.beam.shape, units)

    def flagged(self, *codes: str) -> Mask:
        """Which beams have a certain kind of warning.

        Args:
            *codes: The kinds, such as 'range' or 'angle'.

        Returns:
            Whether each beam has a warning of one of them.
        """
        flagged = np.zeros(self.beam.shape, dtype=bool)
        for notice in self._notices:
            if notice.code in codes:
                flagged |= notice.when
        return flagged if self.beam.shape else bool(flagged)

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
