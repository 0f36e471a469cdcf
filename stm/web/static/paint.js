// The editor's picture, as SVG in pixels. The member comes from its keys, and the forces and shapes from the library's overlay.

import { rowsOf, toText, valueOf } from "./keys.js";
import { across, between, boundsOf, direction, distance, dot, minus, plus, rectangle } from "./plane.js";

const ARROW = 34; // Pixels.
const STRIP = 16;
const LETTER = [6.2, 13]; // The width and height of a label's letter.

function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(name, value);
  element.append(...children.flat().filter(Boolean));
  return element;
}

const pathData = (points, isClosed) => `M${points.map((point) => point.map((value) => value.toFixed(1)).join()).join("L")}${isClosed ? "Z" : ""}`;
const line = (points, kind) => svg("path", { d: pathData(points), class: kind });
const polygon = (points, kind) => svg("path", { d: pathData(points, true), class: kind });
const circle = ([cx, cy], r, kind) => svg("circle", { cx, cy, r, class: kind });
const square = (centre, half, kind) => polygon(rectangle(plus(centre, [-half, -half]), plus(centre, [half, half])), kind);
const text = ([x, y], words, kind, attributes) => svg("text", { x, y, class: kind, ...attributes }, words);
const onScreen = ([x, y]) => [x, -y];

function arrow(tail, tip, size = 5) {
  const along = direction(tail, tip);
  const base = plus(tip, along, -1.8 * size);
  return [line([tail, base], "force"), polygon([tip, plus(base, across(along), size * 0.8), plus(base, across(along), -size * 0.8)], "head")];
}

export class Painter {
  /** `state` has the editor's selection, the library's overlay and the faults of the input. Without it, this is a thumbnail. */
  constructor(shape, camera, state) {
    Object.assign(this, { shape, camera, state, at: camera.toScreen, taken: [], labels: [] });
    this.solved = new Map((state?.overlay?.parts ?? []).map((part) => [`${part.points.length} ${part.name}`, part]));
  }

  /** Write a label at the first free spot. One for which there is none appears on zooming in, unless it must be seen. */
  label(words, spots, kind = "", mustBeSeen = false) {
    const half = [(words.length * LETTER[0]) / 2 + 1, LETTER[1] / 2];
    const isFree = (spot) => this.taken.every(([other, size]) => [0, 1].some((axis) => Math.abs(spot[axis] - other[axis]) >= half[axis] + size[axis]));
    const spot = spots.find(isFree) ?? (mustBeSeen ? spots[0] : undefined);
    if (!spot || !words || !this.state) return;
    this.taken.push([spot, half]);
    this.labels.push(svg("g", { class: `label ${kind}` }, polygon(rectangle(plus(spot, half), minus(spot, half)), "ground"), text(spot, words)));
  }

  spotsRound(point, words, gap = 13) {
    const reach = (words.length * LETTER[0]) / 2 + gap / 2;
    return [1, 2, 3].flatMap((ring) => [[-reach, -gap], [reach, -gap], [-reach, gap], [reach, gap]].map(([dx, dy]) => plus(point, [dx, dy * ring])));
  }

  spotsAlong = (ends) => [0, -14, 14].flatMap((shift) => [0.5, 0.35, 0.65, 0.22, 0.78].map((fraction) => plus(between(...ends, fraction), [0, shift])));

  /** A part that can be picked, by the pointer or with the Tab key. */
  pickable(part, hint, ...children) {
    if (!this.state) return svg("g", {}, ...children);
    const paths = part.rows?.map((row) => `${part.list}.${row + 1}`) ?? [part.id];
    const fault = this.state.faults.find(({ field }) => paths.some((path) => `${field}.`.startsWith(`${path}.`)));
    const kind = ["part", part.type, part.id === this.state.selected && "selected", fault && "invalid", part.isFixed && "fixed"].filter(Boolean).join(" ");
    const attributes = { class: kind, "data-part": part.id, tabindex: 0, role: "button", "aria-label": part.title };
    return svg("g", attributes, svg("title", {}, [part.title, fault?.message ?? hint].filter(Boolean).join(". ")), ...children);
  }

