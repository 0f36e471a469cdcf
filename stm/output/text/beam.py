"""What `stm solve`, `stm compare` and `stm models` print."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from stm import models
from stm.base.maths import Num
from stm.base.options import described
from stm.base.quantities import key, show, unit
from stm.io.tables.records import KINDS
from stm.output.text import evidence
from stm.output.text.terminal import figures, safe, table, wrap
from stm.result import Result
from stm.studies.batch import Batch
from stm.verdict import utilisation_text

_DETAILS = [name for name in KINDS if not name.startswith("V_")]


def _checks(result: Result, units: str) -> str:
    force, checks = unit("force", units), result.design_checks
    columns = {
        "check": [check.name for check in checks],
        "clause": [check.clause for check in checks],
        f"demand [{force.label}]": figures((check.demand / force.size for check in checks), force.digits),
        f"factored resistance [{force.label}]": figures(
            (each.resistance / force.size for each in checks), force.digits
        ),
        "utilisation": [utilisation_text(float(check.utilisation)) for check in checks],
    }
    return "  " + table(columns, ["clause"]).replace("\n", "\n  ")


def _details(result: Result, warnings: Sequence[str], units: str) -> Iterator[str]:
    """A code shows only its design truss, since that is the one whose forces its checks use."""
    yield f"\n{result.model}: {models.get(result.model).title}"
    if options := described(result.options, units):
        yield wrap(f"Options: {', '.join(options)}.", "  ")
    values = result.design_values if result.checks else result.values
    if result.design_checks:
        yield f"  The design truss, at {'V_design' if result.beam.V_u is None else 'V_u'}:"
    if shown := [f"{name}={show(values[name], KINDS[name], units)}" for name in _DETAILS if name in values]:
        yield wrap(", ".join(pair.replace(" ", "~") for pair in shown), "  ").replace("~", " ").replace("=", " ")
    if result.design_checks:
        yield _checks(result, units)
    if verdict := evidence.verdict(result, units):
        yield wrap(f"{verdict}.", "  ")
    yield from (wrap(reason, "  Fails: ") for reason in result.reasons_by_beam(units)[0])
    yield from (wrap(rule, "  Not checked: ") for rule in result.not_checked_by_beam(units)[0])
    yield from (wrap(warning, "  ! ") for warning in evidence.other_warnings(result, warnings, units))


def _short_verdict(word: object, used: Num | None) -> str:
    return "-" if not word else str(word) if used is None else f"{word}, {utilisation_text(float(used))}"


def _verdict_cell(result: Result) -> str:
    return "unsafe for FRP" if result.flagged("bias") else _short_verdict(result.verdict, result.utilisation)


def one_beam(batches: Sequence[Batch], units: str) -> str:
    """The models side by side, and then each one's details."""
    solved = [batch for batch in batches if batch.parts]
    results: list[Result] = [batch.parts[0][1] for batch in solved]
    force = unit("force", units)

    def forces(name: str) -> list[str]:
        return figures(
            (result.values[name] / force.size if name in result.values else None for result in results), force.digits
        )

    columns: dict[str, Sequence[Any]] = {
        "model": [result.model for result in results],
        f"V_n [{force.label}]": forces("V_n"),
        f"90 % interval [{force.label}]": [
            f"{low} to {high}" if low != "-" else "-"
            for low, high in zip(forces("V_lower"), forces("V_upper"), strict=True)
        ],
        f"V_k [{force.label}]": forces("V_k"),
        f"V_design [{force.label}]": forces("V_design"),
        "V_test/V_n": figures((result.beam.V_test and result.beam.V_test / result.V_n for result in results), ".2f"),
        "governs": [result.design_governs or result.governs or "-" for result in results],
        "verdict": [_verdict_cell(result) for result in results],
    }
    lines = [safe(batches[0].table.names[0])]
    if results:
        lines.append(evidence.loading(results[0].beam))
        lines.append(
            table({name: cells for name, cells in columns.items() if set(cells) != {"-"}}, ["governs", "verdict"])
        )
    for batch, result in zip(solved, results, strict=True):
        lines += _details(result, batch.warnings(units)[0], units)
    return "\n".join(lines)


def _footnotes(warnings: Sequence[Sequence[str]], most: int = 200) -> tuple[list[str], list[str]]:
    """Each row's numbered marks, and the warnings that they stand for."""
    counts = Counter(message for messages in warnings for message in messages)
    kept = {message for message, _ in counts.most_common(most)}
    numbers = {message: str(place) for place, message in enumerate((each for each in counts if each in kept), 1)}
    marks = [",".join(dict.fromkeys(numbers.get(message, "+") for message in messages)) for messages in warnings]
    notes = [wrap(message, f"{number:>3}  ") for message, number in numbers.items()]
    if len(counts) > most:
        notes.append(f"  +  {len(counts) - most} other warnings: --format csv or -o lists them all.")
    return marks, notes


