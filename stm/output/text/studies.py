"""What `stm validate`, `stm calibrate` and `stm sensitivity` print."""

import math
from collections.abc import Iterator, Mapping, Sequence

from stm.base.fields import label
from stm.base.quantities import key, unit
from stm.models.calibration import BETA, Calibration
from stm.output.text.narrowing import as_record
from stm.output.text.terminal import figures, table, table_of_rows, wrap
from stm.studies.sensitivity import Sensitivity
from stm.studies.validation import PAPER, Validation

# Each of these maps a statistic's key to its column's header and format.
_STATISTICS = {"n": ("n", "d"), "mean": ("mean", ".3f"), "cov": ("CoV", ".3f"), "overestimated": ("over", ".0%")}
_INDICATORS = {name: (name.replace("_prime", "'"), ".3f") for name in PAPER}
_MAIN_INDICATORS = {name: _INDICATORS[name] for name in ("R", "k", "k_prime")}
_COVERAGE = {
    "in_interval": ("in 90 % interval", ".1%"),
    "below_V_k": ("below V_k", ".1%"),
    "below_V_design": ("below V_design", ".1%"),
}

_MAX_BEAMS_NAMED = 20


def _interval(ends: object) -> str:
    return "{:.2f}-{:.2f}".format(*ends) if isinstance(ends, Sequence) else "-"


def _estimate_columns(name_header: str, rows: Mapping[str, Mapping[str, object]]) -> dict[str, list[str]]:
    """The mean and CoV of each row with their confidence intervals, and the share overestimated."""

    def column(name: str, digits: str) -> list[str]:
        return figures((row.get(name) for row in rows.values()), digits)

    return {
        name_header: list(rows),
        "n": column("n", "d"),
        "mean": column("mean", ".3f"),
        "(95 %)": [_interval(row.get("mean_interval")) for row in rows.values()],
        "CoV": column("cov", ".3f"),
        "(95 %) ": [_interval(row.get("cov_interval")) for row in rows.values()],
        "over": column("overestimated", ".0%"),
    }


def _ranking(entries: Mapping[str, Mapping[str, object]], detail: bool) -> str:
    """A model that was fitted to these tests is shown cross-validated and, with the details, as fitted too."""
    rows: dict[str, Mapping[str, object]] = {}
    for model, entry in entries.items():
        if "left_out" in entry:
            rows[f"{model}, cross-validated"] = {**entry, **as_record(entry["left_out"])}
            if detail:
                rows[f"{model}, as fitted"] = entry
        else:
            rows[model] = entry
    out_of_range = figures((row["out_of_range"] for row in rows.values()), "d")
    return table(_estimate_columns("model", rows) | {"out": out_of_range})


def _beam_names(validation: Validation, rows: Sequence[int]) -> str:
    if len(rows) == validation.table.size:
        return "every beam"
    names = ", ".join(validation.table.names[row] for row in rows[:_MAX_BEAMS_NAMED])
    if len(rows) > _MAX_BEAMS_NAMED:
        names += f" and {len(rows) - _MAX_BEAMS_NAMED} more, which --format json lists"
    return names


def _unsolved_notes(validation: Validation) -> Iterator[str]:
    """Give each cause once, with its models and beams. The command itself reports the rows that no model can read."""
    models_by_note: dict[str, list[str]] = {}
    for model, score in validation.scores.items():
        rows_by_cause: dict[str, list[int]] = {}
        for row, error in sorted(score.batch.errors.items()):
            if row not in validation.table.errors:
                rows_by_cause.setdefault(error.replace(f" for {score.batch.model.name}", ""), []).append(row)
        for cause, rows in rows_by_cause.items():
            models_by_note.setdefault(f"{_beam_names(validation, rows)}. {cause}", []).append(model)
    for note, models in models_by_note.items():
        yield wrap(f"Unsolved by {', '.join(models)}: {note}")


def _beams_table(validation: Validation, model: str, units: str) -> str:
    columns = validation.scores[model].beams(units)
    force = unit("force", units)
    printed: dict[str, Sequence[object]] = {"name": columns["name"], "series": columns["series"]}
    for name, header in (("V_test", "V_test"), ("V_n", "V_n"), ("V_n_left_out", "cross-validated V_n")):
        if (strengths := columns.get(key(name, "force", units))) is not None:
            printed[f"{header} [{force.label}]"] = figures(strengths, force.digits)
    printed["ratio"] = figures(columns["ratio"], ".3f")
    printed["ARE %"] = figures(columns["ARE_percent"], ".1f")
    return table(printed, ["series"])


