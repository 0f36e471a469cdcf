// Small sketches of the dimensions that could be misread. The dimension of the field in focus is picked out.

import { make } from "./dom.js";

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const path = (kind, d) => shape("path", { class: kind, d });
const box = (kind, x, y, width, height) => shape("rect", { class: kind, x, y, width, height });
const dot = (cx, cy, r = 2.5) => shape("circle", { class: "solid", cx, cy, r });
const text = (x, y, words, anchor = "middle") => shape("text", { x, y, "text-anchor": anchor }, words);
const arrow = (x, from, to) => path("force", `M${x} ${from}V${to}m-3 ${from < to ? -5 : 5}L${x} ${to}l3 ${from < to ? -5 : 5}`);
/** What belongs to the fields with these space-separated keys. */
const about = (keys, ...parts) => shape("g", { "data-keys": keys }, ...parts);

/** A horizontal dimension, with its text above it or at `[x, y, anchor]`. */
function across(keys, left, right, y, words, [x, textY, anchor] = [(left + right) / 2, y - 3]) {
  return about(keys, path("dimension", `M${left} ${y - 4}v8m0 -4H${right}m0 -4v8`), text(x, textY, words, anchor));
}

/** A vertical dimension, with its text to the right, or to the left if `side` is -1. */
function upward(keys, x, top, bottom, words, side = 1) {
  const label = text(x + 6 * side, (top + bottom) / 2 + 3.5, words, side > 0 ? "start" : "end");
  return about(keys, path("dimension", `M${x - 4} ${top}h8m-4 0V${bottom}m-4 0h8`), label);
}

const SKETCHES = {
  position: {
    caption: "x runs from the member's left end to the centre of the plate.",
    draw: () => [
      box("concrete", 15, 42, 200, 32), box("solid", 128, 38, 34, 4), arrow(145, 8, 37), box("solid", 52, 74, 30, 4), arrow(67, 104, 79),
      path("guide", "M15 14V100"), across("x", 15, 145, 18, "x of a load"), across("x", 15, 67, 97, "x"),
      across("plate", 128, 162, 31, "plate length", [167, 34, "start"]),
    ],
  },
  plate: {
    caption: "In plan, a plate's length is along the member and its width is across it.",
    draw: () => [
      box("concrete", 12, 30, 176, 58), box("plate", 55, 40, 56, 38), across("plate", 55, 111, 23, "plate length", [83, 15]),
      upward("width", 120, 40, 78, "plate width"), upward("b", 200, 30, 88, "b"), text(100, 102, "along the member →"),
    ],
  },
  line_load: {
    caption: "Both ends of a distributed load are measured from the left end.",
    draw: () => [
      box("concrete", 15, 44, 200, 26), path("force", "M70 28L170 12"), ...[0, 1, 2, 3, 4].map((step) => arrow(70 + 25 * step, 28 - 4 * step, 43)),
      about("w", text(64, 34, "w", "end")), about("w_to", text(175, 20, "at right", "start"), text(175, 31, "end", "start")),
      path("guide", "M15 70V104M70 70V88M170 70V104"), across("from", 15, 70, 85, "from x"), across("to", 15, 170, 101, "to x", [120, 98]),
    ],
  },
  legs: {
    caption: "Count every leg across the width. Cover is clear, to the outermost bar.",
    draw: () => [
      box("concrete", 62, 18, 84, 86), about("stirrups", path("bar", "M74 28h60v66h-60zM94 28v66M114 28v66"), text(152, 42, "stirrups:", "start"), text(152, 53, "4 legs", "start")),
      about("horizontal_bars", dot(79, 72), dot(129, 72), text(152, 75, "horizontal bars:", "start"), text(152, 86, "2 at each level", "start")),
      across("b", 62, 146, 12, "b"), across("cover", 62, 73, 50, "cover", [57, 53, "end"]),
    ],
  },
  bar_group: {
    caption: "The centroid is that of all the layers. Start and stop are the bars' own ends.",
    draw: () => [
      box("concrete", 10, 8, 150, 60), about("bars layers", path("bar", "M50 42H135M50 52H135")), path("guide", "M42 47H172M160 68H172M10 68V104M50 52V88M135 52V104"),
      about("centre", path("dimension", "M164 47h8m-4 0V68m-4 0h8"), text(175, 55, "face to", "start"), text(175, 66, "centroid", "start")),
      across("from", 10, 50, 85, "start"), across("to", 10, 135, 101, "stop", [92, 98]), about("layers", text(92, 36, "2 layers")),
    ],
  },
  anchor_plate: {
    caption: "An anchor plate, seen from the end of the member.",
    draw: () => [
      box("concrete", 45, 4, 96, 84), box("plate", 57, 42, 72, 36), ...[73, 93, 113].flatMap((x) => [dot(x, 53), dot(x, 67)]),
      path("guide", "M129 42H154M129 78H154M57 78V98M129 78V98"), upward("anchor_depth", 152, 42, 78, "plate depth"), across("anchor_width", 57, 129, 95, "plate width", [93, 107]),
    ],
  },
  strut_and_tie: {
    caption: "Both are in the plane of the truss, and centred on the element's line.",
    draw: () => [
      box("concrete", 15, 74, 150, 26), path("plate", "M28 75L112 5l20 24L48 99z"), path("guide", "M38 87L122 17"), path("bar", "M18 87H165"), dot(38, 87, 3.5),
      about("width", path("dimension", "M118 0l20 24m-3 2.5l6 -5M115 2.5l6 -5"), text(136, 12, "strut width", "start")), upward("depth", 174, 74, 100, "tie depth"),
    ],
  },
  corners: {
    caption: "List the corners in order round the edge. Openings have the same origin.",
    draw: () => [
      path("concrete", "M50 90H200V20H50zM105 72V42H145V72z"), path("force", "M50 90H85m-5 -3l5 3l-5 3"), arrow(50, 90, 55), text(85, 103, "x"), text(41, 58, "y"),
      ...[[50, 90, 43, 101], [200, 90, 208, 101], [200, 20, 208, 16], [50, 20, 43, 16]].flatMap(([x, y, ...label], index) => [dot(x, y), text(...label, index + 1)]),
    ],
  },
  shear_span: {
    caption: "The shear span a is between the centres of the plates. The effective depth d is from the top to the tie's centroid.",
    draw: () => [
      box("concrete", 28, 28, 160, 52), path("bar", "M32 70H188"), box("solid", 40, 80, 28, 4), arrow(54, 106, 85), box("solid", 126, 24, 28, 4), arrow(140, 2, 23),
      path("guide", "M54 8V80M188 70H200"), across("a a_d", 54, 140, 12, "a"), upward("h", 19, 28, 80, "h", -1), upward("d", 198, 28, 70, "d"),
      across("support_plate", 40, 68, 94, "support plate", [73, 97, "start"]), across("load_plate", 126, 154, 19, "load plate", [159, 22, "start"]),
    ],
  },
};

/** The figures with these names. They follow the focus among the fields within `scope`. */
export function sketches(names, scope) {
  const figure = ({ caption, draw }) =>
    make("figure", {}, shape("svg", { viewBox: "0 -4 230 114", role: "img", "aria-label": caption }, ...draw()), make("figcaption", { "aria-hidden": "true" }, caption));
  const element = make("div", { class: "sketches" }, ...names.map((name) => figure(SKETCHES[name])));
  scope.addEventListener("focusin", ({ target }) => {
    for (const part of element.querySelectorAll("[data-keys]")) part.classList.toggle("picked", part.dataset.keys.split(" ").includes(target.dataset.key));
  });
  return element;
}
