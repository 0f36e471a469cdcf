// A member's keys as parts that can be drawn and picked, in mm. Whatever cannot be read yet is left out.
// A part's id is the path by which the library names it in an error, such as node.3.

import { isTable, keyOf, partKey, rowsOf, valueOf } from "./keys.js";
import { Ruler } from "./lengths.js";
import { between, boundsOf, crossings, distance, edgesOf, isInside, isPoint, least, nearestOnEdge, plus, rectangle } from "./plane.js";

const UP = [0, 1];
const DOWN = [0, -1];
const ON_EDGE = 5; // mm

const numbered = (keys, list) => rowsOf(keys, list).map((table, row) => ({ table, row, id: `${list}.${row + 1}` })).filter(({ table }) => isTable(table));

export class Shape {
  constructor({ keys, aliases }) {
    this.keys = keys;
    this.aliases = aliases;
    this.ruler = new Ruler(keys, aliases);
    this.hasTruss = ["node", "element"].some((list) => rowsOf(keys, list).length);
    this.hasOutline = keys[partKey(keys, "outline")] !== undefined;
    this.rings = [this.readOutline(), ...numbered(keys, "opening").map((opening) => this.readOpening(opening))].filter(Boolean);
    this.outline = this.rings.find((ring) => ring.id === "outline");
    this.isGenerated = Boolean(this.outline) && !this.hasOutline && !this.hasTruss;
    this.edges = this.rings.flatMap((ring) => edgesOf(ring.corners));
    this.nodes = numbered(keys, "node").map((node) => this.readNode(node)).filter((node) => isPoint(node.point));
    this.elements = numbered(keys, "element").map((element) => this.readElement(element)).filter(Boolean);
    const points = [...this.rings.flatMap((ring) => ring.corners), ...this.nodes.map((node) => node.point)];
    this.bounds = points.length ? boundsOf(points) : undefined;
    this.isBlank = !this.hasOutline && !this.hasTruss && ["length", "h"].every((name) => keys[keyOf(keys, name, aliases)] === undefined);
    this.contacts = together(["support", "load"].flatMap((list) => numbered(keys, list).map((contact) => this.readContact(list, contact))));
    this.strips = together(numbered(keys, "load").map((load) => this.readStrip(load)));
    for (const [index, strip] of this.strips.entries()) {
      const isUnder = ({ ends, outward }) => outward[1] === strip.outward[1] && ends[0][0] < strip.ends[1][0] && ends[1][0] > strip.ends[0][0];
      strip.level = Math.max(-1, ...this.strips.slice(0, index).filter(isUnder).map(({ level }) => level)) + 1; // Those that overlap are stacked.
    }
    const handles = [...this.rings.flatMap((ring) => this.handlesOf(ring)), ...this.strips.flatMap(endsOf)];
    this.parts = [...this.rings, ...handles, ...this.elements, ...this.strips, ...this.contacts, ...this.nodes];
  }

  part = (id) => this.parts.find((part) => part.id === id);
  length = (table, name) => this.ruler.read(table[keyOf(table, name, table === this.keys ? this.aliases : {})]);
  nodeNamed = (name) => (name === undefined ? undefined : this.nodes.find((node) => node.name === String(name).trim()));

  ring(id, title, typed, row) {
    const corners = Array.isArray(typed) ? typed.map((corner) => [0, 1].map((axis) => this.ruler.read(corner?.[axis]))) : [];
    return corners.length > 2 && corners.every(isPoint) && { type: "ring", id, title, row, corners, point: boundsOf(corners)[0] };
  }

  readOutline() {
    if (this.hasOutline) return this.ring("outline", "Outline", this.keys[partKey(this.keys, "outline")]);
    const corner = [this.length(this.keys, "length"), this.length(this.keys, "h")];
    return corner.every((size) => size > 0) && { type: "ring", id: "outline", title: "Outline", corners: rectangle([0, 0], corner), point: [0, 0] };
  }

  readOpening = ({ table, row, id }) => this.ring(id, `Opening ${row + 1}`, valueOf(table, "outline"), row);

  /** A ring's edges and corners. A rectangle that has a length and a height starts at the origin, which is fixed. */
  handlesOf(ring) {
    const of = ring.id === "outline" ? "the outline" : ring.title.toLowerCase();
    const isSized = ring.id === "outline" && !this.hasOutline;
    const handle = (type, name, index, point) => ({ type, id: `${ring.id}.${type}.${index + 1}`, title: `${name} ${index + 1} of ${of}`, ring, index, point });
    const edges = edgesOf(ring.corners).map((ends, index) => ({ ...handle("edge", "Edge", index, between(...ends)), ends, isFixed: isSized && index % 3 === 0 }));
    const corners = ring.corners.map((point, index) => handle("corner", "Corner", index, point));
    return [...edges, ...(isSized ? corners.slice(1) : corners)];
  }

