// The inputs. Each control has the path by which the library names its field in an error, such as load.2.P.

import { $, button, make } from "./dom.js";
import { isTable, keyOf, partKey, put, rowsOf, shown, typed } from "./keys.js";

const form = $("inputs");
const STRAY = { meaning: "From the file", choices: [], hint: "", type: "quantity" };
const capital = (text) => text[0].toUpperCase() + text.slice(1);

function control(field, path, value, write, attributes) {
  const choices = field.type === "flag" ? ["true", "false"] : field.choices;
  const common = { "data-path": path, title: field.meaning, ...attributes };
  const oninput = (event) => write(typed(event.target.value, field.type));
  let element = make("input", { ...common, type: "text", placeholder: field.hint, spellcheck: "false", oninput });
  if (choices.length) {
    const words = { true: "yes", false: "no", si: "SI", us: "US" };
    const options = [...new Set(["", ...choices, shown(value)])];
    const text = (each) => (Object.hasOwn(words, each) ? words[each] : each);
    element = make("select", { ...common, oninput }, ...options.map((each) => make("option", { value: each }, text(each))));
  }
  element.value = shown(value);
  return element;
}

class Builder {
  constructor(work, changed, rebuild) {
    Object.assign(this, { work, keys: work.keys, changed, rebuild, count: 0, used: new Set() });
    this.truss = ["node", "element"].some((name) => rowsOf(this.keys, name).length) ? "drawn" : "found";
  }

  /** Whether it belongs to this kind of truss. */
  suits = (part) => !part.truss || part.truss === this.truss;

  labelled(field, key, path, value, write) {
    const id = `field-${this.count++}`;
    const meaning = field.meaning.toLowerCase() === key ? "" : ` ${field.meaning}`;
    const label = make("label", { for: id }, make("b", {}, key), meaning);
    return make("div", { class: field.wide ? "wide" : undefined }, label, control(field, path, value, write, { id }));
  }

  /** An option may stand at the top, or under [options]. */
  home(field) {
    const options = this.keys[partKey(this.keys, "options")];
    const setting = field.option || ["model", "units"].includes(field.key);
    return setting && isTable(options) && Object.hasOwn(options, keyOf(options, field.key)) ? options : this.keys;
  }

  top(fields) {
    return fields.flatMap((field) => {
      const table = this.home(field);
      const key = keyOf(table, field.key, this.work.aliases);
      if (!this.suits(field) && table[key] === undefined) return [];
      if (table === this.keys) this.used.add(key);
      return this.labelled(field, key, field.key, table[key], (value) => this.changed(put(table, key, value)));
    });
  }

  /** With the keys that the form does not know, so that their errors can be mended. */
  withStrays(fields, tables) {
    const held = (field) => tables.some((table) => table[keyOf(table, field.key)] !== undefined);
    const known = (table, key) => fields.some((field) => keyOf(table, field.key) === key);
    const strays = new Set(tables.flatMap((table) => Object.keys(table).filter((key) => !known(table, key))));
    return [...fields.filter((field) => this.suits(field) || held(field)), ...[...strays].map((key) => ({ ...STRAY, key }))];
  }

  /** A table of the file, such as [top]. It is there only while it has a key. */
  part(name) {
    const key = partKey(this.keys, name);
    const table = isTable(this.keys[key]) ? this.keys[key] : {};
    if (table === this.keys[key]) this.used.add(key);
    return [table, () => this.changed(put(this.keys, key, Object.keys(table).length ? table : undefined))];
  }

  table(section) {
    const [table, keep] = this.part(section.table);
    return this.withStrays(section.fields, [table]).map((field) => {
      const key = keyOf(table, field.key);
      return this.labelled(field, key, `${section.table}.${field.key}`, table[key], (value) => keep(put(table, key, value)));
    });
  }

  grid(name, headers, rows, remove, add) {
    const head = make("tr", {}, make("td"), ...headers.map(([text, title]) => make("th", { scope: "col", title }, text)));
    const body = rows.map((cells, row) => {
      const gone = button("×", () => remove(row), { "aria-label": `Remove ${name} ${row + 1}` });
      const number = make("th", { scope: "row" }, row + 1);
      return make("tr", { "data-path": `${name}.${row + 1}` }, number, ...[...cells, gone].map((cell) => make("td", {}, cell)));
    });
    const table = rows.length ? make("table", {}, head, ...body) : "";
    return [make("div", { class: "rows" }, table), button(`Add ${name}`, add, { id: `add-${name}`, "data-path": name })];
  }

