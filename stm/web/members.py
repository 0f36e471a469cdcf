"""The page's answer for a member."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from stm.base.options import described
from stm.base.quantities import unit
from stm.io.files.member import member_from
from stm.member import Load, Member, Support
from stm.member.validated import RectangularMember, UniformLoad
from stm.output.drawings.elevation import Frame, elevation
from stm.output.sheets.common import picture, working_lines
from stm.output.sheets.report import report
from stm.studies.members import check_under
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.web.documents import Keys
from stm.web.pages import render

_TALLEST = 2.4
"""Of the member in its picture, in inches, so that the checks stay in sight."""
_LISTED = 300


def _handles(member: Member, valid: RectangularMember) -> Iterator[dict[str, Any]]:
    """What can be dragged along the member, in mm. The point loads at one place are one column, and move together."""
    tables: dict[str, Sequence[Support | Load]] = {"support": member.supports, "load": member.loads}
    for table, parts in tables.items():
        y = valid.h if table == "load" else 0.0
        places: dict[float, list[int]] = {}
        for row, part in enumerate(parts):
            if part.x is not None:
                places.setdefault(part.x, []).append(row)
        for x, rows in places.items():
            half = max(parts[row].plate or 0.0 for row in rows) / 2
            yield {"table": table, "key": "x", "rows": rows, "x": x, "y": y, "low": half, "high": valid.length - half}


def _uniform_handles(member: RectangularMember) -> Iterator[dict[str, Any]]:
    """The two ends of each uniform load. Those over the same length move together."""
    stretches: dict[tuple[float, float], list[int]] = {}
    for row, load in enumerate(member.loads):
        if isinstance(load, UniformLoad):
            stretches.setdefault((load.start, load.end), []).append(row)
    for (start, end), rows in stretches.items():
        shared, gap = {"table": "load", "rows": rows, "y": member.h}, min(end - start, member.length / 100)
        yield shared | {"key": "from", "x": start, "low": 0.0, "high": end - gap}
        yield shared | {"key": "to", "x": end, "low": start + gap, "high": member.length}


@dataclass(frozen=True)
class SolvedMember:
    result: MemberResult
    units: str
    _pictures: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, keys: Keys, folder: Path | None) -> "SolvedMember":
        member = member_from(keys, folder)
        return cls(check_under(member, None, {}), member.settings.units or "si")

    def _combination(self, view: dict[str, Any]) -> CombinationResult:
        named = (each for each in self.result.combinations if each.name == view.get("combination"))
        return next(named, self.result.leading)

    def figure(self, view: dict[str, Any]) -> Figure:
        return elevation(self.result, self._combination(view), self.units)

    def answer(self, view: dict[str, Any]) -> dict[str, Any]:
        """`view` may name a combination to draw, and the title of one of its checks."""
        result, shown, units = self.result, self._combination(view), self.units
        frame = Frame.of(result, tallest=_TALLEST, rows=1)
        if shown.name not in self._pictures:
            with rc_context({"svg.fonttype": "none"}):  # Letters as outlines are slower, here and in the browser.
                self._pictures[shown.name] = picture(elevation(result, shown, units, frame))
        checks = sorted(shown.checks, key=lambda check: -check.utilisation)
        chosen = next((check for check in checks if check.is_called(view.get("check"))), None)
        corners = [
            (frame.left, frame.bottom),
            (frame.right, frame.bottom),
            (frame.right, frame.top),
            (frame.left, frame.top),
        ]
        page = render(
            "member.html",
            result=result,
            units=units,
            shown=shown,
            checks=[Governing(check, shown) for check in checks[:_LISTED]],
            chosen=chosen,
            lines=[line for working in chosen.workings for line in working_lines(working, units)] if chosen else [],
            options=described(result.options, units),
            **result.messages(units),
        )
        valid = result.basis.member
        return page | {
            "drawing": self._pictures[shown.name],
            "box": frame.picture(),
            "handles": [*_uniform_handles(valid), *_handles(result.member, valid)]
            if isinstance(valid, RectangularMember)
            else [],
            "mark": [] if chosen is None else [(node.x, node.y) for node in chosen.nodes] or [*corners, corners[0]],
            "inch": unit("length", "us").size,
            "units": units,
        }

    def charts(self) -> dict[str, str]:
        return {}

    def sheet(self) -> str:
        return report(self.result, None, self.units)
