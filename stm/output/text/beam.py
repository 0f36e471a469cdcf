"""What `stm solve`, `stm compare` and `stm models` print."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from stm import models
from stm.base.maths import Num
from stm.base.options import described
from stm.base.quantities import key, show, unit
from stm.io.tables.records import KINDS
from stm.output.text import evidence
from stm.output.text.narrowing import ResultColumns, as_number, as_record, as_texts
from stm.output.text.terminal import figures, safe, table, wrap
from stm.result import Result
from stm.studies.batch import Batch
from stm.verdict import utilisation_text

_INTERMEDIATES = [name for name in KINDS if not name.startswith("V_")]
_MAX_FOOTNOTES = 200


def _checks_table(result: Result, units: str) -> str:
    force = unit("force", units)
    checks = result.design_checks
    demands = [check.demand / force.size for check in checks]
    resistances = [check.resistance / force.size for check in checks]
    columns = {
        "check": [check.name for check in checks],
        "clause": [check.clause for check in checks],
        f"demand [{force.label}]": figures(demands, force.digits),
        f"factored resistance [{force.label}]": figures(resistances, force.digits),
        "utilisation": [utilisation_text(float(check.utilisation)) for check in checks],
    }
    return "  " + table(columns, ["clause"]).replace("\n", "\n  ")


def _intermediates(values: Mapping[str, Num], units: str) -> str:
    """List the angle, dimensions and forces, such as "theta 31.2°, z 454.0 mm". It is empty if there are none."""
    quantities = [f"{name} {show(values[name], KINDS[name], units)}" for name in _INTERMEDIATES if name in values]
    # A tilde stands for a space while the text is wrapped, so that a name, its value and its unit stay on one line.
    unbroken = ", ".join(quantity.replace(" ", "~") for quantity in quantities)
    return wrap(unbroken, "  ").replace("~", " ")


def _details(result: Result, warnings: Sequence[str], units: str) -> Iterator[str]:
    """A code shows only its design truss, since that is the one whose forces its checks use."""
    yield f"\n{result.model}: {models.behind(result).title}"
    if options := described(result.options, units):
        yield wrap(f"Options: {', '.join(options)}.", "  ")
    if result.design_checks:
        yield f"  The design truss, at {'V_design' if result.beam.V_u is None else 'V_u'}:"
    if intermediates := _intermediates(result.design_values if result.checks else result.values, units):
        yield intermediates
    if result.design_checks:
        yield _checks_table(result, units)
    if verdict := evidence.verdict(result, units):
        yield wrap(f"{verdict}.", "  ")
    yield from (wrap(reason, "  Fails: ") for reason in result.reasons_by_beam(units)[0])
    yield from (wrap(rule, "  Not checked: ") for rule in result.not_checked_by_beam(units)[0])
    yield from (wrap(warning, "  ! ") for warning in evidence.other_warnings(result, warnings, units))


def _short_verdict(verdict: object, utilisation: Num | None) -> str:
    if not verdict:
        return "-"
    return str(verdict) if utilisation is None else f"{verdict}, {utilisation_text(float(utilisation))}"


def _verdict_cell(result: Result) -> str:
    return "unsafe for FRP" if result.flagged("bias") else _short_verdict(result.verdict, result.utilisation)


def _without_empty_columns(columns: ResultColumns) -> ResultColumns:
    return {header: cells for header, cells in columns.items() if set(cells) != {"-"}}


def _strengths_table(results: Sequence[Result], units: str) -> str:
    force = unit("force", units)

    def forces(name: str) -> list[str]:
        values = (result.values[name] / force.size if name in result.values else None for result in results)
        return figures(values, force.digits)

    intervals = zip(forces("V_lower"), forces("V_upper"), strict=True)
    ratios = (None if result.beam.V_test is None else result.beam.V_test / result.V_n for result in results)
    columns: ResultColumns = {
        "model": [models.behind(result).label for result in results],
        f"V_n [{force.label}]": forces("V_n"),
        f"90 % interval [{force.label}]": ["-" if low == "-" else f"{low} to {high}" for low, high in intervals],
        f"V_k [{force.label}]": forces("V_k"),
        f"V_design [{force.label}]": forces("V_design"),
        "V_test/V_n": figures(ratios, ".2f"),
        "governs": [result.design_governs or result.governs or "-" for result in results],
        "verdict": [_verdict_cell(result) for result in results],
    }
    return table(_without_empty_columns(columns), ["governs", "verdict"])


def one_beam(batches: Sequence[Batch], units: str) -> str:
    """Write what `stm solve` prints for one beam.

    Args:
        batches: Each model's run on a table of that one beam. A model without a result is omitted.
        units: "si" or "us".

    Returns:
        The beam's name on the first line, a table of the models' strengths, and then each model's details.
    """
    solved = [batch for batch in batches if batch.parts]
    results: list[Result] = [batch.parts[0][1] for batch in solved]
    lines = [safe(batches[0].table.names[0])]
    if results:
        lines += [evidence.loading(results[0].beam), _strengths_table(results, units)]
    for batch, result in zip(solved, results, strict=True):
        lines += _details(result, batch.warnings(units)[0], units)
    return "\n".join(lines)


def _footnotes(messages_by_row: Sequence[Sequence[str]]) -> tuple[list[str], list[str]]:
    """Number the commonest messages. Return each row's numbers, such as "1,4", and the footnotes that they refer to."""
    counts = Counter(message for messages in messages_by_row for message in messages)
    commonest = {message for message, _ in counts.most_common(_MAX_FOOTNOTES)}
    in_order_of_use = [message for message in counts if message in commonest]
    numbers = {message: str(number) for number, message in enumerate(in_order_of_use, 1)}
    marks = [",".join(dict.fromkeys(numbers.get(message, "+") for message in messages)) for messages in messages_by_row]
    footnotes = [wrap(message, f"{number:>3}  ") for message, number in numbers.items()]
    if len(counts) > _MAX_FOOTNOTES:
        footnotes.append(f"  +  {len(counts) - _MAX_FOOTNOTES} other warnings: --format csv or -o lists them all.")
    return marks, footnotes


