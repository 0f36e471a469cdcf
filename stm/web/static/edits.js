// The editor's changes to a member's keys. Each starts from the Shape of those keys. A value that does not change stays as it was typed.

import { isTable, keyOf, partKey, put, rowsOf, valueOf } from "./keys.js";
import { across, boundsOf, crossings, direction, distance, dot, edgesOf, isRectangle, least, minus, nearestOnEdge, plus } from "./plane.js";
import { Shape } from "./shape.js";

const SAME = 1e-6; // mm

const tablesOf = (shape, part) => part.rows.map((row) => rowsOf(shape.keys, part.list)[row]);
const reread = (shape) => new Shape(shape);

function setLength(shape, table, name, length) {
  if (Math.abs(shape.length(table, name) - length) < SAME) return;
  put(table, keyOf(table, name, table === shape.keys ? shape.aliases : {}), shape.ruler.written(length));
}

function setPoint(shape, table, [x, y]) {
  setLength(shape, table, "x", x);
  setLength(shape, table, "y", y);
}

const unset = (table, ...names) => names.forEach((name) => put(table, keyOf(table, name), undefined));

function addRow(shape, list, table) {
  const rows = [...rowsOf(shape.keys, list), table];
  put(shape.keys, partKey(shape.keys, list), rows);
  return `${list}.${rows.length}`;
}

function removeRows(shape, list, isRemoved) {
  const rows = rowsOf(shape.keys, list).filter((table, row) => !isRemoved(table, row));
  put(shape.keys, partKey(shape.keys, list), rows.length || list === "support" ? rows : undefined);
}

/** Give a rectangular member an outline. Its truss is no longer generated, so the chords' bars go. */
function toOutline(shape) {
  if (shape.hasOutline || !shape.outline) return shape;
  const { keys, aliases, ruler } = shape;
  for (const contact of shape.contacts) {
    for (const table of tablesOf(shape, contact)) {
      setPoint(shape, table, contact.point);
      if (contact.list === "load") unset(table, "applied", "hangers");
    }
  }
  for (const name of ["length", "h", "bottom", "top", "top_node"]) put(keys, keyOf(keys, name, aliases), undefined);
  put(keys, "outline", shape.outline.corners.map((corner) => corner.map(ruler.written)));
  return reread(shape);
}

/** Replace a ring's corners. The loads and supports that stood on its faces stay on them. */
export function reshape(shape, ring, corners) {
  if (ring.id === "outline" && !shape.hasOutline) {
    ["length", "h"].forEach((name, axis) => setLength(shape, shape.keys, name, Math.max(boundsOf(corners)[1][axis], shape.ruler.usualStep)));
    return;
  }
  const table = ring.id === "outline" ? shape.keys : rowsOf(shape.keys, "opening")[ring.row];
  const typed = table[partKey(table, "outline")].flat();
  const written = (length) => typed.find((value) => Math.abs(shape.ruler.read(value) - length) < SAME) ?? shape.ruler.written(length);
  put(table, partKey(table, "outline"), corners.map((corner) => corner.map(written)));
  const shift = minus(corners[0], ring.corners[0]);
  const isShifted = corners.length === ring.corners.length && corners.every((corner, index) => distance(corner, plus(ring.corners[index], shift)) < SAME);
  const edgeUnder = (point) => edgesOf(ring.corners).findIndex((edge) => distance(nearestOnEdge(point, edge), point) < 1);
  /** Where a point of the ring goes: with the whole ring, or else straight across with its own edge, if that is still there. */
  const followed = (point, axis) => {
    if (isShifted) return plus(point, shift);
    const edges = corners.length === ring.corners.length ? [edgesOf(corners)[edgeUnder(point)]] : edgesOf(corners);
    return least(crossings(edges, point, axis), (crossing) => distance(crossing, point)) ?? point;
  };
  for (const contact of shape.contacts.filter(({ hasPoint, point }) => hasPoint && edgeUnder(point) >= 0)) {
    tablesOf(shape, contact).forEach((row) => setPoint(shape, row, followed(contact.point, contact.axis)));
  }
  for (const strip of shape.strips.filter(({ point }) => edgeUnder(point) >= 0)) {
    const [dx, dy] = minus(followed(strip.point, 1), strip.point);
    for (const row of tablesOf(shape, strip).filter((load) => valueOf(load, "y") !== undefined)) {
      setLength(shape, row, "y", strip.point[1] + dy);
      if (dx) ["from", "to"].forEach((name, end) => setLength(shape, row, name, strip.ends[end][0] + dx));
    }
  }
}

