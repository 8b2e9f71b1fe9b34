// Places are [x, y], with y downwards. A line is a list of places.

export const distance = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const lengthOf = (line) =>
  line.slice(1).reduce((sum, place, index) => sum + distance(line[index], place), 0);

/** The place `far` along a line, and the unit vector of the line there. */
export function along(line, far) {
  let found = { at: line[0], way: [1, 0] };
  let left = far;
  for (let index = 1; index < line.length && left >= 0; index++) {
    const [from, to] = [line[index - 1], line[index]];
    const length = distance(from, to);
    if (length === 0) continue;
    const way = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
    found = { at: shift(from, way, Math.min(left, length)), way };
    left -= length;
  }
  return found;
}

/** The place on some lines that is nearest to `place`, and the unit vector of the line there. */
export function nearest(lines, place) {
  const stretches = lines.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]));
  return stretches
    .map((stretch) => along(stretch, Math.max(0, ahead(stretch[0], along(stretch, 0).way, place))))
    .reduce((a, b) => (distance(b.at, place) < distance(a.at, place) ? b : a));
}

/** How far `place` lies ahead of someone at `from` who faces along `way`. */
export const ahead = (from, [dx, dy], place) =>
  (place[0] - from[0]) * dx + (place[1] - from[1]) * dy;

export const middleOf = (places) =>
  [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis] / places.length, 0));

/** The least box that holds all the places, with a margin round them. */
export function boxRound(places, margin) {
  const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const [x, y] = [Math.min(...xs) - margin, Math.min(...ys) - margin];
  return { x, y, width: Math.max(...xs) + margin - x, height: Math.max(...ys) + margin - y };
}

/** Moves ahead along `way`, and to the right of someone who faces that way. */
export const shift = ([x, y], [dx, dy], forward, right = 0) => [
  x + dx * forward - dy * right,
  y + dy * forward + dx * right,
];

export const opposite = ([dx, dy]) => [-dx, -dy];

export const pathOf = (line) => `M${line.join("L")}`;

/** A transform that puts the origin at `at` and the x axis along `way`. */
export const frameOf = (at, [dx, dy]) => `matrix(${[dx, dy, -dy, dx, ...at]})`;
