// The inputs. Each control has the path by which the library names its field in an error, such as load.2.P.
// The form holds no values of its own: it reads the work's keys each time that it is shown, and is updated in place.

import { $, button, make } from "./dom.js";
import { arrange, withSubscripts } from "./form-controls.js";
import { applies, factsOf, judge } from "./form-facts.js";
import { faultAtField } from "./form-faults.js";
import { Group } from "./form-group.js";
import { carryCombinationName, nameOfNode } from "./form-renaming.js";
import { Row, RowList } from "./form-rows.js";
import { sketches } from "./form-sketches.js";
import { Pairs } from "./form-tables.js";
import { isTable, keyOf, partKey, put, rowsOf, tableOf } from "./keys.js";

const inputs = $("inputs");
const UNITS_NOTES = {
  si: "A bare number has the unit beside it. Or type your own: 12 in, 5 ksi, 2'-6\".",
  us: "A bare number has the unit beside it. Or type your own: 10 ft, 5000 psi, 2'-6\".",
};

let form; // The form on screen.
let panels = []; // The rows that are shown beside the drawing too.

/** The load combinations, whose names are keys. */
class Combinations {
  constructor(form, name) {
    Object.assign(this, { form, name });
    const layout = {
      noun: "combination",
      type: "text",
      columns: [{ label: "Name", placeholder: "e.g. strength, or service" }, { label: "Factors and load cases", placeholder: "e.g. 1.2 D + 1.6 L" }],
      newEntry: (count) => [`combination ${count + 1}`, ""],
      pathOf: (key) => `${name}.${key}`,
      renamed: (old, key) => carryCombinationName(form.work.keys, old, key),
    };
    this.pairs = new Pairs(layout, (table) => form.edited(put(form.work.keys, this.key, table)));
    this.element = this.pairs.element;
  }

  get key() {
    return partKey(this.form.work.keys, this.name);
  }

  knownKeys = () => (isTable(this.form.work.keys[this.key]) ? [this.key] : []);

  show() {
    this.pairs.show(tableOf(this.form.work.keys, this.name), { owner: "Combination" });
    this.hasValues = this.pairs.entries.length > 0;
  }
}

/** A button that shows and hides sketches, and the place where they appear. They are drawn when first asked for. */
function sketchToggle(section, scope) {
  const place = make("div", { hidden: true });
  const onclick = () => {
    if (!place.firstChild) place.append(sketches(section.sketches, scope));
    toggle.ariaExpanded = place.hidden;
    place.hidden = !place.hidden;
  };
  const toggle = button("Sketch", onclick, { class: "sketch", "aria-expanded": "false", "aria-label": `Sketch for ${section.title.toLowerCase()}` });
  if (section.sketched) onclick();
  return [toggle, place];
}

class Section {
  /** `knownKeys` is given for the section that shows every other key of the file. */
  constructor(form, section, knownKeys) {
    Object.assign(this, { form, section, path: section.list ?? section.pairs ?? section.table, isOpen: false });
    const place = { table: () => form.work.keys, write: (key, value) => put(form.work.keys, key, value), knownKeys };
    if (section.pairs) this.content = new Combinations(form, section.pairs);
    else this.content = this.path ? new RowList(form, section) : new Group(form, section.fields, place);
    this.element = make("details", { "data-title": section.title, open: !section.shut }, make("summary", { "data-path": this.path }, section.title));
    this.more = button("More", () => this.toggle(), { class: "more", "aria-label": `More fields of ${section.title.toLowerCase()}` });
    const [sketchButton = "", figures = ""] = section.sketches ? sketchToggle(section, this.element) : [];
    const note = section.note ? make("p", { class: "note" }, section.note) : "";
    this.element.append(make("span", { class: "tools" }, sketchButton, this.path ? "" : this.more), figures, note, this.content.element);
  }

  toggle() {
    this.isOpen = !this.isOpen;
    this.content.tuckAway();
    this.form.show();
  }

  /** Bring the section up to date, and return whether it is to be shown. */
  show() {
    const { content, form } = this;
    const hadValues = content.hasValues;
    content.show(this.isOpen);
    if (content.hasValues && !hadValues) this.element.open = true;
    this.more.hidden = !content.hasTucked && !this.isOpen;
    this.more.ariaExpanded = this.isOpen;
    const paths = this.path ? [this.path] : this.section.fields.map((field) => field.key);
    if (content.hasValues || paths.some((path) => form.faulty.has(path)) || this.element.contains(form.focused)) return true;
    return applies(this.section, judge(form.facts, form.work.keys)) && content.element.childElementCount > 0;
  }
}

class Form {
  pathAttribute = "data-path";
  faulty = new Set(); // The paths of the faults on screen.
  revision = 0; // It goes up when anything changes that a row depends on, other than the row's own keys.

  constructor(descriptions, work, changed) {
    Object.assign(this, { descriptions, work, changed, note: make("p", { class: "note" }) });
    const sections = descriptions.map((section) => new Section(this, section));
    const knownKeys = () => [...sections.flatMap(({ content }) => content.knownKeys()), ...this.optionsKey()];
    this.sections = [...sections, new Section(this, { title: "Other keys of the file", fields: [] }, knownKeys)];
  }

