"""Finding which inputs matter to a model, by six methods from the papers and from SciPy."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stm import models as registry
from stm.base import limits
from stm.base.errors import InputError
from stm.base.fields import FIELDS, label, twin
from stm.base.foreign import plain
from stm.base.options import Options, choice_option
from stm.base.progress import tracked
from stm.base.quantities import key, unit
from stm.beam import GEOMETRY_RULE, Beam
from stm.io.reader import read, reading_options
from stm.io.tables.advice import flag
from stm.io.tables.records import Columns, cells, frame
from stm.io.tables.table import Table
from stm.models.model import STRUT, Limit, Model
from stm.models.sectional import network
from stm.studies.arguments import TableSource
from stm.studies.batch import Batch, check_options, require, solve_table
from stm.studies.measured import with_strengths
from stm.studies.varying import RULE, variable, vary

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

METHODS = ("factorial", "gao", "grey", "garson", "sobol", "sweep")

PAPER_RANGES = {
    "b": (150.0, 310.0),
    "a_d": (1.07, 2.33),
    "fc": (26.1, 68.5),
    "f_u": (709.0, 1955.8),
    "rho": (0.0025, 0.0231),
    "E": (37_900.0, 144_000.0),
}
"""Table 2 of Hanoon et al., which has no depth."""
INPUTS = ("b", "d", "a_d", "fc", "rho", "E", "f_u", "rho_v", "rho_h")
"""The fields that a study of the user's beams examines by default."""
SOBOL_SAMPLES = 4096

Ranges = Mapping[str, tuple[float, float]]
"""The lower and upper value of each field that varies, in N, mm, MPa and fractions."""


@dataclass(frozen=True)
class Sensitivity:
    """The result of a sensitivity study.

    Args:
        method: One of `METHODS`.
        title: The heading of its table and chart.
        columns: Its table, in N, mm, MPa and fractions. The column `input` lists the inputs' names, and the others
            are arrays. A sweep has a column for the varied field and one for each model instead.
        kinds: The kind of quantity, such as "force", of each column that has a unit.
        notes: The assumptions, and any beams that were skipped or out of range.
    """

    method: str
    title: str
    columns: dict[str, np.ndarray | list[str]]
    kinds: dict[str, str]
    notes: tuple[str, ...]

    def to_dict(self, units: str = "si") -> Columns:
        """The study's table as plain values.

        Args:
            units: "si" or "us", for the keys and values.

        Returns:
            The columns, under keys that carry their units.
        """
        columns: Columns = {}
        for name, values in self.columns.items():
            kind = self.kinds.get(name)
            header = key(name, kind, units) if kind else name
            columns[header] = cells(values, kind or "number", units) if isinstance(values, np.ndarray) else values
        return columns

    def table(self, units: str = "si") -> pd.DataFrame:
        """The study's table as a DataFrame.

        Args:
            units: "si" or "us", for the headers and values.

        Returns:
            A row for each input, most influential first, or for each point of a sweep.
        """
        return frame(self.to_dict(units))

    def plot(self, ax: Axes | None = None, units: str = "si") -> Axes:
        """Draw the study: curves for a sweep, and bars for any other method.

        Args:
            ax: The Matplotlib axes to draw on. Default: those of a new figure.
            units: "si" or "us", for the axes.

        Returns:
            The axes that were drawn on.
        """
        from stm.output.drawings.study_charts import sensitivity_chart

        return sensitivity_chart(self, ax, units)


class _DesignSpace(NamedTuple):
    """The beam that a factorial or Sobol study varies, the range of each factor, and the notes that state them."""

    base: Table
    ranges: Ranges
    notes: list[str]


def _ranked(method: str, title: str, names: Sequence[str], notes: Sequence[str], **measures: np.ndarray) -> Sensitivity:
    """A study whose inputs are in descending order of the size of the first measure."""
    first_measure = next(iter(measures.values()))
    order = np.argsort(-np.abs(first_measure), kind="stable")
    kinds = {name: kind for name, kind in {"effect": "force", "change": "ratio"}.items() if name in measures}
    ordered = {name: values[order] for name, values in measures.items()}
    return Sensitivity(method, title, {"input": [names[index] for index in order], **ordered}, kinds, tuple(notes))


def _require_one_beam(table: Table) -> None:
    if table.size != 1:
        raise table.error(
            f"This method varies one beam, and there are {table.size}. Choose one: {flag('beam', table.place(0))}"
        )
    table.beam()  # This raises the beam's faults, if it has any.


def _solve_trials(base: Table, model: Model, points: Mapping[str, np.ndarray], options: Options) -> Batch:
    count = len(next(iter(points.values())))
    return solve_table(vary(base.take([0] * count), points), model, options)


