// A change of name, carried to everything that uses the name.

import { isTable, keyOf, put, rowsOf, toText, valueOf } from "./keys.js";

const NODE_KEYS = { element: ["from", "to"], load: ["node"], support: ["node"] };
const FORCE_KEYS = { element: "force", support: "reaction" };
const tablesOf = (keys, list) => rowsOf(keys, list).filter(isTable);
export const nameOfNode = (node) => (isTable(node) ? toText(valueOf(node, "id")).trim() : "");

let unfinished; // A node whose name is for now empty or another's, with the name by which its elements still know it.

/** Call this before a node's name is changed. Typing "B2" passes through "B", which must not take node B's elements. */
export function carryNodeName(keys, row, name = "") {
  const names = rowsOf(keys, "node").map(nameOfNode);
  const others = names.toSpliced(row, 1);
  const known = unfinished?.row === row && unfinished.name === names[row] ? unfinished.known : names[row];
  unfinished = !name || others.includes(name) ? { row, name, known } : undefined;
  if (unfinished || !known || others.includes(known)) return;
  for (const [list, fields] of Object.entries(NODE_KEYS)) {
    for (const table of tablesOf(keys, list)) {
      for (const field of fields) if (toText(valueOf(table, field)).trim() === known) put(table, keyOf(table, field), name);
    }
  }
}

/** Move each prescribed reaction and force to a combination's new name. */
export function carryCombinationName(keys, old, name) {
  for (const [list, field] of Object.entries(FORCE_KEYS)) {
    for (const forces of tablesOf(keys, list).map((table) => valueOf(table, field))) {
      if (old === name || !isTable(forces) || !Object.hasOwn(forces, old)) continue;
      put(forces, name, forces[old]);
      put(forces, old, undefined);
    }
  }
}
