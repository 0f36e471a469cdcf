"""Which inputs matter: six methods from the papers and from SciPy."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import TYPE_CHECKING, Any

import numpy as np

from stm import models as registry
from stm.base import limits
from stm.base.errors import InputError
from stm.base.fields import FIELDS, label, twin
from stm.base.foreign import plain
from stm.base.options import choice_option
from stm.base.quantities import key, unit
from stm.beam import GEOMETRY_RULE, Beam
from stm.io.reader import read, reading_options
from stm.io.tables.advice import flag
from stm.io.tables.records import cells, frame
from stm.io.tables.table import Table
from stm.models.model import STRUT, Limit, Model
from stm.models.sectional import network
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
SOBOL_SAMPLES = 4096

Ranges = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Sensitivity:
    """A study's table, in N, mm, MPa and fractions. `kinds` names the kind of each column that has a unit."""

    method: str
    title: str
    columns: dict[str, Any]
    kinds: dict[str, str]
    notes: tuple[str, ...]

    def to_dict(self, units: str = "si") -> dict[str, list[Any]]:
        """The columns, under keys that carry their units."""
        return {
            key(name, kind, units) if (kind := self.kinds.get(name)) else name: (
                cells(values, kind or "number", units) if isinstance(values, np.ndarray) else values
            )
            for name, values in self.columns.items()
        }

    def table(self, units: str = "si") -> pd.DataFrame:
        return frame(self.to_dict(units))

    def plot(self, ax: Axes | None = None, units: str = "si") -> Axes:
        from stm.output.drawings.study_charts import sensitivity_chart

        return sensitivity_chart(self, ax, units)


def _ranked(method: str, title: str, names: Sequence[str], notes: Sequence[str], **columns: Any) -> Sensitivity:
    order = np.argsort(-np.abs(next(iter(columns.values()))), kind="stable")
    ordered = {name: np.asarray(values)[order] for name, values in columns.items()}
    kinds = {name: kind for name, kind in {"effect": "force", "change": "ratio"}.items() if name in columns}
    return Sensitivity(method, title, {"input": [names[place] for place in order]} | ordered, kinds, tuple(notes))


def _one(table: Table) -> Table:
    if table.size != 1:
        raise table.error(
            f"This method varies one beam, and there are {table.size}. Choose one: {flag('beam', table.place(0))}"
        )
    table.beam()
    return table


def _trials(base: Table, model: Model, points: Mapping[str, np.ndarray], options: Mapping[str, Any]) -> Batch:
    count = len(next(iter(points.values())))
    return solve_table(vary(base.take([0] * count), points), model, options)


def _all_solved(batch: Batch) -> np.ndarray:
    if batch.errors:
        raise InputError(
            f"{len(batch.errors)} of {batch.table.size} trial beams have no result; narrow the ranges. "
            f"The first: {next(iter(batch.errors.values()))}"
        )
    return batch.numbers("V_n")


def _range_note(batch: Batch) -> list[str]:
    count = int(batch.out_of_range.sum())
    return [f"{count} of {batch.table.size} trial beams lie outside the range of {batch.model.id}."] if count else []


def _checked(name: str, ends: Any) -> tuple[float, float]:
    try:
        low, high = (float(plain(end, FIELDS[variable(name)].kind)) for end in ends)
    except (TypeError, ValueError):
        low = high = math.nan
    if not 0 <= low < high < math.inf:
        raise InputError(f"The range of {label(name)} needs two numbers, the lower one first.")
    return low, high


def _design_space(table: Table | None, ranges: Ranges, units: str) -> tuple[Table, Ranges, list[str]]:
    """The base beam and the factors' ranges: the paper's, or 20 % either side of the user's beam."""
    if table is None:
        lows: dict[str, Any] = {name: low for name, (low, _) in PAPER_RANGES.items()}
        base = Beam(d=250, bar="FRP", **lows)
        table, usual = Table.of(base.assume_geometry()), PAPER_RANGES
        notes = [f"The ranges of Hanoon's Table 2, on an FRP beam with d = 250 mm and {GEOMETRY_RULE}."]
    else:
        _one(table)
        values = {name: float(table.column(name)[0]) for name in INPUTS}
        usual, notes = {name: (0.8 * x, 1.2 * x) for name, x in values.items() if x > 0}, []
    asked = {variable(name): _checked(name, ends) for name, ends in ranges.items()}
    space = {name: ends for name, ends in usual.items() if twin(name) not in asked} | asked
    listed = ", ".join(Limit(name, *ends).describe(units) for name, ends in space.items())
    return table, space, [*notes, f"Ranges: {listed}.", RULE]


