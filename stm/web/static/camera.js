// Which part of the plane the editor shows, and what the pointer snaps to there.

import { between, distance, least, minus } from "./plane.js";

const MARGINS = [130, 165]; // Pixels across and up, for the loads, supports and dimensions.
const EMPTY = [[0, 0], [8000, 3600]]; // What is shown before anything is drawn, mm.
const SCALES = [0.001, 5]; // Pixels for each mm.
const SNAP_PIXELS = 7;
const STEP_PIXELS = 3;

export class Camera {
  size = [600, 400];
  centre = [0, 0];
  scale = 0.1;
  isFitted = true; // Until the user zooms or pans, the view follows the member and the window.

  toScreen = ([x, y]) => [this.size[0] / 2 + (x - this.centre[0]) * this.scale, this.size[1] / 2 - (y - this.centre[1]) * this.scale];
  toPlane = ([left, top]) => [this.centre[0] + (left - this.size[0] / 2) / this.scale, this.centre[1] - (top - this.size[1] / 2) / this.scale];

  fit(bounds = EMPTY) {
    const extents = minus(bounds[1], bounds[0]).map((extent) => extent || 1000);
    this.scale = Math.max(Math.min(...extents.map((extent, axis) => (this.size[axis] - MARGINS[axis]) / extent)), SCALES[0]);
    this.centre = between(...bounds);
    this.centre[1] -= 8 / this.scale;
    this.isFitted = true;
  }

  /** Zoom about a point of the plane, which keeps its place on the screen. */
  zoom(factor, about = this.centre) {
    const scale = Math.min(Math.max(this.scale * factor, SCALES[0]), SCALES[1]);
    this.centre = between(about, this.centre, this.scale / scale);
    Object.assign(this, { scale, isFitted: false });
  }

  pan(shift) {
    Object.assign(this, { centre: minus(this.centre, shift), isFitted: false });
  }

  /** The round step to which points snap at this zoom, mm. */
  step = (ruler) => ruler.step(STEP_PIXELS / this.scale);

  /** Put each coordinate in line with a nearby anchor, or else on the grid. Returns the point, and the anchors in line. */
  snap(point, anchors, step) {
    const inLine = [0, 1].map((axis) => {
      const near = anchors.filter((anchor) => Math.abs(anchor[axis] - point[axis]) * this.scale < SNAP_PIXELS);
      return least(near, (anchor) => Math.abs(anchor[axis] - point[axis]) + distance(anchor, point) / 1e4);
    });
    return { point: point.map((value, axis) => inLine[axis]?.[axis] ?? Math.round(value / step) * step), guides: inLine.filter(Boolean) };
  }
}