  /** The key of the table [options], if the form has a field for everything in it. */
  optionsKey() {
    const key = partKey(this.work.keys, "options");
    const options = this.work.keys[key];
    if (!isTable(options)) return [];
    const settings = this.descriptions.flatMap(({ fields }) => fields).filter((field) => field.option || ["model", "units"].includes(field.key));
    return Object.keys(options).every((name) => settings.some((field) => keyOf(options, field.key) === name)) ? [key] : [];
  }

  freshFacts() {
    this.aliases = { f_y: "f_u", ...this.work.aliases };
    return (this.facts = factsOf({ ...this.work, aliases: this.aliases }));
  }

  /** Read what every field depends on. */
  read() {
    this.freshFacts();
    this.focused = document.activeElement;
    this.nodeChoices = [...new Set(rowsOf(this.work.keys, "node").map(nameOfNode))].filter(Boolean).map((name) => [name, name]);
    const context = JSON.stringify([this.facts, this.nodeChoices, Object.keys(tableOf(this.work.keys, "combinations")), [...this.faulty]]);
    if (context !== this.context) this.revision += 1;
    this.context = context;
  }

  show() {
    this.read();
    inputs.dataset.units = this.facts.us ? "us" : "si";
    if (this.note.textContent !== UNITS_NOTES[inputs.dataset.units]) this.note.textContent = UNITS_NOTES[inputs.dataset.units];
    arrange(inputs, [this.note, ...this.sections.filter((section) => section.show()).map((section) => section.element)]);
    for (const row of panels) row.show();
  }

  edited() {
    this.show();
    this.changed();
  }
}

/** Fill the form from the work's keys. `changed` is called after each edit of them. */
export function buildForm(sections, work, changed) {
  panels = [];
  inputs.replaceChildren();
  form = new Form(sections, work, changed);
  form.show();
}

/** Show the work's keys again after something else has changed or replaced them. The focus and the scroll stay. */
export function refreshForm() {
  form.show();
}

/**
 * Return a detached element with the fields of one row, from 0, of "node", "element", "load" or "support".
 * It writes into the work's keys and then calls `changed`. It and the form keep each other up to date.
 * Its controls have `data-field` where the form's have `data-path`.
 */
export function rowFields(list, row, changed) {
  const section = form.descriptions.find((candidate) => candidate.list === list);
  const main = form;
  const panel = Object.assign(Object.create(main), { isPanel: true, pathAttribute: "data-field", changed, show: () => main.show() });
  const fields = new Row(panel, section, row);
  const element = make("div", { class: "row-fields", role: "group", "aria-label": fields.owner }, fields.group.element);
  const [sketchButton = "", figures = ""] = section.sketches ? sketchToggle(section, element) : [];
  fields.toggle.append("More");
  element.append(make("span", { class: "tools" }, sketchButton, fields.toggle), figures);
  panels = [...panels.filter((other) => other.group.element.isConnected), fields];
  main.read();
  fields.show();
  return element;
}

const shownAt = (path) => [...inputs.querySelectorAll(`[data-path="${CSS.escape(path)}"]`)].at(-1);

/** The control, row or section that has this path. A field that is tucked away is brought into sight. */
export function fieldAt(path) {
  if (!form || shownAt(path)) return shownAt(path);
  form.wanted = path;
  form.show();
  form.wanted = undefined;
  return shownAt(path);
}

/** The input that a fault names, or else the nearest row or section that encloses it. */
function placeOf(path) {
  for (const parts = path.split("."); parts.length; parts.pop()) {
    if (shownAt(parts.join("."))) return shownAt(parts.join("."));
  }
}

/** Put a fault at its field, and return its text with the name of its row or section. */
function showFault(fault, id) {
  const place = fault.field && placeOf(fault.field);
  if (!place) return fault.message;
  const label = place.closest(".field")?.dataset.label;
  const isEmpty = place.type === "checkbox" ? place.indeterminate : place.value === "";
  const text = faultAtField(form, form.descriptions, fault, label, isEmpty);
  (place.closest(".field, .pair") ?? place).after(make("p", { class: "error", id }, ...withSubscripts(text)));
  place.setAttribute("aria-invalid", "true");
  place.setAttribute("aria-describedby", `${place.getAttribute("aria-describedby") ?? ""} ${id}`.trim());
  place.closest("details").open = true;
  const owner = place.closest(".row")?.ariaLabel ?? (label ? "" : place.closest("details").dataset.title);
  return owner ? `${owner}. ${text}` : text;
}

/**
 * Put each fault at its field, in place of the earlier ones. A field that has a fault is always in sight.
 * Return their texts in the form's words, such as "Load 2. Point load P: 'x' is not a number."
 */
export function showFaults(faults, aliases) {
  for (const old of inputs.querySelectorAll(".error")) old.remove();
  for (const old of inputs.querySelectorAll("[aria-invalid]")) {
    old.removeAttribute("aria-invalid");
    old.removeAttribute("aria-describedby");
  }
  const pathOf = (field) => (Object.hasOwn(aliases ?? {}, field) && !shownAt(field) ? aliases[field] : field);
  const placed = faults.map((fault) => ({ ...fault, field: pathOf(fault.field) }));
  if (!placed.length && !form.faulty.size) return [];
  form.faulty = new Set(placed.map(({ field }) => field));
  form.show();
  return placed.map((fault, number) => showFault(fault, `error-${number}`));
}

inputs.addEventListener("submit", (event) => event.preventDefault());
