"""The stress of each tie under service loads, and what the rules on cracks ask about its bars.

A truss may be safe at strength with a longer lever arm than the uncracked member has, and still crack widely. So a tie
along the top or the bottom takes the real moment on the elastic lever arm.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stm.base.maths import Area, Flag, Force, Length, Modulus, Moment, Number, Stress, minimum, where
from stm.base.quantities import Sized
from stm.base.steps import formula
from stm.base.working import Working
from stm.codes.citation import TWO, clause
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import EDGE_TOLERANCE, Outline
from stm.truss.analysis.truss import TrussElement
from stm.truss.checks.cuts import Bay, Cuts, wall_bays
from stm.truss.checks.flexure import is_slender
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bars import BarRun
from stm.truss.field.chord_bars import as_rebar, others_in_layer
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import BOUNDARY_DEPTH

_MODULUS = Sized.of(4700, "root stress")
_CREEP = 1.5
"""The creep coefficient that is assumed under sustained loads."""
_EFFECTIVE_SPAN = 1.15
_UNCRACKED = Sized.of(0.27, "root stress")
"""A section is taken as uncracked up to this times √fc: half its tensile strength, for shrinkage and earlier loads."""
_ALONG_TIE = np.linspace(0.0, 1.0, 31)[1::2]
"""Where openings are looked for, as fractions of a tie's length."""


class ServiceTie(NamedTuple):
    """A tie under one service combination.

    Args:
        run: Its bars.
        quantities: In N, mm and MPa, by the names that the codes' rules use.
        workings: How its stress `f_s` comes about.
    """

    run: BarRun
    quantities: dict[str, float]
    workings: tuple[Working, ...]


@formula
def _neutral_axis(E: Modulus, fc: Stress, phi_creep: Number, A_s: Area, b: Length, d: Length) -> Length:
    """Depth of the neutral axis in the cracked elastic section."""
    # Modular ratio times the bars' ratio
    n_rho: Number = E * (1 + phi_creep) / (_MODULUS * fc**0.5) * A_s / (b * d)
    return ((n_rho**2 + 2 * n_rho) ** 0.5 - n_rho) * d


@formula
def _cracked_lever_arm(d: Length, x: Length) -> Length:
    """Lever arm of the cracked elastic section."""
    return d - x / 3


@clause("IS 456 29.2; CIRIA Guide 2", TWO)
def _deep_lever_arm(L: Length, h: Length, continuous: Flag, d: Length, x: Length) -> Length:
    """Elastic lever arm of a very deep span, but no more than that of the cracked section."""
    h_a: Length = minimum(h, L)  # The height that works
    return minimum(0.2 * (L + where(continuous, 1.5, 2.0) * h_a), d - x / 3)


@formula
def _stress_from_moment(M: Moment, z: Length, A_s: Area) -> Stress:
    """Stress of the bars."""
    return M / (z * A_s)


@formula
def _stress_from_force(F: Force, A_s: Area) -> Stress:
    """Stress of the bars."""
    return F / A_s


def _effective_span(bay: Bay) -> float:
    return 2 * (bay.end - bay.start) if bay.is_overhang else min(bay.end - bay.start, _EFFECTIVE_SPAN * bay.clear)


def _governing_bay(cuts: Cuts, x: float, up: int) -> Bay:
    """The bay that a section lies in or, in hogging, the longer of the two beside the nearest support."""
    index = next((index for index, bay in enumerate(cuts.bays) if x <= bay.end), len(cuts.bays) - 1)
    bay = cuts.bays[index]
    beside = index + (1 if bay.end - x < x - bay.start else -1)
    beside = {0: 1, len(cuts.bays) - 1: index - 1}.get(index, beside)
    return bay if up > 0 else max(bay, cuts.bays[beside], key=_effective_span)


