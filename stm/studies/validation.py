"""Models against tests."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from stm import models as registry
from stm.base.quantities import key, unit
from stm.beam import GEOMETRY_RULE
from stm.io.reader import SETS, read, reading_options
from stm.io.tables.records import as_columns, as_rows, cells, frame, stacked, with_extras
from stm.io.tables.table import Table
from stm.models.compatible import chosen
from stm.models.model import SECTIONAL, STRUT, Model
from stm.studies import statistics
from stm.studies.batch import Batch, check_options, lacking, require, solve_table
from stm.studies.measured import SLENDER_BARS, fingerprints, with_assumed_bars, with_strengths

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

BASELINES = ("aci440.1r-15", "csa-s806-12", "jsce-97", "gao", "bywalski")
SLENDER_BASELINES = ("isis-m03", "cnr-dt203", "kara", "naderpour")

PAPER = {"R": 0.9259, "k": 0.9018, "k_prime": 1.0321, "R_m": 0.5611, "RRMSE": 0.6713, "PI": 0.3485}
"""What Hanoon et al. report for their model on their 45 beams."""

_SET_NOTES = {
    "deep": "45 FRP deep beams without web bars, from public compilations; 8 values of f_u are assumed.",
    "slender": "177 FRP slender beams from Naderpour et al.; V_test is recovered from their BISE ratios, so "
    "bise-99 is no independent check, and naderpour was trained on these beams.",
}


@dataclass(frozen=True)
class Score:
    """One model on the tests."""

    batch: Batch
    left_out: np.ndarray | None = None
    """V_n with each beam's series left out of the fit; None unless the model was fitted to some of these beams."""
    fitted: int = 0

    @cached_property
    def V_n(self) -> np.ndarray:
        return self.batch.numbers("V_n")

    @cached_property
    def ratio(self) -> np.ndarray:
        return self.batch.table.column("V_test") / self.V_n

    @property
    def solved(self) -> np.ndarray:
        return self.V_n > 0

    def inputs(self) -> dict[str, np.ndarray]:
        column = self.batch.table.column
        found = {name: column(name) for name in ("a_d", "b", "d", "fc", "rho", "E", "f_u", "rho_v", "rho_h")}
        return found | {"rho_E": found["rho"] * found["E"]}

    @cached_property
    def figures(self) -> dict[str, Any]:
        ok = self.solved
        test, V_n, ratio = self.batch.table.column("V_test")[ok], self.V_n[ok], self.ratio[ok]
        series = list(compress(self.batch.table.words("series"), ok))
        found = statistics.spread(ratio) | statistics.intervals(ratio, series) | statistics.indicators(test, V_n)
        found |= {
            "unsolved": len(self.batch.errors),
            "out_of_range": int(self.batch.out_of_range.sum()),
            "ARE_histogram": statistics.histogram(statistics.relative_error(test, V_n), statistics.ARE_EDGES),
            "ratio_histogram": statistics.histogram(ratio, statistics.RATIO_EDGES),
            "trends": statistics.trends(ratio, {name: values[ok] for name, values in self.inputs().items()}),
        }
        if self.left_out is not None:
            found |= {"fitted_to": self.fitted, "left_out": statistics.spread(test / self.left_out[ok])}
        return found

    @property
    def judged(self) -> dict[str, Any]:
        """The figures to judge the model by: the left-out ones, if it was fitted to these beams."""
        return self.figures.get("left_out", self.figures)

    @property
    def rank(self) -> tuple[bool, float]:
        """Models that solve every beam come first, by their CoV: the left-out one for a fitted model."""
        cov = self.judged["cov"]
        return len(self.batch.errors) > len(self.batch.table.errors), np.inf if cov is None else cov

    def series(self) -> dict[str, dict[str, Any]]:
        rows: dict[str, list[int]] = {}
        names = self.batch.table.words("series")
        for row in np.flatnonzero(self.solved).tolist():
            rows.setdefault(names[row], []).append(row)
        return {name: statistics.spread(self.ratio[found]) for name, found in rows.items() if name}

    def beams(self, units: str = "si") -> dict[str, list[Any]]:
        """A column for each thing known about the beams, with None where a beam has no such thing."""
        table = self.batch.table
        forces = {"V_test": table.column("V_test"), "V_n": self.V_n}
        forces |= {} if self.left_out is None else {"V_n_left_out": self.left_out}
        columns: dict[str, list[Any]] = {
            "name": table.names,
            "series": table.words("series"),
            "model": [self.batch.model.id] * table.size,
            **{key(name, "force", units): cells(values, "force", units) for name, values in forces.items()},
            "ratio": cells(self.ratio),
            "ARE_percent": cells(statistics.relative_error(forces["V_test"], self.V_n)),
            "warnings": self.batch.warnings(units),
            "error": self.batch.located_errors(),
        }
        return with_extras(columns, table)


