// The fields of one table of the file. Each is in sight if it has a value or a fault, or applies and is not tucked away.

import { make } from "./dom.js";
import { arrange, LabelledField } from "./form-controls.js";
import { applies, judge, settingsTable, worded } from "./form-facts.js";
import { ByCombination, Corners, isCorners } from "./form-tables.js";
import { isTable, keyOf, partKey, put, tableOf } from "./keys.js";

const UNKNOWN_FIELD = { help: "The form does not know this key.", choices: [], type: "quantity", isUnknown: true };

/** A field that has a value for each combination may instead have one for all, so it has a slot for each way. */
const slotsOf = (field) => (field.control === "by_combination" ? [{ field }, { field, isByCombination: true }] : [{ field }]);

export class Group {
  /**
   * `place` says where the keys are: `table()` reads them, and `write(key, value)` changes one. A row's place also has
   * its `path`, and its `owner` in words. If it has `knownKeys()`, any other key is shown as it is.
   */
  constructor(form, fields, place) {
    Object.assign(this, { form, place, slots: fields.flatMap(slotsOf), element: make("div", { class: "fields" }) });
  }

  tableOf(field) {
    const isSetting = !this.place.path && (field.option || ["model", "units"].includes(field.key));
    return isSetting ? settingsTable(this.place.table(), field.key) : this.place.table();
  }

  /** The file's own spelling of a field, which is remembered while the field is emptied and typed again. */
  keyOf(slot) {
    const { field } = slot;
    const table = this.tableOf(field);
    if (field.isUnknown) return field.key;
    const key = field.control === "corners" ? partKey(table, field.key) : keyOf(table, field.key, this.place.path ? {} : this.form.aliases);
    if (Object.hasOwn(table, key)) slot.spelling = key;
    return slot.spelling ?? key;
  }

  valueOf(slot) {
    const table = this.tableOf(slot.field);
    const key = this.keyOf(slot);
    const value = Object.hasOwn(table, key) ? table[key] : undefined;
    if (slot.field.control === "corners") return isCorners(value) ? value : undefined;
    return slot.field.control === "by_combination" && isTable(value) !== Boolean(slot.isByCombination) ? undefined : value;
  }

  /** The keys of the table that these fields show. */
  knownKeys() {
    const isShown = (slot) => !slot.field.isUnknown && this.tableOf(slot.field) === this.place.table() && this.valueOf(slot) !== undefined;
    return this.slots.filter(isShown).map((slot) => this.keyOf(slot));
  }

  /** Keep the bars' strength under the name that suits their material: f_y for steel, and f_u for FRP. */
  respell(slot) {
    const key = worded(slot.field, judge(this.form.freshFacts(), {})).saved_as ?? slot.field.key;
    const value = this.valueOf(slot);
    if (key === this.keyOf(slot) || Object.hasOwn(this.place.table(), key)) return;
    this.place.write(this.keyOf(slot), undefined);
    this.place.write((slot.spelling = key), value);
  }

  write(slot, value) {
    const table = this.tableOf(slot.field);
    const strength = this.slots.find(({ field }) => field.key === "f_u" && !field.isUnknown);
    if (table === this.place.table() || this.place.path) this.place.write(this.keyOf(slot), value);
    else put(table, this.keyOf(slot), value);
    if (strength && (slot.field.key === "bar" || (slot === strength && this.keyOf(slot) === "f_u"))) this.respell(strength);
    slot.isWanted = true;
    this.form.edited();
  }

  pathOf = ({ field }) => (this.place.path ? `${this.place.path}.${field.key}` : field.key);

  newView(slot) {
    const write = (value) => this.write(slot, value);
    if (slot.isByCombination) return new ByCombination(this.form, slot.field, this.pathOf(slot), write);
    if (slot.field.control === "corners") return new Corners(this.form, this.pathOf(slot), write);
    return new LabelledField(this.form, slot.field, this.pathOf(slot), write);
  }

  /** Give a slot to each key that the form does not know, so that the user can fix its error. */
  addUnknownKeys() {
    if (!this.place.knownKeys) return;
    const table = this.place.table();
    this.known = new Set(this.place.knownKeys());
    for (const key of Object.keys(table)) {
      if (this.known.has(key) || this.slots.some(({ field }) => field.isUnknown && field.key === key)) continue;
      this.slots.push({ field: { ...UNKNOWN_FIELD, key, label: key, wide: typeof table[key] === "object" } });
    }
  }

  /** Whether a slot is the way in which its field would be entered, if it has no value yet. */
  isOffered(slot) {
    const table = this.tableOf(slot.field);
    if (slot.field.isUnknown || Object.hasOwn(table, this.keyOf(slot))) return false;
    if (slot.field.control !== "by_combination") return true;
    return Boolean(slot.isByCombination) === Object.keys(tableOf(this.form.work.keys, "combinations")).length > 1;
  }

  /** Bring the fields up to date. `isOpen` shows those that are tucked away, and `extras` go before them. */
  show(isOpen, rowFacts = {}, extras = []) {
    const { form, place } = this;
    const holds = judge({ ...form.facts, ...rowFacts }, place.table(), place.path ? {} : form.aliases);
    const shown = { main: [], rest: [] };
    Object.assign(this, { hasTucked: false, hasValues: false });
    this.addUnknownKeys();
    for (const slot of this.slots) {
      const value = this.valueOf(slot);
      const hasValue = value !== undefined && !(slot.field.isUnknown && this.known.has(slot.field.key));
      const isApplicable = applies(slot.field, holds);
      const isEmpty = !hasValue && this.isOffered(slot);
      const field = worded(slot.field, holds);
      const path = this.pathOf(slot);
      if (form.faulty.has(path) || form.wanted === path) slot.isWanted = true;
      const isNeeded = hasValue || (isEmpty && form.faulty.has(path)) || slot.view?.element.contains(form.focused);
      this.hasValues ||= hasValue;
      this.hasTucked ||= isEmpty && isApplicable && !field.main;
      if (!isNeeded && !(isEmpty && isApplicable && (field.main || isOpen || slot.isWanted))) continue;
      slot.view ??= this.newView(slot);
      slot.view.show(value, { field, key: this.keyOf(slot), owner: place.owner, holds, isUnused: hasValue && !isApplicable });
      shown[(field.main && !field.follows) || !place.path ? "main" : "rest"].push(slot.view.element);
    }
    const elements = [...shown.main, ...extras, ...shown.rest];
    // A field that has changed its place is taken out first, unless the user is in it.
    const present = [...this.element.children].filter((child) => elements.includes(child));
    if (elements.filter((element) => present.includes(element)).some((element, index) => element !== present[index])) {
      for (const element of present) if (!element.contains(form.focused)) element.remove();
    }
    arrange(this.element, elements);
  }

  /** Fold away again the empty fields that were in sight only because they had been edited or had a fault. */
  tuckAway() {
    for (const slot of this.slots) slot.isWanted = false;
  }
}