  grid() {
    const step = this.shape.ruler.step(14 / this.camera.scale);
    const [low, high] = boundsOf([[0, 0], this.camera.size].map(this.camera.toPlane));
    const lines = [0, 1].flatMap((axis) => {
      const first = Math.ceil(low[axis] / step);
      const count = Math.min(Math.floor(high[axis] / step) - first + 1, 300);
      return Array.from({ length: count }, (_, index) => pathData([low, high].map((corner) => this.at(corner.with(axis, (first + index) * step)))));
    });
    const origin = this.at([0, 0]);
    return [svg("path", { d: lines.join(""), class: "grid" }), line([plus(origin, [0, -22]), origin, plus(origin, [22, 0])], "origin")];
  }

  concrete() {
    const kind = (ring) => (ring.id === "outline" ? "concrete" : "void");
    return this.shape.rings.map((ring) => this.pickable(ring, "", polygon(ring.corners.map(this.at), kind(ring))));
  }

  zones() {
    const zones = (this.state.overlay?.zones ?? []).filter((zone) => zone.polygon.length);
    return svg("g", { class: "solved" }, zones.map((zone) => polygon(zone.polygon.map(this.at), `zone of-${zone.kind}${zone.fails ? " fails" : ""}`)));
  }

  handles(type) {
    const mark = (part) => (type === "edge" ? line(part.ends.map(this.at), "reach") : [circle(this.at(part.point), 8, "reach"), square(this.at(part.point), 3, "grip")]);
    return this.shape.parts.filter((part) => part.type === type).map((part) => this.pickable(part, "", mark(part)));
  }

  /** A generated truss, which can be looked at but not picked. */
  generatedTruss() {
    const parts = this.shape.hasTruss ? [] : (this.state.overlay?.parts ?? []);
    const mark = ({ points, force, fails }) => (points.length > 1 ? line(points.map(this.at), `${force > 0 ? "tie" : "strut"}${fails ? " fails" : ""}`) : circle(this.at(points[0]), 2.5, "dot"));
    return svg("g", { class: "solved" }, parts.map(mark));
  }

  element(element) {
    const solved = this.solved.get(`2 ${element.name}`);
    const ends = element.ends.map(this.at);
    const isTie = solved?.force ? solved.force > 0 : element.hasBars;
    const kind = isTie ? "tie" : solved?.force || element.width ? "strut" : "open";
    return this.pickable(element, solved?.text, line(ends, "reach"), line(ends, `${kind}${solved?.fails ? " fails" : ""}`));
  }

  node(node) {
    const point = this.at(node.point);
    return this.pickable(node, this.solved.get(`1 ${node.name}`)?.text, circle(point, 9, "reach"), circle(point, this.state ? 4 : 1.5, "grip"));
  }

  /** The loads of a part as they were typed, such as "1100 D + 650 L". */
  loadText(part, ...names) {
    const terms = part.rows.map((row) => {
      const table = rowsOf(this.shape.keys, "load")[row];
      const sizes = names.filter((name) => valueOf(table, name)).map((name) => (name === "H" ? "H " : "") + toText(valueOf(table, name)));
      return `${sizes.join(names.includes("w_to") ? " to " : ", ") || "?"} ${toText(valueOf(table, "case"))}`.trim();
    });
    return terms.join(" + ").slice(0, 40);
  }

