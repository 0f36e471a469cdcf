// The small tables of the form: the corners of an outline, and values that the user names.

import { button, make } from "./dom.js";
import { arrange, TextBox } from "./form-controls.js";
import { isTable, put, tableOf } from "./keys.js";

export const isCorners = (value) => Array.isArray(value) && value.every((corner) => Array.isArray(corner) && corner.length === 2);
export const iconButton = (icon, name, onclick) => button(icon, onclick, { class: "icon", "aria-label": name, title: name });

/** Rows of x and y. */
export class Corners {
  constructor(form, path, write) {
    Object.assign(this, { form, path, write, rows: [] });
    this.list = make("div", { class: "corners" });
    this.add = button("Add corner", () => this.insert(this.corners.length), { class: "add" });
    this.element = make("div", { class: "wide", role: "group", [form.pathAttribute]: path }, this.list, this.add);
  }

  insert(index) {
    this.write(this.corners.toSpliced(index, 0, ["", ""]));
    this.rows[index].boxes[0].input.focus();
  }

  remove(index) {
    this.write(this.corners.length > 1 ? this.corners.toSpliced(index, 1) : undefined);
    if (index >= this.rows.length) this.add.focus();
  }

  newRow(index) {
    const boxes = ["x", "y"].map((axis, column) => {
      const write = (value) => this.write(this.corners.with(index, this.corners[index].with(column, value ?? "")));
      return new TextBox({ [this.form.pathAttribute]: `${this.path}.${index + 1}.${axis}` }, "quantity", write);
    });
    const corner = `corner ${index + 1} of ${this.owner.toLowerCase()}`;
    const element = make(
      "div",
      { class: "corner" },
      make("span", { class: "number" }, index + 1),
      ...boxes.flatMap((box, column) => [make("i", { "aria-hidden": "true" }, "xy"[column]), box.element]),
      iconButton("+", `Insert a corner after ${corner}`, () => this.insert(index + 1)),
      iconButton("×", `Remove ${corner}`, () => this.remove(index)),
    );
    return { boxes, element };
  }

  show(value, { owner }) {
    this.corners = value ?? [];
    this.owner = this.element.ariaLabel = owner || "The outline";
    this.rows = this.corners.map((_, index) => this.rows[index] ?? this.newRow(index));
    const unit = this.form.facts.us ? "in" : "mm";
    for (const [index, { boxes }] of this.rows.entries()) {
      boxes.forEach((box, column) => box.show(this.corners[index][column], { name: `${this.owner}, corner ${index + 1}: ${"xy"[column]}`, unit }));
    }
    arrange(this.list, this.rows.map((row) => row.element));
  }
}

/**
 * Rows of a name and a value, which are a table's keys and values.
 * The layout has the row's `noun`, the `columns`, the value's `type`, `newEntry`, and optionally `pathOf` and `renamed`.
 */
export class Pairs {
  constructor(layout, write) {
    Object.assign(this, { layout, write, entries: [], rows: [] });
    this.head = make("div", { class: "pair head", "aria-hidden": "true" }, ...layout.columns.map(({ label }) => make("span", {}, label)));
    this.add = button(`Add ${layout.noun}`, () => this.append(), { class: "add" });
    this.element = make("div", { class: "pairs" });
  }

  /** A repeated name would overwrite the first, so the one that is being typed gets a number. */
  rename(entry, name) {
    let key = name;
    while (!key || this.entries.some((other) => other !== entry && other.key === key)) key = `${key} ${this.entries.indexOf(entry) + 1}`.trim();
    if (entry.key !== undefined) this.layout.renamed?.(entry.key, key);
    Object.assign(entry, { name, key });
  }

  store() {
    const table = {};
    for (const { key, value } of this.entries) put(table, key, value);
    this.stored = JSON.stringify(table);
    this.write(Object.keys(table).length ? table : undefined);
  }

  append() {
    const [name, value] = this.layout.newEntry(this.entries.length);
    this.entries.push({ value });
    this.rename(this.entries.at(-1), name);
    this.store();
    this.rows.at(-1).boxes[0].input.select();
  }

  remove(index) {
    this.entries.splice(index, 1);
    this.store();
    if (index >= this.rows.length) this.add.focus();
  }

  newRow(index) {
    const setName = (name) => this.store(this.rename(this.entries[index], name ?? ""));
    const setValue = (value) => this.store((this.entries[index].value = value ?? this.layout.newEntry(index)[1]));
    const boxes = [new TextBox({}, "text", setName), new TextBox({}, this.layout.type, setValue)];
    const remove = iconButton("×", `Remove ${this.layout.noun} ${index + 1}`, () => this.remove(index));
    return { boxes, element: make("div", { class: "pair" }, ...boxes.map((box) => box.element), remove) };
  }

  /** Each of the `names` has a row even while it has no value. */
  show(table, { owner, unit, names = [] }) {
    if (JSON.stringify(table) !== this.stored || names.join("\n") !== this.names) {
      const value = (key) => (Object.hasOwn(table, key) ? table[key] : undefined);
      this.entries = [...new Set([...names, ...Object.keys(table)])].map((key) => ({ name: key, key, value: value(key) }));
      Object.assign(this, { stored: JSON.stringify(table), names: names.join("\n") });
    }
    this.rows = this.entries.map((_, index) => this.rows[index] ?? this.newRow(index));
    for (const [index, { name, key, value }] of this.entries.entries()) {
      const { boxes } = this.rows[index];
      for (const [column, { label, placeholder }] of this.layout.columns.entries()) {
        boxes[column].show(column ? value : name, { name: `${owner} ${index + 1}: ${label.toLowerCase()}`, placeholder, unit: column ? unit : "" });
      }
      if (this.layout.pathOf) boxes[1].input.dataset.path = this.layout.pathOf(key);
    }
    arrange(this.element, [...(this.rows.length ? [this.head] : []), ...this.rows.map((row) => row.element), this.add]);
  }
}

/** A reaction or a force that has a value for each load combination. */
export class ByCombination {
  constructor(form, field, path, write) {
    this.form = form;
    const columns = [{ label: "Load combination" }, { label: field.label }];
    this.pairs = new Pairs({ noun: "value", columns, type: "quantity", newEntry: () => ["", undefined] }, write);
    this.element = make("div", { class: "wide", role: "group", [form.pathAttribute]: path, title: field.help }, this.pairs.element);
  }

  show(value, { field, owner }) {
    this.element.ariaLabel = `${owner}: ${field.label}`;
    const names = Object.keys(tableOf(this.form.work.keys, "combinations"));
    this.pairs.show(isTable(value) ? value : {}, { owner: `${owner}, combination`, names, unit: this.form.facts.us ? field.us_unit : field.unit });
  }
}