def _lever_arm(basis: MemberBasis, cuts: Cuts, bay: Bay, up: int, sizes: dict[str, float]) -> Working:
    continuous = len(cuts.bays) > 3
    span = _effective_span(bay)
    # Over a column or at a corbel, the distance between the supports is no span.
    is_span = (up > 0 and not bay.is_overhang) or wall_bays(basis, cuts.bays)[cuts.bays.index(bay)]
    if is_span and basis.member.kind != "corbel" and 0 < span < (2.5 if continuous else 2.0) * sizes["h"]:
        return Working.of(_deep_lever_arm, "z", sizes | {"L": span, "continuous": continuous})
    return Working.of(_cracked_lever_arm, "z", sizes)


def _tension_across(field: StressField, x: float) -> float:
    """The horizontal tension of all the ties that cross a vertical section."""
    ties = (tie for tie in field.truss.elements if tie.force > 0 and (tie.start.x - x) * (tie.end.x - x) < 0)
    return sum(tie.force * abs(tie.direction[0]) for tie in ties)


def _peak(basis: MemberBasis, cuts: Cuts, element: TrussElement, up: int) -> tuple[float, float]:
    """Where along a tie the real moment over the depth is greatest, and that moment, about the compression face."""
    left, right = sorted(node.x for node in element.nodes)
    xs = np.append(cuts.xs[(cuts.xs > left) & (cuts.xs < right)], (left + right) / 2)
    faces = np.array([_compression_face(basis, x, element.start.y, up) for x in xs.tolist()])
    moments = up * cuts.diagrams.moment(xs, faces - 0.1 * (faces - element.start.y))
    index = int(np.argmax(moments / np.maximum(abs(faces - element.start.y), 1.0)))
    return float(xs[index]), float(moments[index])


def _compression_face(basis: MemberBasis, x: float, y: float, up: int) -> float:
    pieces = basis.section_at(x) or ((y, y),)
    return pieces[-1][1] if up > 0 else pieces[0][0]


def _bending_sense(basis: MemberBasis, element: TrussElement) -> int:
    """1 for a tie along the bottom, -1 for one along the top, and 0 for any other."""
    if element.chord:
        return 1 if element.chord == "bottom" else -1
    x, y = (np.add(element.start.point, element.end.point) / 2).tolist()
    bottom, top = (_compression_face(basis, x, y, up) for up in (-1, 1))
    if not element.is_horizontal or min(y - bottom, top - y) > BOUNDARY_DEPTH * (top - bottom):
        return 0
    return 1 if y - bottom < top - y else -1


def _tension_face(basis: MemberBasis, element: TrussElement) -> tuple[float, float]:
    """The distance from a drawn tie to its tension face, and the depth from that face to the far side of the outline.

    The face may be the edge of an opening. But an opening behind a tie that runs along the outline does not count,
    unless it lines most of the tie and is far nearer.
    """
    concrete = basis.concrete
    ux, uy = element.direction
    start = np.array(element.start.point)
    run = np.subtract(element.end.point, start)
    x, y = (start + run / 2).tolist()
    shares = _ALONG_TIE if element.is_horizontal and isinstance(concrete, Outline) else (0.5,)
    points = [(start + share * run).tolist() for share in shares]
    sides = []
    for normal in ((-uy, ux), (uy, -ux)):
        reaches = [[concrete.reach((px, py), *normal, through) for through in (False, True)] for px, py in points]
        to_openings = [first for first, last in reaches if first < last - EDGE_TOLERANCE]
        sides.append((concrete.reach((x, y), *normal, True), to_openings))
    (near, in_front), (far, behind) = sorted(sides)
    front = min([near, *in_front])
    back = min([far, *behind])
    is_along_outline = near <= BOUNDARY_DEPTH * (near + far)
    is_lined = 2 * len(behind) > len(points) and 3 * back < front
    if back < front and (is_lined or not is_along_outline):
        return back, back + near
    return front, front + far