def _all_strengths(batch: Batch) -> np.ndarray:
    """V_n of the trial beams, for a method that cannot do without any of them."""
    if batch.errors:
        raise InputError(
            f"{len(batch.errors)} of {batch.table.size} trial beams have no result; narrow the ranges. "
            f"The first: {next(iter(batch.errors.values()))}"
        )
    return batch.numbers("V_n")


def _range_note(batch: Batch) -> list[str]:
    count = int(batch.out_of_range.sum())
    return [f"{count} of {batch.table.size} trial beams lie outside the range of {batch.model.id}."] if count else []


def _checked_range(name: str, ends: Iterable[float]) -> tuple[float, float]:
    try:
        low, high = (float(plain(end, FIELDS[variable(name)].kind)) for end in ends)
    except (TypeError, ValueError):
        low = high = math.nan
    if not 0 <= low < high < math.inf:
        raise InputError(f"The range of {label(name)} needs two numbers, the lower one first.")
    return low, high


def _design_space(table: Table | None, ranges: Ranges, units: str) -> _DesignSpace:
    """The user's ranges, and for the other factors those of the paper or 20 % either side of the user's beam."""
    notes = []
    if table is None:
        default_ranges = PAPER_RANGES
        low = {name: ends[0] for name, ends in PAPER_RANGES.items()}
        beam = Beam(
            b=low["b"], d=250, a_d=low["a_d"], fc=low["fc"], bar="FRP", rho=low["rho"], E=low["E"], f_u=low["f_u"]
        )
        table = Table.of(beam.assume_geometry())
        notes.append(f"The ranges of Hanoon's Table 2, on an FRP beam with d = 250 mm and {GEOMETRY_RULE}.")
    else:
        _require_one_beam(table)
        values = {name: float(table.column(name)[0]) for name in INPUTS}
        default_ranges = {name: (0.8 * value, 1.2 * value) for name, value in values.items() if value > 0}
    user_ranges = {variable(name): _checked_range(name, ends) for name, ends in ranges.items()}
    all_ranges = {name: ends for name, ends in default_ranges.items() if twin(name) not in user_ranges} | user_ranges
    listed = ", ".join(Limit(name, *ends).describe(units) for name, ends in all_ranges.items())
    return _DesignSpace(table, all_ranges, [*notes, f"Ranges: {listed}.", RULE])


def _factorial(space: _DesignSpace, model: Model, options: Options) -> Sensitivity:
    """The main effects and two-factor interactions of a full two-level factorial design."""
    factor_count = len(space.ranges)
    if 2**factor_count > limits.SWEEP_POINTS:
        raise InputError(f"{factor_count} factors need over the limit of {limits.SWEEP_POINTS} trials.")
    corners = np.array(list(product((-1.0, 1.0), repeat=factor_count)))
    signs = dict(zip(space.ranges, corners.T, strict=True))
    points = {name: np.where(signs[name] < 0, low, high) for name, (low, high) in space.ranges.items()}
    batch = _solve_trials(space.base, model, points, options)
    V_n = _all_strengths(batch)
    terms = {label(name): sign for name, sign in signs.items()}
    terms |= {f"{one} × {other}": terms[one] * terms[other] for one, other in combinations(terms, 2)}
    names = list(terms)
    effects = np.array([2 * float(np.mean(V_n * sign)) for sign in terms.values()])
    effects[np.abs(effects) < 1e-9 * V_n.mean()] = 0.0
    variance_share = effects**2 / 4 / (V_n.var() or 1.0)
    notes = [*space.notes, *_range_note(batch)]
    if "a_d" in space.ranges:
        ranking = [names[index] for index in sorted(range(factor_count), key=lambda index: -abs(effects[index]))]
        rank = ranking.index(label("a_d")) + 1
        finding = "comes first" if rank == 1 else f"ranks {rank} and {ranking[0]} comes first"
        notes.insert(0, f"Hanoon et al. claim that a/d matters most. Here, among the single inputs, a/d {finding}.")
    title = f"Two-level factorial effects on V_n: {model.under(options).label}"
    return _ranked("factorial", title, names, notes, effect=effects, variance_share=variance_share)


