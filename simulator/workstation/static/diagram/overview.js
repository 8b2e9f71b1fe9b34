// The whole station in a strip, with its places, trains, exits and alarms, and the part that is in sight.

import { html, mark, show, svg } from "../dom.js";
import { distance } from "./geometry.js";
import { textWidth } from "./space.js";

const SIZE = 10;

export class Overview {
  #sight = svg("rect", { class: "sight" });
  #rows = [html("div", { class: "places" }), html("div", { class: "places" })];
  #preview = svg("path", { class: "way" });
  #pins = html("div", { class: "pins" });

  /** `onSteer` hears of the place that the pointer asks for. */
  constructor(node, plan, sections, bounds, onSteer) {
    Object.assign(this, { node, plan, sections, bounds });
    const { x, y, width, height } = bounds;
    this.lines = sections.map(({ outline }) => svg("path", { d: outline }));
    const viewBox = [x, y, width, height].join(" ");
    const map = svg(
      "svg",
      { viewBox, preserveAspectRatio: "none" },
      this.lines,
      this.#preview,
      this.#sight,
    );
    node.append(this.#rows[0], html("div", { class: "map" }, map, this.#pins), this.#rows[1]);
    const steer = (event) => {
      if (event.buttons !== 1) return;
      const point = new DOMPoint(event.clientX, event.clientY);
      const place = point.matrixTransform(map.getScreenCTM().inverse());
      onSteer([place.x, place.y]);
    };
    for (const type of ["pointerdown", "pointermove"]) node.addEventListener(type, steer);
    new ResizeObserver(() => this.#name()).observe(node);
  }

  #part([x, y]) {
    return [(x - this.bounds.x) / this.bounds.width, (y - this.bounds.y) / this.bounds.height];
  }

  /** As many names as have room, above or below. Those among the most sections come first. */
  #name() {
    const room = this.node.clientWidth;
    const reach = this.bounds.width / 30;
    const weight = ({ at }) => this.sections.filter((one) => distance(one.at, at) < reach).length;
    const taken = [[], []];
    for (const row of this.#rows) row.replaceChildren();
    for (const { text, at } of this.plan.places.toSorted((a, b) => weight(b) - weight(a))) {
      const [across, down] = this.#part(at);
      const row = down < 0.5 ? 0 : 1;
      const width = textWidth(text, SIZE);
      const left = Math.max(4, Math.min(room - width, across * room - width / 2));
      if (taken[row].some(([from, to]) => left < to && left + width > from)) continue;
      taken[row].push([left, left + width]);
      const name = html("span", {}, text);
      name.style.left = `${left}px`;
      this.#rows[row].append(name);
    }
  }

  showSight(box) {
    for (const [name, value] of Object.entries(box)) this.#sight.setAttribute(name, value);
  }

  /** `pins` are {at, text, style}, and `way` is the path of the route being looked at. */
  update(pins, way) {
    this.#preview.setAttribute("d", way);
    for (const [index, { node }] of this.sections.entries()) {
      mark(this.lines[index], { state: node.dataset.state });
    }
    show(this.#pins, pins, () =>
      pins.map(({ at, text, style }, index) => {
        const near = (other) => Math.abs(other.at[0] - at[0]) < this.bounds.width / 35;
        const crowded = pins.slice(0, index).filter(near).length % 2 === 1;
        const pin = html("b", { class: style ?? (crowded ? "below" : undefined) }, text);
        [pin.style.left, pin.style.top] = this.#part(at).map((part) => `${part * 100}%`);
        return pin;
      }),
    );
  }
}
