// The drawing that the user edits: what is selected, which tool is in use, and how an edit reaches the work.

import { Camera } from "./camera.js";
import { $, button } from "./dom.js";
import * as edits from "./edits.js";
import { focusField, showFinding, showPanel } from "./inspector.js";
import { measureTexts } from "./lengths.js";
import { Painter } from "./paint.js";
import { distance, rectangle } from "./plane.js";
import { Shape } from "./shape.js";
import { TOOLS } from "./tools.js";

const LEFT_GENERATED = "The member now has an outline, so its truss is no longer generated and its top and bottom bars are removed. Draw a truss, or press Design. Undo goes back.";

export class Editor {
  camera = new Camera();
  tool = "select";
  points = []; // Those that the tool holds.
  selected;
  cursor;
  guides = [];
  answer = { faults: [] }; // The library's overlay, mark and faults.

  /** `changed(how)` is called after each edit, with `isLive` during a drag and a `note` for the user. */
  constructor(changed) {
    this.changed = changed;
    const tools = Object.entries(TOOLS).map(([name, { title, key }]) => button(title, () => this.choose(name), { "data-tool": name, title: `${title} (${key.toUpperCase()})` }));
    $("tools").append(...tools);
    new ResizeObserver(() => this.work && this.resize()).observe($("canvas"));
  }

  /** Start on another member. */
  open(work) {
    Object.assign(this, { work, selected: undefined, points: [], cursor: undefined, answer: { faults: [] } });
    this.camera.isFitted = true;
    this.refresh();
    this.choose(this.shape.isBlank ? "outline" : "select", false);
  }

  resize() {
    const { width, height } = $("canvas").getBoundingClientRect();
    if (width) this.camera.size = [width, height];
    if (this.camera.isFitted) this.camera.fit(this.shape.bounds);
    this.paint();
  }

  /** Follow the keys, after the form or the history has changed them. */
  refresh({ keepsPanel = false, keepsView = false } = {}) {
    this.shape = new Shape(this.work);
    if (keepsView) this.paint();
    else this.resize();
    if (!keepsPanel) this.showPanel();
    measureTexts().then((hasNews) => hasNews && this.refresh({ keepsPanel, keepsView }), () => {});
  }

  showAnswer(answer) {
    this.answer = { faults: [], ...answer };
    this.paint();
    this.showFinding();
  }

  showPanel() {
    showPanel(this, this.shape.part(this.selected), TOOLS[this.tool].hint);
    this.showFinding();
  }

  showFinding() {
    const part = this.shape.part(this.selected);
    if (!part) return;
    const { overlay, faults, isStale } = this.answer;
    const points = part.ends ?? [part.point];
    const isHere = (others) => others.length === points.length && others.every((point, index) => distance(point, points[index]) < 1);
    const inputFault = faults.find(({ field }) => part.rows?.some((row) => `${field}.`.startsWith(`${part.list}.${row + 1}.`)));
    const fault = inputFault?.message ?? overlay?.faults.find(({ places }) => places.some(isHere))?.text;
    const solved = overlay?.parts.find((other) => other.name === part.name && isHere(other.points));
    if (!isStale) showFinding(fault ?? solved?.text, fault || solved?.fails);
  }

  paint() {
    const { tool, points, cursor, guides, selected } = this;
    const isBox = TOOLS[tool].isRectangular && this.isDragging && points.length === 1 && cursor;
    const sketch = isBox ? [...rectangle(points[0], cursor), rectangle(points[0], cursor)[0]] : [...points, cursor].filter(Boolean);
    const focused = document.activeElement?.dataset?.part;
    this.isPainting = true;
    $("canvas").replaceChildren(...new Painter(this.shape, this.camera, { ...this.answer, selected, cursor, guides, sketch }).all());
    if (focused) (this.elementOf(focused) ?? $("canvas")).focus({ preventScroll: true });
    this.isPainting = false;
    const { ruler } = this.shape;
    const forces = this.answer.overlay ? `; forces in ${this.answer.overlay.force_unit}, tension positive (utilisation)` : "";
    $("readout").textContent = cursor ? `x ${ruler.shown(cursor[0])}, y ${ruler.shown(cursor[1])} ${ruler.label}` : `Lengths in ${ruler.name}${forces}`;
    $("redraw").hidden = !this.shape.isGenerated;
    for (const tab of $("tools").children) tab.disabled = Boolean(TOOLS[tab.dataset.tool].needsShape) && !this.shape.bounds;
  }