def _factorial(base: Table, model: Model, space: Ranges, notes: list[str], options: Mapping[str, Any]) -> Sensitivity:
    if 2 ** len(space) > limits.SWEEP_POINTS:
        raise InputError(f"{len(space)} factors need over the limit of {limits.SWEEP_POINTS} trials.")
    signs = dict(zip(space, np.array(list(product((-1.0, 1.0), repeat=len(space)))).T, strict=True))
    batch = _trials(base, model, {name: np.where(signs[name] < 0, *space[name]) for name in space}, options)
    V_n = _all_solved(batch)
    terms = {label(name): sign for name, sign in signs.items()}
    terms |= {f"{one} × {other}": terms[one] * terms[other] for one, other in combinations(terms, 2)}
    effects = np.array([2 * float(np.mean(V_n * sign)) for sign in terms.values()])
    effects[np.abs(effects) < 1e-9 * V_n.mean()] = 0.0
    share = effects**2 / 4 / (V_n.var() or 1.0)
    notes = [*notes, *_range_note(batch)]
    if "a/d" in terms:
        main = sorted(range(len(space)), key=lambda place: -abs(effects[place]))
        order = [list(terms)[place] for place in main]
        verdict = "comes first" if order[0] == "a/d" else f"ranks {order.index('a/d') + 1} and {order[0]} comes first"
        notes.insert(0, f"Hanoon et al. claim that a/d matters most. Here, among the single inputs, a/d {verdict}.")
    title = f"Two-level factorial effects on V_n: {model.id}"
    return _ranked("factorial", title, list(terms), notes, effect=effects, variance_share=share)


def _sobol(base: Table, model: Model, space: Ranges, notes: list[str], options: Mapping[str, Any]) -> Sensitivity:
    from scipy.stats import sobol_indices, uniform

    def strength(x: np.ndarray) -> np.ndarray:
        batches.append(_trials(base, model, dict(zip(space, x, strict=True)), options))
        return _all_solved(batches[-1])

    batches: list[Batch] = []
    dists = [uniform(low, high - low) for low, high in space.values()]
    found = sobol_indices(func=strength, n=SOBOL_SAMPLES, dists=dists, rng=np.random.default_rng(0))
    notes = [*notes, f"Uniform, independent inputs; {SOBOL_SAMPLES} samples.", *_range_note(batches[0])]
    indices = {"total": found.total_order.ravel(), "first_order": found.first_order.ravel()}
    return _ranked("sobol", f"Sobol indices of V_n: {model.id}", [label(name) for name in space], notes, **indices)


def _solved_rows(batch: Batch) -> tuple[np.ndarray, list[str]]:
    """Which rows have a result, and a note on each one that has none."""
    solved, table = batch.numbers("V_n") > 0, batch.table
    if not solved.any():
        raise table.error(table.located(*next(iter(batch.errors.items()))))
    return solved, [f"Left out: {table.located(row, error)}" for row, error in sorted(batch.errors.items())]


def _gao(table: Table, model: Model, options: Mapping[str, Any]) -> Sensitivity:
    """Gao's index: the change of V_n when one input rises by 20 %, as a mean over the beams."""
    before = solve_table(table, model, options)
    solved, notes = _solved_rows(before)
    changes = {}
    for name in INPUTS:
        if (given := solved & (table.column(name) > 0)).any():
            after = solve_table(vary(table, {name: 1.2 * table.column(name)}), model, options)
            change = (after.numbers("V_n") / before.numbers("V_n") - 1)[given]
            if lost := int(np.isnan(change).sum()):
                notes.append(f"With {label(name)} raised, {lost} beams have no result and are left out.")
            if lost < change.size:
                changes[label(name)] = round(float(np.nanmean(change)), 12) + 0.0
    notes = [f"The mean over {solved.sum()} beams. {RULE}" if table.size > 1 else RULE, *notes]
    title = f"Change of V_n for a 20 % rise in each input: {model.id}"
    return _ranked("gao", title, list(changes), notes, change=list(changes.values()))


def grey_grades(reference: np.ndarray, inputs: np.ndarray) -> np.ndarray:
    """The grey relational grade of each row of `inputs`: sequences over their means, resolution 0.5."""
    gaps = np.abs(inputs / inputs.mean(axis=1, keepdims=True) - reference / reference.mean())
    half = 0.5 * gaps.max()
    return ((gaps.min() + half) / (gaps + half)).mean(axis=1) if half else np.ones(len(inputs))


def _grey(table: Table, model: Model, options: Mapping[str, Any]) -> Sensitivity:
    batch = solve_table(with_strengths(table), model, options)
    solved, notes = _solved_rows(batch)
    if solved.sum() < 3:
        raise table.error("Grey relational grades need a table of three or more tests.")
    inputs = {label(name): x for name in INPUTS if (x := table.column(name)[solved]).sum() > 0}
    stacked = np.array(list(inputs.values()))
    grades = {
        "grade_V_test": grey_grades(table.column("V_test")[solved], stacked),
        "grade_V_n": grey_grades(batch.numbers("V_n")[solved], stacked),
    }
    notes = [f"On {solved.sum()} tests. A grade shows likeness in these tests, not cause.", *notes]
    return _ranked("grey", f"Grey relational grades: the tests and {model.id}", list(inputs), notes, **grades)


