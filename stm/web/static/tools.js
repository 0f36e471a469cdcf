// The editor's drawing tools. A tool is given points one by one, and makes its edit once it has enough.

import * as edits from "./edits.js";
import { distance, rectangle } from "./plane.js";
import { Shape } from "./shape.js";

const nodeAt = (shape, point) => shape.nodes.find((node) => distance(node.point, point) < 1e-6);
const hasArea = (corner, opposite) => corner[0] !== opposite[0] && corner[1] !== opposite[1];

/** A polygon ends at its first corner, or with Enter. Two corners are those of a rectangle. */
const polygonTool = (add) => ({
  isRectangular: true,
  use(shape, points, isFinished) {
    const isClosed = points.length > 3 && distance(points[0], points.at(-1)) < 1e-6;
    if (!isClosed && !isFinished) return { points };
    if (points.length === 2 && hasArea(...points)) return { id: add(shape, rectangle(...points)) };
    return points.length > 2 ? { id: add(shape, isClosed ? points.slice(0, -1) : points) } : { points };
  },
});

const POLYGON_HINT = "Drag a rectangle, or click each corner and then the first again.";

/** Each tool's `use` returns the `id` of the part that it added, if any, and the `points` that it still holds. */
export const TOOLS = {
  select: { title: "Select", key: "v", hint: "Click a part to type its dimensions, or drag it. Double-click an edge to add a corner. Drag the background to pan, and scroll to zoom." },
  outline: { title: "Outline", key: "o", hint: `Draw the concrete. ${POLYGON_HINT}`, ...polygonTool(edits.addOutline) },
  opening: { title: "Opening", key: "p", hint: POLYGON_HINT, needsShape: true, ...polygonTool(edits.addOpening) },
  support: {
    title: "Support", key: "s", hint: "Click an edge, or a node.", needsShape: true, staysOn: true,
    use: (shape, [point]) => ({ id: edits.addContact(shape, "support", point, nodeAt(shape, point)) }),
  },
  load: {
    title: "Load", key: "l", hint: "Click an edge or a node, and then type the load.", needsShape: true, asksFor: "P",
    use: (shape, [point]) => ({ id: edits.addContact(shape, "load", point, nodeAt(shape, point)) }),
  },
  strip: {
    title: "Uniform load", key: "u", hint: "Click its two ends on an edge, and then type the load.", needsShape: true, asksFor: "w",
    use: (shape, points) => (points.length > 1 && points[0][0] !== points[1][0] ? { id: edits.addStrip(shape, ...points) } : { points: points.slice(-1) }),
  },
  node: {
    title: "Node", key: "n", hint: "Click to add a node. One in line with a plate takes its load or reaction.", staysOn: true,
    use: (shape, [point]) => (nodeAt(shape, point) ? {} : { id: edits.addNode(shape, point) }),
  },
  element: {
    title: "Element", key: "e", staysOn: true,
    hint: "Click from node to node; a click elsewhere adds a node. Escape ends the chain. Give each element bars or a width, or leave them to Design.",
    use(shape, points, isFinished) {
      if (points.length < 2) return { points: isFinished ? [] : points };
      for (const point of points) if (!nodeAt(new Shape(shape), point)) edits.addNode(new Shape(shape), point);
      const joined = new Shape(shape);
      const nearest = (point) => joined.nodes.find((node) => distance(node.point, point) < 0.1);
      return { id: edits.addElement(joined, ...points.map(nearest)), points: isFinished ? [] : [nearest(points[1]).point] };
    },
  },
};
