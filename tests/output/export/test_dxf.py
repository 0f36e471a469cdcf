"""A member's DXF file, as ezdxf reads it back."""

import math
from functools import cache
from io import StringIO
from pathlib import Path

import ezdxf
import pytest
from members import drawn, span
from support import EXAMPLES

import stm
from stm import Chord, Load, Support
from stm.output.export.dxf import member_dxf

ACI = "stm-aci318-19"


def read(result, units="si"):
    document = ezdxf.read(StringIO(member_dxf(result, result.leading, units).decode()))
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert {entity.dxf.layer for entity in document.modelspace()} <= {layer.dxf.name for layer in document.layers}
    return document


@cache
def wall(units):
    return read(stm.check(EXAMPLES / "wall_opening.toml"), units)


def paths(document, layer):
    return [
        [tuple(entity.dxf.start.vec2), tuple(entity.dxf.end.vec2)]
        if entity.dxftype() == "LINE"
        else list(entity.vertices())
        for entity in document.modelspace().query(f'LINE LWPOLYLINE[layer=="{layer}"]')
    ]


def size(path):
    return [max(values) - min(values) for values in zip(*path, strict=True)]


@pytest.mark.parametrize(("units", "code", "mm"), [("si", 4, 1.0), ("us", 1, 25.4)])
def test_the_wall_is_at_true_size_on_its_layers(units, code, mm):
    document = wall(units)
    assert document.header["$INSUNITS"] == code
    for layer, sizes in {"OUTLINE": (7000, 3600), "OPENINGS": (1600, 1600), "TIES": (5800, 0)}.items():
        [path] = paths(document, layer)
        assert size(path) == pytest.approx([value / mm for value in sizes])
    assert [size(path)[0] * mm for path in paths(document, "PLATES")] == pytest.approx([500] * 4)
    rise = 3400 - 150
    lengths = sorted(math.dist(*path) * mm for path in paths(document, "STRUTS"))
    assert lengths == pytest.approx([2000, math.hypot(1900, rise), math.hypot(1900, rise)])
    assert len(document.modelspace().query('CIRCLE[layer=="NODES"]')) == len(paths(document, "NODAL_ZONES")) == 4
    assert all(paths(document, layer) for layer in ("BARS_MAIN", "BARS_STIRRUPS", "BARS_HORIZONTAL", "LOADS"))
    measured = {round(entity.get_measurement() * mm) for entity in document.modelspace().query("DIMENSION")}
    assert measured == {7000, 3600, 2700, 1600, 700, 1300, 600, 5800, 2500, 2000, 500}


def test_a_dimension_reads_its_true_length():
    texts = {
        part.plain_text()
        for dimension in wall("us").modelspace().query("DIMENSION")
        for part in dimension.virtual_entities()
        if part.dxftype() == "MTEXT"
    }
    assert {"275.59", "141.73", "19.69"} <= texts


def test_hooks_and_hangers_are_drawn():
    load = Load(x=3300, P=3e5, plate=400, applied="soffit", hangers="6 x 16 mm")
    document = read(stm.check(span(loads=[load], bottom=Chord(bars="4 x 25 mm", centre=70, end="hook")), ACI))
    [bar] = paths(document, "BARS_MAIN")
    # Between the centres of the hooks' tails; a 90° hook rises by 3.5 diameters round its bend and 12 beyond.
    assert size(bar) == pytest.approx([6600 - 2 * 40 - 25, 15.5 * 25], abs=1)
    assert [abs(path[0][0] - 3300) < 400 for path in paths(document, "BARS_HANGERS")] == [True] * 3


def test_a_user_s_text_stays_text_and_an_unbalanced_truss_is_shown():
    name = r"{\fWingdings;B\P%%c1} ^J %<\AcVar Login>% \U+0041 Träger 梁"
    supports = [Support(node="A", fixed="xy"), Support(node="B")]
    nodes = {"A": (0, 0), "B": (4000, 0), "\\": (2000, 1500)}
    struts = {"A\\": {"width": 300}, "B\\": {"width": 300}}
    document = read(stm.check(drawn(nodes, struts, name=name, supports=supports, loads=[Load(node="\\", P=1e5)]), ACI))
    entities = document.modelspace().query("MTEXT")
    texts = [entity.plain_text(fast=False) for entity in entities]
    assert f"{name}: fail under ACI 318-19" in texts and "\\" in texts and "There is no truss in equilibrium." in texts
    assert not any(code in entity.text for entity in entities for code in ("%%", "%<", "\\U+", "\\P"))
    assert len(paths(document, "STRUTS")) == 2 and not paths(document, "OUTLINE")


def test_the_command_writes_a_member_whole_or_not_at_all(run, monkeypatch):
    member = EXAMPLES / "wall_opening.toml"
    run("plot", member, "-o", "m.DXF", "--units", "us")
    assert ezdxf.readfile("m.DXF").header["$INSUNITS"] == 1
    assert "for a member file" in run("plot", EXAMPLES / "frp_beam.toml", "-o", "b.dxf", status=2).stderr
    assert "no view 'nodes'" in run("plot", member, "--view", "nodes", "-o", "b.dxf", status=2).stderr
    before = Path("m.DXF").read_bytes()

    def fill_the_disk(path, content):
        path.write_text("0\nSECTION")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    assert "Cannot write" in run("plot", member, "-o", "m.DXF", status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["m.DXF"] and Path("m.DXF").read_bytes() == before