def bar_geometry(basis: MemberBasis, run: BarRun) -> dict[str, float]:
    """Measure the bars nearest the tension face. For a tie inside the member, that is a side face.

    Args:
        basis: The member under its code.
        run: A tie's bars.

    Returns:
        Their cover, spacing and size, mm, by the names that the codes' rules use.
    """
    element = run.element
    rebar = run.rebar
    assert rebar.bars is not None
    layers = BarLayout.of(basis, rebar.bars, rebar, run.others_in_layer).layers
    layout = BarLayout.of(basis, rebar.bars, replace(rebar, layers=layers), run.others_throughout)
    d_b = rebar.bars.diameter
    h = basis.h
    centre = rebar.centre or float(layout.stack.value) + basis.member.cover
    if rebar.groups:
        outer = min(rebar.groups, key=lambda group: group.centre)
        left, right = sorted(node.x for node in element.nodes)
        along = (max(left, outer.extent[0]), min(right, outer.extent[1]))
        others = others_in_layer(basis, element.chord, outer, along)
        layout = BarLayout.of(basis, outer.bars, as_rebar([outer]), others)
        d_b = outer.bars.diameter
    elif basis.concrete.is_known and not rebar.is_web_layer:
        centre, h = _tension_face(basis, element)
    d_tie = basis.member.stirrup_zones.diameter
    c_c = layout.c_c if rebar.groups else max(centre - float(layout.stack.value) + d_tie, 0.0)
    if element.depth and not element.chord and layout.layers > 1:
        # The layers are spread over the depth that is given, as its nodes assume.
        outermost = centre - min(element.depth / 2, centre) * (1 - 1 / layout.layers)
        c_c = min(c_c, max(outermost - d_b / 2, layout.c_side))
    sizes = {"faces": 1.0, "c_cen": centre, "c_c": c_c, "s_bar": layout.s_bar, "h": h, "d": max(h - centre, 1.0)}
    if not rebar.groups and centre > BOUNDARY_DEPTH * h:
        depth = min(max(element.depth or 0.0, run.thickness), h)
        spacing = depth / layout.layers if layout.layers > 1 else d_b
        sizes |= {"faces": 2.0, "c_cen": depth / 2, "c_c": layout.c_side, "s_bar": spacing}
    squares, diameters = (sum(size.number * size.diameter**power for size in rebar.bars.groups) for power in (2, 1))
    largest = max(size.area for size in rebar.bars.groups)
    return sizes | {"d_c": sizes["c_c"] + d_b / 2, "d_eq": squares / diameters, "n_eq": rebar.bars.area / largest}


def _strip_depth(basis: MemberBasis, element: TrussElement, up: int) -> float:
    """The least depth of concrete between a tie's face and an opening that is at least as long as that depth."""
    concrete = basis.concrete
    depths = [math.inf]
    for share in _ALONG_TIE.tolist() if isinstance(concrete, Outline) else ():
        x = element.start.x + share * (element.end.x - element.start.x)
        if len(pieces := concrete.section(x)) > 1:
            bottom, top = pieces[0 if up > 0 else -1]
            is_long = all(len(concrete.section(x + side * (top - bottom) / 2)) > 1 for side in (1, -1))
            depths += [top - bottom] if is_long else []
    return min(depths)


def _strain_factor(basis: MemberBasis, element: TrussElement, bay: Bay, up: int, tension_zone: float) -> float:
    """k_2 falls from 1 at a span of h to 0.5 in a slender one. A strip beside an opening is more evenly strained."""
    span = bay.clear * (2 if bay.is_overhang else 1) / basis.h
    of_span = float(np.interp(span, (1.0, basis.rules.flexure.slender_span), (1.0, 0.5)))
    return max(of_span, 1 - _strip_depth(basis, element, up) / (2 * max(tension_zone, 1.0)))


def _can_crack(basis: MemberBasis, cuts: Cuts, element: TrussElement) -> bool:
    """Whether the real moment may crack the face of a chord. No more than one span of the height works."""
    up = _bending_sense(basis, element)
    x, M = _peak(basis, cuts, element, up)
    h = min(basis.h, _effective_span(_governing_bay(cuts, x, up)))
    return _UNCRACKED * math.sqrt(basis.fc) * basis.member.b * h**2 / 6 < M


