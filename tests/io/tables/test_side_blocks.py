"""A block beside a table of beams or of members is left out, and an empty column inside the table loses nothing."""

from itertools import zip_longest

import pytest

import stm
from stm.io.reader import read_file
from stm.io.schedule.table import read_schedule

BEAM = {"b": 300, "d": 500, "a": 750, "fc": 30, "As": 2000, "fy": 500, "bar": "steel"}
MEMBER = {"span": 4000, "overhang": 600, "b": 500, "h": 1500, "fc": 35, "bar": "steel", "f_y": 420, "cover": 40}
MEMBER |= {"bottom_bars": "10 x 25 mm", "bottom_centre": 110, "support_plate": 450, "self_weight": "yes", "w": 70}


def table(cells, count):
    return [["name", *cells], *([f"B{row}", *cells.values()] for row in range(count))]


def blocks(cells):
    def statistics(corner, headers):
        return [[corner, *headers], *([label, *[7] * len(headers)] for label in ("Mean", "SD", "CoV (%)"))]

    return {
        "all headers": statistics("name", list(cells)),
        "no corner": statistics("", list(cells)),
        "some headers": statistics("Statistic", ["b", "fc"]),
        "constants": [["Parameter", "Value"], ["gamma", 1.5], ["density", 25], ["phi", 0.75]],
        "no header": [["gamma", 1.5], ["density", 25], ["phi", 0.75]],
        "prices": [["Supplier", "Price"], ["North", 120], ["South", 135], ["East", 128]],
    }


@pytest.fixture
def read(write):
    def read(cells, *parts):
        rows = zip_longest(*parts, fillvalue=[])
        padded = (
            [[*row, *[""] * (max(map(len, part)) + 1 - len(row))] for row, part in zip(r, parts, strict=True)]
            for r in rows
        )
        path = write("t.csv", "\n".join(",".join(str(cell) for part in row for cell in part) for row in padded))
        if cells is MEMBER:
            return [row.member().replace(notes=()) for _, row in read_schedule(path).rows()]
        beams = read_file(path)
        return {name: values.tolist() for name, values in beams.numbers.items()}, beams.texts, beams.errors

    return read


@pytest.mark.parametrize("cells", [BEAM, MEMBER], ids=["beams", "members"])
@pytest.mark.parametrize("name", blocks(BEAM))
def test_a_block_at_the_side_changes_nothing(read, cells, name):
    for count, offset in ((2, 0), (6, 0), (4, 1), (2, 3)):
        rows = table(cells, count)
        block = [[]] * offset + blocks(cells)[name]
        assert read(cells, rows, block) == read(cells, block, rows) == read(cells, rows), (count, offset)


@pytest.mark.parametrize("cells", [BEAM, MEMBER], ids=["beams", "members"])
def test_a_spacer_loses_nothing(read, cells):
    rows = table(cells, 3)
    expected = read(cells, rows)
    for at in range(1, len(cells) + 1):
        assert read(cells, [row[:at] for row in rows], [row[at:] for row in rows]) == expected


@pytest.mark.parametrize(
    ("cells", "block", "words"),
    [
        (MEMBER, [["w"], [30]], "Both 'w'"),
        (MEMBER, [["Plant", "Crane (kN)"], ["hoist", 200]], "Crane"),
        (MEMBER, [["Plant", "Extra load"], ["hoist", 200]], "Extra load"),
        (MEMBER, [["Crane"], [200]], "Crane"),
        (MEMBER, [[""], [200]], "not understood"),
        (MEMBER, [["", ""], *[["hoist", 200]] * 3], "not understood"),
        (BEAM, [["Kind", "Stirrup ratio (%)"], ["closed", 0.4]], "looks like web bars"),
    ],
)
def test_a_sparse_column_that_may_matter_is_asked_about(read, cells, block, words):
    with pytest.raises(stm.InputError, match=words):
        read(cells, table(cells, 3), block)
