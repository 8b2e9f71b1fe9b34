// The name, lie and lock of a set of points. Their legs are drawn with their section.

import { mark, svg, write } from "../dom.js";
import { badge } from "./badges.js";
import { along, pathOf, shift } from "./geometry.js";
import { boxAt, textAt, textWidth } from "./space.js";
import { strokesOf } from "./strokes.js";

const SIZE = 12;
const SIGNS = { normal: "+", reverse: "−", moving: "↔", unknown: "?" };

export class PointsSymbol {
  kind = "points";

  constructor(plan, piece, space) {
    this.name = piece.name;
    this.at = piece.at;
    const [, normal, reverse] = strokesOf(plan, piece);
    const width = textWidth(`${piece.name}+`, SIZE) + 9;
    // The side away from the branch is the one that is usually empty.
    const fall = ({ line }) => along(line, 0).way[1];
    const away = fall(normal) + fall(reverse) > 0 ? -1 : 1;
    const places = [16, -16, 28, -28].flatMap((down) =>
      [0, -0.6, 0.6, -1, 1].map((side) => shift(this.at, [1, 0], side * width, down * away)),
    );
    const labelAt = space.place(places, width + 2, 16);
    const [cx, cy] = this.at;
    this.text = textAt(labelAt, piece.name, SIZE);
    this.node = svg(
      "g",
      { class: "points" },
      svg("circle", { class: "halo", cx, cy, r: 12 }),
      [normal, reverse].map(({ leg, heel }) =>
        svg("path", { class: `blade ${leg}`, d: pathOf([this.at, heel]) }),
      ),
      svg("circle", { class: "lost", cx, cy, r: 8 }),
      svg("rect", { class: "tag", rx: 2, ...boxAt(labelAt, width, 16) }),
      this.text,
      badge("local", this.at),
      badge("blocked", this.at),
    );
  }

  update(desk) {
    const { known, position, locked, guarding, failed, blocked, local } = desk.points(this.name);
    mark(this.node, {
      position,
      blocked,
      local,
      locked: locked || guarding,
      lost: known && (failed || position === "unknown"),
    });
    write(this.text, this.name + SIGNS[position]);
  }
}