def _optional_column(columns: ResultColumns, name: str) -> Sequence[object]:
    return columns.get(name) or [None] * len(columns["model"])


def _remarks(columns: ResultColumns) -> tuple[dict[str, list[str]], list[str]]:
    """Return the columns of verdicts and footnote numbers, and the footnotes. A row's reasons for failing are first."""
    names = ("reasons", "options", "warnings", "not_checked")
    message_columns = [map(as_texts, _optional_column(columns, name)) for name in names]
    messages_by_row = []
    for reasons, options, warnings, not_checked in zip(*message_columns, strict=True):
        messages = [f"Fails: {reason}" for reason in reasons]
        messages += [f"Option: {option}." for option in options]
        messages += [warning for warning in warnings if warning not in reasons]
        messages += [f"Not checked: {rule}" for rule in not_checked]
        messages_by_row.append(messages)
    marks, footnotes = _footnotes(messages_by_row)
    remarks = {}
    if "verdict" in columns:
        utilisations = map(as_number, _optional_column(columns, "utilisation"))
        remarks["verdict"] = list(map(_short_verdict, columns["verdict"], utilisations))
    remarks["warnings"] = ["no result" if error else mark for mark, error in zip(marks, columns["error"], strict=True)]
    return remarks, footnotes


def _strut_angles(columns: ResultColumns) -> Iterator[object]:
    """Each row's strut angle in degrees. A code's is that of its design truss."""
    rows = zip(columns["model"], columns["theta_deg"], _optional_column(columns, "design_theta_deg"), strict=True)
    return (design_theta if models.get(str(model)).checks else theta for model, theta, design_theta in rows)


