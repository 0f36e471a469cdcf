"""Results behave as Python users expect: they can be copied, sent to another process and tabulated."""

import copy
import multiprocessing
import pickle
import re
from concurrent.futures import ProcessPoolExecutor

import pandas as pd
import pytest
from members import span
from released.surface import DRAWN, GENERATED, MEMBERS, checked
from support import CODES, EXAMPLES, MODELS, STEEL, WEBBED

import stm

COPIERS = [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


@pytest.mark.parametrize("path", [GENERATED, DRAWN], ids=["generated", "drawn"])
def test_a_copy_of_a_members_result_is_whole(path, blank_pictures):
    result = checked(path)
    copies = [copier(result) for copier in COPIERS]
    sheet, *sheets = (re.sub("<img[^>]*>", "", stm.report(version, None)) for version in (result, *copies))
    assert sheets == [sheet, sheet]
    for copied in copies:
        assert copied.to_dict() == result.to_dict() and copied.member == result.member
        node = copied.combinations[0].nodes[0]
        assert node.ends and all(node in (end.element.start, end.element.end) for end in node.ends)


def test_a_long_truss_is_copied_within_the_stack():
    supports = [stm.Support(x=800 + 5000 * place, plate=400) for place in range(50)]
    loads = [stm.Load(x=1300 + 1000 * place, P=2e4, plate=200) for place in range(245)]
    member = span(length=246_600, supports=supports, loads=loads, top=stm.Chord(bars="4 x 20 mm", centre=80))
    result = stm.check(member, "stm-csa")
    assert len(result.combinations[0].nodes) > 300
    copies = [copier(result) for copier in COPIERS]
    assert [copied.to_dict() for copied in copies] == [result.to_dict()] * 2


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_of_a_beams_result_is_whole(copier):
    for model in MODELS:
        result = stm.solve(WEBBED.replace(V_u=2e5, stirrups="2 x 10 mm @ 150 mm", bars="5 x 25 mm"), model)
        copied = copier(result)
        assert (copied.values, copied.reasons, copied.warnings) == (result.values, result.reasons, result.warnings)
        assert copied.beam == result.beam and copied.beam.drawn == result.beam.drawn


def test_members_and_results_cross_a_process_pool():
    members = [stm.read_member(DRAWN), stm.read_member(GENERATED)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        results = list(pool.map(stm.check, members))
    assert [result.to_dict() for result in results] == [checked(path).to_dict() for path in (DRAWN, GENERATED)]


@pytest.mark.parametrize("path", [GENERATED, DRAWN])
def test_pandas_tabulates_checks_nodes_and_elements(path):
    result = checked(path)
    combination = result.combinations[0]
    checks = pd.DataFrame(combination.checks)
    printed = pd.DataFrame(result.to_dict()["combinations"][0]["checks"])
    for column in ("name", "title", "category", "where", "clause", "utilisation", "ok"):
        assert checks[column].tolist() == printed[column].tolist()
    assert pd.DataFrame(combination.nodes)["x"].tolist() == [node.x for node in combination.nodes]
    assert pd.DataFrame(combination.elements)["force"].tolist() == [element.force for element in combination.elements]
    assert len(pd.DataFrame(combination.reactions)) == len(result.member.supports)
    assert len(pd.DataFrame(result.combinations)) == len(result.combinations)


def test_pandas_tabulates_a_beams_checks():
    checks = pd.DataFrame(stm.solve(STEEL, "stm-aci318-19").checks).set_index("name")
    assert checks["utilisation"].max() == pytest.approx(1)
    assert checks.loc["section limit", ["category", "title"]].tolist() == [
        "section_shear",
        "maximum shear of the section",
    ]


def with_details():
    """Results with the checks that the stored members lack: those of a corbel, of FRP in service and of cut-offs."""
    yield from (stm.check(EXAMPLES / "corbel_us.toml", code) for code in CODES)
    yield stm.check(EXAMPLES / "gfrp_uniform.toml")
    girder = stm.read_member(EXAMPLES / "continuous_girder.toml").replace(
        code_combinations=False, live_patterns=False, combinations={"strength": "1.2 D + 1.6 L", "service": "D + L"}
    )
    yield from (stm.check(girder, code) for code in CODES)


def test_every_check_has_a_category_and_a_title_of_its_own():
    categories = {}
    results = [*(checked(path, code) for path in MEMBERS for code in CODES), *with_details()]
    for combination in (combination for result in results for combination in result.combinations):
        titles = [check.title for check in combination.checks]
        assert len(set(titles)) == len(titles) and not any("grid" in title for title in titles)
        categories.update({check.name: check.category for check in combination.checks})
    assert set(categories.values()) == set(stm.Category)
    expected = {"vertical tie": "tie", "top chord strut": "strut", "back face": "node", "grid": "web_reinforcement"}
    assert {name: categories[name] for name in expected} == expected


def test_released_names_give_what_the_new_ones_do():
    result = checked(GENERATED)
    check = result.worst().check
    node = next(node for node in result.combinations[0].nodes if node.bearings)
    assert (result.design, result.gaps, check.joints) == (result.basis, result.unchecked, check.nodes)
    assert check.mend("us") == check.remedy_text("us") != ""
    assert (node.arms, node.spread, node.arms[0].link) == (node.ends, node.uniform_length, node.ends[0].element)
    fan = result.combinations[0].assessment.zones[node].fans[0]
    assert fan.arms == fan.ends
    assert node.bearings[0].room == node.bearings[0].confinement_ratio > 1
    failed = [entry for entry in result.to_dict()["combinations"][0]["checks"] if not entry["ok"]]
    assert failed and all(entry["mend"] == entry["remedy"] != "" for entry in failed)