def _column(columns: Mapping[str, list[Any]], name: str) -> list[Any]:
    return columns.get(name) or [None] * len(columns["model"])


def _remarks(columns: Mapping[str, list[Any]]) -> tuple[dict[str, list[str]], list[str]]:
    """The columns of verdicts and numbered notes, and those notes: reasons first, then options and warnings."""
    texts = []
    for reasons, gaps, options, warnings in zip(
        *(_column(columns, name) for name in ("reasons", "not_checked", "options", "warnings")), strict=True
    ):
        own = [f"Fails: {reason}" for reason in reasons or ()] + [f"Option: {option}." for option in options or ()]
        own += [warning for warning in warnings if warning not in (reasons or ())]
        texts.append(own + [f"Not checked: {gap}" for gap in gaps or ()])
    marks, notes = _footnotes(texts)
    remarks = {
        "warnings": ["no result" if error else mark for mark, error in zip(marks, columns["error"], strict=True)]
    }
    if "verdict" in columns:
        remarks = {"verdict": list(map(_short_verdict, columns["verdict"], _column(columns, "utilisation")))} | remarks
    return remarks, notes


def many_beams(columns: Mapping[str, list[Any]], units: str) -> str:
    force = unit("force", units)
    shown: dict[str, Sequence[Any]] = {"name": columns["name"], "model": columns["model"]}
    for name in ("V_n", "V_lower", "V_upper", "V_design"):
        if (found := columns.get(key(name, "force", units))) is not None:
            shown[f"{name} [{force.label}]"] = figures(found, force.digits)
    if "theta_deg" in columns:
        angles = zip(columns["model"], columns["theta_deg"], _column(columns, "design_theta_deg"), strict=True)
        shown["theta [°]"] = figures(
            (own if models.get(model).checks else theta for model, theta, own in angles), ".1f"
        )
    if "ratio" in columns:
        shown["V_test/V_n"] = figures(columns["ratio"], ".2f")
    remarks, notes = _remarks(columns)
    return "\n".join([table(shown | remarks, ["model", *remarks]), *(["", *notes] if notes else [])])


def comparison(columns: Mapping[str, list[Any]], units: str) -> str:
    force = unit("force", units)
    remarks, notes = _remarks(columns)
    tests = zip(columns["record_n"], columns["record_set"], columns["record_left_out"], strict=True)
    shown = {
        "name": columns["name"],
        "model": columns["model"],
        f"V_n [{force.label}]": figures(columns[key("V_n", "force", units)], force.digits),
        f"V_design [{force.label}]": figures(columns[key("V_design", "force", units)], force.digits),
        "V_test/V_n": figures(columns["ratio"], ".2f"),
        "record on": [f"{n} {name}{', left out' if left_out else ''}" if n else "-" for n, name, left_out in tests],
        "mean": figures(columns["record_mean"], ".2f"),
        "CoV": figures(columns["record_cov"], ".2f"),
        "over": figures(columns["record_overestimated"], ".0%"),
        **remarks,
    }
    shown = {name: cells for name, cells in shown.items() if set(cells) != {"-"}}
    legend = (
        "Strongest first, which is not best first. The record is of V_test / V_n; 'over' is the share overestimated."
    )
    return "\n".join([table(shown, ["model", "record on", *remarks]), "", legend, *notes])


def catalogue(entries: Sequence[Mapping[str, Any]], full: bool) -> str:
    if not full:
        columns = {name: [entry[name] for entry in entries] for name in ("id", "title", "evidence")}
        return (
            table(columns, columns)
            + "\n\n`stm models ID` gives a model's source, range and record; `stm models all`, every one's."
        )
    lines = []
    for entry in entries:
        record = "; ".join(
            "{n} {0} tests{1}: mean {mean:.2f}, CoV {cov:.2f}".format(
                name, ", left out" if "left_out" in got else "", **got
            )
            for name, got in entry["record"].items()
        )
        shown = {
            **entry,
            "needs": ", ".join(entry["needs"]),
            "options": ", ".join(entry["options"]),
            "record": record,
        }
        lines += ["", f"{entry['id']}: {entry['title']}"]
        parts = ("source", "equation", "evidence", "range", "needs", "options", "reading", "record")
        lines += [wrap(shown[part], f"  {part:10}") for part in parts if shown[part]]
    return "\n".join(lines[1:])
