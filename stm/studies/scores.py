"""One model's predictions for a table of tests, and their statistics."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import NotRequired

import numpy as np

from stm.base.options import Options
from stm.base.quantities import key
from stm.io.tables.records import Columns, cells, with_extras
from stm.io.tables.table import Table
from stm.models.compatible import calibration_or_default
from stm.models.model import Model
from stm.studies import statistics
from stm.studies.batch import Batch, solve_table
from stm.studies.measured import fingerprints


class Figures(statistics.Estimates, statistics.Indicators):
    """One model's statistics on the tests that it solves.

    Args:
        unsolved, out_of_range: The number of tests without a result, and the number outside the model's range.
        ARE_histogram, ratio_histogram: The number of tests in each bin of the relative error, and of the ratio.
        trends: How the ratio varies with each input.
        fitted_to, left_out: For a model fitted to some of the tests: their number, and its cross-validated statistics.
    """

    unsolved: int
    out_of_range: int
    ARE_histogram: dict[str, int]
    ratio_histogram: dict[str, int]
    trends: dict[str, statistics.Trend]
    fitted_to: NotRequired[int]
    left_out: NotRequired[statistics.Estimates]


@dataclass(frozen=True)
class Score:
    """One model's predictions for a table of tests.

    Args:
        batch: The model's results.
        left_out: The cross-validated V_n of each beam, N, from the fit without the beam's series. It is None unless
            the model was fitted to some of these beams.
        fitted: The number of these beams that the model was fitted to.
        suffix: What follows the model's id, for a variant that is listed beside its published model.
    """

    batch: Batch
    left_out: np.ndarray | None = None
    fitted: int = 0
    suffix: str = ""

    @property
    def id(self) -> str:
        """The key under which a validation lists these predictions."""
        return self.batch.model.id + self.suffix

    @property
    def label(self) -> str:
        """The name in a table or a chart, which marks a variant as ours."""
        if not self.batch.model.variant:
            return self.id
        return f"{self.id} (ours)" if self.suffix else f"{self.id} (our variant)"

    @cached_property
    def V_n(self) -> np.ndarray:
        """The predicted strength of each beam, N; NaN where there is none."""
        return self.batch.numbers("V_n")

    @cached_property
    def ratio(self) -> np.ndarray:
        """V_test / V_n for each beam."""
        return self.batch.table.column("V_test") / self.V_n

    @property
    def solved(self) -> np.ndarray:
        """Whether each beam has a result."""
        return self.V_n > 0

    def inputs(self) -> dict[str, np.ndarray]:
        """The beams' properties that are examined for trends in the ratio, in mm, MPa and fractions."""
        names = ("a_d", "b", "d", "fc", "rho", "E", "f_u", "rho_v", "rho_h")
        columns = {name: self.batch.table.column(name) for name in names}
        return columns | {"rho_E": columns["rho"] * columns["E"]}

    @cached_property
    def figures(self) -> Figures:
        """The statistics of V_test / V_n."""
        solved = self.solved
        V_test = self.batch.table.column("V_test")[solved]
        V_n = self.V_n[solved]
        ratio = self.ratio[solved]
        series = list(compress(self.batch.table.words("series"), solved))
        figures: Figures = {
            **statistics.spread(ratio),
            **statistics.intervals(ratio, series),
            **statistics.indicators(V_test, V_n),
            "unsolved": len(self.batch.errors),
            "out_of_range": int(self.batch.out_of_range.sum()),
            "ARE_histogram": statistics.histogram(statistics.relative_error(V_test, V_n), statistics.ARE_EDGES),
            "ratio_histogram": statistics.histogram(ratio, statistics.RATIO_EDGES),
            "trends": statistics.trends(ratio, {name: values[solved] for name, values in self.inputs().items()}),
        }
        if self.left_out is not None:
            figures["fitted_to"] = self.fitted
            left_out_ratio = V_test / self.left_out[solved]
            figures["left_out"] = {**statistics.spread(left_out_ratio), **statistics.intervals(left_out_ratio, series)}
        return figures

    @property
    def judged(self) -> statistics.Estimates:
        """The figures to judge the model by: the cross-validated ones, if it was fitted to these beams."""
        return self.figures.get("left_out", self.figures)

    @property
    def rank(self) -> tuple[bool, float]:
        """The key by which models are sorted: those that solve every beam come first, in order of the judged CoV."""
        leaves_beams_unsolved = len(self.batch.errors) > len(self.batch.table.errors)
        cov = self.judged["cov"]
        return leaves_beams_unsolved, np.inf if cov is None else cov

    def series(self) -> dict[str, statistics.Spread]:
        """The statistics of V_test / V_n for each named test series."""
        rows_by_series: dict[str, list[int]] = {}
        names = self.batch.table.words("series")
        for row in np.flatnonzero(self.solved).tolist():
            rows_by_series.setdefault(names[row], []).append(row)
        return {name: statistics.spread(self.ratio[rows]) for name, rows in rows_by_series.items() if name}

    def beams(self, units: str = "si") -> Columns:
        """Tabulate each beam's measured and predicted strengths, error and warnings.

        Args:
            units: "si" or "us", for the keys, values and messages.

        Returns:
            Columns with a row for each beam, and None where a value does not apply.
        """
        table = self.batch.table
        forces = {"V_test": table.column("V_test"), "V_n": self.V_n}
        if self.left_out is not None:
            forces["V_n_left_out"] = self.left_out
        columns: Columns = {
            "name": table.names,
            "series": table.words("series"),
            "model": [self.id] * table.size,
            **{key(name, "force", units): cells(values, "force", units) for name, values in forces.items()},
            "ratio": cells(self.ratio),
            "ARE_percent": cells(statistics.relative_error(forces["V_test"], self.V_n)),
            "warnings": self.batch.warnings(units),
            "error": self.batch.located_errors(),
        }
        return with_extras(columns, table)


def score_model(table: Table, model: Model, options: Options) -> Score:
    """Run a model on tests, and cross-validate it on any of them that it was fitted to.

    Args:
        table: The tests.
        model: The model to score.
        options: Model options. Those of other models are ignored.

    Returns:
        The model's predictions.

    Raises:
        OptionError: An option's value cannot be used.
    """
    batch = solve_table(table, model, options)
    if "calibration" not in model.options:
        return Score(batch)
    calibration = calibration_or_default(model.own_options(options).get("calibration"))
    fold_by_digest = {digest: number for number, fold in enumerate(calibration.folds) for digest in fold.tests}
    folds = np.array([fold_by_digest.get(digest, -1) for digest in fingerprints(table)])
    folds[list(batch.errors)] = -1
    fitted = int((folds >= 0).sum())
    if not fitted:
        return Score(batch)
    cross_validated = batch.numbers("V_n")
    for number in np.unique(folds[folds >= 0]).tolist():
        rows = np.flatnonzero(folds == number).tolist()
        fold_calibration = replace(calibration, constants=calibration.folds[number].constants)
        cross_validated[rows] = solve_table(table.take(rows), model, {"calibration": fold_calibration}).numbers("V_n")
    return Score(batch, cross_validated, fitted)
