// The inputs. Each control has the path by which the library names its field in an error, such as load.2.P.

import { $, button, make } from "./dom.js";
import { fromText, isTable, isUsInput, keyOf, partKey, put, rowsOf, toText } from "./keys.js";

const form = $("inputs");
const UNKNOWN_FIELD = { meaning: "From the file", choices: [], hint: "", type: "quantity" };
const UNITS_NOTES = {
  si: "A bare number is in mm, MPa, kN or kN/m. Or type its unit: 12 in, 5 ksi, 2'-6\".",
  us: "A bare number is in inches, ksi, kip or kip/ft. Or type its unit: 10 ft, 5000 psi, 2'-6\".",
};
const ROW_NAMES = { bottom: "bottom bar group", top: "top bar group", stirrup_zone: "stirrup zone", trimming: "trimming bar group" };
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const rowName = (name) => ROW_NAMES[name] ?? name;

function control(field, path, value, write, attributes) {
  const choices = field.type === "flag" ? ["true", "false"] : field.choices;
  const common = { "data-path": path, title: field.meaning, ...attributes };
  const oninput = (event) => write(fromText(event.target.value, field.type));
  let element = make("input", { ...common, type: "text", placeholder: field.hint, spellcheck: "false", oninput });
  if (choices.length) {
    const words = { true: "yes", false: "no", si: "SI", us: "US" };
    const options = [...new Set(["", ...choices, toText(value)])];
    const text = (choice) => (Object.hasOwn(words, choice) ? words[choice] : choice);
    element = make("select", { ...common, oninput }, ...options.map((choice) => make("option", { value: choice }, text(choice))));
  }
  element.value = toText(value);
  return element;
}

class Builder {
  constructor(work, changed, rebuild) {
    Object.assign(this, { work, keys: work.keys, changed, rebuild, count: 0, used: new Set() });
    // The forms call a truss that stm generates "found".
    this.truss = ["node", "element"].some((name) => rowsOf(this.keys, name).length) ? "drawn" : "found";
    this.units = work.kind === "member" && isUsInput(this.keys) ? "us" : "si";
  }

  /** Whether a field or a section applies to this kind of truss. */
  suits = (part) => !part.truss || part.truss === this.truss;

  /** The section, with the hints of the units in which the work is typed. */
  withHints(section) {
    if (this.units === "si") return section;
    return { ...section, fields: section.fields.map((field) => ({ ...field, hint: field.us_hint })) };
  }

  labelled(field, key, path, value, write) {
    const id = `field-${this.count++}`;
    const meaning = field.meaning.toLowerCase() === key ? "" : ` ${field.meaning}`;
    const label = make("label", { for: id }, make("b", {}, key), meaning);
    return make("div", { class: field.wide ? "wide" : undefined }, label, control(field, path, value, write, { id }));
  }

  /** The table that holds a field. An option may be at the top of the file, or under [options]. */
  tableOf(field) {
    const options = this.keys[partKey(this.keys, "options")];
    const setting = field.option || ["model", "units"].includes(field.key);
    return setting && isTable(options) && Object.hasOwn(options, keyOf(options, field.key)) ? options : this.keys;
  }

  topLevel(fields) {
    return fields.flatMap((field) => {
      const table = this.tableOf(field);
      const key = keyOf(table, field.key, this.work.aliases);
      if (!this.suits(field) && table[key] === undefined) return [];
      if (table === this.keys) this.used.add(key);
      const write = (value) => {
        put(table, key, value);
        if (field.key === "input_units") this.rebuild('[data-path="input_units"]');
        else this.changed();
      };
      return this.labelled(field, key, field.key, table[key], write);
    });
  }

  /** The fields to show, followed by any keys that the form does not know, so that the user can fix their errors. */
  withUnknownKeys(fields, tables) {
    const hasValue = (field) => tables.some((table) => table[keyOf(table, field.key)] !== undefined);
    const known = (table, key) => fields.some((field) => keyOf(table, field.key) === key);
    const unknownKeys = new Set(tables.flatMap((table) => Object.keys(table).filter((key) => !known(table, key))));
    return [...fields.filter((field) => this.suits(field) || hasValue(field)), ...[...unknownKeys].map((key) => ({ ...UNKNOWN_FIELD, key }))];
  }

