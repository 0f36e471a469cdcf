"""A member's calculation sheet, in the order in which an engineer checks it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stm.base.options import described
from stm.base.quantities import unit
from stm.output.drawings.views import VIEWS, member_view
from stm.output.sheets import inputs, loads, truss
from stm.output.sheets.checks import CheckSections, Section
from stm.output.sheets.common import picture, templates
from stm.output.sheets.governing import combination_labels, featured, outcome, sides_text, worst
from stm.output.sheets.layout import Table, paragraphs
from stm.output.sheets.tracing.checks import TrussFacts
from stm.output.sheets.tracing.trail import Record, Trail
from stm.output.text.schedule import TEXT_COLUMNS, schedule_cells, schedule_remarks, total_line
from stm.output.text.terminal import safe
from stm.truss.result import CombinationResult, Governing, MemberResult


class Analysis(NamedTuple):
    """One combination's loads, geometry and forces, in full.

    Args:
        combination: The combination.
        statics: Its loads and reactions.
        nodes, forces: The tables of its truss; None if it has none.
        levels: The calculation of its chords' levels.
        band, tie: The title and the calculation of a band of stirrups, and of its bottom tie's force, if it has them.
    """

    combination: CombinationResult
    statics: loads.Statics
    nodes: Table | None
    forces: Table | None
    levels: Trail
    band: tuple[str, Trail] | None
    tie: tuple[str, Trail] | None


class Calculations(NamedTuple):
    """All the calculations of a full sheet.

    Args:
        design_values: What the code derives from the materials.
        analyses: Of the combination that is drawn, or of each.
        listings: The other trusses on which a check of the sheet was made, by their combination's name.
        sections: The checks.
    """

    design_values: Trail
    analyses: list[Analysis]
    listings: dict[str, truss.Listing]
    sections: list[Section]

    @property
    def trails(self) -> Iterator[Trail]:
        """Every worked calculation."""
        yield self.design_values
        for analysis in self.analyses:
            yield from (analysis.statics.trail, analysis.levels)
            yield from (titled[1] for titled in (analysis.band, analysis.tie) if titled)
        yield from (worked.trail for section in self.sections for worked in section.worked)


def _analysis(result: MemberResult, facts: TrussFacts, record: Record, units: str) -> Analysis:
    field = facts.field
    return Analysis(
        facts.combination,
        loads.statics(result, facts.combination, record, units),
        truss.node_table(field, units) if field else None,
        truss.force_table(field, units) if field else None,
        truss.chord_levels(facts, record),
        truss.stirrup_band(facts, record),
        truss.tie_by_moments(facts, record),
    )


def calculations(result: MemberResult, units: str, all_workings: bool = False) -> Calculations:
    """Work through a member as its sheet does.

    Args:
        result: The checked member.
        units: "si" or "us".
        all_workings: Whether to work every check of every combination.

    Returns:
        The calculations, in the order in which they are printed.
    """
    record = inputs.new_record(result)
    design_values = inputs.design_values(result.basis, record)
    writer = CheckSections(result, record, units, all_workings)
    in_full = list(writer.trusses) if all_workings else [writer.drawn.name]
    analyses = [_analysis(result, writer.trusses[name], record, units) for name in in_full]
    sections = list(writer)
    cited = {case.combination.name for section in sections for case in section.cases if case.check.nodes}
    cited |= {combination.name for combination in result.combinations if combination.faults}
    listings = {
        name: truss.Listing.of(facts.field, units)
        for name, facts in writer.trusses.items()
        if name in cited and name not in in_full and facts.field
    }
    return Calculations(design_values, analyses, listings, sections)


def _summary(result: MemberResult) -> list[Governing]:
    """The governing check of each type, which is the one that the sheet works."""
    every = [Governing(check, combination) for combination in result.combinations for check in combination.checks]
    drawn = featured(result)
    return [worst(drawn, (case for case in every if case.check.type is check.type)) for check, _ in result.governing]


def member_sheet(
    result: MemberResult,
    units: str,
    notes: Sequence[str],
    brief: bool,
    fixes: Sequence[str] = (),
    all_workings: bool = False,
) -> str:
    """Write a member's calculation sheet.

    Args:
        result: The checked member.
        units: "si" or "us".
        notes: Further lines to show with the inputs.
        brief: Whether to omit the workings and every drawing but one, and to shorten long lists.
        fixes: The checked fixes of a failing member, in words.
        all_workings: Whether to work every check of every combination.

    Returns:
        A self-contained HTML page.
    """
    member = result.member
    stress_unit = result.basis.code.us_stress_unit
    worked = None if brief else calculations(result, units, all_workings)
    drawn = featured(result)
    labels = combination_labels(result)
    tabulated = {labels[case.name]: case for case in result.combinations if not brief or case is drawn}
    checks = [entry for section in worked.sections for entry in section.worked if entry.sides] if worked else []

    def drawing(view: str, combination: CombinationResult = drawn) -> str:
        return picture(member_view(result, view, combination, units, titled=False)) if view in VIEWS else ""

    template = templates().get_template("member_brief.html" if brief else "member.html")
    return template.render(
        result=result,
        member=member,
        name=safe(member.name) or "Member",
        units=units,
        length_unit=unit("length", units).label,
        brief=brief,
        all_workings=all_workings,
        fixes=fixes,
        notes=[safe(note) for note in notes],
        options=described(result.options, units),
        drawn=drawn,
        labels=labels,
        summary=_summary(result),
        numbers={id(entry.case.check): entry.trail.number for entry in checks},
        inputs=list(inputs.member_inputs(member, units)),
        outlines=inputs.outlines(result.basis.member, units),
        tables=inputs.part_tables(member, units, brief),
        bar_areas=inputs.bar_areas(result.basis, units),
        factors=inputs.factors(result.basis),
        combinations=loads.combinations_table(tabulated, units),
        worked=worked,
        schedule=schedule_cells(result, units),
        text_columns=TEXT_COLUMNS,
        schedule_total=total_line(result, units),
        schedule_remarks=schedule_remarks(result, units),
        drawing=drawing,
        paragraphs=lambda trail: paragraphs(trail, units, stress_unit),
        outcome=outcome,
        sides_text=lambda check: sides_text(check, units),
        key_of=id,
        **result.messages(units),
    )
