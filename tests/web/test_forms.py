"""The forms: their description, and how they behave in Chromium.

The browser's tests give the form its keys directly, and ask the library only where they need its faults.
"""

import json
import tomllib
from dataclasses import fields

import pytest
from browsers import field, watched_page
from playwright.sync_api import expect
from support import EXAMPLES

import stm
from stm.base.errors import InputError
from stm.base.fields import FILE_FIELDS
from stm.codes import CODES, REGISTRY
from stm.io.files.member import member_from
from stm.member.keys import keys_of
from stm.member.whole import LISTS
from stm.web import documents
from stm.web.forms import forms

FORMS = forms()
PARTS = {"": stm.Member, "bottom": stm.Chord, "top": stm.Chord, **LISTS}


def fields_of(table, kind="member"):
    sections = [section for section in FORMS[kind] if section.get("list", section.get("table", "")) == table]
    return [described for section in sections for described in section["fields"]]


@pytest.mark.parametrize("table", PARTS)
def test_every_key_of_a_member_has_one_field_with_all_its_choices(table):
    keys = {key.spelling or name: key for name, key in keys_of(PARTS[table]).items()}
    described = [entry for entry in fields_of(table) if not entry.get("option")]
    others = [] if table else ["model", "outline", "units"]
    assert sorted(entry["key"] for entry in described) == sorted([*keys, *others])
    for entry in described:
        assert set(entry["choices"]) <= set(entry.get("words", ())), entry["key"]
        assert (entry.get("control") == "by_combination") == (
            entry["key"] in keys and keys[entry["key"]].by_combination
        )


def test_every_table_and_option_of_a_member_and_every_key_of_a_beam_can_be_entered():
    tables = {section.get("list") or section.get("table") or section.get("pairs") for section in FORMS["member"]}
    others = {attribute.name for attribute in fields(stm.Member)} - {*keys_of(stm.Member), "notes", "settings"}
    assert {name.rstrip("s") for name in others} == {table.rstrip("s") for table in tables if table} | {"outline"}
    options = {entry["key"] for entry in fields_of("") if entry.get("option")}
    assert options == {name for entry in REGISTRY.values() for name in entry.options} | {"top_node"}
    assert {entry["key"] for entry in fields_of("", "beam")} == {
        *FILE_FIELDS,
        *options,
        "k",
        "strain_limit",
        "model",
        "units",
    }


def test_labels_are_short_and_never_the_files_keys():
    for section in (*FORMS["beam"], *FORMS["member"]):
        labels = [entry["label"] for entry in section["fields"]]
        assert len(set(labels)) == len(labels)
        for entry in section["fields"]:
            assert entry["label"] != entry["key"] and len(entry["label"]) <= 36
            assert {"key", "meaning", "type", "choices", "hint", "us_hint"} <= entry.keys()


@pytest.fixture(scope="module")
def shared(browser, address):
    with watched_page(browser, address) as page:
        yield page