  /** Return a table of the file, such as [top], and a function that stores it. An empty table is removed. */
  part(name) {
    const key = partKey(this.keys, name);
    const table = isTable(this.keys[key]) ? this.keys[key] : {};
    if (table === this.keys[key]) this.used.add(key);
    return [table, () => this.changed(put(this.keys, key, Object.keys(table).length ? table : undefined))];
  }

  table(section) {
    const [table, store] = this.part(section.table);
    return this.withUnknownKeys(section.fields, [table]).map((field) => {
      const key = keyOf(table, field.key);
      return this.labelled(field, key, `${section.table}.${field.key}`, table[key], (value) => store(put(table, key, value)));
    });
  }

  /** The button that turns a single table, such as [top], into a list of them. */
  repeatButton(name) {
    const add = () => {
      const key = partKey(this.keys, name);
      const rows = isTable(this.keys[key]) ? [this.keys[key], {}] : [{}];
      put(this.keys, key, rows);
      this.rebuild(`[data-path^="${name}.${rows.length}."]`);
    };
    return button(`Add ${rowName(name)}`, add, { id: `add-${name}` });
  }

  rowsTable(name, headers, rows, remove, add) {
    const head = make("tr", {}, make("td"), ...headers.map(([text, title]) => make("th", { scope: "col", title }, text)));
    const body = rows.map((cells, row) => {
      const removeButton = button("×", () => remove(row), { "aria-label": `Remove ${rowName(name)} ${row + 1}` });
      const number = make("th", { scope: "row" }, row + 1);
      return make("tr", { "data-path": `${name}.${row + 1}` }, number, ...[...cells, removeButton].map((cell) => make("td", {}, cell)));
    });
    const table = rows.length ? make("table", {}, head, ...body) : "";
    return [make("div", { class: "rows" }, table), button(`Add ${rowName(name)}`, add, { id: `add-${name}`, "data-path": name })];
  }

  list(section) {
    const name = section.list;
    const key = partKey(this.keys, name);
    const rows = rowsOf(this.keys, name);
    if (!rows.every(isTable)) return [];
    if (rows === this.keys[key]) this.used.add(key);
    const fields = this.withUnknownKeys(section.fields, rows);
    const cells = rows.map((table, row) =>
      fields.map((field) => {
        const fileKey = keyOf(table, field.key);
        const label = { "aria-label": `${capital(rowName(name))} ${row + 1}: ${field.key}, ${field.meaning}` };
        const write = (value) => this.changed(put(table, fileKey, value));
        return control(field, `${name}.${row + 1}.${field.key}`, table[fileKey], write, label);
      }),
    );
    const store = (changed, focus) => {
      put(this.keys, key, changed.length || name === "support" ? changed : undefined);
      this.rebuild(focus);
    };
    const remove = (row) => store(rows.filter((_, index) => index !== row), `#add-${name}`);
    const add = () => store([...rows, {}], `[data-path^="${name}.${rows.length + 1}."]`);
    return this.rowsTable(name, fields.map((field) => [field.key, field.meaning]), cells, remove, add);
  }

  /** The combinations, whose names are keys. A repeated name would overwrite the first, so it gets a number. */
  pairs(section) {
    const [table, store] = this.part(section.pairs);
    const entries = Object.entries(table);
    const write = () => {
      for (const key of Object.keys(table)) delete table[key];
      for (const [row, [name, sum]] of entries.entries()) {
        let uniqueName = name;
        while (!uniqueName || Object.hasOwn(table, uniqueName)) uniqueName = `${uniqueName} ${row + 1}`.trim();
        put(table, uniqueName, sum);
      }
      store();
    };
    const cells = entries.map((entry, row) =>
      [["name", "as strength, or service"], ["factors and cases", "as 1.2 D + 1.6 L"]].map(([meaning, hint], column) => {
        const label = { "aria-label": `Combination ${row + 1}: ${meaning}` };
        const set = (value) => write((entry[column] = value ?? ""));
        const path = column ? `${section.pairs}.${entry[0]}` : undefined;
        return control({ meaning, hint, choices: [], type: "text" }, path, entry[column], set, label);
      }),
    );
    const changing = (change) => (row) => {
      change(row);
      write();
      this.rebuild("#add-combination");
    };
    const add = changing(() => entries.push([`combination ${entries.length + 1}`, ""]));
    return this.rowsTable("combination", [["name"], ["factors and cases"]], cells, changing((row) => entries.splice(row, 1)), add);
  }