  list(section) {
    const name = section.list;
    const key = partKey(this.keys, name);
    const rows = rowsOf(this.keys, name);
    if (!rows.every(isTable)) return [];
    if (rows === this.keys[key]) this.used.add(key);
    const fields = this.withStrays(section.fields, rows);
    const cells = rows.map((table, row) =>
      fields.map((field) => {
        const own = keyOf(table, field.key);
        const label = { "aria-label": `${capital(name)} ${row + 1}: ${field.key}, ${field.meaning}` };
        const write = (value) => this.changed(put(table, own, value));
        return control(field, `${name}.${row + 1}.${field.key}`, table[own], write, label);
      }),
    );
    const keep = (changed, focus) => {
      put(this.keys, key, changed.length || name === "support" ? changed : undefined);
      this.rebuild(focus);
    };
    const remove = (row) => keep(rows.filter((_, each) => each !== row), `#add-${name}`);
    const add = () => keep([...rows, {}], `[data-path^="${name}.${rows.length + 1}."]`);
    return this.grid(name, fields.map((field) => [field.key, field.meaning]), cells, remove, add);
  }

  /** Combinations, whose names are keys. Two of one name would lose one, so a name that is taken gets a number. */
  pairs(section) {
    const [table, keep] = this.part(section.pairs);
    const entries = Object.entries(table);
    const write = () => {
      for (const key of Object.keys(table)) delete table[key];
      for (const [row, [name, sum]] of entries.entries()) {
        let free = name;
        while (!free || Object.hasOwn(table, free)) free = `${free} ${row + 1}`.trim();
        put(table, free, sum);
      }
      keep();
    };
    const cells = entries.map((entry, row) =>
      [["name", "as strength, or service"], ["factors and cases", "as 1.2 D + 1.6 L"]].map(([meaning, hint], place) => {
        const label = { "aria-label": `Combination ${row + 1}: ${meaning}` };
        const set = (value) => write((entry[place] = value ?? ""));
        const path = place ? `${section.pairs}.${entry[0]}` : undefined;
        return control({ meaning, hint, choices: [], type: "text" }, path, entry[place], set, label);
      }),
    );
    const changing = (change) => (row) => {
      change(row);
      write();
      this.rebuild("#add-combination");
    };
    const add = changing(() => entries.push([`combination ${entries.length + 1}`, ""]));
    return this.grid("combination", [["name"], ["factors and cases"]], cells, changing((row) => entries.splice(row, 1)), add);
  }

  section(section, open) {
    const grid = () => [make("div", { class: "fields" }, ...(section.table ? this.table(section) : this.top(section.fields)))];
    const content = section.list ? this.list(section) : section.pairs ? this.pairs(section) : grid();
    const place = section.list ?? section.pairs ?? section.table;
    const element = make("details", { "data-title": section.title }, make("summary", { "data-path": place }, section.title), ...content);
    const filled = [...element.querySelectorAll("input, select")].some((each) => each.value);
    element.open = open.get(section.title) ?? (!section.shut || filled);
    return element;
  }

  all(sections, open) {
    const given = (section) => this.keys[partKey(this.keys, section.list ?? section.table ?? "")] !== undefined;
    const made = sections.filter((each) => this.suits(each) || given(each)).map((each) => this.section(each, open));
    const strays = Object.keys(this.keys).filter((key) => !this.used.has(key));
    const fields = strays.map((key) => ({ ...STRAY, key, wide: typeof this.keys[key] === "object" }));
    return strays.length ? [...made, this.section({ title: "Other keys of the file", fields }, open)] : made;
  }
}

/** `changed` is called after each edit of the work's keys. */
export function buildForm(sections, work, changed, open = new Map()) {
  const rebuild = (focus) => {
    const states = [...form.querySelectorAll("details")].map((each) => [each.dataset.title, each.open]);
    buildForm(sections, work, changed, new Map(states));
    form.querySelector(focus)?.focus();
    changed();
  };
  const hint = make("p", { class: "quiet" }, "A bare number is in mm, MPa or kN. Or type its unit: 12 in, 5 ksi, 2'-6\".");
  form.replaceChildren(hint, ...new Builder(work, changed, rebuild).all(sections, open));
}

export const fieldAt = (path) => [...form.querySelectorAll("[data-path]")].findLast((each) => each.dataset.path === path);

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