def _score(table: Table, model: Model, options: Mapping[str, Any]) -> Score:
    batch = solve_table(table, model, options)
    if "calibration" not in model.options:
        return Score(batch)
    calibration = chosen(options.get("calibration"))
    fold_of = {digest: number for number, fold in enumerate(calibration.folds) for digest in fold.tests}
    folds = np.array([fold_of.get(digest, -1) for digest in fingerprints(table)])
    folds[list(batch.errors)] = -1
    left_out = batch.numbers("V_n")
    for number in np.unique(folds[folds >= 0]).tolist():
        rows = np.flatnonzero(folds == number).tolist()
        without = replace(calibration, constants=calibration.folds[number].constants)
        left_out[rows] = solve_table(table.take(rows), model, {"calibration": without}).numbers("V_n")
    fitted = int((folds >= 0).sum())
    return Score(batch, left_out if fitted else None, fitted)


@dataclass(frozen=True)
class Validation:
    """The models' scores, best first. The shape of `to_dict` is that of `stm validate --format json`."""

    table: Table
    scores: dict[str, Score]
    options: Mapping[str, Any]
    notes: tuple[str, ...]

    def moves(self, score: Score) -> dict[str, dict[str, dict[str, Any]]]:
        """How the figures move with the assumed cover and plates, and with k."""
        model = score.batch.model
        cases: dict[str, dict[str, tuple[Table, Mapping[str, Any]]]] = {}
        if score.batch.table.assumed:
            tables = {f"{scale:g}": self.table.assume_geometry(scale) for scale in (0.5, 1, 1.5)}
            cases["geometry_scale"] = {name: (table, self.options) for name, table in tables.items()}
        if "k" in model.options:
            cases["k_option"] = {f"{k:g}": (score.batch.table, {**self.options, "k": k}) for k in (1, 2, 2.5, 4, 6)}

        def figures(table: Table, options: Mapping[str, Any]) -> dict[str, Any]:
            V_n = solve_table(table, model, options).numbers("V_n")
            test, V_n = table.column("V_test")[V_n > 0], V_n[V_n > 0]
            found = statistics.indicators(test, V_n)
            return statistics.spread(test / V_n) | {name: found[name] for name in ("R", "k", "k_prime")}

        return {study: {name: figures(*case) for name, case in tried.items()} for study, tried in cases.items()}

    def entry(self, model: str, units: str) -> dict[str, Any]:
        score, force = self.scores[model], unit("force", units)
        entry = dict(score.figures)
        mse = entry.pop("MSE")
        entry[f"MSE_{force.key}2"] = None if mse is None else mse / force.size**2
        if model == "hanoon" and self.table.source == "deep":
            entry["paper"] = dict(PAPER)
        return entry

    def to_dict(self, units: str = "si") -> dict[str, Any]:
        found = {
            model: self.entry(model, units)
            | (self.moves(score) if model == "hanoon" or len(self.scores) == 1 else {})
            | {"series": score.series(), "beams": as_rows(score.beams(units))}
            for model, score in self.scores.items()
        }
        return {"tests": self.table.source, "notes": list(self.notes), "models": found}

    def summary_columns(self, units: str = "si") -> dict[str, list[Any]]:
        rows = []
        for model in self.scores:
            entry = self.entry(model, units)
            row: dict[str, Any] = {"model": model}
            row |= {name: got for name, got in entry.items() if not isinstance(got, dict)}
            for name in ("mean", "cov"):
                row[f"{name}_low"], row[f"{name}_high"] = row.pop(f"{name}_interval") or (None, None)
                row[f"left_out_{name}"] = entry.get("left_out", {}).get(name)
            rows.append(row)
        return as_columns(rows)

    def beam_columns(self, units: str = "si") -> dict[str, list[Any]]:
        return stacked([score.beams(units) for score in self.scores.values()])

    def summary(self, units: str = "si") -> pd.DataFrame:
        """One row for each model."""
        return frame(self.summary_columns(units)).set_index("model")

    def beams(self, units: str = "si") -> pd.DataFrame:
        """One row for each model and beam."""
        return frame(self.beam_columns(units))

    def plot(self, model: str | None = None, units: str = "si") -> Figure:
        """One model's predictions, errors and trends; without a model, the ranking."""
        from stm.output.drawings import validation_charts

        if model is None and len(self.scores) > 1:
            return validation_charts.ranking(self.scores)
        chosen_id = next(iter(self.scores)) if model is None else registry.get(model).id
        if chosen_id not in self.scores:
            raise self.table.error(f"{chosen_id} is not among the validated models.")
        return validation_charts.overview(self.scores[chosen_id], units)

    def __repr__(self) -> str:
        return f"<Validation of {', '.join(self.scores)} on {self.table.size} tests>"


