"""A member's truss in a figure that covers a known box of the member's coordinates."""

from matplotlib.figure import Figure

from stm.output.drawings.member.elevation import Elevation
from stm.output.drawings.member.paper import WIDTH, Scale
from stm.output.drawings.member.rows import Row
from stm.output.drawings.member_frame import Frame
from stm.output.drawings.views import member_view
from stm.output.export.geometry.shape import Bounds, bounds_of
from stm.truss.result import CombinationResult, MemberResult

_ENLARGEMENT = 1.35


def elevation(
    result: MemberResult,
    combination: CombinationResult,
    units: str,
    frame: Frame | None = None,
    with_details: bool = True,
) -> Figure:
    """Draw the view of a member's truss.

    Args:
        result: The checked member.
        combination: The load combination to draw, from `result.combinations`.
        units: "si" or "us".
        frame: The layout, for a caller that draws over the figure. The figure then has no title, and covers the
            frame's `figure_box`. It cannot grow, so its lettering shrinks if the labels need more space.
        with_details: Whether a figure without a frame has its title and spells out the required details.

    Returns:
        The figure, with its legend.
    """
    if frame is None:
        return member_view(result, "truss", combination, units, titled=with_details)
    view = Elevation(result, combination, units, is_field=False)
    bounds = bounds_of(result.basis.member)
    left, top, width, height = frame.figure_box()
    inches = frame.scale
    while True:
        row = Row(bounds, bounds.left, bounds.right, Scale((left, top), (0.0, 0.0), inches), width * inches)
        paper = view.draw([row])
        assert paper.scale
        box = Bounds.of([paper.scale((left, top)), paper.scale((left + width, top - height))])
        if box.bottom <= paper.extent.bottom and paper.extent.top <= box.top:
            return paper.figure(box, WIDTH / box.width)
        inches *= _ENLARGEMENT