class Form:
    """The form of an example, on the shared page."""

    def __init__(self, page):
        self.page = page

    def of(self, example, **changes):
        document = documents.from_file(EXAMPLES / f"{example}.toml")
        document["keys"] = {key: value for key, value in (document["keys"] | changes).items() if value is not None}
        script = """async (text) => {
            [window.sections, window.work] = JSON.parse(text);
            Object.assign(window, { form: await import("./form.js"), edits: 0 });
            form.buildForm(sections, work, () => edits++);
        }"""
        self.page.evaluate(script, json.dumps([FORMS[document["kind"]], document]))
        return self

    @property
    def keys(self):
        return self.page.evaluate("work.keys")

    def set(self, path, value):
        """Type or choose a value, or tick a box. A field that is tucked away is brought out first."""
        script = """([path, value]) => {
            const input = form.fieldAt(path);
            input.focus();
            input[input.type === "checkbox" ? "checked" : "value"] = value;
            input.dispatchEvent(new Event("input"));
        }"""
        self.page.evaluate(script, [path, value])
        return self

    def press(self, name):
        self.page.locator("#inputs").get_by_role("button", name=name, exact=True).first.press("Enter")

    def in_sight(self, table=""):
        script = """[...document.querySelectorAll("#inputs .field [data-path]")]
            .map((input) => input.dataset.path)"""
        paths = (path.rpartition(".") for path in self.page.evaluate(script))
        return {key for owner, _, key in paths if owner == table}

    def offered(self, table=""):
        """The keys that are in sight once everything that is tucked away has been opened."""
        script = """(table) => {
            const selector = table ? `.row:has([data-path^="${table}."]) .more` : "details > .tools > .more";
            for (const more of document.querySelectorAll(selector)) if (more.ariaExpanded !== "true") more.click();
        }"""
        self.page.evaluate(script, table)
        return self.in_sight(table)

    def name(self, path):
        return field(self.page, path).get_attribute("aria-label")

    def choices(self, path):
        return field(self.page, path).locator("option").all_text_contents()

    def errors(self):
        """The library's faults as the form shows them, by the path of their field."""
        with pytest.raises(InputError) as refusal:
            member_from(self.keys)
        script = """(faults) => {
            window.texts = form.showFaults(faults, work.aliases);
            const error = (input) => document.getElementById(input.getAttribute("aria-describedby")).textContent;
            const places = [...document.querySelectorAll("[aria-invalid]")].filter((input) => input.checkVisibility());
            return Object.fromEntries(places.map((input) => [input.dataset.path, error(input)]));
        }"""
        return self.page.evaluate(script, [fault._asdict() for fault in refusal.value.faults])


@pytest.fixture
def form(shared):
    shared.faults.clear()
    yield Form(shared)
    assert shared.faults == []


def test_labels_and_units_follow_the_code_the_material_and_the_input_units(form):
    form.of("transfer_girder")
    assert [form.name(path) for path in ("fc", "f_u")] == ["Concrete strength f'c, MPa", "Yield strength f_y, MPa"]
    assert form.choices("model")[0] == "ACI 318-19" and "Standard hook" in form.choices("bottom.end")
    form.set("model", "stm-ec2-04").set("bar", "GFRP").set("input_units", "us")
    assert [form.name(path) for path in ("fc", "f_u")] == ["Concrete strength f_ck, ksi", "Tensile strength f_fu, ksi"]
    unit = field(form.page, "load.1.P").locator("+ .unit")
    assert unit.inner_text() == "kip"
    form.set("load.1.P", "900 kN")
    assert unit.inner_text() == ""
    assert form.of("frp_beam").set("E", "45").name("E") == "Modulus E_f, GPa"  # As the beam's reader takes it.


def test_the_strength_is_saved_under_the_name_that_suits_the_material(form):
    def strength():
        return {key: value for key, value in form.keys.items() if key in ("f_y", "f_u", "fy")}

    form.of("transfer_girder", f_y=None).set("f_u", "500")
    assert strength() == {"f_y": 500}
    form.set("bar", "CFRP")
    assert strength() == {"f_u": 500}
    form.set("bar", "steel")
    assert strength() == {"f_y": 500}


def test_only_the_fields_of_the_material_and_the_geometry_are_offered(form):
    for_frp = {"bend_ratio", "k_surface"}
    assert "E" not in form.of("transfer_girder").in_sight() and not for_frp & form.offered()
    assert {"length", "h", "E", "density"} <= form.offered() and not {"node", "y"} & form.offered("support.1")
    assert for_frp | {"E"} <= form.of("gfrp_uniform").in_sight()
    assert not {"length", "h", "density", "top_node"} & form.of("wall_opening").offered()
    assert form.in_sight("support.1") == {"node", "plate", "fixed"} and not form.in_sight("bottom")
    assert form.of("design/wall").in_sight("load.1") == {"x", "y", "P", "plate", "case"}
    assert "node" not in form.offered("load.1")
    assert form.of("pile_cap").choices("bar") == ["Steel"]


