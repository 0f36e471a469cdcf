// Points and polygons in the plane. A point is [x, y], with y upward.

export const plus = ([x, y], [dx, dy], times = 1) => [x + dx * times, y + dy * times];
export const minus = (point, other) => plus(point, other, -1);
export const dot = ([x, y], [u, v]) => x * u + y * v;
export const distance = (point, other) => Math.hypot(...minus(point, other));
export const between = (start, end, fraction = 0.5) => plus(start, minus(end, start), fraction);
export const direction = (start, end) => plus([0, 0], minus(end, start), 1 / (distance(start, end) || 1));
export const across = ([x, y]) => [-y, x];
export const isPoint = (point) => point.every(Number.isFinite);
export const edgesOf = (corners) => corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]]);

/** The item for which a measure is least, or undefined if there are none. */
export const least = (items, measure) => items.reduce((best, item) => (measure(item) < measure(best) ? item : best), items[0]);

/** The lower left and the upper right corner of the box round some points. */
export const boundsOf = (points) => [Math.min, Math.max].map((extreme) => [0, 1].map((axis) => extreme(...points.map((point) => point[axis]))));

export function rectangle(corner, opposite) {
  const [[left, bottom], [right, top]] = boundsOf([corner, opposite]);
  return [[left, bottom], [right, bottom], [right, top], [left, top]];
}

export const isRectangle = (corners) => corners.length === 4 && edgesOf(corners).every(([start, end]) => start[0] === end[0] || start[1] === end[1]);

export function nearestOnEdge(point, [start, end]) {
  const along = dot(minus(point, start), direction(start, end));
  return plus(start, direction(start, end), Math.min(Math.max(along, 0), distance(start, end)));
}

/** Where a line through a point, along the x axis (0) or the y axis (1), meets some edges. */
export function crossings(edges, point, axis) {
  const other = 1 - axis;
  const isCrossed = ([start, end]) => start[other] !== end[other] && (start[other] - point[other]) * (end[other] - point[other]) <= 0;
  return edges.filter(isCrossed).map(([start, end]) => between(start, end, (point[other] - start[other]) / (end[other] - start[other])));
}

/** Whether a point lies in the region that some closed edges bound, by the even-odd rule. */
export function isInside(edges, [x, y]) {
  return crossings(edges, [x + 1e-3, y], 1).filter((crossing) => crossing[1] > y).length % 2 === 1;
}
