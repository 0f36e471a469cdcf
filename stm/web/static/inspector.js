// The panel beside the drawing, where the selected part's dimensions are typed.

import { $, button, make } from "./dom.js";
import * as edits from "./edits.js";
import { rowFields } from "./form.js";
import { boundsOf, direction, distance, minus, plus } from "./plane.js";

/** Stretch a ring along one axis, from its left or its bottom. */
function stretched(ring, axis, size) {
  const [low, high] = boundsOf(ring.corners);
  return ring.corners.map((corner) => corner.with(axis, low[axis] + ((corner[axis] - low[axis]) * size) / (high[axis] - low[axis])));
}

/** Set an edge's length. The edge after it moves too if it is at right angles, and the origin of a rectangle stays. */
function setEdgeLength(shape, edge, length) {
  const { ring, ends, index } = edge;
  const along = direction(...ends);
  const isForward = along[0] + along[1] > 0;
  const count = ring.corners.length;
  const [moved, beyond] = (isForward ? [index + 1, index + 2] : [index, index + count - 1]).map((other) => other % count);
  const shift = plus([0, 0], along, (isForward ? 1 : -1) * (length - distance(...ends)));
  const isSquare = minus(ring.corners[beyond], ring.corners[moved]).every((part, axis) => Math.abs(part * along[axis]) < 1e-9);
  edits.reshape(shape, ring, ring.corners.map((corner, other) => (other === moved || (isSquare && other === beyond) ? plus(corner, shift) : corner)));
}

/** The dimensions of the concrete's parts. Each has its name, its label, its length, the edit that sets it, and whether it must be positive. */
function dimensionsOf(part) {
  const coordinate = (axis, label) => ["xy"[axis], label, part.point[axis], (shape, now, value) => edits.move(shape, now, now.point.with(axis, value))];
  if (part.type === "corner") return [coordinate(0, "x"), coordinate(1, "y")];
  if (part.type === "edge") return [["length", "Length", distance(...part.ends), setEdgeLength, true]];
  const sizes = minus(...boundsOf(part.corners).toReversed());
  const size = (axis, name, label) => [name, label, sizes[axis], (shape, now, value) => edits.reshape(shape, now, stretched(now, axis, value)), true];
  if (part.id === "outline") return [size(0, "width", "Overall length"), size(1, "height", "Overall height")];
  return [coordinate(0, "Left edge, x"), coordinate(1, "Bottom edge, y"), size(0, "width", "Width"), size(1, "height", "Height")];
}

function dimensionField(editor, part, [name, label, length, set, isPositive]) {
  const { ruler } = editor.shape;
  const problem = make("p", { class: "error", hidden: true });
  let keysBefore; // Each keystroke starts from these, so that the "1" of "1500" leaves no trace.
  const onfocus = () => (keysBefore = editor.work.keys);
  async function oninput({ target }) {
    const typed = target.value;
    const value = await ruler.readTyped(typed);
    if (target.value !== typed || !target.isConnected) return;
    const isUsable = isPositive ? value > 0 : Number.isFinite(value);
    Object.assign(problem, { hidden: isUsable, textContent: `Type a ${isPositive ? "positive " : ""}length in ${ruler.name}, or with its unit.` });
    target.setAttribute("aria-invalid", !isUsable);
    editor.attempt((shape) => isUsable && set(shape, shape.part(part.id), value), keysBefore);
    editor.typed();
  }
  const input = make("input", { type: "text", value: ruler.shown(length), "data-name": name, onfocus, oninput, onchange: () => editor.resize() });
  return make("div", {}, make("label", { class: "dimension" }, make("span", {}, label), input, make("span", { class: "quiet" }, ruler.label)), problem);
}

function rowsPanel(editor, part) {
  return part.rows.flatMap((row) => {
    const removeOne = () => editor.edit((shape) => edits.remove(shape, { ...part, rows: [row] }));
    const heading = part.rows.length > 1 ? [make("h4", {}, `Load ${row + 1} `, button("Delete", removeOne, { class: "link", "aria-label": `Delete load ${row + 1}` }))] : [];
    return [...heading, rowFields(part.list, row, () => editor.typed())];
  });
}

/** Show the selected part, or else how to use the tool. */
export function showPanel(editor, part, hint) {
  if (!part) return $("panel").replaceChildren(make("p", { class: "quiet" }, hint));
  const actions = [
    part.type === "edge" && button("Add a corner", () => editor.edit((shape) => edits.addCorner(shape, shape.part(part.id), shape.part(part.id).point))),
    edits.isRemovable(editor.shape, part) && button(part.rows?.length > 1 ? "Delete them all" : "Delete", () => editor.removeSelected()),
  ];
  const fields = part.list ? rowsPanel(editor, part) : dimensionsOf(part).map((dimension) => dimensionField(editor, part, dimension));
  $("panel").replaceChildren(make("h3", {}, part.title), make("p", { id: "finding", hidden: true }), ...fields, make("p", {}, ...actions.filter(Boolean)));
}

/** Say what the library finds of the selected part. */
export function showFinding(words, fails) {
  if ($("finding")) Object.assign($("finding"), { textContent: words ?? "", hidden: !words, className: fails ? "fail" : "quiet judged" });
}

export function focusField(name) {
  const input = $("panel").querySelector(`[data-name="${name}"]`) ?? [...$("panel").querySelectorAll(`[data-key="${name}"]`)].at(-1) ?? $("panel").querySelector("input");
  input?.focus();
  input?.select?.();
}