def test_only_the_options_and_exposures_of_the_code_are_offered(form):
    every_option = {name for entry in REGISTRY.values() for name in entry.options}
    exposures = {"stm-aci318-19": None, "stm-csa": "Interior", "stm-aashto": "Class 1"}  # As in docs/service.md.
    form.of("transfer_girder")
    assert "exposure" not in form.set("model", "stm-csa").offered()
    form.set("code_combinations", True)
    for code in CODES:
        offered = form.set("model", code).in_sight()
        assert offered & every_option == set(REGISTRY[code].options)
        assert ("live_patterns" in offered) == (code != "stm-aashto")
        assert (form.choices("exposure")[1] if "exposure" in offered else None) == exposures.get(code, "X0")


def test_a_row_offers_the_fields_of_its_type_and_of_its_ends(form):
    assert form.of("gfrp_uniform").offered("load.1") == {"w", "w_to", "from", "to", "case", "applied"}
    assert form.of("wall_opening").offered("element.2") == {"from", "to", "width", "strut_class", "force"}
    details = {"hook_ties", "end_strength", "anchor_depth", "anchor_width", "bend_radius", "width"}
    for end, expected in (
        ("hook", {"hook_ties", "end_strength"}),
        ("plate", {"anchor_depth", "anchor_width"}),
        ("straight", set()),
    ):
        assert form.set("element.1.end", end).offered("element.1") & details == expected
    assert "bend_radius" in form.set("element.1.to_end", "bend").in_sight("element.1")


def test_changing_a_rows_type_sets_its_values_aside(form):
    before = form.of("transfer_girder").keys
    form.press("More fields of load 1")
    form.page.get_by_label("Load 1: Type").select_option("distributed")
    assert form.set("load.1.w", "20").keys["load"][0] == {"w": 20, "case": "D"}
    form.page.get_by_label("Load 1: Type").select_option("point")
    assert form.keys == before
    form.press("Add distributed load")
    expect(field(form.page, "load.3.w")).to_be_focused()


def test_a_value_stays_in_sight_with_its_error_after_a_change_of_code_or_material(form):
    form.of("transfer_girder", options={"phi": 0.7}).set("model", "stm-csa").set("bar", "GFRP")
    assert form.errors() == {
        "phi": "Strength reduction factor φ is no option of CSA A23.3, S806. Clear it, or change the design code."
    }
    assert form.set("phi", "").errors() == {"E": "Modulus Ef is missing, and FRP bars need it."}
    assert form.of("gfrp_uniform").set("web_bar", "steel").errors().keys() == {"f_v", "f_h"}


def test_errors_are_in_the_words_of_the_labels(form):
    form.of("transfer_girder", fc=None, self_weight=None).set("load.2.P", "self_weight")
    assert form.errors() == {
        "fc": "Concrete strength f'c is missing.",
        "self_weight": "Self-weight added is missing.",
        "load.2.P": "Point load P: 'self_weight' is not a number.",
    }
    assert form.page.evaluate("texts.at(-1)") == "Load 2. Point load P: 'self_weight' is not a number."
    assert form.of("transfer_girder").set("load.1.H", "50").errors() == {
        "support.1.fixed": "Restraint: the horizontal loads do not balance: give one support the restraint “Pinned”."
    }


def test_a_tick_box_writes_only_what_the_file_needs(form):
    keys = form.of("corbel_us").set("support.1.hold_down", False).set("self_weight", True).keys
    assert keys["support"][0] == {"node": "E"} and keys["self_weight"] is True
    assert form.set("self_weight", False).keys["self_weight"] is False


def test_corners_are_edited_as_rows(form):
    form.of("wall_opening").press("Insert a corner after corner 2 of the outline")
    form.page.keyboard.press("8")
    form.page.keyboard.press("Tab")
    form.page.keyboard.insert_text("1.5 m")
    form.press("Remove corner 1 of opening 1")
    assert form.keys["outline"] == [[0, 0], [7000, 0], [8, "1.5 m"], [7000, 3600], [0, 3600]]
    assert form.keys["opening"] == [{"outline": [[4300, 700], [4300, 2300], [2700, 2300]]}]
    form.of("wall_opening", outline=[1, 2], load=5)
    assert [field(form.page, key).last.input_value() for key in ("outline", "load")] == ["[1, 2]", "5"]