def _main_tie(field: StressField, cuts: Cuts, run: BarRun, sustained: bool) -> ServiceTie:
    basis = field.basis
    element = run.element
    E = basis.materials.E_v if run.rebar.is_web_layer else basis.materials.E
    sizes = bar_geometry(basis, run) | {"A_s": run.rebar.area, "E": E, "k_2": 1.0, "sigma_c": 0.0}
    axis = basis.work(_neutral_axis, "x", phi_creep=_CREEP * sustained, **sizes)
    sizes["x"] = float(axis.value)
    workings: tuple[Working, ...] = (axis, Working.of(_stress_from_force, "f_s", sizes | {"F": element.force}))
    if up := _bending_sense(basis, element):
        x, M = _peak(basis, cuts, element, up)
        bay = _governing_bay(cuts, x, up)
        face = _compression_face(basis, x, element.start.y, up)
        whole = {"h": abs(face - _compression_face(basis, x, element.start.y, -up))}
        whole["d"] = sizes["d"] if element.chord else max(abs(face - element.start.y), sizes["d"])
        arm = _lever_arm(basis, cuts, bay, up, sizes | whole)
        if element.chord:
            # The truss's moment includes the shift that shear causes. Its own lever arm was chosen for strength.
            M = max(M, element.force * float(np.ptp([node.y for node in field.truss.nodes])))
        else:
            M *= element.force / max(_tension_across(field, x), element.force)
        elastic = Working.of(_stress_from_moment, "f_s", sizes | {"M": M, "z": arm.value})
        if element.chord or elastic.value > workings[-1].value:
            workings = (axis, arm, elastic)
        sizes["k_2"] = _strain_factor(basis, element, bay, up, sizes["h"] - sizes["x"])
        if is_slender(basis, bay):
            sizes["sigma_c"] = 2 * float(workings[-1].value) * run.rebar.area / (basis.member.b * sizes["x"])
    return ServiceTie(run, sizes | {"f_s": float(workings[-1].value)}, workings)


def _exposure(basis: MemberBasis) -> dict[str, float]:
    member = basis.member
    rules = basis.rules.service
    exposure = member.exposure or rules.default_exposure
    side_bars = member.horizontal_bars if basis.kind_rules is None else None
    return {
        "is_exposed": exposure.startswith(rules.exposed),
        "is_corrosive": exposure.startswith(("xd", "xf", "xs")),
        "w_user": member.crack_width or 0.0,
        "s_skin": side_bars.spacing if side_bars else 0.0,
        "c_skin": member.cover + member.stirrup_zones.diameter,
    }


def service_ties(field: StressField, cuts: Cuts, sustained: bool) -> Iterator[ServiceTie]:
    """Measure the ties of a truss that carries service loads.

    Args:
        field: The stress field.
        cuts: The cuts, with the real moment.
        sustained: Whether the concrete has crept.

    Yields:
        Each tie that has bars. Stirrups have only their stress and their material, and `is_web` is true. So
        have web bars that stand in for a chord where the moment cannot crack the section.
    """
    basis = field.basis
    materials = basis.materials
    for element, run in field.runs.items():
        if element.force <= 0 or not (run.rebar.bars and run.rebar.area):
            continue
        is_web = run.is_stirrup or (run.rebar.is_web_layer and not _can_crack(basis, cuts, element))
        if is_web:
            force = element.force + (float(field.hung.between(*run.band_xs)) if run.is_stirrup else 0.0)
            stress = Working.of(_stress_from_force, "f_s", {"F": force, "A_s": run.rebar.area})
            strength = materials.f_v if run.is_stirrup else materials.f_h
            tie = ServiceTie(run, {"f_s": float(stress.value), "f_y": strength, "E": materials.E_v}, (stress,))
        else:
            tie = _main_tie(field, cuts, run, sustained)
            tie.quantities.update(_exposure(basis), f_y=materials.f_h if run.rebar.is_web_layer else basis.f_y)
        material = materials.web_bar if is_web or run.rebar.is_web_layer else materials.bar
        tie.quantities.update(
            is_web=is_web, is_steel=material == "steel", carbon=material == "CFRP", aramid=material == "AFRP"
        )
        yield tie
