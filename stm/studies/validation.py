"""Validating models by comparing their predictions with tests."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypedDict

from stm import models as registry
from stm.base.options import Options
from stm.base.progress import tracked
from stm.base.quantities import unit
from stm.beam import GEOMETRY_RULE
from stm.io.reader import SETS, read, reading_options
from stm.io.tables.records import Columns, as_columns, as_rows, frame, stacked
from stm.io.tables.table import Table
from stm.models.model import SECTIONAL, STRUT, Model
from stm.models.mohr_coulomb import ACI_STRAIN_LIMIT
from stm.studies import statistics
from stm.studies.arguments import TableSource
from stm.studies.batch import check_options, lacking, require, solve_table
from stm.studies.measured import SLENDER_BARS, with_assumed_bars, with_strengths
from stm.studies.scores import Score, score_model

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

BASELINES = ("aci440.1r-15", "csa-s806-12", "jsce-97", "gao", "bywalski")
"""The sectional formulas that are validated by default."""
SLENDER_BASELINES = ("isis-m03", "cnr-dt203", "kara", "naderpour")
"""Those that are added for the slender set."""

VARIANT_SUFFIX = "-strain-limit"
"""Where both are validated, "hanoon" is the published model and "hanoon-strain-limit" is our variant of it."""

PAPER = {"R": 0.9259, "k": 0.9018, "k_prime": 1.0321, "R_m": 0.5611, "RRMSE": 0.6713, "PI": 0.3485}
"""What Hanoon et al. report for their model on their 45 beams."""

_NO_INTERVALS = statistics.Intervals(mean_interval=None, cov_interval=None)
_SET_NOTES = {
    "deep": "45 FRP deep beams without web bars, from public compilations; 8 values of f_u are assumed.",
    "slender": "177 FRP slender beams from Naderpour et al.; V_test is recovered from their BISE ratios, so "
    "bise-99 is no independent check, and naderpour was trained on these beams.",
}


class CaseFigures(statistics.Spread):
    """A model's main statistics with one assumption changed.

    Args:
        R, k, k_prime: The correlation of V_n with V_test, and the slopes of the two regressions through the origin.
    """

    R: float | None
    k: float | None
    k_prime: float | None


class ValidationRecord(TypedDict):
    """The JSON of `stm validate`: the name of the tests, the notes, and each model's figures by its id."""

    tests: str
    notes: list[str]
    models: dict[str, dict[str, object]]


def _case_figures(table: Table, model: Model, options: Options) -> CaseFigures:
    V_n = solve_table(table, model, options).numbers("V_n")
    solved = V_n > 0
    V_test = table.column("V_test")[solved]
    indicators = statistics.indicators(V_test, V_n[solved])
    return {
        **statistics.spread(V_test / V_n[solved]),
        "R": indicators["R"],
        "k": indicators["k"],
        "k_prime": indicators["k_prime"],
    }


