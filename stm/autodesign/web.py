"""Choosing the web bars: the stirrups, zone by zone, and the horizontal bars."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from stm.autodesign.brief import Brief
from stm.autodesign.stock import Size
from stm.autodesign.tables import fill, has, put_rows, rows
from stm.base.bars import Bars
from stm.check_types import CheckType
from stm.codes import mandatory
from stm.io.files.editing import Keys
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck

_CLOSE_SPACING = 100.0
"""Web bars that are closer than this, mm, are hard to place, and are chosen only if nothing else will do."""
_SET_COST = 25.0
"""Fixing one more set of web bars is worth this area of steel, mm²."""
_SIZE_COST = 0.012
"""Larger bars need larger bends and spread the cracks less well, so each mm of diameter costs this fraction."""
_SAME_SIZE = 0.93
"""Horizontal bars of the stirrups' size are preferred by this factor."""
_MAXIMUM_GROWTH = 3.0
_ANCHORABLE = 1.6
_LARGEST_ANCHOR = 15.0
"""Horizontal bars under this size, mm, are enlarged if they fail to anchor a tension by up to the ratio above."""
_USUAL_RATIO = 0.0025
_USUAL_SPACING = 300.0
"""Where a check asks for web bars and there are none, they start from these."""
_LEG_SPACING = 600.0
"""The maximum distance between the stirrups' legs across the width, mm."""


@dataclass
class Need:
    """What the web bars need in one direction and one zone.

    Args:
        per_length: Their area for each mm, mm²/mm; 0 if they are not needed.
        spacing: The maximum, mm.
        diameter: The minimum, mm.
        bars: Those that were last chosen.
    """

    per_length: float = 0.0
    spacing: float = _USUAL_SPACING
    diameter: float = 0.0
    bars: Bars | None = None