  contact(contact) {
    const size = this.state ? 1 : 0.4;
    const outward = onScreen(contact.outward);
    const along = across(outward);
    const seat = plus(this.at(contact.point), outward, 2 * size);
    const half = (contact.plate * this.camera.scale) / 2;
    const plate = half > 0 && line([plus(seat, along, half), plus(seat, along, -half)], "plate");
    const table = rowsOf(this.shape.keys, contact.list)[contact.rows[0]];
    const far = plus(seat, outward, (contact.list === "load" ? ARROW : 17) * size);
    const reach = polygon(rectangle(plus(seat, along, 13), plus(far, along, -13)), "reach");
    if (contact.list === "support") {
      const base = (out) => [-9, 9].map((side) => plus(plus(seat, outward, out * size), along, side * size));
      return this.pickable(contact, "", reach, plate, polygon([plus(seat, outward, 2 * size), ...base(14)], "bearing"), valueOf(table, "fixed") !== "xy" && line(base(17.5), "force"));
    }
    const [H, P] = ["H", "P"].map((name) => parseFloat(valueOf(table, name)) || 0);
    const push = H || P ? direction([0, 0], [H, P]) : [0, 1];
    const start = plus(seat, outward, 2 * size);
    const ends = dot(push, outward) > 0 ? [start, plus(start, push, ARROW * size)] : [plus(start, push, -ARROW * size), start];
    const words = this.loadText(contact, "P", "H");
    this.label(words, [plus(far, outward, 10), ...this.spotsRound(far, words)], "load", true);
    return this.pickable(contact, "", reach, plate, arrow(...ends, 5 * size));
  }

  strip(strip) {
    const rise = plus([0, 0], onScreen(strip.outward), this.state ? STRIP : 6);
    const ends = strip.ends.map((end) => plus(this.at(end), rise, strip.level));
    const count = Math.min(Math.max(Math.round(distance(...ends) / 26), 1), 200);
    const arrows = Array.from({ length: count + 1 }, (_, index) => between(...ends, index / count)).flatMap((foot) => arrow(...(rise[1] < 0 ? [plus(foot, rise), foot] : [foot, plus(foot, rise)]), 2.6));
    const outer = ends.map((end) => plus(end, rise));
    this.label(this.loadText(strip, "w", "w_to"), [0.15, 0.85, 0.35, 0.65].map((fraction) => plus(between(...outer, fraction), rise, -0.45)), "load", true);
    return this.pickable(strip, "", polygon([...ends, ...outer.toReversed()], "reach"), line(outer, "force"), arrows);
  }

  stripEnd(end) {
    const point = plus(this.at(end.point), onScreen(end.outward), STRIP * (end.level + 1));
    return this.pickable(end, "", circle(point, 8, "reach"), square(point, 3, "grip"));
  }

  /** A dimension between two points on the screen. Clicking its figure picks the part that sets it. */
  dimension(start, end, part, name) {
    const figure = String(this.shape.ruler.shown(distance(start, end) / this.camera.scale));
    const isVertical = start[0] === end[0];
    const middle = plus(between(start, end), isVertical ? [-7, 0] : [0, -7]);
    const ticks = [start, end].map((point) => line([plus(point, [-3, 3]), plus(point, [3, -3])], "rule"));
    const fits = distance(start, end) > figure.length * LETTER[0] - 4;
    const half = [(figure.length * LETTER[0]) / 2, LETTER[1] / 2];
    if (fits) this.taken.push([middle, isVertical ? half.toReversed() : half]);
    const attributes = { "data-pick": part.id, "data-name": name, transform: isVertical ? `rotate(-90 ${middle})` : undefined };
    return [line([start, end], "rule"), ticks, fits && text(middle, figure, "figure", attributes)].flat();
  }

  dimensions() {
    const { outline, rings, contacts } = this.shape;
    const boxes = rings.flatMap((ring) => {
      const [[left, bottom], [right, top]] = boundsOf(ring.corners).map(this.at);
      const [below, beside] = ring === outline ? [bottom + 68, left - 36] : [bottom - 6, left + 17];
      return [...this.dimension([left, below], [right, below], ring, "width"), ...this.dimension([beside, bottom], [beside, top], ring, "height")];
    });
    if (!outline) return boxes;
    const [low, high] = boundsOf(outline.corners);
    const stops = [...rings.filter((ring) => ring !== outline), ...contacts].map((part) => [part.point[0], part]);
    const chain = [[low[0], outline], ...stops.sort(([x], [other]) => x - other), [high[0], stops.at(-1)?.[1]]].filter(([x], index, all) => !index || x - all[index - 1][0] > 0.5);
    const below = this.at(low)[1] + 48;
    const place = ([x]) => [this.at([x, 0])[0], below];
    return [...boxes, ...(chain.length > 2 ? chain.slice(1).flatMap((stop, index) => this.dimension(place(chain[index]), place(stop), stop[1], "x")) : [])];
  }

