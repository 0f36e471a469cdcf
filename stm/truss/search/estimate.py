"""An estimate of what the verifier would make of many candidate webs at once, so that the generator can rank them.

It calls the same code rules, and follows the verifier's geometry closely for parallel chords. It decides no verdict. A
utilisation here is the inverse of a load factor, so it is in proportion to the loads.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stm.base.maths import Num
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.anchorage import SMALL_TENSION
from stm.truss.checks.nodes import SMEARED
from stm.truss.checks.transverse import common_share, web_resistance
from stm.truss.field.bars import maximum_tie_depth
from stm.truss.field.bond import NO_LENGTH, developed_workings
from stm.truss.field.chord_bars import as_rebar, straight_lengths
from stm.truss.field.hangers import HungLoads
from stm.truss.field.nodal_zone import SMEARED_LENGTH
from stm.truss.search.chords import Chords
from stm.truss.search.shear_spans import ShearSpan
from stm.truss.search.webs import Points, Webs, force_before, padded, side_by_side

UNANCHORED = 1.0
NO_STIRRUPS = 10.0
INADMISSIBLE = 1e4
"""The penalties on a web that fails under any load, or that cannot be used at all."""
_TINY = 1e-30
_NO_BARS = 0.02
"""Where none of a chord's bars counts, the estimate takes this fraction of them."""
_CHUNK = 200_000
"""The maximum number of possible struts that are worked on at once."""


class _Nodes(NamedTuple):
    """The feet or the heads of many candidates. Forces are in N and lengths in mm.

    `near` and `far` are the chord's compression on the side of the node's struts and on the other side.
    """

    chord: str
    s: np.ndarray
    V: np.ndarray
    H: np.ndarray
    near: np.ndarray
    far: np.ndarray
    tension: np.ndarray
    tie: np.ndarray
    length: np.ndarray
    depth: np.ndarray
    tie_depth: np.ndarray
    thickness: np.ndarray
    plate: np.ndarray
    smearing: np.ndarray
    directions: np.ndarray
    stress: np.ndarray
    x: np.ndarray
    hanger_strain: np.ndarray


def _face_stress(
    V: np.ndarray, H: np.ndarray, length: np.ndarray, depth: np.ndarray, thickness: np.ndarray
) -> np.ndarray:
    """The force over the area of a face whose width is l sin θ + h cos θ."""
    return (V * V + H * H) / (thickness * (length * V + depth * H) + _TINY)


def _stress_beside_neighbours(heads: _Nodes, count: int) -> np.ndarray:
    """The struts of two loads that are close together share their concrete."""
    V, H, s, stress, thickness = (
        part[:, :count] for part in (heads.V, heads.H, heads.s, heads.stress, heads.thickness)
    )
    forces = np.hypot(V, H)
    half_widths = forces / (2 * thickness * stress + _TINY)
    total = forces[:, :-1] + forces[:, 1:] + _TINY
    gaps = np.diff(s, axis=1) * (V[:, :-1] + V[:, 1:]) / total
    first = gaps * forces[:, 1:] / total
    second = gaps - first
    to_left = np.maximum(half_widths[:, :-1] + first, half_widths[:, 1:] - second)
    to_right = np.maximum(half_widths[:, 1:] + second, half_widths[:, :-1] - first)
    shared = total / (2 * np.minimum(to_left, to_right) * np.maximum(thickness[:, :-1], thickness[:, 1:]) + _TINY)
    shared *= (forces[:, :-1] > 0) & (forces[:, 1:] > 0) & (gaps < half_widths[:, :-1] + half_widths[:, 1:])
    stress = heads.stress.copy()
    stress[:, : count - 1] = np.maximum(stress[:, : count - 1], shared)
    stress[:, 1:count] = np.maximum(stress[:, 1:count], shared)
    return stress