def _detail_tables(validation: Validation, model: str, entry: Mapping[str, object], units: str) -> Iterator[str]:
    """One model's series, indicators, histograms and trends, and how its statistics depend on the assumptions."""
    score = validation.scores[model]
    force = unit("force", units)
    if series := score.series():
        yield table_of_rows("series", series, _STATISTICS)
    indicators = {score.label: entry}
    if "paper" in entry:
        indicators["the paper"] = PAPER
    formats = _INDICATORS | {"X": ("X", ".3f"), f"MSE_{force.key}2": (f"MSE [{force.label}²]", ".0f")}
    yield table_of_rows("", indicators, formats)
    yield table_of_rows("", {score.label: entry}, {"MAPE": ("MAPE %", ".1f"), "unsolved": ("unsolved", "d")})
    for name, title in (("ARE_histogram", "ARE %"), ("ratio_histogram", "ratio")):
        counts = {interval: [count] for interval, count in as_record(entry[name]).items()}
        yield table({title: ["beams"], **counts})
    if trends := as_record(entry["trends"]):
        rows = {label(name).replace("rho_E", "rho E"): as_record(trend) for name, trend in trends.items()}
        yield table_of_rows("trend with", rows, {"exponent": ("exponent", "+.2f"), "R": ("R", "+.2f")})
    titles = {"geometry_scale": "cover and plates times", "k_option": "option k"}
    for study, cases in validation.moves(score).items():
        yield table_of_rows(titles[study], cases, _STATISTICS | _MAIN_INDICATORS)


def _indicators_text(indicators: Mapping[str, object]) -> str:
    return ", ".join(f"{symbol} {indicators[name]:{digits}}" for name, (symbol, digits) in _MAIN_INDICATORS.items())


def validation_text(validation: Validation, detail: bool, units: str) -> str:
    """Write what `stm validate` prints.

    Args:
        validation: The models' scores on the tests.
        detail: Whether to start with each model's beams, series, indicators, histograms and trends.
        units: "si" or "us".

    Returns:
        Any such details, then the ranking of the models, and then the notes.
    """
    scores = validation.side_by_side
    entries = {model: validation.entry(model, units) for model in scores}
    parts = []
    if detail:
        for model, entry in entries.items():
            parts.append(f"{scores[model].label}: each beam\n{_beams_table(validation, model, units)}")
            parts += _detail_tables(validation, model, entry, units)
    ranking = _ranking({scores[model].label: entry for model, entry in entries.items()}, detail)
    parts.append(f"V_test / V_n, lowest scatter first. 'over': overestimated; 'out': out of range.\n{ranking}")
    notes = [wrap(note) for note in validation.notes]
    for model, entry in entries.items():
        if "paper" in entry:
            comparison = f"{model} gives {_indicators_text(entry)}; its paper claims {_indicators_text(PAPER)}."
            notes.append(wrap(f"{comparison} The paper's accuracy is not reproduced."))
    notes += _unsolved_notes(validation)
    if not detail:
        notes.append("For each beam, series and indicator, name one model: --model hanoon.")
    return "\n".join(["\n\n".join(parts), *notes])


def _with_intervals(statistics: Mapping[str, float | None]) -> dict[str, object]:
    """One group of a calibration's accuracy, with the two ends of each interval as a pair."""
    ends = {name: (statistics.get(f"{name}_low"), statistics.get(f"{name}_high")) for name in ("mean", "cov")}
    return {**statistics, **{f"{name}_interval": pair for name, pair in ends.items() if None not in pair}}


def calibration_text(calibration: Calibration) -> str:
    """Write what `stm calibrate` prints.

    Args:
        calibration: The outcome of the fit.

    Returns:
        The constants, their cross-validated accuracy, any factors on V_n for each tie material, and the notes.
    """
    constants = ", ".join(f"{name} = {value:.4g}" for name, value in calibration.constants._asdict().items())
    estimates = {group: _with_intervals(statistics) for group, statistics in calibration.accuracy.items()}
    accuracy = table(_estimate_columns("tests", estimates))
    parts = [
        f"Constants: {constants}",
        f"V_test / V_n, cross-validated by leaving one series out at a time:\n{accuracy}",
        table_of_rows("tests", calibration.accuracy, {"series": ("series", "d")} | _COVERAGE),
    ]
    if calibration.errors:
        factors = {material: errors.factors()._asdict() for material, errors in calibration.errors.items()}
        formats = {"lower": ("V_k", ".3f"), "upper": ("V_upper", ".3f"), "design": (f"V_design (β = {BETA})", ".3f")}
        parts.append(table_of_rows("V_n times", factors, formats))
    return "\n\n".join([*parts, "\n".join(map(wrap, calibration.notes))]).rstrip()


def sensitivity_text(study: Sensitivity, units: str) -> str:
    """Write what `stm sensitivity` prints.

    Args:
        study: The outcome of any of the methods.
        units: "si" or "us".

    Returns:
        The study's title, table and notes.
    """
    printed: dict[str, Sequence[object]] = {}
    for name, values in study.columns.items():
        column_unit = unit(study.kinds.get(name, "number"), units)
        header = f"{label(name)} [{column_unit.label}]" if column_unit.label else label(name)
        if name == "input":
            printed[header] = list(values)
        else:
            digits = column_unit.digits if name in study.kinds else ".3f"
            numbers = (None if math.isnan(value) else value / column_unit.size for value in map(float, values))
            printed[header] = figures(numbers, "z" + digits)
    return "\n".join([study.title, table(printed), "", *map(wrap, study.notes)]).rstrip()