def many_beams(columns: ResultColumns, units: str) -> str:
    """Write what `stm solve` prints for a table of beams.

    Args:
        columns: The results, from `lineup_columns`.
        units: "si" or "us", as the columns were made.

    Returns:
        A row for each beam and model, with the warnings as numbered footnotes.
    """
    force = unit("force", units)
    printed = {"name": columns["name"], "model": columns["model"]}
    for name in ("V_n", "V_lower", "V_upper", "V_design"):
        if (strengths := columns.get(key(name, "force", units))) is not None:
            printed[f"{name} [{force.label}]"] = figures(strengths, force.digits)
    if "theta_deg" in columns:
        printed["theta [°]"] = figures(_strut_angles(columns), ".1f")
    if "ratio" in columns:
        printed["V_test/V_n"] = figures(columns["ratio"], ".2f")
    remarks, footnotes = _remarks(columns)
    lines = [table(printed | remarks, ["model", *remarks])]
    if footnotes:
        lines += ["", *footnotes]
    return "\n".join(lines)


def _test_set_cell(count: object, test_set: object, cross_validated: object) -> str:
    if not count:
        return "-"
    return f"{count} {test_set}, cross-validated" if cross_validated else f"{count} {test_set}"


def comparison(columns: ResultColumns, units: str) -> str:
    """Write what `stm compare` prints.

    Args:
        columns: The results, from `compare_table`.
        units: "si" or "us", as the columns were made.

    Returns:
        A row for each beam and model, with the model's record on similar tests, and then a legend and the footnotes.
    """
    force = unit("force", units)
    remarks, footnotes = _remarks(columns)
    printed = {
        "name": columns["name"],
        "model": columns["model"],
        f"V_n [{force.label}]": figures(columns[key("V_n", "force", units)], force.digits),
        f"V_design [{force.label}]": figures(columns[key("V_design", "force", units)], force.digits),
        "V_test/V_n": figures(columns["ratio"], ".2f"),
        "record on": list(map(_test_set_cell, columns["record_n"], columns["record_set"], columns["record_left_out"])),
        "mean": figures(columns["record_mean"], ".2f"),
        "CoV": figures(columns["record_cov"], ".2f"),
        "over": figures(columns["record_overestimated"], ".0%"),
        **remarks,
    }
    legend = (
        "Strongest first, which is not best first. The record is of V_test / V_n; 'over' is the share overestimated."
    )
    return "\n".join([table(_without_empty_columns(printed), ["model", "record on", *remarks]), "", legend, *footnotes])


def _record_text(test_set: str, statistics: Mapping[str, object]) -> str:
    method = ", cross-validated" if "left_out" in statistics else ""
    return f"{statistics['n']} {test_set} tests{method}: mean {statistics['mean']:.2f}, CoV {statistics['cov']:.2f}"


def _model_description(entry: Mapping[str, object]) -> str:
    records = [_record_text(name, as_record(statistics)) for name, statistics in as_record(entry["record"]).items()]
    paragraphs = {
        "source": entry["source"],
        "equation": entry["equation"],
        "evidence": entry["evidence"],
        "range": entry["range"],
        "needs": ", ".join(as_texts(entry["needs"])),
        "options": ", ".join(as_texts(entry["options"])),
        "reading": entry["reading"],
        "record": "; ".join(records),
    }
    lines = [wrap(str(text), f"  {heading:10}") for heading, text in paragraphs.items() if text]
    return "\n".join([f"{entry['id']}: {entry['title']}", *lines])


def catalogue(entries: Sequence[Mapping[str, object]], full: bool) -> str:
    """Write what `stm models` prints.

    Args:
        entries: The models to list, from `stm.catalogue`.
        full: Whether to give each model's source, range, inputs and record.

    Returns:
        A paragraph for each model if `full`, and otherwise a table with a line for each.
    """
    if full:
        return "\n\n".join(map(_model_description, entries))
    columns = {name: [entry[name] for entry in entries] for name in ("id", "title", "evidence")}
    advice = "`stm models ID` gives a model's source, range and record; `stm models all`, every one's."
    return f"{table(columns, left=columns)}\n\n{advice}"
