// The pointer and the keyboard in the editor.

import { $ } from "./dom.js";
import * as edits from "./edits.js";
import { focusField } from "./inspector.js";
import { distance, minus, nearestOnEdge, plus } from "./plane.js";
import { Shape } from "./shape.js";
import { TOOLS } from "./tools.js";

const DRAG_PIXELS = 4; // A shorter movement is a click.
const ZOOM = 1.3;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const canvas = $("canvas");

function connectPointer(editor) {
  const { camera } = editor;
  let press; // What the pointer went down on, and where.
  let lastClick;
  const pixelOf = (event) => minus([event.clientX, event.clientY], [canvas.getBoundingClientRect().left, canvas.getBoundingClientRect().top]);
  const pointOf = (event) => camera.toPlane(pixelOf(event));
  const snapped = (event) => editor.snap(pointOf(event), { isFree: event.altKey });

  /** Each movement starts again from the keys as they were, so that a drag leaves no trace of its path. */
  function drag(event) {
    const before = JSON.stringify(editor.work.keys);
    const snap = editor.attempt((shape) => {
      const part = shape.part(press.part.id);
      const target = editor.snap(plus(part.point, minus(pointOf(event), press.point)), { isFree: event.altKey, shape, moving: part });
      edits.move(shape, part, target.point, event.shiftKey);
      return target;
    }, press.keys);
    editor.shape = new Shape(editor.work);
    editor.point({ point: editor.shape.part(press.part.id)?.point ?? snap.point, guides: snap.guides });
    if (JSON.stringify(editor.work.keys) !== before) editor.changed({ isLive: true });
  }

  function release(event) {
    const { part, hasMoved, mode, figure } = press;
    press = undefined;
    editor.isDragging = false;
    if (mode === "tool") return editor.place(snapped(event).point, hasMoved);
    if (mode === "drag" && hasMoved) {
      editor.point();
      return editor.edit(() => {});
    }
    if (hasMoved || event.button) return;
    const isDouble = part?.type === "edge" && lastClick?.id === part.id && event.timeStamp - lastClick.time < 450;
    lastClick = { id: part?.id, time: event.timeStamp };
    if (isDouble) return editor.edit((shape) => edits.addCorner(shape, shape.part(part.id), nearestOnEdge(snapped(event).point, part.ends)));
    editor.select(figure?.pick ?? part?.id);
    if (figure) focusField(figure.name);
  }

  canvas.onpointerdown = (event) => {
    event.preventDefault();
    const part = editor.shape.part(event.target.closest("[data-part]")?.dataset.part);
    const figure = event.target.dataset.pick && { ...event.target.dataset };
    const mode = event.button ? "pan" : editor.tool !== "select" ? "tool" : part && edits.isMovable(part) ? "drag" : "pan";
    canvas.setPointerCapture(event.pointerId);
    (mode === "drag" ? editor.elementOf(part.id) : canvas).focus({ preventScroll: true });
    press = { mode, part, figure, pixel: pixelOf(event), point: pointOf(event), start: snapped(event).point, keys: editor.work.keys };
  };
  canvas.onpointermove = (event) => {
    if (press && !press.hasMoved && distance(pixelOf(event), press.pixel) > DRAG_PIXELS) {
      // Dragging draws a whole rectangle, element or uniform load. Midway through a polygon it is only an untidy click.
      const takesTwo = editor.tool === "element" || editor.tool === "strip" || (TOOLS[editor.tool].isRectangular && !editor.points.length);
      press.hasMoved = editor.isDragging = press.mode !== "tool" || takesTwo;
      if (press.mode === "tool" && takesTwo) editor.points = [press.start];
    }
    if (press?.hasMoved && press.mode === "drag") return drag(event);
    if (press?.hasMoved && press.mode === "pan") camera.pan(minus(pointOf(event), press.point));
    if (editor.tool !== "select") editor.point(snapped(event));
    else if (press?.hasMoved) editor.paint();
  };
  canvas.onpointerup = (event) => press && release(event);
  canvas.onpointercancel = () => cancelDrag();
  canvas.onpointerleave = () => !press && editor.cursor && editor.point();
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoom(ZOOM ** -Math.max(Math.min(event.deltaY / (event.deltaMode ? 3 : 100), 2), -2), pointOf(event));
    editor.paint();
  }, { passive: false });

  /** Put back what is being dragged. Returns whether anything was. */
  function cancelDrag() {
    const wasDragging = press?.hasMoved && press.mode === "drag";
    if (wasDragging) {
      editor.work.keys = press.keys;
      editor.point();
      editor.edit(() => {});
    }
    press = undefined;
    editor.isDragging = false;
    return wasDragging;
  }
  return cancelDrag;
}