  readNode({ table, row, id }) {
    const name = String(valueOf(table, "id") ?? "").trim();
    return { type: "node", id, title: `Node ${name}`, list: "node", rows: [row], name, point: ["x", "y"].map((axis) => this.length(table, axis)) };
  }

  readElement({ table, row, id }) {
    const nodes = ["from", "to"].map((end) => this.nodeNamed(valueOf(table, end)));
    if (!nodes.every(Boolean)) return undefined;
    const name = nodes.map((node) => node.name).join("-");
    const ends = nodes.map((node) => node.point);
    const sizes = { width: this.length(table, "width"), hasBars: valueOf(table, "bars") !== undefined };
    return { type: "element", id, title: `Element ${name}`, list: "element", rows: [row], name, nodes, ends, point: between(...ends), ...sizes };
  }

  /** The point of the concrete's edges that is nearest to a point, along one axis. */
  onFace = (point, axis) => least(crossings(this.edges, point, axis), (crossing) => distance(crossing, point));

  /** The direction that leads out of the concrete from a point on its edge, along one axis. */
  outward(point, axis, usual) {
    const sides = axis ? [usual, plus([0, 0], usual, -1)] : [[-1, 0], [1, 0]];
    return sides.find((side) => !isInside(this.edges, plus(point, side, 2 * ON_EDGE))) ?? sides[0];
  }

  /** A support or a point load, on the face where its plate is. */
  readContact(list, { table, row, id }) {
    if (valueOf(table, "w") !== undefined) return undefined;
    const node = this.nodeNamed(valueOf(table, "node"));
    const isBelow = list === "support" || /soffit|cross/i.test(valueOf(table, "applied") ?? "");
    const typed = [this.length(table, "x"), this.isGenerated ? (isBelow ? 0 : this.bounds[1][1]) : this.length(table, "y")];
    const isSideways = list === "support" ? valueOf(table, "fixed") === "x" : !valueOf(table, "P") && Boolean(valueOf(table, "H"));
    let axis = isSideways && !this.isGenerated ? 0 : 1;
    const point = isPoint(typed) ? typed : node && (this.onFace(node.point, axis) ?? node.point);
    if (!point) return undefined;
    const edge = least(this.edges, (ends) => distance(point, nearestOnEdge(point, ends)));
    if (isPoint(typed) && edge && distance(this.onFace(point, axis) ?? [Infinity, 0], point) > ON_EDGE) axis = edge[0][0] === edge[1][0] ? 0 : 1;
    const outward = this.outward(point, axis, isBelow ? DOWN : UP);
    const place = `${list} ${node?.name} ${point.map(Math.round)}`;
    return { type: "contact", id, list, rows: [row], place, node, point, outward, axis, hasPoint: isPoint(typed), plate: this.length(table, "plate") || 0 };
  }

  /** A distributed load, along its edge. */
  readStrip({ table, row, id }) {
    if (valueOf(table, "w") === undefined || !this.bounds) return undefined;
    const xs = ["from", "to"].map((name, end) => (valueOf(table, name) === undefined ? this.bounds[end][0] : this.length(table, name)));
    const isBelow = /soffit/i.test(valueOf(table, "applied") ?? "");
    const height = (x) => (valueOf(table, "y") === undefined ? this.onFace([x, this.bounds[isBelow ? 0 : 1][1]], 1)?.[1] : this.length(table, "y"));
    const inset = Math.sign(xs[1] - xs[0]);
    const ends = xs.map((x, end) => [x, height(end ? x - inset : x + inset) ?? this.bounds[isBelow ? 0 : 1][1]]);
    const outward = this.outward(between(...ends), 1, isBelow ? DOWN : UP);
    return ends.every(isPoint) && { type: "strip", id, list: "load", rows: [row], place: ends.flat().map(Math.round).join(), ends, outward, point: between(...ends) };
  }
}

/** Loads at one place come from one column or one slab, so they are one part. */
function together(parts) {
  const byPlace = new Map();
  for (const part of parts.filter(Boolean)) {
    const first = byPlace.get(part.place);
    if (first && part.list === "load") Object.assign(first, { rows: [...first.rows, ...part.rows], plate: Math.max(first.plate, part.plate) });
    else byPlace.set(first ? part.id : part.place, part);
  }
  const title = ({ list, rows }) => `${list === "load" ? "Load" : "Support"} ${rows.map((row) => row + 1).join(" and ")}`;
  return [...byPlace.values()].map((part) => Object.assign(part, { title: title(part) }));
}

function endsOf(strip) {
  const end = (key, name, point) => ({ ...strip, type: "end", id: `${strip.id}.${key}`, title: `${name} of ${strip.title.toLowerCase()}`, key, point });
  return [end("from", "Start", strip.ends[0]), end("to", "End", strip.ends[1])];
}
