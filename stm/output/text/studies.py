"""What `stm validate`, `stm calibrate` and `stm sensitivity` print."""

from collections.abc import Iterator, Mapping
from typing import Any

from stm.base.fields import label
from stm.base.quantities import key, unit
from stm.models.calibration import BETA, Calibration
from stm.output.text.terminal import SPREAD, figures, table, transposed, wrap
from stm.studies.sensitivity import Sensitivity
from stm.studies.validation import PAPER, Validation

INDICATORS = {name: (name.replace("_prime", "'"), ".3f") for name in PAPER}
_LISTED = 20


def _interval(ends: list[float] | None) -> str:
    return "{:.2f}-{:.2f}".format(*ends) if ends else "-"


def _ranking(entries: Mapping[str, Mapping[str, Any]]) -> str:
    rows: dict[str, Mapping[str, Any]] = {}
    for model, entry in entries.items():
        if "left_out" in entry:
            rows[f"{model}, left out"] = entry["left_out"]
        rows[f"{model}, as fitted" if "left_out" in entry else model] = entry

    def column(name: str, digits: str) -> list[str]:
        return figures((row.get(name) for row in rows.values()), digits)

    return table(
        {
            "model": list(rows),
            "n": column("n", "d"),
            "mean": column("mean", ".3f"),
            "(95 %)": [_interval(row.get("mean_interval")) for row in rows.values()],
            "CoV": column("cov", ".3f"),
            "(95 %) ": [_interval(row.get("cov_interval")) for row in rows.values()],
            "over": column("overestimated", ".0%"),
            "R": column("R", ".3f"),
            "MAPE %": column("MAPE", ".1f"),
            "out of range": column("out_of_range", "d"),
            "unsolved": column("unsolved", "d"),
        }
    )


def _unsolved(validation: Validation) -> Iterator[str]:
    """Each cause once, with its beams. Rows that no model can read are reported by the command."""
    beams, models = validation.table, dict[str, list[str]]()
    for model, score in validation.scores.items():
        causes: dict[str, list[int]] = {}
        for row, error in sorted(score.batch.errors.items()):
            if row not in beams.errors:
                causes.setdefault(error.replace(f" for {model}", ""), []).append(row)
        for error, rows in causes.items():
            names = ", ".join(beams.names[row] for row in rows[:_LISTED])
            more = f" and {len(rows) - _LISTED} more, which --format json lists" if len(rows) > _LISTED else ""
            models.setdefault(f"{'every beam' if len(rows) == beams.size else names + more}. {error}", []).append(model)
    for text, ids in models.items():
        yield wrap(f"Unsolved by {', '.join(ids)}: {text}")


def _beams(validation: Validation, model: str, units: str) -> str:
    columns, force = validation.scores[model].beams(units), unit("force", units)
    shown = {"name": columns["name"], "series": columns["series"]}
    for name in ("V_test", "V_n", "V_n_left_out"):
        if (found := columns.get(key(name, "force", units))) is not None:
            shown[f"{name} [{force.label}]"] = figures(found, force.digits)
    return table(
        shown | {"ratio": figures(columns["ratio"], ".3f"), "ARE %": figures(columns["ARE_percent"], ".1f")}, ["series"]
    )


def _detail(validation: Validation, model: str, entry: Mapping[str, Any], units: str) -> Iterator[str]:
    score, force = validation.scores[model], unit("force", units)
    if series := score.series():
        yield transposed("series", series, SPREAD)
    more = {"X": ("X", ".3f"), f"MSE_{force.key}2": (f"MSE [{force.label}²]", ".0f")}
    yield transposed("", {model: entry} | ({"the paper": PAPER} if "paper" in entry else {}), INDICATORS | more)
    for name, title in (("ARE_histogram", "ARE %"), ("ratio_histogram", "ratio")):
        yield table({title: ["beams"]} | {span: [count] for span, count in entry[name].items()})
    if entry["trends"]:
        rows = {label(name).replace("rho_E", "rho E"): trend for name, trend in entry["trends"].items()}
        yield transposed("trend with", rows, {"exponent": ("exponent", "+.2f"), "R": ("R", "+.2f")})
    titles = {"geometry_scale": "cover and plates times", "k_option": "option k"}
    for study, cases in validation.moves(score).items():
        yield transposed(titles[study], cases, SPREAD | {name: INDICATORS[name] for name in ("R", "k", "k_prime")})


def validation_text(validation: Validation, detail: bool, units: str) -> str:
    entries = {model: validation.entry(model, units) for model in validation.scores}
    parts = []
    for model, entry in entries.items() if detail else ():
        parts += [f"{model}: each beam\n{_beams(validation, model, units)}", *_detail(validation, model, entry, units)]
    parts.append("V_test / V_n, least scatter first. 'over' is the share overestimated.\n" + _ranking(entries))
    notes = [wrap(note) for note in validation.notes]
    if "paper" in (hanoon := entries.get("hanoon", {})):
        ours, theirs = (
            ", ".join(f"{INDICATORS[name][0]} {got[name]:.3f}" for name in ("R", "k", "k_prime"))
            for got in (hanoon, PAPER)
        )
        notes.append(wrap(f"hanoon gives {ours}; its paper claims {theirs}. The paper's accuracy is not reproduced."))
    notes += _unsolved(validation)
    if not detail:
        notes.append("For each beam, series and indicator, name one model: --model hanoon.")
    return "\n\n".join([*parts, "\n".join(notes)]).rstrip()


COVERAGE = {
    "in_interval": ("in 90 % interval", ".1%"),
    "below_V_k": ("below V_k", ".1%"),
    "below_V_design": ("below V_design", ".1%"),
}


def calibration_text(calibration: Calibration) -> str:
    parts = [
        "Constants: " + ", ".join(f"{name} = {value:.4g}" for name, value in calibration.constants._asdict().items()),
        "V_test / V_n, leaving one series out at a time:\n"
        + transposed("tests", calibration.accuracy, {"series": ("series", "d")} | SPREAD | COVERAGE),
    ]
    if calibration.errors:
        factors = {material: errors.factors()._asdict() for material, errors in calibration.errors.items()}
        headers = {"lower": ("V_k", ".3f"), "upper": ("V_upper", ".3f"), "design": (f"V_design (β = {BETA})", ".3f")}
        parts.append(transposed("V_n times", factors, headers))
    return "\n\n".join([*parts, "\n".join(map(wrap, calibration.notes))]).rstrip()


def sensitivity_text(study: Sensitivity, units: str) -> str:
    shown = {}
    for name, values in study.columns.items():
        kind = unit(study.kinds.get(name, "number"), units)
        header = f"{label(name)} [{kind.label}]" if kind.label else label(name)
        if name == "input":
            shown[header] = values
        else:
            digits = kind.digits if name in study.kinds else ".3f"
            shown[header] = figures((value / kind.size if value == value else None for value in values), "z" + digits)
    return "\n".join([study.title, table(shown), "", *map(wrap, study.notes)]).rstrip()
