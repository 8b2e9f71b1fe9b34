// Each train's name on a pointed tag, whose tip is the head of the train. With no driver, the tag
// is square.

import { mark, svg } from "../dom.js";
import { along, frameOf, lengthOf } from "./geometry.js";
import { textAt, textWidth } from "./space.js";

const SIZE = 11;

function tag(name) {
  const width = textWidth(name, SIZE) + 10;
  const text = textAt([0, 0], name, SIZE);
  const shapes = [
    svg("path", { class: "driven", d: `M0,0L-8,-8H${-8 - width}V8H-8Z` }),
    svg("path", { class: "left", d: `M0,-8H${-14 - width}V8H0Z` }),
  ];
  const node = svg("g", { class: "train", "data-train": name }, svg("g", {}, shapes, text));
  return { node, text, middle: -7 - width / 2 };
}

export class Trains {
  node = svg("g");
  #tags = new Map();

  /** Changes only when a train comes or goes. */
  get names() {
    return JSON.stringify([...this.#tags.keys()]);
  }

  update(desk) {
    const { plan, state } = desk;
    const trains = new Map(Object.entries(state?.trains ?? {}).filter(([, train]) => train.head));
    for (const [name, { node }] of this.#tags) {
      if (trains.has(name)) continue;
      node.remove();
      this.#tags.delete(name);
    }
    for (const [name, { head, stopped, driver }] of trains) {
      if (!this.#tags.has(name)) {
        this.#tags.set(name, tag(name));
        this.node.append(this.#tags.get(name).node);
      }
      const { node, text, middle } = this.#tags.get(name);
      const line = plan.line(plan.pieces[head.piece], head.enter, head.leave);
      const { at, way } = along(line, lengthOf(line) * head.fraction);
      node.setAttribute("transform", frameOf(at, way));
      text.setAttribute("transform", frameOf([middle, 0], [way[0] < 0 ? -1 : 1, 0]));
      const selected = desk.isSelected({ kind: "train", name });
      mark(node, { stopped, driverless: !driver, selected });
    }
  }
}
