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

/** Moves ahead along `way`, and to the right of someone who faces that way. */
export const shift = ([x, y], [dx, dy], ahead, right = 0) => [
  x + dx * ahead - dy * right,
  y + dy * ahead + dx * right,
];

export const opposite = ([dx, dy]) => [-dx, -dy];

export const pathOf = (line) => `M${line.join("L")}`;

/** A transform that puts the origin at `at` and the x axis along `way`. */
export const frameOf = (at, [dx, dy]) => `matrix(${[dx, dy, -dy, dx, ...at]})`;
