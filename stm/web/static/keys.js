// A file's own keys, which the forms read and write in place, so that saving loses none.

/** The forms ask about the same few names many thousands of times. */
function remembering(convert) {
  const known = new Map();
  return (name) => known.get(name) ?? known.set(name, convert(name)).get(name);
}

const normalised = remembering((key) => key.trim().toLowerCase().replaceAll("-", "_"));
const stem = remembering((key) => normalised(key).replace(/s+$/, ""));
export const isTable = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

/** The key under which a table holds a field, however the file spells it. */
export function keyOf(table, name, aliases = {}) {
  if (Object.hasOwn(table, name)) return name;
  const field = (key) => (Object.hasOwn(aliases, key) ? aliases[key] : key);
  return Object.keys(table).find((key) => normalised(field(key)) === normalised(name)) ?? name;
}

export const valueOf = (table, name) => table[keyOf(table, name)];

/** A choice in its standard spelling, such as "pile_cap" for "Pile cap". */
export const wordOf = (value) => normalised(toText(value)).replaceAll(" ", "_");

/** The key of a table or a list of tables, which may be singular or plural. */
export function partKey(keys, name) {
  return Object.keys(keys).find((key) => stem(key) === stem(name)) ?? name;
}

export function rowsOf(keys, name) {
  const rows = keys[partKey(keys, name)];
  return Array.isArray(rows) ? rows : [];
}

/** A table of the file, such as [combinations], or an empty one if there is none. */
export function tableOf(keys, name) {
  const table = keys[partKey(keys, name)];
  return isTable(table) ? table : {};
}

/** Whether a member's bare numbers are in US units. */
export const isUsInput = (keys) => String(keys[keyOf(keys, "input_units")]).trim().toLowerCase() === "us";

/** The text that an input shows for a value of the file. */
export function toText(value) {
  if (value === undefined) return "";
  return typeof value === "object" ? JSON.stringify(value).replaceAll(",", ", ") : String(value);
}

/** What a file would hold for this text. The library reads units and bars, so they stay text. */
export function fromText(text, type) {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  if (type === "text") return trimmed;
  if (trimmed === "true" || trimmed === "false") return trimmed === "true";
  if (/^[+-]?(\d{1,15}\.?\d*|\.\d+)$/.test(trimmed)) return Number(trimmed);
  try {
    return /^[[{]/.test(trimmed) ? JSON.parse(trimmed) : trimmed;
  } catch {
    return trimmed;
  }
}

/** Set a key, or delete it if the value is undefined. Any name is safe as a key, even __proto__. */
export function put(table, key, value) {
  if (value === undefined) delete table[key];
  else Object.defineProperty(table, key, { value, enumerable: true, writable: true, configurable: true });
}