def _sobol(space: _DesignSpace, model: Model, options: Options) -> Sensitivity:
    """The total and first-order Sobol indices, for inputs that are uniform over their ranges."""
    from scipy.stats import sobol_indices, uniform

    batches: list[Batch] = []

    def strengths(samples: np.ndarray) -> np.ndarray:
        batches.append(_solve_trials(space.base, model, dict(zip(space.ranges, samples, strict=True)), options))
        return _all_strengths(batches[-1])

    distributions = [uniform(low, high - low) for low, high in space.ranges.values()]
    indices = sobol_indices(func=strengths, n=SOBOL_SAMPLES, dists=distributions, rng=np.random.default_rng(0))
    return _ranked(
        "sobol",
        f"Sobol indices of V_n: {model.under(options).label}",
        [label(name) for name in space.ranges],
        [*space.notes, f"Uniform, independent inputs; {SOBOL_SAMPLES} samples.", *_range_note(batches[0])],
        total=indices.total_order.ravel(),
        first_order=indices.first_order.ravel(),
    )


def _solved_rows(batch: Batch) -> tuple[np.ndarray, list[str]]:
    """Which rows have a result, and a note on each one that has none."""
    table = batch.table
    solved = batch.numbers("V_n") > 0
    if not solved.any():
        row, error = next(iter(batch.errors.items()))
        raise table.error(table.located(row, error))
    return solved, [f"Skipped: {table.located(row, error)}" for row, error in sorted(batch.errors.items())]


def _gao(table: Table, model: Model, options: Options) -> Sensitivity:
    """Gao's index: the change of V_n when one input rises by 20 %, as a mean over the beams."""
    before = solve_table(table, model, options)
    solved, notes = _solved_rows(before)
    changes = {}
    for name in tracked(INPUTS, "Varying the inputs"):
        has_input = solved & (table.column(name) > 0)
        if not has_input.any():
            continue
        after = solve_table(vary(table, {name: 1.2 * table.column(name)}), model, options)
        change = (after.numbers("V_n") / before.numbers("V_n") - 1)[has_input]
        unsolved = int(np.isnan(change).sum())
        if unsolved:
            notes.append(f"With {label(name)} raised, {unsolved} beams have no result and are skipped.")
        if unsolved < change.size:
            changes[label(name)] = round(float(np.nanmean(change)), 12) + 0.0  # Adding 0.0 turns -0.0 into 0.0.
    notes.insert(0, f"The mean over {solved.sum()} beams. {RULE}" if table.size > 1 else RULE)
    title = f"Change of V_n for a 20 % rise in each input: {model.under(options).label}"
    return _ranked("gao", title, list(changes), notes, change=np.array(list(changes.values())))


def grey_grades(reference: np.ndarray, inputs: np.ndarray) -> np.ndarray:
    """Compute grey relational grades, with each sequence divided by its mean and a resolution of 0.5.

    Args:
        reference: The strength of each test.
        inputs: A row for each input, and a column for each test.

    Returns:
        Each input's grade, up to 1 for an input that is proportional to the strength.
    """
    differences = np.abs(inputs / inputs.mean(axis=1, keepdims=True) - reference / reference.mean())
    half_maximum = 0.5 * differences.max()
    if not half_maximum:
        return np.ones(len(inputs))
    return ((differences.min() + half_maximum) / (differences + half_maximum)).mean(axis=1)


def _grey(table: Table, model: Model, options: Options) -> Sensitivity:
    """The inputs' grey relational grades, for the measured strengths and for the predicted ones."""
    batch = solve_table(with_strengths(table), model, options)
    solved, notes = _solved_rows(batch)
    if solved.sum() < 3:
        raise table.error("Grey relational grades need a table of three or more tests.")
    inputs = {label(name): values for name in INPUTS if (values := table.column(name)[solved]).sum() > 0}
    input_rows = np.array(list(inputs.values()))
    return _ranked(
        "grey",
        f"Grey relational grades: the tests and {model.under(options).label}",
        list(inputs),
        [f"On {solved.sum()} tests. A grade shows likeness in these tests, not cause.", *notes],
        grade_V_test=grey_grades(table.column("V_test")[solved], input_rows),
        grade_V_n=grey_grades(batch.numbers("V_n")[solved], input_rows),
    )


def garson(hidden: np.ndarray, output: np.ndarray) -> np.ndarray:
    """Compute Garson's importances for a neural network with one hidden layer.

    Args:
        hidden: The hidden layer's weights, with a row for each neuron and a column for each input.
        output: The output's weight for each neuron.

    Returns:
        Each input's share of the absolute weights. The shares sum to 1.
    """
    share_of_neuron = np.abs(hidden) / np.abs(hidden).sum(axis=1, keepdims=True)
    contributions = (share_of_neuron * np.abs(output)[:, None]).sum(axis=0)
    return contributions / contributions.sum()


