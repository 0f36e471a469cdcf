"""A member's shear spans: the lengths over which its shear keeps one sign.

Each span runs from its support, so a mirrored span is exactly the same problem. Vertical force enters it on the bottom
chord, climbs a strut, and then either meets a load or drops down a vertical tie. A strut's foot is its end on the
bottom chord, and its head is its end on the top chord.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import LOAD, SUPPORT, AppliedForce
from stm.truss.analysis.statics import Station
from stm.truss.field.plates import Face
from stm.truss.search.horizontal import pushes_behind
from stm.truss.search.lumping import direct_tension, moments
from stm.truss.search.strips import negligible_force


class SpanPoint(NamedTuple):
    """A point of a shear span at which an external force acts.

    Args:
        s: Its distance from the span's start, mm.
        force: The size of the step in the shear, N.
        length: The length of its node that serves this span, mm.
        thickness: The node's, times its confinement factor, mm.
        plate: The length of its plate, mm.
        uniform_share: The fraction of the force that is uniform load.
        hanger: The force in a vertical tie that stands here whatever the web, as at a hold-down, N.
        hanger_strain: That of the steel which lifts the force, if it hangs.
    """

    s: float
    force: float
    length: float = 1.0
    thickness: float = 1.0
    plate: float = 0.0
    uniform_share: float = 0.0
    hanger: float = 0.0
    hanger_strain: float = 0.0


class ShearSpan(NamedTuple):
    """A length of the member over which the shear keeps its sign.

    Args:
        feet, heads: The points at which force enters on the bottom chord, and leaves on the top chord.
        xs: The x in the member of each point, by its `s`, mm.
        direction: 1 if the span runs to the right, and -1 if to the left.
        moment: The bending moment at its start, of the vertical forces behind it, N mm.
        pushes: The compression that the horizontal forces behind it put in the bottom and the top chord, N.
    """

    feet: tuple[SpanPoint, ...]
    heads: tuple[SpanPoint, ...]
    xs: Mapping[float, float]
    direction: int
    moment: float
    pushes: tuple[float, float]

    @property
    def length(self) -> float:
        """From its first point to its last, mm."""
        return self.heads[-1].s

    def x_of(self, s: float) -> float:
        """Convert a position in the span to one in the member.

        Args:
            s: The distance from the span's start, mm.

        Returns:
            x, mm. At an external force it is exactly that force's x, although `s` is rounded.
        """
        return self.xs.get(round(s, 4), self.xs[0.0] + self.direction * s)


def _point(basis: MemberBasis, faces: Mapping[str, Face], station: Station, s: float, force: float) -> SpanPoint:
    """`force` is positive for a foot. A node that serves two spans gives each its share of the plate."""
    what, contact = (SUPPORT, station.support_contact) if force > 0 else (LOAD, station.load_contact)
    whole = abs(station.reaction if force > 0 else station.load)
    hanger = max(direct_tension(station), 0.0)
    if hanger or not contact or not whole:
        return SpanPoint(s, abs(force), thickness=basis.member.b, uniform_share=1.0, hanger=hanger)
    seat = faces[what].seat(contact, station.x, whole)
    length = seat.length * min(abs(force) / whole, 1.0)
    thickness = seat.thickness * seat.confinement
    return SpanPoint(s, abs(force), length, thickness, seat.plate, seat.uniform_share, 0.0, seat.hanger_strain)


def shear_spans(
    basis: MemberBasis, faces: Mapping[str, Face], stations: Sequence[Station], horizontal: Sequence[AppliedForce]
) -> list[ShearSpan]:
    """Divide a member into shear spans.

    Args:
        basis: The member under its code.
        faces: The real forces, which size the nodes.
        stations: The lumped forces, from left to right.
        horizontal: The horizontal loads and reaction.

    Returns:
        The spans from left to right. A length without shear belongs to none.
    """
    tolerance = negligible_force(stations)
    bending_moments = moments(stations)
    shears = []
    V = 0.0
    for station in stations[:-1]:
        V += station.net
        shears.append(V if abs(V) > tolerance else 0.0)
    spans = []
    for sign, group in groupby(range(len(shears)), key=lambda bay: (shears[bay] > 0) - (shears[bay] < 0)):
        if not sign:
            continue
        bays = list(group)
        indices = [*bays, bays[-1] + 1][::sign]
        sizes = [0.0, *(abs(shears[bay]) for bay in bays), 0.0][::sign]
        feet: list[SpanPoint] = []
        heads: list[SpanPoint] = []
        xs = {}
        for index, (V_before, V_after) in zip(indices, pairwise(sizes), strict=True):
            s = round(abs(stations[index].x - stations[indices[0]].x), 4)
            xs[s] = stations[index].x
            station = stations[index]
            step = V_after - V_before
            # A column over a support is one more strut of the fan there. Two spans share it by their shears.
            column = (
                max(-direct_tension(station), 0.0) * min(step / station.net, 1.0) if min(step, station.net) > 0 else 0.0
            )
            column *= not s
            if step > 0:
                feet.append(_point(basis, faces, station, s, step + column))
            if step < 0 or column:
                heads.append(_point(basis, faces, station, s, min(step, 0.0) - column))
        moment = bending_moments[indices[0]] - (bending_moments[-1] if sign < 0 and horizontal else 0.0)
        spans.append(ShearSpan(tuple(feet), tuple(heads), xs, sign, moment, pushes_behind(horizontal, xs[0.0], sign)))
    return spans
