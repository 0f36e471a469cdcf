// The lists of the form, such as the loads: a compact row for each table, which opens to show the rest of its fields.

import { button, make } from "./dom.js";
import { arrange, capital, ChoiceBox, newId } from "./form-controls.js";
import { endFacts } from "./form-facts.js";
import { Group } from "./form-group.js";
import { carryNodeName } from "./form-renaming.js";
import { iconButton } from "./form-tables.js";
import { isTable, keyOf, partKey, put, valueOf } from "./keys.js";

const COLUMNS = 4; // Of a row, as in form.css.
const has = (table, ...names) => names.some((name) => valueOf(table, name) !== undefined);

/** The types of row that a list has. A file has no key for the type, so `of` tells it from the keys that are there. */
const TYPES = {
  load: {
    words: { point: "Point load", distributed: "Distributed load" },
    added: ["point", "distributed"],
    start: "point",
    of: (table) => (has(table, "w") ? "distributed" : has(table, "P", "H", "x", "node") ? "point" : has(table, "from", "to", "w_to") ? "distributed" : undefined),
    facts: (type) => ({ point: type === "point", distributed: type === "distributed" }),
  },
  element: {
    words: { strut: "Strut", tie: "Tie", both: "Strut and tie" },
    added: ["strut", "tie"],
    start: "both",
    of: (table, type) => (has(table, "bars") ? (has(table, "width") || type === "both" ? "both" : "tie") : has(table, "width") ? (type === "both" ? "both" : "strut") : undefined),
    facts: (type) => ({ strut: type !== "tie", tie: type !== "strut" }),
  },
};

const nameOf = (section) => section.list ?? section.table;
const nounOf = (section) => section.row ?? nameOf(section);
const contentsOf = (keys, section) => keys[partKey(keys, nameOf(section))];

/** The fields of one table of a list. `index` is undefined for a table that stands alone, such as [bottom]. */
export class Row {
  constructor(form, section, index) {
    Object.assign(this, { form, section, index, name: nameOf(section), types: TYPES[section.list], isOpen: false, setAside: {} });
    this.owner = capital(index === undefined ? section.title : `${nounOf(section)} ${index + 1}`);
    this.path = index === undefined ? this.name : `${this.name}.${index + 1}`;
    const place = { path: this.path, owner: this.owner, table: () => this.table(), write: (key, value) => this.write(key, value) };
    this.group = new Group(form, section.fields, { ...place, knownKeys: () => this.group.knownKeys() });
    this.toggle = button("", () => this.setOpen(!this.isOpen), { class: "more", "aria-label": `More fields of ${this.owner.toLowerCase()}` });
    if (!this.types) return;
    this.typeBox = new ChoiceBox({ id: newId() }, (type) => this.setType(type));
    this.typeField = make("div", { class: "field" }, make("label", { for: this.typeBox.input.id }, "Type"), this.typeBox.element);
  }

  table() {
    const contents = contentsOf(this.form.work.keys, this.section);
    const table = this.index === undefined ? contents : contents?.[this.index];
    return isTable(table) ? table : {};
  }

  write(key, value) {
    const { keys } = this.form.work;
    const table = this.table();
    if (this.name === "node" && key === keyOf(table, "id")) carryNodeName(keys, this.index, value);
    put(table, key, value);
    if (this.index === undefined) put(keys, partKey(keys, this.name), Object.keys(table).length ? table : undefined);
  }

  setOpen(isOpen) {
    this.isOpen = isOpen;
    this.group.tuckAway();
    this.form.show();
  }

  /** The values that belong to the other type are set aside, and come back with it. */
  setType(type) {
    const table = this.table();
    const facts = this.types.facts((this.type = type));
    for (const { key: name, only } of this.section.fields.filter((field) => field.only)) {
      const key = keyOf(table, name);
      if (facts[only]) put(table, key, table[key] ?? this.setAside[name]);
      this.setAside[name] = facts[only] ? undefined : (table[key] ?? this.setAside[name]);
      if (!facts[only]) put(table, key, undefined);
    }
    this.form.edited();
  }

