from stm.base.dimensions import needs_si
from stm.base.maths import Force, Length, Number, Stress, maximum, where
from stm.base.quantities import INCH
from stm.base.steps import Step, equations, steps_of

SHARE = 0.85


def factor(kind: str, x: Number = 1) -> Number:
    """A helper's note."""
    doubled: Number = 2 * x
    return doubled if kind == "double" else x


@equations
def model(b: Length, fc: Stress):
    k: Number = factor("double", b / 100)
    # Written above
    w: Length = where(b > 0, maximum(b, 12 * INCH), 0)
    V_n: Force = SHARE * factor("single") * fc**0.5 * w  # Written beside
    found: Number = round(k)
    return locals()


def test_steps_come_from_the_function_that_computes_them():
    assert steps_of(model) == (
        Step("k", "number", "2 * (b / 100)", "A helper's note"),
        Step("w", "length", "max(b, 12 * sized(25.4, 'length')) if b > 0 else 0", "Written above"),
        Step("V_n", "force", "0.85 * sqrt(fc) * w", "Written beside"),
        Step("found", "number", ""),
    )
    assert model(400.0, 4.0) == {"k": 8, "w": 400, "V_n": 680, "found": 8}


def test_a_formula_whose_constants_carry_units_needs_si():
    kinds = {"b": "length", "w": "length", "fc": "stress"}
    assert [needs_si(step, kinds) for step in steps_of(model)[:3]] == [True, False, True]
