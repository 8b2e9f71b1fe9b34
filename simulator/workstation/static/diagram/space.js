// Keeps track of the room that is taken, so that symbols and names can avoid each other.

import { svg } from "../dom.js";
import { along, lengthOf } from "./geometry.js";

const CELL = 3;
const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, size) {
  ruler.font = `600 ${size}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

export const textAt = ([x, y], text, size, attributes = {}) =>
  svg("text", { x, y, "font-size": size, ...attributes }, text);

export const boxAt = ([x, y], width, height) => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

function* cells(boxes) {
  for (const { x, y, width, height } of boxes) {
    for (let column = Math.round(x / CELL); column < Math.round((x + width) / CELL); column++) {
      for (let row = Math.round(y / CELL); row < Math.round((y + height) / CELL); row++) {
        yield column * 2 ** 20 + row;
      }
    }
  }
}

export class Space {
  #taken = new Set();

  claim(boxes) {
    for (const cell of cells(boxes)) this.#taken.add(cell);
  }

  claimLine(line, width = 9) {
    const length = lengthOf(line);
    // The bound keeps a drawing with absurd coordinates from hanging the page.
    for (let far = 0; far <= length; far += Math.max(6, length / 2000)) {
      this.claim([boxAt(along(line, far).at, width, width)]);
    }
  }

  /** Claims the least crowded of the candidates, {boxes, penalty}; none if all are over `limit`. */
  choose(candidates, limit = Infinity) {
    let best;
    let least = limit;
    for (const candidate of candidates) {
      let cost = candidate.penalty ?? 0;
      for (const cell of cells(candidate.boxes)) cost += this.#taken.has(cell) ? 1 : 0;
      if (cost < least) [best, least] = [candidate, cost];
    }
    if (best) this.claim(best.boxes);
    return best;
  }

  /** The best of several places for a name, the earlier preferred. */
  place(places, width, height, limit) {
    const candidates = places.map((at, index) => ({
      at,
      boxes: [boxAt(at, width, height)],
      penalty: index / places.length,
    }));
    return this.choose(candidates, limit)?.at;
  }
}