/** Give each load or support that has no node the nearest one in line with it. */
function attachContacts(shape) {
  const reach = Math.min(...minus(shape.bounds[1], shape.bounds[0])) / 3;
  for (const contact of shape.contacts.filter(({ node }) => !node)) {
    const inLine = shape.nodes.filter(({ point }) => Math.abs(minus(point, contact.point)[1 - contact.axis]) < 1);
    const node = least(inLine, ({ point }) => distance(point, contact.point));
    if (node && distance(node.point, contact.point) <= reach) tablesOf(shape, contact).forEach((table) => put(table, "node", node.name));
  }
}

/** Take the loads and supports off some nodes. They stay where they are, on the concrete's edge. */
function detachContacts(shape, nodes) {
  for (const contact of shape.contacts.filter(({ node }) => nodes.includes(node))) {
    for (const table of tablesOf(shape, contact)) {
      setPoint(shape, table, contact.point);
      unset(table, "node");
    }
  }
}

export function removeTruss(shape) {
  detachContacts(shape, shape.nodes);
  for (const list of ["node", "element", "trimming"]) removeRows(shape, list, () => true);
}

/** The loads and supports at a node go along the face with it. */
function moveNode(shape, node, target) {
  setPoint(shape, tablesOf(shape, node)[0], target);
  for (const contact of shape.contacts.filter((part) => part.node === node && part.hasPoint)) {
    const point = contact.point.with(1 - contact.axis, plus(contact.point, minus(target, node.point))[1 - contact.axis]);
    tablesOf(shape, contact).forEach((table) => setPoint(shape, table, shape.onFace(point, contact.axis) ?? point));
  }
  attachContacts(reread(shape));
}

/** The point of the concrete's edges that is nearest to a point. */
function nearestFace(shape, point) {
  return least(shape.edges.map((edge) => nearestOnEdge(point, edge)), (other) => distance(other, point)) ?? point;
}

function moveContact(shape, contact, target) {
  const tables = tablesOf(shape, contact);
  if (shape.isGenerated) {
    const x = Math.min(Math.max(target[0], contact.plate / 2), shape.bounds[1][0] - contact.plate / 2);
    tables.forEach((table) => setLength(shape, table, "x", x));
  } else if (contact.node) {
    const along = 1 - contact.axis;
    moveNode(shape, contact.node, contact.node.point.with(along, contact.node.point[along] + target[along] - contact.point[along]));
  } else {
    tables.forEach((table) => setPoint(shape, table, nearestFace(shape, target)));
    attachContacts(reread(shape));
  }
}

/** Move one end of a distributed load, or both, within the member. */
function moveStrip(shape, strip, shift) {
  const [[left], [right]] = shape.bounds;
  const [[start], [end]] = strip.ends;
  const shortest = Math.min(end - start, shape.ruler.usualStep);
  const limits = { from: [left - start, end - shortest - start], to: [start + shortest - end, right - end] }[strip.key] ?? [left - start, right - end];
  const allowed = Math.min(Math.max(shift, limits[0]), limits[1]);
  for (const table of allowed ? tablesOf(shape, strip) : []) {
    if (strip.key !== "to") setLength(shape, table, "from", start + allowed);
    if (strip.key !== "from") setLength(shape, table, "to", end + allowed);
  }
}

/** A rectangle stays one, unless the corner is to move alone. */
function movedCorner({ ring, index, point }, target, isAlone) {
  if (isAlone || !isRectangle(ring.corners)) return ring.corners.with(index, target);
  return ring.corners.map((corner) => corner.map((value, axis) => (value === point[axis] ? target[axis] : value)));
}

function movedEdge({ ring, index, ends }, shift) {
  const normal = across(direction(...ends));
  const isEnd = (other) => other === index || other === (index + 1) % ring.corners.length;
  return ring.corners.map((corner, other) => (isEnd(other) ? plus(corner, normal, dot(shift, normal)) : corner));
}

export const isMovable = (part) => part.type !== "element" && part.id !== "outline" && !part.isFixed;

