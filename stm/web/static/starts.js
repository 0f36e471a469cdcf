// The starting points: four kinds of member as pictures, a blank sheet, and the other examples by name.

import { Camera } from "./camera.js";
import { $, button, make } from "./dom.js";
import { Painter } from "./paint.js";
import { between, minus } from "./plane.js";
import { Shape } from "./shape.js";

const PICTURED = ["transfer_girder", "wall_opening", "corbel_us", "pile_cap"];
const SIZE = [128, 64]; // Pixels.

function thumbnail(file) {
  const shape = new Shape(file);
  const [width, height] = minus(shape.bounds[1], shape.bounds[0]);
  const camera = Object.assign(new Camera(), { size: SIZE, centre: between(...shape.bounds), scale: Math.min((SIZE[0] - 10) / width, (SIZE[1] - 26) / height) });
  return new Painter(shape, camera).thumbnail();
}

export function showStarts(isShown) {
  $("starts").hidden = !isShown;
  $("new").setAttribute("aria-expanded", isShown);
}

export function connectStarts({ examples, blank }, load) {
  const choice = (title, file, kind) => button(title, () => {
    showStarts(false);
    load(file);
  }, { class: kind });
  const cards = PICTURED.map((name) => examples.find((example) => example.name === name)).map((example) => {
    const card = choice(example.title, example, "card");
    card.prepend(thumbnail(example));
    return card;
  });
  const others = examples.filter((example) => !PICTURED.includes(example.name)).map((example) => choice(example.title, example, "link"));
  const close = button("×", () => showStarts(false), { "aria-label": "Close the starting points", class: "close" });
  $("starts").append(make("strong", {}, "Start from"), ...cards, choice("A blank sheet", blank, "card blank"), make("div", { class: "others" }, ...others), close);
  $("new").onclick = () => showStarts($("starts").hidden);
}