  content(section) {
    if (section.list) return this.list(section);
    if (section.pairs) return this.pairs(section);
    if (!section.table) return [make("div", { class: "fields" }, ...this.topLevel(section.fields))];
    if (section.repeats && rowsOf(this.keys, section.table).length) return this.list({ ...section, list: section.table });
    return [make("div", { class: "fields" }, ...this.table(section)), ...(section.repeats ? [this.repeatButton(section.table)] : [])];
  }

  section(section, open) {
    const content = this.content(section);
    const path = section.list ?? section.pairs ?? section.table;
    const element = make("details", { "data-title": section.title }, make("summary", { "data-path": path }, section.title), ...content);
    const filled = [...element.querySelectorAll("input, select")].some((input) => input.value);
    element.open = open.get(section.title) ?? (!section.shut || filled);
    return element;
  }

  all(sections, open) {
    const isInFile = (section) => this.keys[partKey(this.keys, section.list ?? section.table ?? "")] !== undefined;
    const shown = sections.filter((section) => this.suits(section) || isInFile(section));
    const elements = shown.map((section) => this.section(this.withHints(section), open));
    const unknownKeys = Object.keys(this.keys).filter((key) => !this.used.has(key));
    const fields = unknownKeys.map((key) => ({ ...UNKNOWN_FIELD, key, wide: typeof this.keys[key] === "object" }));
    return unknownKeys.length ? [...elements, this.section({ title: "Other keys of the file", fields }, open)] : elements;
  }
}

/** Fill the form from the work's keys. `changed` is called after each edit of them. */
export function buildForm(sections, work, changed, open = new Map()) {
  const rebuild = (focus) => {
    const states = [...form.querySelectorAll("details")].map((section) => [section.dataset.title, section.open]);
    buildForm(sections, work, changed, new Map(states));
    form.querySelector(focus)?.focus();
    changed();
  };
  const builder = new Builder(work, changed, rebuild);
  form.dataset.units = builder.units;
  form.replaceChildren(make("p", { class: "quiet" }, UNITS_NOTES[builder.units]), ...builder.all(sections, open));
}

export const fieldAt = (path) => [...form.querySelectorAll("[data-path]")].findLast((element) => element.dataset.path === path);

/** The input that a fault names, or else the nearest row or section that encloses it. */
function placeOf(path, aliases) {
  const parts = (Object.hasOwn(aliases, path) && !fieldAt(path) ? aliases[path] : path).split(".");
  for (; parts.length; parts.pop()) {
    if (fieldAt(parts.join("."))) return fieldAt(parts.join("."));
  }
}

/** Put each fault at its field, in place of the earlier ones. */
export function showFaults(faults, aliases) {
  for (const old of form.querySelectorAll(".error, .error-row")) old.remove();
  for (const old of form.querySelectorAll("[aria-invalid]")) {
    old.removeAttribute("aria-invalid");
    old.removeAttribute("aria-describedby");
  }
  for (const [number, { field, message }] of faults.entries()) {
    const place = field && placeOf(field, aliases);
    if (!place) continue;
    const row = place.closest("tr");
    const text = make("p", { class: "error", id: `error-${number}` }, message);
    const cell = place.closest(".fields > div");
    if (row) row.after(make("tr", { class: "error-row" }, make("td", { colspan: row.cells.length }, text)));
    else if (cell) cell.append(text);
    else place.after(text);
    place.setAttribute("aria-invalid", "true");
    place.setAttribute("aria-describedby", text.id);
    place.closest("details").open = true;
  }
}

form.addEventListener("submit", (event) => event.preventDefault());
