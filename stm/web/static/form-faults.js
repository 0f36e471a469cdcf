// The library's faults, which name the file's keys, in the words of the form's labels.

import { capital } from "./form-controls.js";
import { judge, worded } from "./form-facts.js";

const PLACE = /^(\[\[\w+\]\] \d+, |\[\w+\] )?/;
const QUOTED = /((?<!\w)'[^']*'(?!\w))/; // What the user typed, which is left as it is.

/** The fields that a fault's text may mention, the fault's own section first, in their present wording. */
function fieldsFor(form, sections, path) {
  const holds = judge(form.facts, form.work.keys, form.aliases);
  const table = path.includes(".") ? path.split(".")[0] : undefined;
  const isOwn = (section) => (section.list ?? section.table ?? section.pairs) === table;
  const fieldsOf = (chosen) => chosen.flatMap((section) => section.fields).map((field) => worded(field, holds));
  return [fieldsOf(sections.filter(isOwn)), fieldsOf(sections.filter((section) => !isOwn(section)))];
}

/** Put labels and the words of the choices in place of keys, as in `fixed = "xy"` or `self_weight_case`. */
function inWords(text, fields) {
  const fieldOf = (key) => fields.find((field) => field.key === key);
  const codes = fieldOf("model").words;
  const setting = (whole, key, value) => {
    const field = fieldOf(key);
    if (!field) return whole;
    return value === undefined ? `“${field.label}” a tick` : `the ${field.label.toLowerCase()} “${field.words?.[value] ?? value}”`;
  };
  const translated = (part) =>
    part
      .replace(/\b(\w+) = (?:"(\w+)"|true)/g, setting)
      .replace(/\b[a-z]{2,}_[a-z_]{3,}\b/g, (key) => (fieldOf(key) ? `“${fieldOf(key).label}”` : key))
      .replace(/\bstm-[\w-]+\w/g, (id) => codes[id] ?? id)
      .replace(/\[\[(\w+)\]\] tables/g, "$1s")
      .replace("let `stm design` find them", "let the design find them")
      .replace("Remove it, or name its model", "Clear it, or change the design code");
  return text.split(QUOTED).map((part, index) => (index % 2 ? part : translated(part))).join("");
}

/** A fault's message as it is shown at its field. `label` is the one on screen, if the fault has a field there. */
export function faultAtField(form, sections, { field: path, message }, label, isEmpty) {
  const [fields, otherFields] = fieldsFor(form, sections, path);
  const key = path.split(".").at(-1);
  const field = fields.find((candidate) => candidate.key === key);
  const text = message.replace(PLACE, "");
  const name = [key, field?.saved_as].find((spelling) => spelling && [":", " "].some((next) => text.startsWith(spelling + next)));
  if (!name || (!field && (label || path.includes(".")))) return text; // The name is the user's own, and stays as it is.
  const rest = inWords(text.slice(name.length), [...fields, ...otherFields]);
  if (!label) return capital(rest.replace(/^: /, "").replace(/^ /, `${key} `)); // It stands under its section's title.
  if (isEmpty && (field?.required || /^(: it)? is missing(:|\. Give it:|\.$)/.test(rest))) return `${label} is missing.`;
  return label + rest.replace(/^: it (?=is|needs|leaves|has)/, " ");
}
