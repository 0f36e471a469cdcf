"""Tables that could be read so that a beam passes which should fail."""

import pandas as pd
import pytest

import stm

ACI = ("-m", "stm-aci318-19")
BEAM = {"b": 300, "h": 600, "d": 500, "a": 750, "support_plate": 200, "load_plate": 200, "fc": 40, "rho (%)": 1.7}
WEB = {"rho_v (%)": 0.4, "f_v": 400, "rho_h (%)": 0.3, "f_h": 400}
STEEL = BEAM | WEB | {"f_y": 500}
GFRP = BEAM | WEB | {"f_u": 900, "bar": "GFRP", "E (GPa)": 50, "V_u": 200}


@pytest.fixture
def table(write):
    return lambda row: write("beams.csv", pd.DataFrame([row] * 2).to_csv(index=False))


def test_a_bare_load_beside_a_section_in_inches_is_questioned(run, table):
    inches = {f"{name} (in)": BEAM[name] / 25 for name in ("b", "h", "d", "a", "support_plate", "load_plate")}
    path = table(inches | WEB | {"fc (ksi)": 5, "rho (%)": 1.7, "f_y (ksi)": 60, "bar": "steel", "V_u": 200})
    assert "V_u [kip]=" in run("solve", path, *ACI, status=2).stderr
    run("solve", path, *ACI, "--column", "V_u [kip]=V_u", status=1)
    run("solve", path, *ACI, "--column", "V_u [kN]=V_u")


@pytest.mark.parametrize("new", [{"Material": "GFRP"}, {"V_u (kN)": 900}])
def test_a_mapping_does_not_hide_a_new_column(run, table, new):
    flags = ("--column", "V_u=Last", "--bar", "steel", "--save-mapping", "columns.toml")
    run("solve", table(STEEL | {"Last": 400}), *ACI, *flags)
    path = table(STEEL | {"Last": 400} | new)
    assert repr(next(iter(new))) in run("solve", path, *ACI, "--mapping", "columns.toml", status=2).stderr
    # A column that was there when the mapping was saved has been passed over on purpose.
    run("solve", path, *ACI, *flags)
    run("solve", path, *ACI, "--mapping", "columns.toml")


@pytest.mark.parametrize(("code", "f_v"), [("C", 900), ("S", 500), ("A1", 900)])
def test_a_strength_does_not_make_a_stirrups_code_a_material(run, table, code, f_v):
    path = table(GFRP | {"f_v": f_v, "Stirrup_Type": code})
    assert "--ignore Stirrup_Type" in run("solve", path, "-m", "stm-csa", status=2).stderr


@pytest.mark.parametrize(("f_u", "status"), [(600, 0), (650, 2)])
def test_a_strong_bar_marked_s_may_be_sand_coated(run, table, f_u, status):
    run("solve", table(BEAM | WEB | {"f_u": f_u, "Bar type": "S"}), status=status)


def test_loads_that_are_all_zero_and_a_column_of_options_are_remarked_on(run, table):
    results = stm.solve(pd.DataFrame([STEEL | {"bar": "steel", "V_u (kN)": 0}]), "stm-aci318-19")
    assert "Every V_u is 0" in str(results["warnings"][0])
    assert "'strain_limit' is not used" in run("solve", table(GFRP | {"strain_limit": 0.004}), "-m", "hanoon").stderr