  elementOf = (id) => [...$("canvas").querySelectorAll("[data-part]")].find((element) => element.dataset.part === id);

  choose(tool, takesFocus = true) {
    Object.assign(this, { tool, points: [], cursor: undefined, guides: [] });
    if (tool !== "select") this.selected = undefined;
    for (const tab of $("tools").children) tab.setAttribute("aria-pressed", tab.dataset.tool === tool);
    $("canvas").dataset.tool = tool;
    $("typing").hidden = tool === "select";
    if (takesFocus) $("canvas").focus();
    this.paint();
    this.showPanel();
  }

  select(id) {
    if (id === this.selected) return;
    this.selected = id;
    this.paint();
    this.showPanel();
  }

  /** The point to which the pointer snaps: a node or a corner, their lines, or the grid. Parts that move with it do not count. */
  snap(point, { isFree = false, shape = this.shape, moving } = {}) {
    if (isFree || !$("snap").checked) return this.camera.snap(point, [], shape.ruler.steps[0]);
    const isAnchor = (part) => ["node", "corner", "contact", "end"].includes(part.type) && !(moving && [part.id, part.node?.id, part.ring?.id].some((id) => id && [moving.id, moving.node?.id].includes(id)));
    const anchors = [...shape.parts.filter(isAnchor).map((part) => part.point), ...this.points, [0, 0]];
    const exact = [...shape.nodes.map((node) => node.point), ...this.points].find((anchor) => distance(anchor, point) * this.camera.scale < 9);
    return exact && !moving ? { point: exact, guides: [] } : this.camera.snap(point, anchors, this.camera.step(shape.ruler));
  }

  point({ point, guides } = { guides: [] }) {
    Object.assign(this, { cursor: point, guides });
    this.paint();
  }

  /** Call a function with the Shape of a copy of the keys. The copy is kept only if the function finishes. */
  attempt(change, keys = this.work.keys) {
    const copy = { ...this.work, keys: JSON.parse(JSON.stringify(keys)) };
    const outcome = change(new Shape(copy));
    this.work.keys = copy.keys;
    return outcome;
  }

  /** Change the keys. If `change` returns a part's id, that part is selected. */
  edit(change) {
    const wasGenerated = this.shape.isGenerated;
    const id = this.attempt(change);
    if (typeof id === "string") this.selected = id;
    this.refresh({ keepsView: true });
    this.changed({ note: wasGenerated && this.shape.hasOutline ? LEFT_GENERATED : "" });
  }

  /** The panel's own fields have changed the keys. */
  typed() {
    this.refresh({ keepsPanel: true, keepsView: true });
    this.changed({ isTyped: true });
  }

  removeSelected() {
    const part = this.shape.part(this.selected);
    if (!part || !edits.isRemovable(this.shape, part)) return;
    this.selected = undefined;
    $("canvas").focus();
    this.edit((shape) => edits.remove(shape, shape.part(part.id)));
  }

  /** Give the tool a point, or none to finish with those that it has. */
  place(point, isFinished = !point) {
    const tool = TOOLS[this.tool];
    const isRepeated = point && this.points.length > 0 && distance(point, this.points.at(-1)) < 1e-6;
    const points = point && !isRepeated ? [...this.points, point] : this.points;
    if (!points.length) return;
    const used = this.attempt((shape) => tool.use(shape, points, isFinished || isRepeated));
    this.points = used.points ?? [];
    if (!used.id) return this.paint();
    const isFirst = !this.shape.bounds && !tool.staysOn;
    this.edit((shape) => shape.parts.find((part) => part.id === used.id || (part.list === "load" && part.rows.some((row) => `load.${row + 1}` === used.id) && part.type !== "end"))?.id);
    if (isFirst) this.camera.fit(this.shape.bounds);
    if (!tool.staysOn) this.choose("select");
    if (tool.asksFor) focusField(tool.asksFor);
  }
}
