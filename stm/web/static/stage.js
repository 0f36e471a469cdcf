// What lies over the library's drawing of a member: the chosen check's mark, and handles on the loads and supports.

import { $, make } from "./dom.js";
import { fieldAt } from "./form.js";

const STEPS = { si: { drag: 10, key: 50 }, us: { drag: 0.5, key: 2 } }; // mm and in
let answer;

const inputsOf = ({ table, rows, key }) => rows.map((row) => fieldAt(`${table}.${row + 1}.${key}`)).filter(Boolean);

/**
 * A handle's unit and steps. A position typed in inches or feet stays in inches; an empty one takes the length's unit.
 * With US input it is a bare number of inches, unless the length has a unit, beside which that could be ambiguous.
 */
function scaleOf(handle) {
  if ($("inputs").dataset.units === "us") {
    return { size: answer.inch, unit: /[a-z'"]/i.test(fieldAt("length")?.value) ? " in" : "", ...STEPS.us };
  }
  const us = /in|ft|['"]/i.test(inputsOf(handle)[0]?.value || fieldAt("length")?.value) || answer.units === "us";
  return us ? { size: answer.inch, unit: " in", ...STEPS.us } : { size: 1, unit: /[a-z]/i.test(fieldAt("length")?.value) ? " mm" : "", ...STEPS.si };
}

function position(element) {
  const [left, top, width, height] = answer.box;
  const { x, y, low, high } = element.handle;
  const { size } = scaleOf(element.handle);
  element.style.left = `${(100 * (x - left)) / width}%`;
  element.style.top = `${(100 * (top - y)) / height}%`;
  const values = { now: x, min: low, max: high, text: `${Number((x / size).toFixed(2))} ${size === 1 ? "mm" : "in"}` };
  for (const [name, value] of Object.entries(values)) element.setAttribute(`aria-value${name}`, value);
}

/** Move a handle to x, in mm, and update its inputs as if the new position had been typed. */
function move(element, x) {
  const { handle } = element;
  const { size, unit, drag } = scaleOf(handle);
  const minSteps = Math.ceil(handle.low / size / drag);
  const maxSteps = Math.floor(handle.high / size / drag);
  const value = drag * Math.min(Math.max(Math.round(x / size / drag), minSteps), maxSteps);
  if (value * size === handle.x) return;
  handle.x = value * size;
  for (const input of inputsOf(handle)) {
    input.value = value + unit;
    input.dispatchEvent(new Event("input"));
  }
  position(element);
}

function onkeydown(event) {
  const { handle } = event.target;
  const { size, key, drag } = scaleOf(handle);
  const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10, Home: -1e9, End: 1e9 };
  if (!(event.key in steps)) return;
  event.preventDefault();
  move(event.target, handle.x + steps[event.key] * (event.shiftKey ? drag : key) * size);
}

function onpointerdown(event) {
  event.target.focus();
  event.target.setPointerCapture(event.pointerId);
  event.target.dragStart = { pixel: event.clientX, x: event.target.handle.x };
}

function onpointermove(event) {
  if (!event.target.hasPointerCapture(event.pointerId)) return;
  const { pixel, x } = event.target.dragStart;
  move(event.target, x + ((event.clientX - pixel) * answer.box[2]) / $("stage").clientWidth);
}

function slider(handle) {
  const end = { x: "", from: "the start of ", to: "the end of " }[handle.key];
  const label = `Move ${end}${handle.table} ${handle.rows.map((row) => row + 1).join(" and ")}`;
  const attributes = { class: `handle ${handle.table} ${handle.key}`, role: "slider", tabindex: 0, "aria-label": label, title: label };
  return Object.assign(make("div", { ...attributes, onkeydown, onpointerdown, onpointermove }), { handle });
}

/** Keep the whole drawing, and some of the checks, in sight. */
export function fitStage() {
  const maxWidth = answer?.box && (0.5 * window.innerHeight * answer.box[2]) / answer.box[3];
  $("stage").style.width = maxWidth ? `${maxWidth}px` : "";
}

export function showStage(newAnswer) {
  answer = newAnswer;
  $("stage").hidden = false;
  $("drawing").src = answer.drawing;
  fitStage();
  const [left, top, width, height] = answer.box ?? [0, 0, 1, 1];
  const points = answer.mark ?? [];
  const line = $("mark").firstElementChild;
  $("mark").setAttribute("viewBox", `${left} ${-top} ${width} ${height}`);
  line.setAttribute("points", [...points, ...points.slice(-1)].map(([x, y]) => `${x},${-y}`).join(" "));
  line.setAttribute("stroke-width", points.length === 1 ? 40 : points.length === 2 ? 20 : 8);
  // A handle that is in use keeps its own position and rows, even as it passes over another.
  if (!$("handles").contains(document.activeElement)) $("handles").replaceChildren(...(answer.handles ?? []).map(slider));
  for (const element of $("handles").children) position(element);
}

export function clearStage() {
  $("stage").hidden = true;
  $("handles").replaceChildren();
}