def test_a_reaction_is_entered_by_combination_and_follows_its_name(form):
    form.of("transfer_girder").press("More fields of support 1")
    for row, reaction in ((1, "1200"), (2, "1700")):
        form.page.get_by_label(f"Support 1, combination {row}: prescribed reaction").fill(reaction)
    form.page.get_by_label("Combination 1: name", exact=True).fill("permanent")
    assert member_from(form.keys).supports[0].reaction == {"permanent": 1.2e6, "strength": 1.7e6}


def test_a_renamed_node_keeps_its_elements_and_takes_no_others(form):
    original = (EXAMPLES / "wall_opening.toml").read_text()
    form.of("wall_opening")
    for name in ("", "B", "B2"):
        form.set("node.1.id", name)
    assert form.keys == tomllib.loads(original.replace('"A"', '"B2"'))
    assert form.choices("element.3.from") == ["B2", "B", "C", "D"]


def test_a_refresh_shows_new_keys_and_disturbs_nothing(form):
    form.of("wall_opening").press("More fields of element 1")
    script = """() => {
        const place = () => [document.activeElement.ariaLabel, inputs.scrollTop, edits];
        const before = place();
        work.keys = structuredClone(work.keys);
        work.keys.node[0].x = 650;
        work.keys.element.push({ from: "A", to: "D", width: 99 });
        form.refreshForm();
        return [before, place()];
    }"""
    before, after = form.page.evaluate(script)
    assert before == after and before[1] > 0 and "depth" in form.in_sight("element.1")
    assert [field(form.page, path).input_value() for path in ("node.1.x", "element.5.width")] == ["650", "99"]
    assert form.set("b", "350").keys["b"] == 350


def test_removing_a_row_moves_the_others_up_with_their_types_and_lists(form):
    form.of("wall_opening").press("More fields of element 2")
    form.press("Remove element 1")
    assert form.in_sight("element.1") == {"from", "to", "width", "strut_class", "force"}
    assert form.in_sight("element.2") == {"from", "to", "width"} and not form.in_sight("element.4")
    form.press("Remove node 2")
    assert form.choices("element.1.to") == ["A", "C", "D"] and field(form.page, "element.1.to").input_value() == "C"
    assert form.errors()["element.3.to"].startswith("To node: there is no node 'B'.")


def test_a_rows_fields_beside_the_drawing_edit_the_same_keys(form):
    form.of("wall_opening").page.evaluate(
        """() => {
            window.panel = form.rowFields("node", 2, () => (window.panelEdited = true));
            document.body.prepend(panel);
        }"""
    )
    form.page.locator('.row-fields [data-field="node.3.id"]').fill("Top")
    assert form.keys["load"][0]["node"] == field(form.page, "load.1.node").input_value() == "Top"
    assert form.page.evaluate("[panelEdited, edits, panel.querySelectorAll('[data-path]').length]") == [True, 0, 0]
    form.set("node.3.x", "2400")
    assert form.page.locator('.row-fields [data-field="node.3.x"]').input_value() == "2400"
    form.page.evaluate("panel.remove()")


def test_a_sketch_opens_by_keyboard_and_picks_out_the_field_in_focus(form):
    form.of("transfer_girder").press("Sketch for loads")
    field(form.page, "load.1.x").focus()
    sketch = form.page.get_by_role("img", name="x runs from the member's left end")
    assert sketch.locator(".picked").all_text_contents() == ["x of a load", "x"]


@pytest.mark.parametrize("path", sorted(EXAMPLES.rglob("*.toml")), ids=lambda path: path.stem)
def test_every_value_of_an_example_has_a_named_field_that_applies(form, path):
    form.of(path.relative_to(EXAMPLES).with_suffix(""))
    script = """() => {
        for (const toggle of inputs.querySelectorAll(".more, .sketch")) toggle.click();
        const controls = [...inputs.querySelectorAll("input, select, button")];
        return {
            unnamed: controls.filter((control) => !(control.ariaLabel || control.matches(".add"))).length,
            strays: inputs.querySelectorAll('[data-title^="Other keys"], .unused:not([hidden])').length,
            overflow: inputs.scrollWidth - inputs.clientWidth,
            edits,
        };
    }"""
    assert form.page.evaluate(script) == {"unnamed": 0, "strays": 0, "overflow": 0, "edits": 0}