def _tests_for(model: Model, table: Table, assumed: Table) -> Table:
    return table if model.kind == SECTIONAL else with_assumed_bars(assumed) if model.id == "compatible" else assumed


def _default_models(table: Table, assumed: Table) -> list[Model]:
    ids = [model.id for model in registry.REGISTRY.values() if model.kind == STRUT]
    ids += [*BASELINES, *(SLENDER_BASELINES if table.source == "slender" else ())]
    return [model for model in map(registry.get, ids) if not lacking(_tests_for(model, assumed, assumed), model)] or [
        registry.get("hanoon")
    ]


def validate(tests: Any = "deep", models: str | Sequence[str] | None = None, **options: Any) -> Validation:
    """Rank models on "deep", "slender", a table's path or a DataFrame.

    Args:
        tests: Tests with `V_test`, in the units that their headers name, or else mm, MPa and kN. The strut-and-tie
            models get a missing height or plate from the one rule.
        models: An id, a list of them, or "all". Default: the strut-and-tie models and the main baselines.
        **options: The models' and the reader's, as for `solve`.

    Returns:
        The figures of V_test / V_n, by `summary`, `beams`, `to_dict` and `plot`.

    Raises:
        InputError: The table cannot be read, or lacks V_test or a field that a named model needs.
    """
    table = with_strengths(read(tests, **reading_options(options)))
    assumed = table.assume_geometry()
    chosen_models, named = registry.select(models) if models else (_default_models(table, assumed), [])
    for model in named or ([] if any(not lacking(assumed, model) for model in chosen_models) else chosen_models):
        require(_tests_for(model, assumed, assumed), model)
    if not models and table.doubts.keys() & {"bar"} - table.hinted:
        require(assumed, registry.get("compatible"))
    check_options(chosen_models, options)
    scores = [_score(_tests_for(model, table, assumed), model, options) for model in chosen_models]
    notes = [f"{_SET_NOTES[table.source]} No original test report was opened."] if table.source in SETS else []
    if table.source == "slender" and not table.has("f_u") and any(model.id == "compatible" for model in chosen_models):
        notes.append(SLENDER_BARS)
    if any(score.batch.parts and score.batch.table.assumed for score in scores):
        count = len(assumed.assumed_rows)
        notes.append(f"Strut-and-tie models use assumed geometry for {count} beams: {GEOMETRY_RULE}.")
    if not models and table.source not in SETS and (names := lacking(assumed, registry.get("compatible"))):
        notes.append(f"Models that need {' or '.join(names)} are left out, for want of that column.")
        notes += [table.doubts[name] for name in names if name in table.doubts]
    if table.source not in SETS:
        notes += [table.doubts[name] for name in assumed.assumed if name in table.doubts]
    notes += [
        f"{score.batch.model.id} was fitted to {score.fitted} of these beams: judge it by its left-out figures."
        for score in scores
        if score.fitted
    ]
    ranked = {score.batch.model.id: score for score in sorted(scores, key=lambda score: score.rank)}
    return Validation(table, ranked, options, (*notes, *(() if isinstance(tests, Table) else table.notes)))
