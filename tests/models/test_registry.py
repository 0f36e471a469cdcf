"""What holds for every model."""

import ast
import math

import numpy as np
import pytest
from support import BEAM, MODELS, SECTIONAL, WEBBED, pick, random_beams

import stm
from stm import models
from stm.base.dimensions import needs_si
from stm.base.quantities import unit
from stm.output.sheets.beam import kinds_in, quantity, stages

BEAMS = random_beams(240, seed=1, a_d=(0.5, 8))
FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "atan")}
FUNCTIONS |= {
    "ln": math.log,
    "sized": lambda value, kind: value,
    "min": min,
    "max": max,
    "clip": lambda x, low, high: min(max(x, low), high),
}


def solved(model, beams, **options):
    for beam in beams:
        try:
            yield stm.solve(beam, model, **options)
        except stm.SolveError:
            continue


def evaluate(node, names):
    return eval(compile(ast.Expression(node), "step", "eval"), FUNCTIONS | names)


def quantities_in(formula):
    return {node.id for node in ast.walk(ast.parse(formula)) if isinstance(node, ast.Name)} - FUNCTIONS.keys()


def test_the_catalogue():
    assert (len(MODELS), len(SECTIONAL), MODELS[0]) == (38, 31, "hanoon")
    assert all(entry[part] for entry in stm.catalogue() for part in ("source", "equation", "range", "evidence"))
    with pytest.raises(stm.InputError, match="Did you mean 'hanoon'"):
        stm.solve(BEAM, "hannon")


@pytest.mark.parametrize("model", MODELS)
def test_array_equals_scalar(model):
    many = stm.solve(BEAMS, model)
    rows = np.flatnonzero(many.ok)[:25]
    for row, one in zip(rows, solved(model, (pick(BEAMS, row) for row in rows)), strict=True):
        assert (many.V_n[row], one.governs) == (pytest.approx(one.V_n, rel=1e-8), one.governs and many.governs[row])
        assert one.V_design is None or many.V_design[row] == pytest.approx(one.V_design, rel=1e-8)


@pytest.mark.parametrize("model", MODELS)
def test_a_model_runs_on_the_fields_that_it_lists(model):
    needed = {name: getattr(BEAM, name) for name in ("b", "d", *models.get(model).needs)}
    assert stm.solve(stm.Beam(**needed), model).V_n == pytest.approx(stm.solve(BEAM, model).V_n, rel=1e-6)


def sides(step, names):
    """Each cap or branch of a formula, with the side that these values take and the number of sides."""
    for place, node in enumerate(ast.walk(ast.parse(step.formula, mode="eval"))):
        if isinstance(node, ast.IfExp):
            yield (step.symbol, place, 2), bool(evaluate(node.test, names))
        elif isinstance(node, ast.Call) and node.func.id in ("min", "max", "clip"):
            arguments = [evaluate(argument, names) for argument in node.args]
            yield (step.symbol, place, len(arguments)), arguments.index(evaluate(node, names))


EXTREMES = [
    WEBBED.replace(bend_ratio=20, aggregate=40),
    BEAM.replace(h=505, support_plate=10),
    WEBBED.replace(d=140, h=170, a=200, fc=10, rho=0.12, E=190_000, f_u=3000, support_plate=190, load_plate=190),
    WEBBED.replace(rho_v=2e-5, rho_h=2e-5),
    BEAM.replace(d=250, h=300, a=1500, fc=100, rho=0.001),
    BEAM.replace(h=900, fc=10, rho=0.1, E=190_000, f_u=3000, support_plate=700, load_plate=700, rho_v=0.05),
]


@pytest.mark.parametrize("model", MODELS)
def test_the_steps_shown_give_the_result_on_both_sides_of_every_cap(model):
    """The formulas that are read from a model's source give the values that the model computed."""
    beams = [*(pick(BEAMS, row) for row in range(240 if model in SECTIONAL else 80)), *EXTREMES]
    results = list(solved(model, beams))
    results += solved(model, beams, bounds="before") if model == "csa-s806-12" else ()
    steps = [step for step in models.get(model).steps if step.formula]
    taken = {}
    for result in results:
        for values in stages(result).values():
            for step in (step for step in steps if step.symbol in values):
                names = {name: quantity(name, values, result.beam) for name in quantities_in(step.formula)}
                assert eval(step.formula, FUNCTIONS | names) == pytest.approx(values[step.symbol], rel=1e-8), (
                    step.symbol
                )
                for cap, side in sides(step, names):
                    taken.setdefault(cap, set()).add(side)
    assert len(results) > 70
    assert {cap: sides_taken for cap, sides_taken in taken.items() if len(sides_taken) < cap[2]} == {}


@pytest.mark.parametrize("model", MODELS)
def test_steps_that_need_no_si_hold_in_us_units(model):
    result = stm.solve(WEBBED, model)
    steps = models.get(model).steps
    kinds = kinds_in(stm.models.get(model))
    in_ksi = {"sized": lambda value, kind: value / unit(kind, "us").size}

    def in_us(name):
        size = 1 if kinds[name] in ("angle", "ratio") else unit(kinds[name], "us").size
        return quantity(name, result.values, result.beam) / size

    for step in (step for step in steps if step.formula and not needs_si(step, kinds)):
        names = {name: in_us(name) for name in quantities_in(step.formula)}
        assert eval(step.formula, FUNCTIONS | in_ksi | names) == pytest.approx(in_us(step.symbol), rel=1e-8), (
            step.symbol
        )
