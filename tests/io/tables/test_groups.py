"""A neutral group above a header, or a block beside the table, changes nothing."""

import pytest

import stm
from stm.io.reader import read_file

BEAM = {"b": 300, "d": 500, "a": 750, "As": 2000, "bar": "steel"}
COLUMNS = {"fc (ksi)": 4, "fcu": 40, "fck (MPa)": 30, "fc (cube, MPa)": 40, "P (kN)": 900, "Vmax": 400, "D": 600}
COLUMNS |= {"fy (stirrups, MPa)": 400, "rho_w (%)": 0.4, "Av": 157, "Vexp [kip]": 90, "Stirrup type": "A"}


def reading(write, *rows):
    try:
        table = read_file(write("t.csv", "\n".join("\t".join(map(str, row)) for row in rows)))
    except stm.InputError as error:
        return str(error)
    return {name: values.tolist() for name, values in table.numbers.items()}, table.doubts


@pytest.mark.parametrize("group", ["Geometry", "Concrete", "Test results"])
@pytest.mark.parametrize("header", COLUMNS)
def test_a_neutral_group_changes_nothing(write, group, header):
    cells = BEAM | {header: COLUMNS[header]}
    assert reading(write, [*[""] * 5, group], cells, cells.values()) == reading(write, cells, cells.values())


def test_a_lookup_table_is_left_out_but_sparse_columns_are_read(write):
    def beside(*side):
        rows = [list(BEAM), *[list(BEAM.values())] * 3]
        return reading(write, *([*row, "", *cells] for row, cells in zip(rows, [*side, [], []], strict=True)))[0]

    assert "E" not in beside(["bar", "E (GPa)"], ["GFRP", 45])
    assert beside(["rho_v (%)", "f_v"], [0.4, 400])["rho_v"] == [0.004, 0, 0]


@pytest.mark.parametrize("block", [[["name", "b", "d"], ["Mean", 1, 2]], [["Symbol", "Meaning"], ["x", "a place"]]])
def test_a_block_at_the_side_is_left_out(write, block):
    rows = [list(BEAM), list(BEAM.values())]
    assert reading(write, *([*row, "", *side] for row, side in zip(rows, block, strict=True))) == reading(write, *rows)