@dataclass(frozen=True)
class Validation:
    """Several models' accuracy on one table of tests.

    Args:
        table: The tests, without any assumed geometry.
        scores: Each model's predictions by its id, best first. Our variant of hanoon, where it is shown beside the
            published model, comes last as "hanoon-strain-limit".
        options: The model options that were set.
        notes: What the reader should know about the tests and the assumptions.
    """

    table: Table
    scores: dict[str, Score]
    options: Options
    notes: tuple[str, ...]

    @property
    def side_by_side(self) -> dict[str, Score]:
        """`scores` in the order of a table or a chart: best first, with a variant directly after its model."""
        ids = list(self.scores)
        return dict(sorted(self.scores.items(), key=lambda item: ids.index(item[1].batch.model.id)))

    def moves(self, score: Score) -> dict[str, dict[str, CaseFigures]]:
        """Show how a model's statistics depend on the assumed cover and plates, and on the option k.

        Args:
            score: One of `scores`.

        Returns:
            "geometry_scale" if geometry was assumed, and "k_option" if the model takes k. Each holds the statistics
            for several values.
        """
        model = score.batch.model
        options = score.batch.parts[0][1].options if score.batch.parts else self.options
        studies = {}
        if score.batch.table.assumed:
            studies["geometry_scale"] = {
                f"{scale:g}": _case_figures(self.table.assume_geometry(scale), model, options)
                for scale in (0.5, 1, 1.5)
            }
        if "k" in model.options:
            studies["k_option"] = {
                f"{k:g}": _case_figures(score.batch.table, model, {**options, "k": k}) for k in (1, 2, 2.5, 4, 6)
            }
        return studies

    def entry(self, model: str, units: str) -> dict[str, object]:
        """One model's statistics, under the keys of the output.

        Args:
            model: A key of `scores`.
            units: "si" or "us", for the mean squared error.

        Returns:
            The model's `Figures`, with the unit in the key of MSE. For hanoon as published, on the deep set,
            `paper` holds the figures that its authors report. For our variant, `variant` describes it.

        Raises:
            InputError: The units are unknown.
        """
        figures = self.scores[model].figures
        force = unit("force", units)
        entry = {name: value for name, value in figures.items() if name != "MSE"}
        entry[f"MSE_{force.key}2"] = None if figures["MSE"] is None else figures["MSE"] / force.size**2
        if variant := self.scores[model].batch.model.variant:
            entry["variant"] = f"{variant}: ours, not the paper's"
        elif model == "hanoon" and self.table.source == "deep":
            entry["paper"] = dict(PAPER)
        return entry

    def to_dict(self, units: str = "si") -> ValidationRecord:
        """The whole validation as plain values.

        Args:
            units: "si" or "us", for the keys, values and messages.

        Returns:
            What `stm validate --format json` prints.
        """
        models = {}
        for model, score in self.scores.items():
            entry = self.entry(model, units)
            if score.batch.model.id == "hanoon" or len(self.scores) == 1:
                entry.update(self.moves(score))
            models[model] = entry | {"series": score.series(), "beams": as_rows(score.beams(units))}
        return {"tests": self.table.source, "notes": list(self.notes), "models": models}

    def summary_columns(self, units: str = "si") -> Columns:
        """Tabulate the models' statistics.

        Args:
            units: "si" or "us", for the mean squared error.

        Returns:
            Columns with a row for each model, in the order of `scores`.
        """
        rows = []
        for model, score in self.scores.items():
            row: dict[str, object] = {"model": model}
            row |= {name: value for name, value in self.entry(model, units).items() if not isinstance(value, dict)}
            figures = score.figures
            cross_validated = figures.get("left_out")
            for name, interval in (("mean", figures["mean_interval"]), ("cov", figures["cov_interval"])):
                del row[f"{name}_interval"]
                row[f"{name}_low"], row[f"{name}_high"] = interval or (None, None)
                row[f"left_out_{name}"] = cross_validated.get(name) if cross_validated else None
            row |= statistics.interval_ends(cross_validated or _NO_INTERVALS, "left_out_")
            row["variant"] = row.pop("variant", None)
            rows.append(row)
        return as_columns(rows)

    def beam_columns(self, units: str = "si") -> Columns:
        """Tabulate every prediction.

        Args:
            units: "si" or "us", for the keys, values and messages.

        Returns:
            Columns with a row for each model and beam.
        """
        return stacked([score.beams(units) for score in self.scores.values()])

    def summary(self, units: str = "si") -> pd.DataFrame:
        """The models' statistics as a DataFrame.

        Args:
            units: "si" or "us", for the mean squared error.

        Returns:
            A row for each model, in the order of `scores`, indexed by the model's id.
        """
        return frame(self.summary_columns(units)).set_index("model")

    def beams(self, units: str = "si") -> pd.DataFrame:
        """Every prediction as a DataFrame.

        Args:
            units: "si" or "us", for the headers, values and messages.

        Returns:
            A row for each model and beam.
        """
        return frame(self.beam_columns(units))

    def plot(self, model: str | None = None, units: str = "si") -> Figure:
        """Draw one model's predictions, errors and trends, or the ranking of all the models.

        Args:
            model: A model's id. Without one, the ranking is drawn, unless only one model was validated.
            units: "si" or "us", for the axes.

        Returns:
            A Matplotlib figure.

        Raises:
            InputError: The model is not among the validated ones.
        """
        from stm.output.drawings import validation_charts

        if model is None and len(self.scores) > 1:
            return validation_charts.ranking(self.side_by_side)
        model_id = model or next(iter(self.scores))
        if model_id not in self.scores:
            model_id = registry.get(model_id).id
        if model_id not in self.scores:
            raise self.table.error(f"{model_id} is not among the validated models.")
        return validation_charts.overview(self.scores[model_id], units)

    def __repr__(self) -> str:
        return f"<Validation of {', '.join(self.scores)} on {self.table.size} tests>"


def _tests_for(model: Model, table: Table, with_geometry: Table) -> Table:
    """The tests with the assumptions that this model needs. A sectional formula needs none."""
    if model.kind == SECTIONAL:
        return table
    return with_assumed_bars(with_geometry) if model.id == "compatible" else with_geometry