  /** Bring the row up to date. In a large truss nearly every row is as it was, and is left alone. */
  show() {
    const { form, types } = this;
    const table = this.table();
    const isWanted = form.wanted?.startsWith(`${this.path}.`) && form.wanted;
    const state = JSON.stringify([table, this.isOpen, this.type, isWanted]);
    if (state === this.state && form.revision === this.revision && !this.group.element.contains(form.focused)) return;
    Object.assign(this, { state, revision: form.revision });
    if (types) {
      this.type = types.of(table, this.type) ?? this.type;
      this.typeBox.show(this.type ?? types.start, { name: `${this.owner}: Type`, choices: Object.entries(types.words) });
    }
    const facts = { ...endFacts(table), ...types?.facts(this.type ?? types.start) };
    this.group.show(this.isOpen, facts, types && (this.isOpen || this.form.isPanel) ? [this.typeField] : []);
    this.toggle.hidden = !this.isOpen && !this.group.hasTucked && !types;
    this.toggle.ariaExpanded = this.isOpen;
    const labels = [...this.group.element.querySelectorAll(".field")].map((field) => field.dataset.label);
    this.heading = !this.isOpen && labels.length <= COLUMNS ? labels.join() : "";
  }

  /** Drop what the row remembers of its table, when another may have taken its place. */
  forget() {
    Object.assign(this, { type: undefined, setAside: {}, state: undefined });
    for (const slot of this.group.slots) slot.spelling = undefined;
    this.group.tuckAway();
  }
}

export class RowList {
  constructor(form, section) {
    Object.assign(this, { form, section, rows: [], element: make("div", { class: "rows" }) });
    const types = TYPES[section.list];
    const addButton = (type) => button(`Add ${type ? types.words[type].toLowerCase() : nounOf(section)}`, () => this.add(type), { class: "add" });
    this.adders = make("div", { class: "adders" }, ...(types?.added ?? [undefined]).map(addButton));
  }

  get contents() {
    return contentsOf(this.form.work.keys, this.section);
  }

  /** The file's tables. It is undefined if the file has something else under this name. */
  get tables() {
    const { contents } = this;
    if (contents === undefined) return [];
    if (this.section.repeats && isTable(contents)) return [contents];
    return Array.isArray(contents) && contents.every(isTable) ? contents : undefined;
  }

  knownKeys = () => (this.tables ? [partKey(this.form.work.keys, nameOf(this.section))] : []);

  /** A file without its list of supports would be taken for a beam's, so that list stays even when it is empty. */
  store(tables) {
    const { keys } = this.form.work;
    put(keys, partKey(keys, nameOf(this.section)), tables.length || this.section.list === "support" ? tables : undefined);
  }

  add(type) {
    this.store([...(this.tables ?? []), {}]);
    this.show();
    const row = this.rows.at(-1);
    row.type = type;
    this.form.edited();
    row.element.querySelector("input, select, .add")?.focus();
  }

  remove(index) {
    this.store((this.tables ?? []).toSpliced(index, 1));
    for (const [place, row] of this.rows.entries()) if (place >= index) row.isOpen = Boolean(this.rows[place + 1]?.isOpen);
    this.rows[index].forget();
    this.form.edited();
    this.adders.firstChild.focus();
  }

  newRow(index) {
    const row = new Row(this.form, this.section, index);
    row.remove = iconButton("×", `Remove ${row.owner.toLowerCase()}`, () => this.remove(index ?? 0));
    const isTitled = this.section.list === "opening"; // Its corners have numbers of their own.
    const number = make("span", { class: isTitled ? "number title" : "number" }, isTitled ? row.owner : index === undefined ? "" : index + 1);
    const attributes = { class: "row", role: "group", "aria-label": row.owner, "data-path": index === undefined ? undefined : row.path };
    row.element = make("div", attributes, number, row.group.element, make("span", { class: "tools" }, row.toggle, row.remove));
    return row;
  }

  show() {
    const tables = this.tables ?? [];
    const isAlone = this.section.repeats && (this.contents === undefined || isTable(this.contents));
    const indexes = isAlone ? [undefined] : [...tables.keys()];
    if (indexes.length < this.rows.length) for (const row of this.rows) row.forget();
    this.rows = indexes.map((index, row) => (this.rows[row] && this.rows[row].index === index ? this.rows[row] : this.newRow(index)));
    this.hasValues = tables.length > 0;
    for (const [place, row] of this.rows.entries()) {
      row.show();
      row.element.classList.toggle("ditto", Boolean(row.heading) && row.heading === this.rows[place - 1]?.heading);
      row.remove.toggleAttribute("hidden", !tables.length);
    }
    arrange(this.element, [...this.rows.map((row) => row.element), this.adders]);
  }
}
