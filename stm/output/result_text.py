"""What `stm solve`, `stm compare` and `stm models` print."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from stm import models
from stm.base.quantities import key, show, unit
from stm.io.records import KINDS
from stm.output import evidence
from stm.output.text import figures, safe, table, wrap
from stm.result import Result
from stm.studies.batch import Batch

_DETAILS = [name for name in KINDS if not name.startswith("V_")]


def _checks(result: Result, units: str) -> str:
    force, nominal, factored = unit("force", units), result.checks, result.design_checks
    columns = {
        "check": [check.name for check in nominal],
        "clause": [check.clause for check in nominal],
        "at V_n": [evidence.utilisation(check.utilisation) for check in nominal],
        f"demand [{force.label}]": figures((check.demand / force.size for check in factored), force.digits),
        f"factored resistance [{force.label}]": figures(
            (check.resistance / force.size for check in factored), force.digits
        ),
        "at V_design" if result.beam.V_u is None else "at V_u": [
            evidence.utilisation(check.utilisation) for check in factored
        ],
    }
    return "  " + table(columns, ["clause"]).replace("\n", "\n  ")


def _details(result: Result, warnings: Sequence[str], units: str) -> Iterator[str]:
    yield f"\n{result.model}: {models.get(result.model).title}"
    shown = [f"{name}={show(result.values[name], KINDS[name], units)}" for name in _DETAILS if name in result.values]
    if shown:
        yield (wrap(", ".join(pair.replace(" ", "~") for pair in shown), "  ").replace("~", " ").replace("=", " "))
    if result.checks:
        yield _checks(result, units)
    if verdict := evidence.verdict(result, units):
        yield wrap(f"{verdict}.", "  ")
    yield from (wrap(warning, "  ! ") for warning in warnings)


def _short_verdict(result: Result) -> str:
    if result.verdict is None:
        return "unsafe for FRP" if result.flagged("bias") else "-"
    doubtful = result.verdict == "pass" and result.flagged(*evidence.DOUBTS)
    return f"{result.verdict}{' (see warnings)' * doubtful}, {evidence.utilisation(result.utilisation)}"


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
        "verdict": [_short_verdict(result) for result in results],
    }
    lines = [safe(batches[0].table.names[0])]
    if results:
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


def many_beams(columns: Mapping[str, list[Any]], units: str) -> str:
    force = unit("force", units)
    shown: dict[str, Sequence[Any]] = {"name": columns["name"], "model": columns["model"]}
    for name in ("V_n", "V_lower", "V_upper", "V_design"):
        if (found := columns.get(key(name, "force", units))) is not None:
            shown[f"{name} [{force.label}]"] = figures(found, force.digits)
    for name, header, digits in (("theta_deg", "theta [°]", ".1f"), ("ratio", "V_test/V_n", ".2f")):
        if name in columns:
            shown[header] = figures(columns[name], digits)
    if "verdict" in columns:
        pairs = zip(columns["verdict"], columns["utilisation"], strict=True)
        shown["verdict"] = [f"{word}, {evidence.utilisation(used)}" if word else "-" for word, used in pairs]
    marks, notes = _footnotes(columns["warnings"])
    shown["warnings"] = ["no result" if error else mark for mark, error in zip(marks, columns["error"], strict=True)]
    return "\n".join([table(shown, ["model", "verdict", "warnings"]), *[""] * bool(notes), *notes])


def comparison(columns: Mapping[str, list[Any]], units: str) -> str:
    force = unit("force", units)
    marks, notes = _footnotes(columns["warnings"])
    tests = zip(columns["record_n"], columns["record_set"], columns["record_left_out"], strict=True)
    shown = {
        "name": columns["name"],
        "model": columns["model"],
        f"V_n [{force.label}]": figures(columns[key("V_n", "force", units)], force.digits),
        f"V_design [{force.label}]": figures(columns[key("V_design", "force", units)], force.digits),
        "V_test/V_n": figures(columns["ratio"], ".2f"),
        "record on": [f"{n} {name}{', left out' * bool(left_out)}" if n else "-" for n, name, left_out in tests],
        "mean": figures(columns["record_mean"], ".2f"),
        "CoV": figures(columns["record_cov"], ".2f"),
        "over": figures(columns["record_overestimated"], ".0%"),
        "warnings": ["no result" if error else mark for mark, error in zip(marks, columns["error"], strict=True)],
    }
    shown = {name: cells for name, cells in shown.items() if set(cells) != {"-"}}
    legend = (
        "Strongest first, which is not best first. The record is of V_test / V_n; 'over' is the share overestimated."
    )
    return "\n".join([table(shown, ["model", "record on", "warnings"]), "", legend, *notes])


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
            "{n} {0} tests{1}: mean {mean:.2f}, CoV {cov:.2f}".format(name, ", left out" * ("left_out" in got), **got)
            for name, got in entry["record"].items()
        )
        described = {
            **entry,
            "needs": ", ".join(entry["needs"]),
            "options": ", ".join(entry["options"]),
            "record": record,
        }
        lines += ["", f"{entry['id']}: {entry['title']}"]
        parts = ("source", "equation", "evidence", "range", "needs", "options", "reading", "record")
        lines += [wrap(described[part], f"  {part:10}") for part in parts if described[part]]
    return "\n".join(lines[1:])
