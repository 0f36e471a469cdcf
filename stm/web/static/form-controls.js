// The single controls of the form. Each has an `element`, and a `show` that brings it up to date in place.

import { make } from "./dom.js";
import { isNo, isYes } from "./form-facts.js";
import { fromText, toText, wordOf } from "./keys.js";

let count = 0;
export const newId = () => `field-${count++}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Text in which a symbol such as f_y has its subscript. */
export const withSubscripts = (text) => text.split(/(?<=(?:^|\s)\p{L})_([\w,]*\w)/u).map((part, index) => (index % 2 ? make("sub", {}, part) : part));

/** Make these the children of an element. Those that it already has stay where they are, and so keep the focus. */
export function arrange(parent, children) {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child) && !child.matches(".error")) child.remove();
  let next = null;
  for (const child of children.toReversed()) {
    if (child.parentNode !== parent) parent.insertBefore(child, next);
    next = child;
  }
}

/** A box to type in. Its unit stands beside the number, and gives way to a unit that the user types. */
export class TextBox {
  constructor(attributes, type, write) {
    const oninput = () => {
      this.text = toText(fromText(this.input.value, type));
      write(fromText(this.input.value, type));
    };
    this.input = make("input", { type: "text", spellcheck: "false", oninput, ...attributes });
    this.unit = make("span", { class: "unit", "aria-hidden": "true", onclick: () => this.input.focus() });
    this.element = make("span", { class: "box" }, this.input, this.unit);
  }

  show(value, { name, unit = "", placeholder = "" }) {
    // What is being typed, such as "1.", is left alone for as long as it stands for the value.
    if (toText(value) !== this.text) this.input.value = this.text = toText(value);
    const shownUnit = /^[\d\s.,+-]*(\de[+-]?\d+)?$/i.test(this.text) ? unit : "";
    const fullName = shownUnit ? `${name}, ${shownUnit}` : name;
    if (this.input.placeholder !== placeholder) this.input.placeholder = placeholder;
    if (this.input.ariaLabel === fullName) return;
    this.input.ariaLabel = fullName;
    this.unit.textContent = shownUnit;
  }
}

/** A drop-down list. A value that is not among its choices is added to them. */
export class ChoiceBox {
  constructor(attributes, write) {
    this.input = make("select", { oninput: () => write(this.input.value || undefined), ...attributes });
    this.element = this.input;
    this.listed = [];
  }

  /** `choices` are pairs of a value and its text. `blank` is the text for no value, if that may be chosen. */
  show(value, { name, choices, blank, otherText = toText(value) }) {
    const text = toText(value);
    const chosen = choices.find(([choice]) => choice === text)?.[0] ?? text;
    const options = blank === undefined && chosen ? [...choices] : [["", blank ?? "Choose…"], ...choices];
    if (!options.some(([choice]) => choice === chosen)) options.push([chosen, otherText]);
    // A node that is added or renamed changes one option of each of many lists, so the other options are kept.
    for (const [index, [choice, words]] of options.entries()) {
      if (index >= this.listed.length) this.input.append(new Option(words, choice));
      else if (this.listed[index][0] !== choice || this.listed[index][1] !== words) Object.assign(this.input[index], { value: choice, text: words });
    }
    if (this.listed.length > options.length) this.input.length = options.length;
    this.listed = options;
    if (this.input.value !== chosen) this.input.value = chosen;
    if (this.input.ariaLabel !== name) this.input.ariaLabel = name;
    this.input.classList.toggle("unset", !chosen);
  }
}

class TickBox {
  constructor(attributes, isRequired, write) {
    const oninput = () => write(this.input.checked || (isRequired ? false : undefined));
    this.element = this.input = make("input", { type: "checkbox", oninput, ...attributes });
    this.isRequired = isRequired;
  }

  show(value, { name }) {
    const indeterminate = value === undefined ? this.isRequired : !isYes(value) && !isNo(value);
    Object.assign(this.input, { checked: isYes(value), indeterminate, ariaLabel: name });
  }
}

/** What a list shows for a field: the choices that apply, in words, whichever way the file spells its own. */
function listing(field, value, holds, allWords = {}) {
  const words = field.words ?? Object.fromEntries(field.choices.map((choice) => [choice, choice]));
  const choices = Object.entries(words).filter(([choice]) => field.choices.includes(choice) && holds(field.choice_when?.[choice]));
  const known = field.choices.find((choice) => wordOf(choice) === wordOf(value));
  const blank = field.default || field.required ? undefined : (field.placeholder ?? "");
  return [known ?? value ?? field.default, { choices, blank, otherText: allWords[known] }];
}

/** One field with its label. */
export class LabelledField {
  constructor(form, field, path, write) {
    Object.assign(this, { form, field });
    const attributes = { id: newId(), [form.pathAttribute]: path, "data-key": field.key };
    if (field.type === "flag") this.control = new TickBox(attributes, Boolean(field.required), write);
    else if (field.control === "node") this.control = new ChoiceBox(attributes, write);
    else if (field.choices.length) this.control = new ChoiceBox(attributes, (choice) => write(choice === field.default ? undefined : choice));
    else this.control = new TextBox(attributes, field.type, write);
    this.label = make("label", { for: attributes.id });
    this.note = make("small", { class: "unused", hidden: true }, "Not used with these inputs");
    const classes = ["field", field.type === "flag" && "flag", field.wide && "wide", field.long && "long"].filter(Boolean);
    this.element = make("div", { class: classes.join(" ") }, this.label, this.control.element, this.note);
  }

  /** `field` is in its present wording, `key` is the file's, and `owner` names the row, if there is one. */
  show(value, { field, key, owner, holds, isUnused }) {
    const { us } = this.form.facts;
    const name = owner ? `${owner}: ${field.label}` : field.label;
    const title = `${field.help ?? ""} In the file: ${key}`.trim();
    if (this.element.dataset.label !== field.label) {
      this.element.dataset.label = field.label;
      this.label.replaceChildren(...(field.isUnknown ? [field.label] : withSubscripts(field.label)));
    }
    if (this.element.title !== title) this.element.title = title;
    if (this.note.hidden === isUnused) this.note.hidden = !isUnused;
    if (field.control === "node") return this.control.show(value, { name, choices: this.form.nodeChoices });
    if (field.choices.length) {
      const [chosen, list] = listing(field, value, holds, this.field.words);
      return this.control.show(chosen, { name, ...list });
    }
    const example = us ? field.us_hint : field.hint;
    const [largest, smallUnit] = field.small_unit ?? [];
    const unit = value >= 10 && value <= largest ? smallUnit : us ? field.us_unit : field.unit;
    this.control.show(value, { name, unit, placeholder: field.placeholder ?? (example?.startsWith("as ") ? example.replace("as", "e.g.").replace(" mm @", " @") : "") });
  }
}
