"""The page's answer for a member."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from stm.base.options import described
from stm.base.quantities import unit
from stm.io.files.editing import Keys
from stm.io.files.member import member_from
from stm.output.drawings.elevation import elevation
from stm.output.drawings.member_frame import Frame, Point
from stm.output.sheets.common import picture, working_lines
from stm.output.sheets.report import report
from stm.studies.members import check_under
from stm.truss.checks.check import MemberCheck
from stm.truss.result import CombinationResult, Governing, MemberResult
from stm.web.handles import handles_of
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


@dataclass(frozen=True)
class SolvedMember:
    """A member from the page, checked under the code that its file names.

    Args:
        result: The checked member.
        units: "si" or "us", for the answer.
    """

    result: MemberResult
    units: str
    _drawings: dict[str, str] = field(default_factory=dict)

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

    def _combination_to_draw(self, view: Mapping[str, object]) -> CombinationResult:
        by_name = {combination.name: combination for combination in self.result.combinations}
        name = view.get("combination")
        return by_name[name] if isinstance(name, str) and name in by_name else self.result.leading

    def _drawing(self, combination: CombinationResult, frame: Frame) -> str:
        """The elevation as a data URL. It is drawn once for each load combination."""
        if combination.name not in self._drawings:
            with rc_context({"svg.fonttype": "none"}):  # Letters as outlines are slower, here and in the browser.
                self._drawings[combination.name] = picture(elevation(self.result, combination, self.units, frame))
        return self._drawings[combination.name]

    def figure(self, view: Mapping[str, object]) -> Figure:
        """Draw the member's elevation.

        Args:
            view: Its "combination" names the load combination to draw. Default: the result's `leading` one.

        Returns:
            The figure that `stm plot` would save.
        """
        return elevation(self.result, self._combination_to_draw(view), self.units)

    def answer(self, view: Mapping[str, object]) -> dict[str, object]:
        """Prepare what the page shows after an edit.

        Args:
            view: As for `figure`. Its "check" may hold the title of a check whose workings are to be shown.

        Returns:
            The HTML of the "verdict", "details" and "remarks", and the "drawing" as a data URL. With them come the
            "box" that the drawing covers, the "handles" to drag and the chosen check's "mark", all in mm; the
            length of an "inch" in mm; and the "units".
        """
        result = self.result
        units = self.units
        combination = self._combination_to_draw(view)
        frame = Frame.of(result, max_height=_MAX_DRAWN_HEIGHT, rows=1)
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
            "drawing": self._drawing(combination, frame),
            "box": frame.figure_box(),
            "handles": handles_of(result),
            "mark": _highlight(chosen_check, frame) if chosen_check else [],
            "inch": unit("length", "us").size,
            "units": units,
        }

    def charts(self) -> dict[str, str]:
        """Return no charts, since only a beam has any."""
        return {}

    def sheet(self) -> str:
        """Write the member's calculation sheet, as HTML."""
        return report(self.result, None, self.units)
