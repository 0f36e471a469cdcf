"""The two views that show a member's elevation under its loads: the truss and the stress field."""

import math
from collections.abc import Sequence

from stm.base.quantities import unit
from stm.member.validated import DrawnMember
from stm.output.drawings.member import field, loads, truss
from stm.output.drawings.member.dimensions import draw_chains, keep_clear, side_margins
from stm.output.drawings.member.lettering import FAILED
from stm.output.drawings.member.notes import NO_TRUSS, Entry, legend, mark_details
from stm.output.drawings.member.paper import Label, Paper
from stm.output.drawings.member.rows import Row, row_ends, rows_of
from stm.output.export.geometry.dimensions import member_chains
from stm.output.export.geometry.forces import distributed_loads, point_forces
from stm.output.export.geometry.shape import bounds_of, concrete_outline
from stm.output.export.geometry.wording import length_words, utilisations
from stm.truss.result import CombinationResult, MemberResult

_ROW_ASPECT_RATIO = 7.5
"""A row is at most about this many times as long as the member is high, unless it has very few labels."""
_ELEMENTS_IN_A_ROW = 24
_ELEMENTS_IN_A_LARGE_ROW = 14
_FEW_ELEMENTS = 8
_MIN_ROW_ASPECT_RATIO = 4.0
"""A member is not divided into rows that are shorter than this for their height."""


class Elevation:
    """A member under one load combination, ready to be drawn.

    Args:
        result: The checked member.
        combination: The load combination.
        units: "si" or "us".
        is_field: Whether to draw the stress field in place of the truss.
    """

    def __init__(self, result: MemberResult, combination: CombinationResult, units: str, is_field: bool) -> None:
        self.result = result
        self.member = result.basis.member
        self.combination = combination
        self.units = units
        self.forces = point_forces(result.basis, combination)
        self.runs = distributed_loads(result.basis, combination)
        self.chains = member_chains(self.member, self.forces)
        self.utilisations = utilisations(combination)
        self.shapes = field.shapes_of(combination) if is_field and combination.assessment else None

    def rows(self, is_large: bool) -> list[Row]:
        """Lay the member out.

        Args:
            is_large: Whether the view has a page to itself.

        Returns:
            As many empty rows as its length and its labels need.
        """
        bounds = bounds_of(self.member)
        aspect = bounds.width / bounds.height
        elements = len(self.combination.elements)
        for_length = min(aspect / _ROW_ASPECT_RATIO, max(elements, len(self.forces)) / _FEW_ELEMENTS)
        for_labels = min(
            elements / (_ELEMENTS_IN_A_LARGE_ROW if is_large else _ELEMENTS_IN_A_ROW), aspect / _MIN_ROW_ASPECT_RATIO
        )
        count = max(math.ceil(max(for_length, for_labels) - 0.15), 1)
        busy = [*(node.x for node in self.combination.nodes), *(force.point[0] for force in self.forces)]
        # Without an outline, the plates and the nodal zones stand out beyond the nodes.
        spare = 0.0 if concrete_outline(self.member) else 0.6
        left, right = (
            for_chains + for_arrows + spare
            for for_chains, for_arrows in zip(
                side_margins(self.chains), loads.arrow_margins(self.forces, bounds), strict=True
            )
        )
        is_dense = elements > _ELEMENTS_IN_A_LARGE_ROW or aspect < 1
        max_height = 4.6 if is_large else 3.3 if is_dense else 2.4
        return rows_of(bounds, row_ends(bounds, count, busy), (left, right), max_height)

    def _draw_truss(self, row: Row) -> list[Label]:
        if self.shapes is not None:
            return field.draw_field(row, self.combination, self.shapes, self.utilisations)
        if self.combination.assessment:
            return truss.draw_truss(row, self.combination, self.utilisations, self.units)
        return truss.draw_unsolved_truss(row, self.member) if isinstance(self.member, DrawnMember) else []

    def _draw_row(self, row: Row) -> None:
        row.draw_concrete(self.member)
        keep_clear(row, self.chains)
        loads.draw_plates(row, self.forces)
        labels = loads.draw_point_forces(row, self.forces, self.units)
        if self.shapes is None:
            labels += loads.plate_dimensions(row, self.forces, self.units)
        labels += self._draw_truss(row)
        labels += loads.draw_distributed_loads(row, self.runs, self.units)
        if self.shapes is None:
            labels += mark_details(row, self.result)
        row.paper.label(labels)
        draw_chains(row, [chain for chain in self.chains if self.shapes is None or chain.is_overall], self.units)

    def _legend(self, width: float) -> Paper:
        lengths = f"Dimensions in {length_words(self.units)}."
        if self.shapes is not None:
            return field.colour_scale(width, lengths)
        entries: list[Entry] = []
        if self.combination.assessment:
            entries += [(truss.STRUT, "Strut"), (truss.TIE, "Tie")]
            entries += [(truss.NO_FORCE, "No force")] * any(not part.force for part in self.combination.elements)
            entries += [(truss.FAILS, "Fails ✗")] * any(
                not check.ok for check in self.combination.checks if check.nodes
            )
            entries.append((None, f"Forces in {unit('force', self.units).label}, tension positive (utilisation)."))
        entries.append((None, lengths))
        if self.member.self_weight:
            is_drawn = isinstance(self.member, DrawnMember)
            entries.append(
                (None, "The self-weight is not drawn." if is_drawn else "The top load includes self-weight.")
            )
        return legend(entries, width)

    def draw(self, rows: Sequence[Row]) -> Paper:
        """Draw the view.

        Args:
            rows: Its empty rows.

        Returns:
            The rows one below another, with the legend.
        """
        paper = Paper(rows[0].paper.width)
        for row in rows:
            self._draw_row(row)
            paper.append(row.paper, gap=0.15)
        if not self.combination.assessment:
            paper.paragraph(NO_TRUSS, FAILED, gap=0.05)
        paper.append(self._legend(paper.width), gap=0.05)
        return paper