/** A point that is typed: "x, y", or "@dx, dy" from the last one, or a node's name. */
async function typedPoint(editor, typed) {
  const { shape } = editor;
  const node = shape.nodeNamed(typed);
  if (node) return node.point;
  const texts = typed.replace(/^@/, "").split(typed.includes(";") ? ";" : ",");
  const point = [];
  for (const text of texts) point.push(await shape.ruler.readTyped(text.trim()));
  if (point.length !== 2 || !point.every(Number.isFinite)) return undefined;
  return typed.startsWith("@") ? plus(editor.points.at(-1) ?? editor.shape.part(editor.selected)?.point ?? [0, 0], point) : point;
}

function connectTyping(editor) {
  const input = $("point");
  input.oninput = () => input.setCustomValidity("");
  let earlier = Promise.resolve(); // A point with units waits for the library, and those after it wait their turn.
  input.onkeydown = (event) => {
    if (event.key === "Escape") canvas.focus();
    if (event.key !== "Enter") return;
    const typed = input.value.trim();
    input.value = "";
    earlier = earlier.catch(() => {}).then(() => enter(typed));
  };

  async function enter(typed) {
    const point = typed ? await typedPoint(editor, typed) : undefined;
    if (point || !typed) return editor.place(point);
    input.value = typed;
    input.setCustomValidity(`Type x, y in ${editor.shape.ruler.name}, or @dx, dy from the last point, or a node's name.`);
    input.reportValidity();
  }
}

function connectKeys(editor, cancelDrag) {
  const { camera } = editor;
  const zoom = (factor) => editor.paint(camera.zoom(factor, editor.shape.part(editor.selected)?.point));
  const fit = () => editor.paint(camera.fit(editor.shape.bounds));
  Object.assign($("zoom-in"), { onclick: () => zoom(ZOOM) });
  Object.assign($("zoom-out"), { onclick: () => zoom(1 / ZOOM) });
  Object.assign($("zoom-fit"), { onclick: fit });

  /** The arrow keys move the tool's cursor, or the selected part, or else the view. */
  function nudge(toward, isFine) {
    const { ruler } = editor.shape;
    const step = isFine ? ruler.fineStep : ruler.usualStep;
    const part = editor.shape.part(editor.selected);
    if (editor.tool !== "select") {
      const start = editor.cursor ?? editor.points.at(-1) ?? editor.snap(camera.centre).point;
      editor.point({ point: plus(start, toward, step), guides: [] });
    } else if (part && edits.isMovable(part)) {
      editor.edit((shape) => edits.move(shape, shape.part(part.id), plus(part.point, toward, step)));
    } else {
      editor.paint(camera.pan(plus([0, 0], toward, -40 / camera.scale)));
    }
  }

  function enter(event) {
    const focused = editor.shape.part(event.target.dataset.part);
    if (editor.tool === "select") focusField();
    else editor.place(focused?.point ?? editor.cursor);
  }

  function escape() {
    if (cancelDrag()) return;
    if (editor.tool === "select") editor.select(undefined, canvas.focus());
    else editor.choose(editor.points.length ? editor.tool : "select");
  }

  const actions = { Enter: enter, Escape: escape, Delete: () => editor.removeSelected(), Backspace: () => editor.removeSelected(), "+": () => zoom(ZOOM), "=": () => zoom(ZOOM), "-": () => zoom(1 / ZOOM), f: fit };
  canvas.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (editor.tool !== "select" && /^[\d@.]$/.test(event.key)) return $("point").focus();
    const tool = Object.keys(TOOLS).find((name) => TOOLS[name].key === event.key.toLowerCase() && (editor.shape.bounds || !TOOLS[name].needsShape));
    if (event.key in ARROWS) nudge(ARROWS[event.key], event.shiftKey);
    else if (tool) editor.choose(tool);
    else if (Object.hasOwn(actions, event.key)) actions[event.key](event);
    else return;
    event.preventDefault();
  };
  canvas.addEventListener("focusin", ({ target }) => !editor.isPainting && editor.tool === "select" && target.dataset.part && editor.select(target.dataset.part));
  $("panel").addEventListener("keydown", ({ key }) => key === "Escape" && (editor.elementOf(editor.selected) ?? canvas).focus());
}

export function connectGestures(editor) {
  connectKeys(editor, connectPointer(editor));
  connectTyping(editor);
}