/** Move a part so that its point is at the target, or as near as it can go. */
export function move(shape, part, target, isAlone = false) {
  const shift = minus(target, part.point);
  if (part.type === "node") moveNode(shape, part, target);
  else if (part.type === "contact") moveContact(shape, part, target);
  else if (part.type === "strip" || part.type === "end") moveStrip(shape, part, shift[0]);
  else if (part.type === "ring") reshape(shape, part, part.corners.map((corner) => plus(corner, shift)));
  else if (part.type === "edge") reshape(shape, part.ring, movedEdge(part, shift));
  else if (part.type === "corner") reshape(shape, part.ring, movedCorner(part, target, isAlone && shape.hasOutline));
}

/** Each of these returns the new part's id. */
export function addCorner(shape, edge, point) {
  const outlined = toOutline(shape);
  reshape(outlined, outlined.part(edge.ring.id), edge.ring.corners.toSpliced(edge.index + 1, 0, point));
  return `${edge.ring.id}.corner.${edge.index + 2}`;
}

export function addOutline(shape, corners) {
  const outlined = toOutline(shape);
  if (outlined.outline) reshape(outlined, outlined.outline, corners);
  else put(shape.keys, partKey(shape.keys, "outline"), corners.map((corner) => corner.map(shape.ruler.written)));
  return "outline";
}

export const addOpening = (shape, corners) => addRow(toOutline(shape), "opening", { outline: corners.map((corner) => corner.map(shape.ruler.written)) });

export function addNode(shape, point) {
  const outlined = toOutline(shape);
  const names = rowsOf(shape.keys, "node").filter(isTable).map((table) => String(valueOf(table, "id")));
  let number = 0;
  const name = () => String.fromCharCode(65 + (number % 26)) + (Math.floor(number / 26) || "");
  while (names.includes(name())) number += 1;
  const [x, y] = point.map(shape.ruler.written);
  const id = addRow(outlined, "node", { id: name(), x, y });
  attachContacts(reread(shape));
  return id;
}

/** The element has neither bars nor a width, which the user or the design then gives it. */
export function addElement(shape, start, end) {
  const existing = shape.elements.find(({ nodes }) => nodes.includes(start) && nodes.includes(end));
  return existing?.id ?? addRow(shape, "element", { from: start.name, to: end.name });
}

/** A new plate is as long as the last of its kind, or else as the member is wide. A load's size is left to be typed. */
export function addContact(shape, list, point, node) {
  const plate = shape.contacts.findLast((contact) => contact.list === list)?.plate || shape.length(shape.keys, "b");
  const [x, y] = nearestFace(shape, point).map(shape.ruler.written);
  const table = node ? { node: node.name } : shape.isGenerated ? { x } : { x, y };
  if (plate) table.plate = shape.ruler.written(plate);
  if (list === "support" && !shape.isGenerated && !rowsOf(shape.keys, list).length) table.fixed = "xy";
  if (list === "load" && shape.isGenerated && point[1] < shape.bounds[1][1] / 2) table.applied = "soffit";
  const id = addRow(shape, list, table);
  if (shape.hasTruss) attachContacts(reread(shape));
  return id;
}

export function addStrip(shape, start, end) {
  const [[left], [right]] = boundsOf([start, end].map((point) => nearestFace(shape, point)));
  const table = { w: "", from: shape.ruler.written(left), to: shape.ruler.written(right) };
  const middle = nearestFace(shape, [(left + right) / 2, start[1]]);
  const [top, bottom] = [1, 0].map((side) => shape.onFace([middle[0], shape.bounds[side][1]], 1) ?? middle);
  if (distance(middle, top) > 1) Object.assign(table, distance(middle, bottom) < 1 ? { applied: "soffit" } : { y: shape.ruler.written(middle[1]) });
  return addRow(shape, "load", table);
}

export const isRemovable = (shape, part) => (part.type === "corner" ? part.ring.corners.length > 3 : part.type !== "edge" && (part.id !== "outline" || shape.hasOutline));

export function remove(shape, part) {
  if (part.type === "corner") {
    const outlined = toOutline(shape);
    reshape(outlined, outlined.part(part.ring.id), part.ring.corners.toSpliced(part.index, 1));
  } else if (part.id === "outline") {
    put(shape.keys, partKey(shape.keys, "outline"), undefined);
  } else if (part.type === "ring") {
    removeRows(shape, "opening", (_, row) => row === part.row);
  } else {
    if (part.type === "node") {
      detachContacts(shape, [part]);
      removeRows(shape, "element", (_, row) => shape.elements.some(({ rows, nodes }) => rows[0] === row && nodes.includes(part)));
    }
    removeRows(shape, part.list, (_, row) => part.rows.includes(row));
  }
}