def _default_models(with_geometry: Table) -> list[Model]:
    """The strut-and-tie models and baselines that the tests have the fields for; hanoon if there are none."""
    ids = [model.id for model in registry.REGISTRY.values() if model.kind == STRUT]
    ids += BASELINES
    if with_geometry.source == "slender":
        ids += SLENDER_BASELINES
    models = map(registry.get, ids)
    usable = [model for model in models if not lacking(_tests_for(model, with_geometry, with_geometry), model)]
    return usable or [registry.get("hanoon")]


def _variant_scores(tests: Table, options: Options) -> list[Score]:
    """Score our variant of hanoon, at the limit that was set or else at ACI 440's, if the tests give what it needs."""
    limit = options.get("strain_limit")
    options = {**options, "strain_limit": ACI_STRAIN_LIMIT if limit is None else limit}
    variant = registry.get("hanoon").under(options)
    if limit is not None:
        require(tests, variant)
    return [] if lacking(tests, variant) else [replace(score_model(tests, variant, options), suffix=VARIANT_SUFFIX)]


def _notes(table: Table, with_geometry: Table, scores: Sequence[Score], default_models: bool) -> Iterator[str]:
    """The notes on the tests' origin, the assumptions, the skipped models and the fitted ones."""
    shipped = table.source in SETS
    if shipped:
        yield f"{_SET_NOTES[table.source]} No original test report was opened."
    has_compatible = any(score.batch.model.id == "compatible" for score in scores)
    if table.source == "slender" and not table.has("f_u") and has_compatible:
        yield SLENDER_BARS
    if any(score.batch.parts and score.batch.table.assumed for score in scores):
        count = len(with_geometry.assumed_rows)
        yield f"Strut-and-tie models use assumed geometry for {count} beams: {GEOMETRY_RULE}."
    if not shipped:
        if default_models and (missing := lacking(with_geometry, registry.get("compatible"))):
            yield f"Models that need {' or '.join(missing)} are skipped, because the table has no such column."
            yield from (table.doubts[name] for name in missing if name in table.doubts)
        yield from (table.doubts[name] for name in with_geometry.assumed if name in table.doubts)
    for score in scores:
        if variant := score.batch.model.variant:
            yield f"{score.id}: {variant} is our variant, and is not fitted."
        if score.fitted:
            model_id = score.batch.model.id
            yield f"{model_id} was fitted to {score.fitted} of these beams: go by its cross-validated figures."


def validate(tests: TableSource = "deep", models: str | Sequence[str] | None = None, **options: Any) -> Validation:
    """Rank models by how well they predict a set of tests.

    Args:
        tests: "deep", "slender", a table's path or a DataFrame. The tests need `V_test`, and are in the units that
            their headers name, or else mm, MPa and kN. For the strut-and-tie models a missing height or plate is
            assumed, as by `Beam.assume_geometry`.
        models: An id, a list of them, or "all". Default: the strut-and-tie models, the main baselines, and our variant
            of hanoon with a strain limit, as "hanoon-strain-limit".
        **options: The models' and the reader's, as for `solve`. `strain_limit` replaces the 0.004 of that variant or,
            if `models` is given, applies to hanoon itself.

    Returns:
        The statistics of V_test / V_n, which `summary`, `beams`, `to_dict` and `plot` present.

    Raises:
        InputError: The table cannot be read, or lacks V_test or a field that a named model needs.
    """
    table = with_strengths(read(tests, **reading_options(options)))
    with_geometry = table.assume_geometry()
    selected, required = registry.select(models) if models else (_default_models(with_geometry), [])
    shows_both = not models and registry.get("hanoon") in selected
    if not required and all(lacking(with_geometry, model) for model in selected):
        required = selected
    for model in required:
        require(_tests_for(model, with_geometry, with_geometry), model.under(options))
    # If a column probably holds the bar material, ask about it instead of skipping the models that need it.
    if not models and "bar" in table.doubts and "bar" not in table.hinted:
        require(with_geometry, registry.get("compatible"))
    check_options(selected, options)
    model_options = {**options, "strain_limit": None} if shows_both and "strain_limit" in options else options
    scores = [
        score_model(_tests_for(model, table, with_geometry), model, model_options)
        for model in tracked(selected, "Solving the tests", len(selected))
    ]
    variants = _variant_scores(with_geometry, options) if shows_both else []
    notes = tuple(_notes(table, with_geometry, scores + variants, default_models=not models))
    if not isinstance(tests, Table):  # A caller that read the table itself has shown the reader's notes already.
        notes += table.notes
    ranked = {score.id: score for score in sorted(scores, key=lambda score: score.rank) + variants}
    return Validation(table, ranked, options, notes)
