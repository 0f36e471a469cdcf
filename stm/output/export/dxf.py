"""A member as a DXF drawing at true size."""

from io import StringIO

from ezdxf.filemanagement import new
from ezdxf.units import IN, MM

from stm.base.quantities import unit
from stm.member.validated import Corners, DrawnMember
from stm.truss.result import CombinationResult, MemberResult


def member_dxf(result: MemberResult, combination: CombinationResult, units: str) -> bytes:
    """Draw a member for a CAD program.

    Args:
        result: The checked member.
        combination: The load combination whose truss is drawn.
        units: "si" for mm, or "us" for inches.

    Returns:
        The DXF file.
    """
    member = result.basis.member
    if isinstance(member, DrawnMember):
        outline = member.outline or ()
    else:
        outline = ((0.0, 0.0), (member.length, 0.0), (member.length, member.h), (0.0, member.h))
    layers: dict[str, list[Corners]] = {
        "OUTLINE": [(*outline, *outline[:1])] if outline else [],
        "STRUTS": [(part.start.point, part.end.point) for part in combination.elements if part.force < 0],
        "TIES": [(part.start.point, part.end.point) for part in combination.elements if part.force > 0],
        "BARS": [path for row in result.schedule for bars in row.placed for path in bars.paths],
    }
    size = unit("length", units).size
    document = new(units=IN if units == "us" else MM)
    for layer, paths in layers.items():
        document.layers.add(layer)
        for path in paths:
            document.modelspace().add_lwpolyline([(x / size, y / size) for x, y in path], dxfattribs={"layer": layer})
    text = StringIO()
    document.write(text)
    return document.encode(text.getvalue())