def garson(hidden: np.ndarray, output: np.ndarray) -> np.ndarray:
    """Each input's share of a one-layer network's absolute weights."""
    shares = (np.abs(hidden) / np.abs(hidden).sum(axis=1, keepdims=True) * np.abs(output)[:, None]).sum(axis=0)
    return shares / shares.sum()


def _sweep(
    table: Table, models: Sequence[Model], name: str, ends: Any, points: int, options: Mapping[str, Any]
) -> Sensitivity:
    if not isinstance(points, int) or not 2 <= points <= limits.SWEEP_POINTS:
        raise InputError(f"points is {points}: give from 2 to the limit of {limits.SWEEP_POINTS}.")
    if ends is None:
        value = float(table.column(name)[0])
        if not value > 0:
            raise InputError(f"The beam has no {label(name)} to vary about: give a range.")
        ends = (0.5, 2.5) if name == "a_d" else (0.5 * value, 1.5 * value)
    values = np.linspace(*_checked(name, ends), points)
    columns, notes = {name: values}, [RULE]
    for model in models:
        batch = _trials(table, model, {name: values}, options)
        if batch.errors:
            first = batch.errors[min(batch.errors)]
            if len(batch.errors) == points:
                raise InputError(f"No beam of the sweep has a result. The first: {first}")
            notes.append(f"{model.id} has no result at {len(batch.errors)} points. The first: {first}")
        columns[model.id] = batch.numbers("V_n")
        notes += _range_note(batch)
    kinds = dict.fromkeys(columns, "force") | {name: FIELDS[name].kind}
    return Sensitivity("sweep", f"V_n against {label(name)}", columns, kinds, tuple(notes))


def sensitivity(
    method: str = "factorial",
    model: str | Sequence[str] | None = None,
    beams: Any = None,
    *,
    field: str | None = None,
    ranges: Ranges | None = None,
    points: int = 41,
    units: str = "si",
    **options: Any,
) -> Sensitivity:
    """Study a model by "factorial", "gao", "grey", "garson", "sobol" or "sweep".

    Args:
        method: One of those six.
        model: An id; a sweep may take several. Default: "hanoon".
        beams: A `Beam`, a DataFrame or a path. Without it, factorial and sobol use the ranges of Hanoon's tests,
            and gao and grey use the 45 tests.
        field: What a sweep varies.
        ranges: The two ends of each field that varies, in N, mm, MPa and fractions.
        points: How many a sweep has.
        units: "si" or "us", for the notes.
        **options: The models' and the reader's, as for `solve`.

    Returns:
        The study, by `table`, `to_dict` and `plot`.

    Raises:
        InputError: The arguments do not suit the method, or a trial beam has no result.
    """
    choice_option("method", method, METHODS)
    unit("force", units)
    how, ranges = reading_options(options), ranges or {}
    models = registry.select(model or ("naderpour" if method == "garson" else registry.DEFAULT))[0]
    check_options(models, options)
    if len(models) > 1 and method != "sweep":
        raise InputError(f"The method {method} studies one model at a time.")
    if (field and method != "sweep") or (ranges and method not in ("factorial", "sobol", "sweep")):
        raise InputError(f"The method {method} takes no {'field' if field else 'range'}; a sweep does.")
    if method == "garson":
        if models[0].id != "naderpour" or beams is not None:
            raise InputError("Garson's method reads a network's weights: it takes no beam, and only naderpour.")
        shares = garson(network.HIDDEN_WEIGHTS, network.OUTPUT_WEIGHTS)
        names = [label(limit.field) for limit in network.INPUTS]
        return _ranked(method, "Garson's importances: naderpour", names, [], importance=shares)
    table = None if beams is None else read(beams, **how)
    if method in ("factorial", "sobol"):
        base, space, notes = _design_space(table, ranges, units)
        require(base, models[0])
        return (_factorial if method == "factorial" else _sobol)(base, models[0], space, notes, options)
    if method == "sweep":
        varied = {variable(name) for name in (*ranges, *([field] if field else []))}
        if table is None or len(varied) != 1:
            raise InputError("A sweep needs a beam and one field to vary.")
        for each in models:
            require(table, each)
        return _sweep(_one(table), models, varied.pop(), next(iter(ranges.values()), None), points, options)
    table = read("deep") if table is None else table
    assume = models[0].kind == STRUT and table.has("V_test")
    table = table.assume_geometry() if assume else table
    require(table, models[0])
    found = (_gao if method == "gao" else _grey)(table, models[0], options)
    notes = [*found.notes, *([f"Assumed geometry: {GEOMETRY_RULE}."] if table.assumed else [])]
    return replace(found, notes=tuple(notes))
