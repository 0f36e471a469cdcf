"""The page's answer for a member."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from stm.autodesign.brief import Brief, Source, Wishes, needs_layout
from stm.base.errors import InputError
from stm.base.options import described
from stm.base.quantities import unit
from stm.io.files.editing import Keys
from stm.io.files.member import member_from
from stm.output.drawings.elevation import elevation
from stm.output.drawings.member_frame import Frame, Point
from stm.output.drawings.views import VIEWS, member_view
from stm.output.export.dxf import member_dxf
from stm.output.sheets.common import picture, working_lines
from stm.output.sheets.report import report
from stm.studies.members import check_under
from stm.truss.checks.check import MemberCheck
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.web.handles import handles_of
from stm.web.jobs import refusal_of
from stm.web.overlay import overlay_of
from stm.web.pages import render

_MAX_DRAWN_HEIGHT = 2.4
"""The member's maximum height in its drawing, in inches. It leaves the checks below the drawing in sight."""
_MAX_LISTED_CHECKS = 300


def _highlight(check: MemberCheck, frame: Frame) -> list[Point]:
    """The points that mark a check on the drawing: its nodes, or else a closed line round the whole member."""
    if check.nodes:
        return [(node.x, node.y) for node in check.nodes]
    start = (frame.left, frame.bottom)
    return [start, (frame.right, frame.bottom), (frame.right, frame.top), (frame.left, frame.top), start]


def _chosen(result: MemberResult, view: Mapping[str, object]) -> CombinationResult:
    return next((case for case in result.combinations if case.name == view.get("combination")), result.leading)


def _choices(result: MemberResult, chosen: CombinationResult) -> dict[str, object]:
    return {"combinations": [combination.name for combination in result.combinations], "combination": chosen.name}


def unsized(source: Source, view: Mapping[str, object]) -> dict[str, object]:
    """Say what is known of a member that cannot be checked, perhaps only because it has not been designed yet.

    Args:
        source: The member's file.
        view: As for `SolvedMember.figure`.

    Returns:
        "to_design" if a design could start from the file, and for a drawn truss the "overlay" of its forces.
        Otherwise the "faults" that would stop a design too, which leave out the missing bars.
    """
    try:
        brief = Brief(source, Wishes())
        if needs_layout(source.keys) or not brief.member.is_drawn:
            return {"to_design": True}
        result = check_under(brief.member, None, {})
    except InputError as error:
        return refusal_of(error)[0]
    combination = _chosen(result, view)
    overlay = overlay_of(brief.member, combination, brief.member.output_units, is_sized=False)
    return {"to_design": True, "overlay": overlay, **_choices(result, combination)}


@dataclass(frozen=True)
class SolvedMember:
    """A member from the page, checked under the code that its file names.

    Args:
        result: The checked member.
        units: "si" or "us", for the answer.
    """

    result: MemberResult
    units: str
    _pictures: dict[tuple[str, str], str] = field(default_factory=dict)

    @classmethod
    def of(cls, keys: Keys, folder: Path | None) -> "SolvedMember":
        """Read and check a member.

        Args:
            keys: The keys of the member's file.
            folder: Where to look for a calibration that the keys name. With None, no file may be opened.

        Returns:
            The member's result.

        Raises:
            InputError: The member or an option cannot be used, or the keys do not name exactly one code.
        """
        member = member_from(keys, folder)
        return cls(check_under(member, None, {}), member.output_units)

    def figure(self, view: Mapping[str, object]) -> Figure:
        """Draw the member.

        Args:
            view: Its "combination" names the load combination to draw; default: the result's `leading` one. Its
                "show" names one of the `VIEWS`; default: the truss.

        Returns:
            The figure that `stm plot` would save.
        """
        name = str(view.get("show"))
        return member_view(self.result, name if name in VIEWS else "truss", _chosen(self.result, view), self.units)

    def dxf(self, view: Mapping[str, object]) -> bytes:
        """Export the member for CAD.

        Args:
            view: As for `figure`.

        Returns:
            The DXF file that `stm plot` would save.
        """
        return member_dxf(self.result, _chosen(self.result, view), self.units)

    def _picture(self, name: str, combination: CombinationResult, draw: Callable[[], Figure]) -> str:
        """A figure as a data URL. Each is drawn once."""
        if (name, combination.name) not in self._pictures:
            with rc_context({"svg.fonttype": "none"}):  # Letters as outlines are slower, here and in the browser.
                self._pictures[name, combination.name] = picture(draw())
        return self._pictures[name, combination.name]

    def _shown(self, name: object, combination: CombinationResult, check: MemberCheck | None) -> dict[str, object]:
        result = self.result
        units = self.units
        if isinstance(name, str) and name in VIEWS:
            draw = partial(member_view, result, name, combination, units, titled=False)
            return {"drawing": self._picture(name, combination, draw)}
        frame = Frame.of(result, max_height=_MAX_DRAWN_HEIGHT, rows=1)
        mark = _highlight(check, frame) if check else []
        if name is not None:
            return {"overlay": overlay_of(result.member, combination, units), "mark": mark}
        return {
            "drawing": self._picture("", combination, partial(elevation, result, combination, units, frame)),
            "box": frame.figure_box(),
            "handles": handles_of(result),
            "mark": mark,
        }

    def answer(self, view: Mapping[str, object]) -> dict[str, object]:
        """Prepare what the page shows after an edit.

        Args:
            view: As for `figure`. Its "check" may hold the title of a check whose workings are to be shown.

        Returns:
            The HTML of the "verdict", "details" and "remarks"; the "combinations" and the chosen "combination"; the
            length of an "inch" in mm; and the "units". One of the `VIEWS` comes as a "drawing", which is a data URL.
            Any other "show" gives the editor's "overlay" and the chosen check's "mark". Without a "show", there is
            a "drawing" of the truss, with the "box" that it covers, the "handles" to drag and the "mark", in mm.
        """
        result = self.result
        units = self.units
        combination = _chosen(result, view)
        checks = sorted(combination.checks, key=lambda check: -check.utilisation)
        chosen_check = next((check for check in checks if check.is_called(view.get("check"))), None)
        workings = chosen_check.workings if chosen_check else ()
        stress_unit = result.basis.code.us_stress_unit
        slips = [notice.summary((), units) for notice in result.notices if notice.code == "input"]
        messages = result.messages(units)
        messages["warnings"] = [warning for warning in messages["warnings"] if warning not in slips]
        blocks = render(
            "member.html",
            result=result,
            units=units,
            drawn_combination=combination,
            checks=[Governing(check, combination) for check in checks[:_MAX_LISTED_CHECKS]],
            chosen_check=chosen_check,
            lines=[line for working in workings for line in working_lines(working, units, stress_unit)],
            options=described(result.options, units),
            slips=slips,
            **messages,
        )
        return {
            **blocks,
            **self._shown(view.get("show"), combination, chosen_check),
            **_choices(result, combination),
            "inch": unit("length", "us").size,
            "units": units,
        }

    def charts(self) -> dict[str, str]:
        """Return no charts, since only a beam has any."""
        return {}

    def sheet(self) -> str:
        """Write the member's calculation sheet, as HTML."""
        return report(self.result, None, self.units)
