"""What `stm check` prints for several members."""

from collections import Counter
from collections.abc import Iterator, Sequence

from stm.output.text.member import listed
from stm.output.text.schedule import mass_unit
from stm.output.text.terminal import figures, fitted_table, safe, shortened, wrap
from stm.studies.project import Summary
from stm.verdict import FAIL, PASS, load_factor_text, utilisation_text

_MAX_REASONS = 3
"""The maximum number of reasons that are listed for one member without --all."""
_MAX_NAMES = 8
"""The maximum number of members that are named before a remark without --all."""


def _place(summary: Summary, has_one_file: bool) -> str:
    if summary.row is None:
        return summary.file
    return str(summary.row) if has_one_file else f"{summary.file}:{summary.row}"


def _remarks(labels: Sequence[str], texts: Sequence[Sequence[str]], prefix: str, everything: bool) -> Iterator[str]:
    """Give each different remark once, after the members that it applies to."""
    members: dict[str, list[str]] = {}
    for label, member_texts in zip(labels, texts, strict=True):
        for text in member_texts:
            members.setdefault(text, []).append(label)
    for text, names in members.items():
        shown = names if everything else names[:_MAX_NAMES]
        subject = ", ".join(shown) + (f" and {len(names) - len(shown)} more" if len(shown) < len(names) else "")
        yield wrap(f"{'Each member' if len(names) == len(labels) > 1 else subject}: {text}", prefix)


def summaries_text(summaries: Sequence[Summary], everything: bool, units: str = "si") -> str:
    """Write members' results for the terminal.

    Args:
        summaries: One for each member.
        everything: Whether to list every reason for a failure, and every member that a remark applies to.
        units: "si" or "us", for the mass of the bars.

    Returns:
        A table with a line for each member, and then the reasons, what was not checked, and the warnings.
    """
    has_one_file = len({summary.file for summary in summaries}) == 1 and summaries[0].row is not None
    places = [_place(summary, has_one_file) for summary in summaries]
    place_header = "row" if has_one_file else "file"
    mass, size = mass_unit(units)
    columns: dict[str, Sequence[str]] = {
        "name": [summary.name for summary in summaries],
        place_header: places,
        "code": [summary.model or "-" for summary in summaries],
        "verdict": [summary.verdict or "error" for summary in summaries],
        "load factor": ["-" if row.load_factor is None else load_factor_text(row.load_factor) for row in summaries],
        "utilisation": ["-" if row.utilisation is None else utilisation_text(row.utilisation) for row in summaries],
        f"bars [{mass}]": figures((row.steel_kg and row.steel_kg / size for row in summaries), ".0f"),
        "governs": [summary.governs or "" for summary in summaries],
    }
    counts = Counter(columns["name"])
    labels = [
        shortened(summary.name, 40) + (f" ({place_header} {place})" if counts[summary.name] > 1 else "")
        for summary, place in zip(summaries, places, strict=True)
    ]
    failures = []
    for label, summary in zip(labels, summaries, strict=True):
        reasons = summary.reasons if everything else summary.reasons[:_MAX_REASONS]
        if omitted_count := len(summary.reasons) - len(reasons):
            reasons = (*reasons, f"And {omitted_count} more: --all lists them.")
        failures.append(listed(f"Why {safe(label)} fails", reasons))
    remarks = [
        *_remarks(labels, [[row.unconfirmed] if row.unconfirmed else [] for row in summaries], "Verdict: ", everything),
        *_remarks(labels, [summary.required_details for summary in summaries], "Required detail: ", everything),
        *_remarks(labels, [[f"{', '.join(row.options)}."] * bool(row.options) for row in summaries], "Options: ", True),
        *_remarks(labels, [summary.not_checked for summary in summaries], "Not checked: ", everything),
        *_remarks(labels, [summary.assumptions for summary in summaries], "Assumed: ", everything),
        *_remarks(labels, [summary.warnings for summary in summaries], "! ", everything),
    ]
    paragraphs = [
        fitted_table(columns, "governs", ["file", "code", "verdict"], movable=["file", "code"]),
        *failures,
        "\n".join(remarks),
    ]
    return "\n\n".join(filter(None, paragraphs))


def tally_text(verdicts: Counter[str | None]) -> str:
    """Sum up a project in one sentence.

    Args:
        verdicts: The number of members with each verdict. None stands for those without a result.

    Returns:
        Such as "5 members: 3 pass, 1 fail, 1 without a result."
    """
    total = verdicts.total()
    errors = f", {verdicts[None]} without a result" if verdicts[None] else ""
    return f"{total} {'member' if total == 1 else 'members'}: {verdicts[PASS]} pass, {verdicts[FAIL]} fail{errors}."