class Estimator:
    """Ranks the candidates of one set of nodal forces.

    Args:
        basis: The member under its code.
        chords: Its chords.
        spans: Its shear spans.
        hung: The loads that hang from its stirrups.
    """

    def __init__(self, basis: MemberBasis, chords: Chords, spans: Sequence[ShearSpan], hung: HungLoads) -> None:
        self.hung = hung
        self.basis = basis
        self.chords = chords
        self.feet = padded([span.feet for span in spans])
        self.heads = padded([span.heads for span in spans])
        self.moments = np.array([span.moment for span in spans])
        self.pushes = dict(zip(("bottom", "top"), np.array([span.pushes for span in spans]).T, strict=True))
        self.starts = np.array([span.xs[0.0] for span in spans])
        self.directions = np.array([span.direction for span in spans])
        length = chords.member.length
        self.behind = np.array([span.xs[0.0] if span.direction > 0 else length - span.xs[0.0] for span in spans])
        """From each span's start to the member's end behind it, mm."""
        self.face_limits = {
            face: np.array(
                [basis.limit(basis.code.node_limit, "f_ce", ties=ties, face=face, m=1.0).value for ties in range(3)]
            )
            for face in ("strut", "back", "bearing")
        }
        self.tie_depths = {
            chord: min(2 * (rebar.centre or 0.0), maximum_tie_depth(basis, rebar))
            for chord, rebar in chords.rebars.items()
        }
        self.stirrups = Rebar(basis.member.stirrups, 1.0, "stirrup")
        self._web_anchorage = developed_workings(basis, basis.web_layer, 0.0)[-1]
        """What the horizontal web bars develop. Only the length that they have differs between candidates."""
        self._anchorage_tables = {
            chord: [self._anchorage_table(chord, side) for side in (0, 1)] for chord in ("bottom", "top")
        }

    def webs(self, rows: np.ndarray) -> Webs:
        """Lay out candidates.

        Args:
            rows: The candidates.

        Returns:
            Their struts and ties.
        """
        return Webs(rows, self.basis.h, self.feet, self.heads)

    def _xs(self, spans: np.ndarray, s: np.ndarray) -> np.ndarray:
        """Convert positions in these spans to positions in the member."""
        return self.starts[spans] + self.directions[spans] * s

    def _anchorage_table(self, chord: str, side: int) -> tuple[np.ndarray, np.ndarray]:
        """Lengths, and the force that the bars which reach one end of a chord develop in each."""
        basis = self.basis
        groups = [group for group in self.chords.groups[chord] if not group.is_cut[side]]
        bonded = [group for group in groups if group.ends[side] not in NO_LENGTH]
        if not bonded or not self.chords.moments[chord]:
            return np.array([-math.inf]), np.array([math.inf])
        group = max(bonded, key=lambda group: group.bars.diameter)
        rebar = as_rebar([group]).at(side)
        area = sum(group.bars.area for group in groups)
        stresses = np.linspace(0.0, 1.2 * basis.materials.f_y, 49)
        # Under a support's plate, the pressure is about that of a reaction as large as the tie's force.
        plate = max(support.plate for support in self.chords.member.supports)
        pressures = stresses * area / (plate * basis.member.b) * (chord == "bottom")
        lengths = straight_lengths(basis, chord, group, side, stresses, pressures) + 1e-9 * stresses
        if tested := basis.tie_factor * (rebar.end_strength or 0.0) * (rebar.end != "straight"):
            return np.append(-1e9, lengths), area * np.maximum(np.append(0.0, stresses), tested)
        return lengths, area * stresses

    def _nodes(self, webs: Webs, chord: str, thrusts: np.ndarray) -> _Nodes:
        rows = webs.rows
        z = webs.z
        is_foot = chord == "bottom"
        points: Points = webs.feet if is_foot else webs.heads
        s, V, tie = (
            (webs.foot_s, webs.foot_forces, webs.foot_ties)
            if is_foot
            else (webs.head_s, webs.head_forces, webs.head_ties)
        )
        H = thrusts.sum(axis=2 if is_foot else 1)
        up_to = self.moments[rows["span"], None] / z + force_before(s, H) + H
        near, far = (-up_to, H - up_to) if is_foot else (up_to - H, up_to)
        push = self.pushes[chord][rows["span"], None]
        rounding = 1e-7 * webs.feet.force[:, :1]
        near, far = (np.where(abs(force) > rounding, force, 0.0) for force in (near + push, far + push))
        of_ties = np.zeros_like(webs.bands)
        length = side_by_side(np.where(points.hanger > 0, z, points.length), webs.bands)
        thickness = side_by_side(points.thickness, of_ties + self.basis.member.b)
        plate = side_by_side(points.plate, of_ties)
        chord_depth = np.asarray(self.chords.depth(chord, rows[chord][:, None], z))
        centre = self.chords.rebars[chord].centre
        tie_depth = np.full_like(z, self.tie_depths[chord]) if centre else chord_depth
        tension = np.maximum(-np.minimum(near, far), 0.0)
        is_tied = tension > 0
        depth = chord_depth + (tie_depth - chord_depth) * tension / (
            tension + np.maximum(np.maximum(near, far), 0.0) + _TINY
        )
        smearing = side_by_side(points.uniform_share, of_ties + 1) * np.clip(
            length / (SMEARED_LENGTH * z) - 1, 0.0, 1.0
        )
        hanger_strain = side_by_side(points.hanger_strain, of_ties)
        has_vertical_tie = (tie > 0) | (hanger_strain > 0)
        for column in np.flatnonzero(plate.any(axis=0)):
            under_plate = abs(webs.tie_s - s[:, column, None]) < plate[:, column, None] / 2
            has_vertical_tie[:, column] |= (under_plate & (webs.tie_forces > 0)).any(axis=1)
        directions = is_tied.astype(int) + has_vertical_tie
        stress = _face_stress(V, H, length, depth, thickness)
        sizes = (length, depth, tie_depth, thickness, plate)
        x = self._xs(rows["span"][:, None], s)
        return _Nodes(chord, s, V, H, near, far, tension, tie, *sizes, smearing, directions, stress, x, hanger_strain)

    def _node_limits(self, nodes: _Nodes) -> dict[str, np.ndarray]:
        """The stress limit on each face of each node."""
        basis = self.basis
        limits = {face: by_ties[nodes.directions] for face, by_ties in self.face_limits.items()}
        if not basis.code.has_angled_nodes:
            return limits
        is_tied = nodes.tension > 0
        has_vertical_tie = nodes.directions > is_tied
        theta = np.arctan2(nodes.V, nodes.H)
        angle = np.minimum(
            *(np.where(*case, math.pi / 2) for case in ((is_tied, theta), (has_vertical_tie, math.pi / 2 - theta)))
        )
        ends_on_plate = set(self.chords.rebars[nodes.chord].ends or ()) == {"plate"}
        is_beyond = ends_on_plate & ~has_vertical_tie & (np.maximum(nodes.near, nodes.far) >= 0)
        ties = {"theta_s": np.maximum(angle, basis.code.flattest_angle), "anchored_beyond": is_beyond}
        for face in limits:
            for count in (1, 2):
                limit = basis.work(basis.code.node_limit, "f_ce", ties=count, face=face, m=1.0, **ties).value
                limits[face] = np.where(nodes.directions == count, limit, limits[face])
        return limits

    def _face_utilisation(self, nodes: _Nodes) -> np.ndarray:
        basis = self.basis
        limits = self._node_limits(nodes)
        with_chord = nodes.H + np.maximum(nodes.near, 0.0)
        stress = _face_stress(nodes.V, with_chord, nodes.length, nodes.depth, nodes.thickness)
        behind = np.maximum(nodes.far, 0.0)
        back = np.maximum(with_chord, behind)
        if basis.rules.bond_frees_back_face:
            runs_through = np.maximum(nodes.near, nodes.far) < 0
            is_bonded = runs_through | {"head", "plate"}.isdisjoint(self.chords.rebars[nodes.chord].ends or ())
            back = np.where(is_bonded & (nodes.tension > 0), np.minimum(with_chord, behind), back)
        concrete = limits["back"] * nodes.thickness * nodes.depth
        bars = self.chords.bar_compression(nodes.chord, nodes.depth) * (np.maximum(nodes.near, nodes.far) > 0)
        utilisation = np.maximum(stress / limits["strut"], back / (concrete + bars))
        is_checked = (nodes.V > 0) & ~((nodes.smearing >= SMEARED) & basis.rules.smears_panel_points)
        bearing = (nodes.plate > 0) * nodes.V / (nodes.length * nodes.thickness * limits["bearing"])
        # No web changes a plate's pressure, so it matters here only where the web changes the node's limit.
        follows_web = nodes.directions > (0 if basis.code.has_angled_nodes else nodes.tension > 0)
        return np.maximum(utilisation * is_checked, bearing * follows_web).max(axis=1)

    def _softened_utilisation(self, webs: Webs, feet: _Nodes, heads: _Nodes) -> np.ndarray:
        """Each tie at either end softens a strut. A fan's struts share its face so that they fail together."""
        basis = self.basis
        assert basis.code.softening is not None
        formula = basis.code.softening.load_factor
        row, foot, head = np.nonzero(webs.is_strut)
        slopes = webs.z[row, 0] / np.maximum(webs.runs[row, foot, head], 1e-6)
        forces = webs.flows[row, foot, head] * np.hypot(1.0, 1 / slopes)
        chord_strains = [
            np.asarray(basis.strain(self.chords.rebars[nodes.chord], nodes.tension)) / self._developed_share(nodes)
            for nodes in (feet, heads)
        ]
        tie_strains = [self._stirrup_strain(nodes) for nodes in (feet, heads)]
        softening = [(chord_strains, slopes), (tie_strains, 1 / slopes)]
        if feet.hanger_strain.any() or heads.hanger_strain.any():
            flattest = math.tan(basis.code.flattest_angle) * (1 + 1e-6)
            softening.append(([feet.hanger_strain, heads.hanger_strain], np.maximum(1 / slopes, flattest)))
        untied = basis.limit(basis.code.interior_strut, "f_ce").value
        utilisation = np.zeros(len(webs.rows))
        for nodes, stresses, column, tie_strain in (
            (feet, feet.stress, foot, tie_strains[0]),
            (heads, heads.stress, head, tie_strains[1]),
        ):
            stress = stresses[row, column]
            factors = untied / stress
            for (at_foot, at_head), slope in softening:
                strain = np.maximum(at_foot[row, foot], at_head[row, head])
                softened = basis.work(formula, "lambda", stress=stress, epsilon_s=strain, slope=slope).value
                factors = np.where(strain > 0, np.minimum(factors, softened), factors)
            node = row * stresses.shape[1] + column
            mean = np.bincount(node, forces * factors**-1.4, stresses.size) / (
                np.bincount(node, forces, stresses.size) + _TINY
            )
            # The chord is softened where it meets a vertical tie at right angles.
            chord_stress = np.maximum(np.maximum(nodes.near, nodes.far), _TINY) / (basis.member.b * nodes.depth)
            of_chord = 1 / basis.work(formula, "lambda", stress=chord_stress, epsilon_s=tie_strain, slope=1e3).value
            of_nodes = np.maximum(mean.reshape(stresses.shape) ** (1 / 1.4), of_chord * (nodes.tie > 0))
            utilisation = np.maximum(utilisation, of_nodes.max(axis=1))
        return utilisation

    def _developed_share(self, nodes: _Nodes) -> Num:
        """The fraction of a chord's bars that counts at each node."""
        area = self.chords.rebars[nodes.chord].area
        developed = self.chords.developed_area(nodes.chord, nodes.x, nodes.plate + nodes.tie_depth / 2)
        return np.maximum(developed / area, _NO_BARS) if area else 1.0

    def _stirrup_strain(self, nodes: _Nodes) -> np.ndarray:
        areas = nodes.length * self.basis.member.stirrup_zones.in_band(nodes.x, nodes.length)
        return np.asarray(self.basis.strain(self.stirrups, nodes.tie / np.where(areas > 0, areas, nodes.length)))

    def _strut_utilisation(self, webs: Webs, feet: _Nodes, heads: _Nodes) -> np.ndarray:
        if self.basis.code.softening:
            return self._softened_utilisation(webs, feet, heads)
        V, H, stress = (
            side_by_side(*pair) for pair in ((feet.V, heads.V), (feet.H, heads.H), (feet.stress, heads.stress))
        )
        theta = np.minimum(np.arctan2(V, H), 1.57)
        reinforced = self.basis.is_reinforced(theta)
        return np.max(1 / self.basis.interior_load_factor(stress + _TINY, V, theta, reinforced), axis=1)

    def _transverse_utilisation(self, webs: Webs, feet: _Nodes, heads: _Nodes) -> Num:
        basis = self.basis
        concentrations = 1 - np.maximum(feet.smearing[:, :, None], heads.smearing[:, None, :])
        row, foot, head = np.nonzero(webs.is_strut & (concentrations > 1e-9))
        if not basis.rules.bursting or not len(row) or not (basis.member.stirrups or basis.section.rho_h):
            return 0.0
        z = webs.z[row, 0]
        runs = webs.runs[row, foot, head]
        lengths = np.hypot(runs, z)
        angles = np.arctan2(z, runs)
        forces = webs.flows[row, foot, head] * lengths / z
        w_1, w_2 = (
            forces / (nodes.stress * nodes.thickness)[row, column] for nodes, column in ((feet, foot), (heads, head))
        )
        shares = concentrations[row, foot, head]
        starts = feet.s[row, foot]
        middles = starts + runs / 2
        neighbours = []
        for step in range(1, min(int(np.bincount(row).max()), 8)):
            for this, other in ((slice(step, None), slice(-step)), (slice(-step), slice(step, None))):
                distances = abs(middles[this] - middles[other]) * np.sin(angles[this])
                common = common_share(distances, lengths[this], abs(angles[this] - angles[other]))
                overlaps = np.minimum(lengths[this] / lengths[other], 1.0)
                neighbours.append((this, other, (row[this] == row[other]) * common * overlaps))

        def with_neighbours(values: np.ndarray, weights: Num = 1.0) -> np.ndarray:
            totals = values.copy()
            for this, other, common in neighbours:
                totals[this] += common * (weights * values)[other]
            return totals

        widths = {"w_1": with_neighbours(w_1, shares), "w_2": with_neighbours(w_2, shares)}
        tensions = shares * basis.work(basis.rules.bursting, "T", F=forces, H=lengths, **widths).value
        demands = with_neighbours(tensions)
        bands = webs.bands[row]
        in_bands = np.minimum((starts + runs)[:, None], webs.tie_s[row] + bands / 2)
        in_bands = np.maximum(in_bands - np.maximum(starts[:, None], webs.tie_s[row] - bands / 2), 0.0)
        demands += shares * (webs.tie_forces[row] * in_bands / bands).sum(axis=1) * np.cos(angles)
        xs = self._xs(webs.rows["span"][row], middles)
        demands += shares * self.hung.between(xs - runs / 2, xs + runs / 2) * np.cos(angles)
        resistances = web_resistance(basis, xs, lengths, angles).value
        utilisation = np.zeros(len(webs.rows))
        np.maximum.at(utilisation, row, (tensions > 0) * demands / (resistances + _TINY))
        return utilisation

    def _anchorage_utilisation(self, webs: Webs, nodes: _Nodes) -> np.ndarray:
        """It is infinite where the bars fail under any load."""
        basis = self.basis
        rebar = self.chords.rebars[nodes.chord]
        tension = np.maximum(-nodes.near, 0.0) * (nodes.V > 0)
        if not tension.any() or not rebar.bars:
            return np.zeros(len(webs.rows))
        from_behind = nodes.s + self.behind[webs.rows["span"], None]
        available = from_behind if nodes.chord == "bottom" else self.chords.member.length - from_behind
        available = available + nodes.plate / 2 - basis.member.cover
        if not basis.rules.anchors_from_plate:
            available += nodes.tie_depth * nodes.H / (2 * nodes.V + _TINY)
        resistance = np.zeros_like(tension)
        if not rebar.is_web_layer:
            left, right = (
                np.interp(available, *table, left=0.0, right=math.inf) for table in self._anchorage_tables[nodes.chord]
            )
            runs_left = (self.directions[webs.rows["span"], None] > 0) == (nodes.chord == "bottom")
            resistance = np.where(runs_left, left, right)
        is_small = rebar.is_web_layer | (tension <= SMALL_TENSION * max(self.chords.moments.values()) / webs.z)
        of_web_bars = self._web_anchorage.function(**{**self._web_anchorage.arguments, "l_have": available})
        resistance = np.maximum(resistance, is_small * of_web_bars)
        return np.divide(tension, resistance, out=np.where(tension > 0, math.inf, 0.0), where=resistance > 0).max(
            axis=1
        )

    def _rank(self, rows: np.ndarray) -> np.ndarray:
        webs = self.webs(rows)
        thrusts = webs.flows * np.maximum(webs.runs, 0.0) / webs.z[:, :, None]
        feet = self._nodes(webs, "bottom", thrusts)
        heads = self._nodes(webs, "top", thrusts)
        heads = heads._replace(stress=_stress_beside_neighbours(heads, webs.heads.s.shape[1]))
        utilisation = np.maximum(
            self._strut_utilisation(webs, feet, heads), self._transverse_utilisation(webs, feet, heads)
        )
        penalty = INADMISSIBLE * ~webs.is_admissible()
        if self.basis.needs_strut_bars:
            is_reinforced = self.basis.is_reinforced(np.arctan2(webs.z[:, :, None], abs(webs.runs)))
            penalty += UNANCHORED * (webs.is_strut & np.logical_not(is_reinforced)).any(axis=(1, 2))
        for nodes in (feet, heads):
            anchorage = self._anchorage_utilisation(webs, nodes)
            penalty += UNANCHORED * np.isinf(anchorage)
            if self.chords.member.has_cut_offs:
                resistances = self.chords.tie_resistance(nodes.chord) * self._developed_share(nodes)
                utilisation = np.maximum(utilisation, ((nodes.V > 0) * nodes.tension / resistances).max(axis=1))
            utilisation = np.maximum(
                utilisation, np.maximum(self._face_utilisation(nodes), np.where(np.isfinite(anchorage), anchorage, 0.0))
            )
        xs = self._xs(rows["span"][:, None], webs.tie_s)
        tensions = (webs.tie_forces + self.hung.between(xs - webs.bands / 2, xs + webs.bands / 2)) * (
            webs.tie_forces > 0
        )
        resistances = (
            self.basis.member.stirrup_zones.in_band(xs, webs.bands) * webs.bands * self.basis.stirrup_limit.value
        )
        of_ties = np.divide(tensions, resistances, out=np.zeros_like(tensions), where=resistances > 0)
        utilisation = np.maximum(utilisation, of_ties.max(axis=1))
        penalty += NO_STIRRUPS * ((tensions > 0) & (resistances <= 0)).any(axis=1)
        return np.array([penalty, utilisation, webs.is_strut.sum(axis=(1, 2)) + (webs.tie_forces > 0).sum(axis=1)])

    def rank(self, rows: np.ndarray) -> np.ndarray:
        """Estimate candidates.

        Args:
            rows: The candidates.

        Returns:
            Three rows: each one's penalty, its utilisation, and its number of elements.
        """
        # Candidates of a like size go together, since each array is as wide as its largest one needs.
        ties = rows["ties"] + (self.heads[0, rows["span"], -1] - rows["pivot"]) / self.basis.h
        sizes = (ties + 1) * (ties + (self.heads[1] > 0).sum(axis=1)[rows["span"]] + 1)
        order = np.argsort(sizes, kind="stable")
        ranks = np.empty((3, len(rows)))
        start = 0
        while start < len(rows):
            cells = sizes[order[start:]] * np.arange(1, len(rows) - start + 1)
            waste = cells - np.cumsum(sizes[order[start:]])
            end = start + max(int(((cells < _CHUNK) & (waste < _CHUNK / 5)).sum()), 1)
            ranks[:, order[start:end]] = self._rank(rows[order[start:end]])
            start = end
        return ranks
