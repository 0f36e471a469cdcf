// What is true of the work in hand, and so which fields apply. stm/web/forms/fields.py describes the conditions.

import { isTable, isUsInput, keyOf, partKey, rowsOf, tableOf, valueOf, wordOf } from "./keys.js";

/** Whether a flag is set, however the file writes it. */
export const isYes = (value) => ["true", "yes"].includes(wordOf(value));
export const isNo = (value) => ["false", "no"].includes(wordOf(value));
const isSet = (value) => value !== undefined && value !== 0 && !isNo(value);
const isSteel = (value) => wordOf(value) === "s" || wordOf(value).includes("steel");

/** The table that holds a setting, which may be at the top of the file or under [options]. */
export function settingsTable(keys, name) {
  const options = tableOf(keys, "options");
  return Object.hasOwn(options, keyOf(options, name)) ? options : keys;
}

/** The facts of a whole beam or member, by name. */
export function factsOf({ kind, keys, aliases }) {
  const value = (name) => keys[keyOf(keys, name, aliases)];
  const anyRow = (list, test) => rowsOf(keys, list).some((row) => isTable(row) && test(row));
  const hasHangers = (list) => anyRow(list, (row) => valueOf(row, "hangers"));
  const nodes = ["node", "element"].some((list) => rowsOf(keys, list).length);
  const drawn = nodes || keys[partKey(keys, "outline")] !== undefined;
  const awaitsDesign = drawn && !nodes; // The design will choose web bars.
  const combinations = Object.keys(tableOf(keys, "combinations"));
  const webBar = value("web_bar") ?? value("bar");
  return {
    model: valueOf(settingsTable(keys, "model"), "model"),
    us: kind === "member" && isUsInput(keys),
    nodes,
    drawn,
    steel: isSteel(value("bar")),
    steel_web: isSteel(webBar),
    mixed: wordOf(webBar)[0] !== wordOf(value("bar"))[0], // A file may give a material by its first letter.
    vertical_web:
      awaitsDesign ||
      ["stirrups", "rho_v", "stirrup_area"].some((name) => isSet(value(name))) ||
      rowsOf(keys, "stirrup_zone").length > 0 ||
      ["support", "load"].some(hasHangers) ||
      anyRow("element", (row) => wordOf(valueOf(row, "end")) === "stirrup"),
    horizontal_web: awaitsDesign || ["horizontal_bars", "rho_h"].some((name) => isSet(value(name))),
    line_loads: isYes(value("self_weight")) || anyRow("load", (row) => valueOf(row, "w") !== undefined),
    combinations: combinations.length > 0,
    code_combinations: isYes(value("code_combinations")),
    live_patterns: isYes(value("live_patterns")),
    service: isYes(value("code_combinations")) || combinations.some((name) => /^(service|sls)/i.test(name)),
  };
}

/** The facts of the ends of a tie or a group of bars. */
export function endFacts(table) {
  const end = (...names) => wordOf(names.map((name) => valueOf(table, name)).find(Boolean) ?? valueOf(table, "end"));
  const ends = [end("left_end", "from_end"), end("right_end", "to_end")];
  return { hooked: ends.includes("hook"), headed: ends.includes("head"), plated: ends.includes("plate"), bent: ends.includes("bend") };
}

const parsed = new Map();

function termsOf(condition) {
  const term = (text) => [text.startsWith("!"), ...text.replace("!", "").split("=")];
  if (!parsed.has(condition)) parsed.set(condition, condition.split("|").map((terms) => terms.trim().split(" ").map(term)));
  return parsed.get(condition);
}

/** Return a function that tells whether a condition holds, for these facts and this table's keys. */
export function judge(facts, table, aliases) {
  const isTrue = ([isNegated, name, wanted]) => {
    const value = Object.hasOwn(facts, name) ? facts[name] : table[keyOf(table, name, aliases)];
    return isNegated !== (wanted ? [value].flat().some((one) => wordOf(one) === wordOf(wanted)) : isSet(value));
  };
  return (condition) => !condition || termsOf(condition).some((terms) => terms.every(isTrue));
}

/** Whether a field or a section applies. The forms call a truss that stm generates "found". */
export const applies = (part, holds) => holds(part.only) && holds(part.when) && holds({ found: "!drawn", drawn: "drawn" }[part.truss]);

/** A field's description, in the wording that suits the other inputs. */
export const worded = (field, holds) => (field.variants ? Object.assign({}, field, ...field.variants.filter(({ when }) => holds(when))) : field);
