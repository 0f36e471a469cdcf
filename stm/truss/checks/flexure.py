"""A section's flexural resistance by strain compatibility. It limits a slender span, and any member with FRP bars.

A truss lets its tie reach its strength whatever the concrete's strain. FRP bars, and the steel of a heavily reinforced
slender beam, cannot do that before the concrete crushes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from stm.base.maths import Force, Length, Moment, Number
from stm.base.notices import say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.concrete import Intervals
from stm.truss.analysis.memo import once_per_member
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Bay, Cuts
from stm.truss.checks.sections import place
from stm.truss.field.chord_bars import developed_lines

Layers = tuple[tuple[float, float], ...]
"""The depth of each group of bars below the compression face, mm, and its area, mm²."""


@formula
def _bar_strain(epsilon_cu: Number, d: Length, c: Length) -> Number:
    """Strain of the outermost bars, with the neutral axis at the depth c at which the forces balance."""
    return epsilon_cu * (d - c) / c


@formula
def _flexural_resistance(phi_m: Number, F_t: Force, z: Length) -> Moment:
    """Resistance, from the bars' tension and its lever arm."""
    return phi_m * F_t * z


@once_per_member
def flexural_workings(basis: MemberBasis, pieces: Intervals, layers: Layers) -> tuple[Working, ...]:
    """Work out a section's resistance, with plane sections, a rectangular stress block and no tension in the concrete.

    Args:
        basis: The member under its code.
        pieces: The depths of the top and bottom of each piece of concrete below the compression face, mm.
        layers: The bars. Those of FRP count only in tension.

    Returns:
        The workings, of which the last is the factored moment, N mm.
    """
    rules = basis.rules.flexure
    materials = basis.materials
    crushing = basis.limit(rules.crushing_strain, "epsilon_cu")
    block = basis.limit(rules.block_stress, "f_block")
    ratio = basis.limit(rules.block_ratio, "beta_1")
    depths, areas = np.array(layers).T
    tops, bottoms = np.array(pieces).T

    def forces_at(c: float) -> tuple[np.ndarray, np.ndarray]:
        """The tension in each group of bars and each piece of the block, and their depths."""
        strains = crushing.value * (depths - c) / c
        stresses = basis.work(rules.bar_stress, "f_s", epsilon=abs(strains), E=materials.E, f_y=basis.f_y).value
        # Compression bars displace their own area of the block.
        in_compression = -np.maximum(stresses - block.value, 0.0) * materials.steel
        ends = np.clip(ratio.value * c, tops, bottoms)
        bar_forces = areas * np.where(strains > 0, stresses, in_compression)
        return np.append(bar_forces, -block.value * basis.member.b * (ends - tops)), np.append(
            depths, (tops + ends) / 2
        )

    d = float(depths.max())
    c = float(brentq(lambda c: forces_at(c)[0].sum(), 1e-9 * d, d, rtol=1e-10))
    forces, levels = forces_at(c)
    F_t = float(forces[forces > 0].sum())
    strain = Working.of(_bar_strain, "epsilon_t", {"epsilon_cu": crushing.value, "d": d, "c": c})
    bars = {"E": materials.E, "f_y": basis.f_y}
    workings = [crushing, block, ratio, strain, basis.work(rules.bar_stress, "f_s", epsilon=strain.value, **bars)]
    if rules.moment_factor:
        workings.append(basis.work(rules.moment_factor, "phi_m", epsilon_t=strain.value, **bars))
    sizes = {"phi_m": workings[-1].value if rules.moment_factor else 1.0, "F_t": F_t, "z": float(forces @ levels) / F_t}
    return (*workings, Working.of(_flexural_resistance, "R", sizes))


@once_per_member
def _section(basis: MemberBasis, x: float, up: int) -> tuple[float, Intervals, Layers]:
    """The y of a section's compression face, with its concrete and bars measured from there. `up` is 1 for sagging."""
    pieces = basis.section_at(x) or ((0.0, 0.0),)
    face = pieces[-1][1] if up > 0 else pieces[0][0]
    depths = [sorted(round(up * (face - y), 3) for y in piece) for piece in pieces]
    lines = [line for line in developed_lines(basis) if line.start[0] <= x <= line.end[0]]
    layers = tuple((max(round(up * (face - line.level(x)), 3), 1e-3), line.area) for line in lines)
    return face, tuple(sorted((top, bottom) for top, bottom in depths)), layers


def is_slender(basis: MemberBasis, bay: Bay) -> bool:
    """Tell whether plane sections hold in a bay.

    Args:
        basis: The member under its code.
        bay: A span, or an overhang, which counts as a span of twice its length.

    Returns:
        True if it is longer than the code's limit for a deep beam.
    """
    return bay.clear * (2 if bay.is_overhang else 1) > basis.rules.flexure.slender_span * basis.h


def _slender_cuts(basis: MemberBasis, cuts: Cuts) -> np.ndarray:
    return np.array([is_slender(basis, bay) or not basis.materials.steel for bay in cuts.bays])[cuts.bay_numbers]


def _worst_section(basis: MemberBasis, cuts: Cuts, xs: Sequence[float], up: int) -> Iterator[MemberCheck]:
    sections = [_section(basis, x, up) for x in xs]
    moments = up * cuts.diagrams.moment(np.array(xs), np.array([face for face, _, _ in sections]))
    negligible = 1e-6 * abs(moments).max()
    by_section: dict[tuple[Intervals, Layers], tuple[float, float]] = {}
    for x, M, (_, pieces, layers) in zip(xs, moments.tolist(), sections, strict=True):
        # Where there are no bars on the side of the tension, the truss's checks cover the moment.
        has_tension_bars = any(depth > pieces[-1][1] / 2 for depth, _ in layers)
        if has_tension_bars and by_section.get((pieces, layers), (negligible, 0.0))[0] < M:
            by_section[pieces, layers] = (M, x)
    checks = []
    for (pieces, layers), (M, x) in by_section.items():
        workings = flexural_workings(basis, pieces, layers)
        where = place(basis, x) + (", sagging" if up > 0 else ", hogging")
        remedy = say("", "The concrete crushes first: the section lacks depth, width or bars.")
        citation = cited(basis.rules.flexure.block_stress)
        capacity = float(workings[-1].value)
        check = MemberCheck(CheckType.FLEXURE, where, citation, M, capacity, workings, remedy, kind="moment")
        checks.append(replace(check, subject="bottom" if up > 0 else "top", extent=(x, x)))
    if checks:
        yield max(checks, key=lambda check: check.utilisation)


def flexure_checks(basis: MemberBasis, cuts: Cuts) -> Iterator[MemberCheck]:
    """Check the real moment against the flexural resistance, wherever that limits the member.

    Args:
        basis: The member under its code.
        cuts: The cuts along the member.

    Yields:
        A check at the worst section in sagging, and one in hogging.
    """
    xs = cuts.xs[_slender_cuts(basis, cuts)]
    member = basis.member
    if len(xs) and isinstance(member, RectangularMember) and not member.has_cut_offs:  # All its sections are alike.
        sagging, hogging = (cuts.diagrams.moment(xs, np.full_like(xs, y)) for y in (member.h, 0.0))
        xs = xs[[sagging.argmax(), hogging.argmin()]]
    for up in (1, -1) if len(xs) else ():
        yield from _worst_section(basis, cuts, xs.tolist(), up)