class Web:
    """The web bars that are being designed. Those that the user gives are left alone.

    Args:
        brief: The task.
        basis: Its member under its code.
        edges: The x at which the stirrups may change, mm.
    """

    def __init__(self, brief: Brief, basis: MemberBasis, edges: Sequence[float] = ()) -> None:
        member = brief.member
        self.stock = stock = brief.stock
        has_open_zone = not all(has(zone, "stirrups") for zone in rows(brief.source.keys, "stirrup_zone"))
        self.b = member.b
        self.inner_width = member.b - 2 * member.cover
        self.edges = [] if member.stirrup_zones else list(edges)
        self.stirrups = [] if member.stirrups and not has_open_zone else [Need() for _ in range(len(self.edges) + 1)]
        self.horizontal = [] if member.horizontal_bars else [Need()]
        self.minima: dict[str, Need] = {"stirrups": Need(), "horizontal_bars": Need()}
        probe = basis.section._replace(rho_v=_USUAL_RATIO, rho_h=_USUAL_RATIO, d=min(basis.d, 0.9 * basis.h))
        spacing = stock.spacings[-1]
        for direction, rule in mandatory.web_rules(
            basis.code, probe._replace(spacing_v=spacing, spacing_h=spacing), basis.factors
        ):
            if rule.is_maximum:
                self.minima[direction.key].spacing = float(rule.limit)
            else:
                self.minima[direction.key].per_length = float(rule.limit) * member.b
        rule_of_legs = basis.rules.leg_spacing
        self.leg_spacing = float(basis.work(rule_of_legs, "s_max").value) if rule_of_legs else _LEG_SPACING
        if member.kind == "corbel":
            for need in (*self.stirrups, *self.horizontal):
                need.per_length = _USUAL_RATIO * member.b
                need.spacing = min(_USUAL_SPACING, member.b)
        elif member.kind != "pile_cap":
            self.give_the_minimum()

    def give_the_minimum(self) -> None:
        """Require the code's web reinforcement of a deep beam, both ways."""
        for subject, minimum in self.minima.items():
            for need in self.needs(subject):
                need.per_length = max(need.per_length, minimum.per_length)
                need.spacing = min(need.spacing, minimum.spacing)

    @property
    def anchorable(self) -> float:
        """The utilisation up to which the horizontal bars can be enlarged to anchor a small tension."""
        largest = min(_LARGEST_ANCHOR, self.stock.web[-1].diameter)
        return _ANCHORABLE if any(need.bars and need.bars.diameter < largest for need in self.horizontal) else 1.0

    def needs(self, subject: str, extent: tuple[float, float] | None = None) -> list[Need]:
        """Find the web bars that can be changed.

        Args:
            subject: "stirrups" or "horizontal_bars".
            extent: The x between which stirrups are meant, mm. Default: everywhere.

        Returns:
            Their needs; none if the user gives those bars.
        """
        if subject != "stirrups":
            return self.horizontal
        left, right = extent or (-math.inf, math.inf)
        margin = 0.03 * (right - left) if extent else 0.0
        zones = zip(self.stirrups, pairwise([-math.inf, *self.edges, math.inf]), strict=False)
        return [need for need, (start, end) in zones if start <= right - margin and end >= left + margin]

    def multiply(self, subject: str, ratio: float, extent: tuple[float, float] | None = None) -> None:
        """Require more than the lightest of the web bars that were last chosen there.

        Args:
            subject, extent: As for `needs`.
            ratio: The multiple.
        """
        needs = self.needs(subject, extent)
        lightest = min((need.bars.per_length if need.bars else 0.0 for need in needs), default=0.0)
        for need in needs:
            need.per_length = max(
                need.per_length, min(ratio, _MAXIMUM_GROWTH) * lightest * 1.002 or _USUAL_RATIO * self.b
            )

    def tie_a_strut(self, check: MemberCheck, ratio: float) -> None:
        """Add the web bars that cross a strut more squarely, or the others if the user gives those.

        Args:
            check: One of the bars across a strut.
            ratio: By which it fails.
        """
        left, right = sorted(node.x for node in check.nodes)
        share = {"stirrups": (right - left) ** 2, "horizontal_bars": (check.nodes[0].y - check.nodes[1].y) ** 2}
        needs = {subject: self.needs(subject, (left, right)) for subject in share}
        present = {
            subject: min((need.bars.per_length if need.bars else 0.0 for need in needs[subject]), default=None)
            for subject in share
        }
        subject = max(share, key=lambda name: (present[name] is not None, share[name]))
        own_part = (present[subject] or 0.0) * share[subject]
        total = sum((present[name] or 0.0) * share[name] for name in share)
        self.multiply(subject, 1 + (ratio - 1) * total / own_part if own_part else ratio, (left, right))

    def learn(self, check: MemberCheck, ratio: float) -> bool:
        """Take what a failed check requires of the web bars.

        Args:
            check: The check.
            ratio: By which it fails.

        Returns:
            Whether it is one that web bars can satisfy.
        """
        subjects = [check.subject] if check.subject in self.minima else list(self.minima)
        if check.type in (CheckType.WEB_SPACING, CheckType.SIDE_BAR_SPACING):
            for need in (need for subject in subjects for need in self.needs(subject)):
                need.spacing = min(need.spacing, check.demand / ratio)
        elif check.type in (CheckType.WEB_RATIO, CheckType.STRUT_BARS):
            is_one_way = check.type is CheckType.STRUT_BARS
            for need in (need for subject in subjects for need in self.needs(subject)):
                need.per_length = max(need.per_length, (_USUAL_RATIO if is_one_way else check.demand) * self.b * 1.001)
        elif check.type is CheckType.ANCHORAGE and check.kind == "force" and ratio <= self.anchorable:
            for need in self.horizontal:
                need.diameter = need.bars.diameter + 0.1 if need.bars else 0.0
        elif check.type is CheckType.TRANSVERSE_TENSION:
            self.tie_a_strut(check, ratio)
        elif check.type in (CheckType.CORBEL_HOOPS, CheckType.CORBEL_LINKS):
            subject = "horizontal_bars" if check.type is CheckType.CORBEL_HOOPS else "stirrups"
            for need in self.needs(subject):
                # Only whole sets count, so closer ones help more than larger ones do.
                if need.bars and need.bars.spacing > _CLOSE_SPACING:
                    need.spacing = need.bars.spacing / min(max(ratio, 1.05), 2.0)
                else:
                    self.multiply(subject, min(ratio, 1.5))
        elif check.subject in self.minima:
            self.multiply(check.subject, ratio, check.extent)
        else:
            return False
        return True

    def _spacing(self, need: Need, legs: int, size: Size) -> tuple[float, float]:
        """The cost for each mm, and the widest round spacing that meets a need, or else the closest."""
        limit = min(need.spacing, legs * size.area / need.per_length) * (1 + 1e-9)
        spacings = [spacing for spacing in self.stock.spacings if spacing >= 2.5 * size.diameter]
        spacing = max((spacing for spacing in spacings if spacing <= limit), default=spacings[0])
        cost = (
            (legs * size.area * (1 + 0.04 * legs + _SIZE_COST * size.diameter) + _SET_COST)
            / spacing
            * (1.5 if spacing < _CLOSE_SPACING else 1)
        )
        return cost + 1e3 * (spacing / limit) * (spacing > limit), spacing

    def _choose(self, needs: list[Need], fewest_legs: int, preferred: float) -> None:
        """One size and number of legs serves every zone, and only the spacing changes."""
        needs = [need for need in needs if need.per_length]
        options = []
        smallest = max((need.diameter for need in needs), default=math.inf)
        for size in (size for size in self.stock.web if size.diameter >= smallest):
            for legs in range(fewest_legs, fewest_legs + 8, 2):
                if legs == fewest_legs or legs * (size.diameter + 50) <= self.inner_width:
                    costs, spacings = zip(*(self._spacing(need, legs, size) for need in needs), strict=True)
                    weight = _SAME_SIZE if size.diameter == preferred else 1.0
                    # Horizontal bars belong at the two faces, so more are a last resort.
                    weight *= 3 if preferred and legs > 2 else 1
                    options.append((weight * sum(costs), legs, size, spacings))
        if options:
            _, legs, size, spacings = min(options)
            for need, spacing in zip(needs, spacings, strict=True):
                need.bars = self.stock.bars(legs, size, spacing)

    @property
    def diameters(self) -> set[float]:
        """Those of the bars that were last chosen, mm."""
        return {need.bars.diameter for need in (*self.stirrups, *self.horizontal) if need.bars}

    def write(self, keys: Keys, length: float = 0.0) -> None:
        """Choose the web bars, and add them to a file.

        Args:
            keys: The file's keys, which are changed.
            length: That of a rectangular member, mm.
        """
        self._choose(self.stirrups, 2 * math.ceil((self.inner_width / self.leg_spacing + 1) / 2), 0.0)
        stirrups = [need.bars for need in self.stirrups]
        self._choose(self.horizontal, 2, next((bars.diameter for bars in stirrups if bars), 1.0))
        lightest = min(stirrups, key=lambda bars: bars.per_length if bars else 0.0, default=None)
        for name, bars in (("stirrups", lightest), *(("horizontal_bars", need.bars) for need in self.horizontal)):
            if bars:
                keys[name] = keys.get(name, bars.text)
        for zone in rows(keys, "stirrup_zone") if lightest else ():
            fill(zone, {"stirrups": str(lightest)})
        zones: list[Keys] = []
        extents = zip(stirrups, pairwise([0.0, *self.edges, length]), strict=False)
        for bars, alike in groupby(extents, key=lambda zone: zone[0]):
            xs = [x for _, extent in alike for x in extent]
            if bars and bars != lightest:
                zones.append(
                    {"from": self.stock.written(xs[0]), "to": self.stock.written(xs[-1]), "stirrups": bars.text}
                )
        put_rows(keys, "stirrup_zone", zones)