  /** Ring each node that a fault names, and outline each element at its drawn width. */
  faults() {
    const marks = (this.state.overlay?.faults ?? []).flatMap((fault) => {
      const places = fault.places.map((points) => points.map(this.at));
      const words = `✗ ${fault.label}`;
      const place = places.findLast((points) => points.length === 1) ?? places[0];
      if (place) this.label(words, place.length > 1 ? this.spotsAlong(place) : [[0, 24], [0, -24], [0, 40]].map((shift) => plus(place[0], shift)), "fault judged", true);
      return places.map((points, index) => {
        if (points.length === 1) return circle(points[0], 13, "fault");
        const drawn = this.shape.elements.find(({ ends }) => ends.every((end, side) => distance(end, fault.places[index][side]) < 1));
        const side = plus([0, 0], across(direction(...points)), Math.max((fault.code === "outline" && drawn?.width * this.camera.scale) || 0, 10) / 2);
        return polygon([plus(points[0], side), plus(points[1], side), minus(points[1], side), minus(points[0], side)], "fault");
      });
    });
    return svg("g", { class: "solved judged" }, marks);
  }

  /** Label the truss, starting with what fails and then with the largest forces. */
  trussLabels() {
    const nodes = this.shape.hasTruss ? this.shape.nodes.map(({ name, point }) => ({ label: "", force: 0, ...this.solved.get(`1 ${name}`), name, points: [point] })) : [];
    const parts = [...nodes, ...[...this.solved.values()].filter(({ points }) => points.length > 1 || !this.shape.hasTruss)];
    const rank = (part) => (part.fails ? Infinity : part.points.length === 1 && this.shape.hasTruss ? 1e15 : Math.abs(part.force));
    for (const { name, label, points, fails } of parts.sort((first, second) => rank(second) - rank(first))) {
      const words = points.length > 1 ? label : `${name.slice(0, 10)} ${fails && !this.state.isStale ? label : ""}`.trim();
      const spots = points.length > 1 ? this.spotsAlong(points.map(this.at)) : this.spotsRound(this.at(points[0]), words, 11);
      this.label(words, spots, `${points.length > 1 ? "judged" : "name"}${fails && !this.state.isStale ? " fault" : ""}`, fails);
    }
  }

  /** What is being drawn: the points so far, the cursor, and the guides that it has snapped to. */
  sketch() {
    const { cursor, guides, sketch, mark } = this.state;
    const points = (mark ?? []).map(this.at);
    return svg("g", { class: "sketching" },
      points.length > 0 && line([...points, points.at(-1)], `mark judged ${["", "at", "along"][points.length] ?? ""}`),
      cursor && guides.map((guide) => line([this.at(guide), this.at(cursor)], "guide")),
      sketch.length > 1 && line(sketch.map(this.at), "sketch"),
      cursor && [[8, 0], [0, 8]].map((arm) => line([plus(this.at(cursor), arm), minus(this.at(cursor), arm)], "sketch")));
  }

  thumbnail() {
    const { elements, strips, contacts } = this.shape;
    const children = [this.concrete(), elements.map((part) => this.element(part)), strips.map((part) => this.strip(part)), contacts.map((part) => this.contact(part))];
    return svg("svg", { class: "drawing thumbnail", width: this.camera.size[0], height: this.camera.size[1], "aria-hidden": true }, ...children);
  }

  all() {
    const { elements, strips, contacts, nodes, parts } = this.shape;
    const dimensions = this.dimensions();
    for (const node of nodes) this.taken.push([this.at(node.point), [5, 5]]);
    const loads = [...strips.map((part) => this.strip(part)), ...contacts.map((part) => this.contact(part))];
    const faults = this.faults();
    this.trussLabels();
    return [
      this.grid(), this.concrete(), this.zones(), dimensions, this.handles("edge"), this.generatedTruss(), faults,
      elements.map((part) => this.element(part)), loads, parts.filter(({ type }) => type === "end").map((part) => this.stripEnd(part)),
      this.handles("corner"), nodes.map((part) => this.node(part)), this.labels, this.sketch(),
    ].flat();
  }
}