def _sweep(
    table: Table, models: Sequence[Model], name: str, ends: tuple[float, float] | None, points: int, options: Options
) -> Sensitivity:
    """V_n at evenly spaced values of one field. The default range is 50 % either side; for a/d it is 0.5 to 2.5."""
    if not isinstance(points, int) or not 2 <= points <= limits.SWEEP_POINTS:
        raise InputError(f"points is {points}: give from 2 to the limit of {limits.SWEEP_POINTS}.")
    if ends is None:
        value = float(table.column(name)[0])
        if not value > 0:
            raise InputError(f"The beam has no {label(name)} to vary about: give a range.")
        ends = (0.5, 2.5) if name == "a_d" else (0.5 * value, 1.5 * value)
    values = np.linspace(*_checked_range(name, ends), points)
    columns = {name: values}
    notes = [RULE]
    for model in tracked(models, "Sweeping"):
        batch = _solve_trials(table, model, {name: values}, options)
        if batch.errors:
            first_error = batch.errors[min(batch.errors)]
            if len(batch.errors) == points:
                raise InputError(f"No beam of the sweep has a result. The first: {first_error}")
            notes.append(f"{model.id} has no result at {len(batch.errors)} points. The first: {first_error}")
        columns[model.id] = batch.numbers("V_n")
        notes += _range_note(batch)
    kinds = dict.fromkeys(columns, "force") | {name: FIELDS[name].kind}
    variants = [model.under(options).label for model in models if model.under(options).variant]
    return Sensitivity(
        "sweep", "; ".join([f"V_n against {label(name)}", *variants]), dict(columns), kinds, tuple(notes)
    )


def sensitivity(
    method: str = "factorial",
    model: str | Sequence[str] | None = None,
    beams: TableSource | None = None,
    *,
    field: str | None = None,
    ranges: Ranges | None = None,
    points: int = 41,
    units: str = "si",
    **options: Any,
) -> Sensitivity:
    """Find which inputs matter to a model's V_n.

    Args:
        method: "factorial", "gao", "grey", "garson", "sobol" or "sweep".
        model: An id; a sweep may take several. Default: "hanoon".
        beams: A `Beam`, a DataFrame or a path. Without it, factorial and sobol use the ranges of Hanoon's tests,
            and gao and grey use the 45 tests.
        field: The field that a sweep varies.
        ranges: The two ends of each field that varies, in N, mm, MPa and fractions.
        points: The number of points in a sweep.
        units: "si" or "us", for the notes.
        **options: The models' and the reader's, as for `solve`.

    Returns:
        The study, which `table`, `to_dict` and `plot` present.

    Raises:
        InputError: The arguments do not suit the method, or a trial beam has no result.
    """
    choice_option("method", method, METHODS)
    unit("force", units)  # This refuses unknown units before any work is done.
    reading = reading_options(options)
    ranges = ranges or {}
    models = registry.select(model or ("naderpour" if method == "garson" else registry.DEFAULT))[0]
    check_options(models, options)
    if len(models) > 1 and method != "sweep":
        raise InputError(f"The method {method} studies one model at a time.")
    if (field and method != "sweep") or (ranges and method not in ("factorial", "sobol", "sweep")):
        raise InputError(f"The method {method} takes no {'field' if field else 'range'}; a sweep does.")
    if method == "garson":
        if models[0].id != "naderpour" or beams is not None:
            raise InputError("Garson's method reads a network's weights: it takes no beam, and only naderpour.")
        importances = garson(network.HIDDEN_WEIGHTS, network.OUTPUT_WEIGHTS)
        names = [label(limit.field) for limit in network.INPUTS]
        return _ranked(method, "Garson's importances: naderpour", names, [], importance=importances)
    table = None if beams is None else read(beams, **reading)
    if method in ("factorial", "sobol"):
        space = _design_space(table, ranges, units)
        require(space.base, models[0])
        return _factorial(space, models[0], options) if method == "factorial" else _sobol(space, models[0], options)
    if method == "sweep":
        varied = {variable(name) for name in ranges}
        if field:
            varied.add(variable(field))
        if table is None or len(varied) != 1:
            raise InputError("A sweep needs a beam and one field to vary.")
        for swept_model in models:
            require(table, swept_model)
        _require_one_beam(table)
        return _sweep(table, models, varied.pop(), next(iter(ranges.values()), None), points, options)
    if table is None:
        table = read("deep")
    if models[0].kind == STRUT and table.has("V_test"):
        table = table.assume_geometry()
    require(table, models[0])
    study = _gao(table, models[0], options) if method == "gao" else _grey(table, models[0], options)
    if table.assumed:
        return replace(study, notes=(*study.notes, f"Assumed geometry: {GEOMETRY_RULE}."))
    return study
