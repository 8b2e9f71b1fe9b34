// What never changes: buffers, line ends, platforms and labels.

import { svg } from "../dom.js";
import { along, frameOf, opposite, shift } from "./geometry.js";
import { boxAt, Space, textAt, textWidth } from "./space.js";

const SIZE = 12;
const FAR_SIZE = 18;
const SHAPES = { buffer: "M6,-8H0V8H6", line: "M5,-7L17,0L5,7Z" };

export class EndSymbol {
  kind = "end";

  constructor(plan, end, space) {
    this.name = end.name;
    const joint = plan.at(end.name);
    const way = opposite(along(plan.lineFrom(plan.beyond(end.name), end.name), 0).way);
    this.at = shift(joint, way, end.kind === "line" ? 10 : 3);
    space.claim([boxAt(this.at, 18, 18)]);
    this.way = way;
    this.node = svg(
      "g",
      { class: `end ${end.kind}` },
      svg(
        "g",
        { transform: frameOf(this.at, way) },
        svg("rect", { class: "halo", rx: 6, ...boxAt([0, 0], 26, 26) }),
      ),
      svg("path", { d: SHAPES[end.kind], transform: frameOf(joint, way) }),
    );
  }

  label(space) {
    const width = textWidth(this.name, SIZE);
    const outward = Math.sign(this.way[0]) || 1;
    const inset = outward * (8 - width / 2);
    const places = [
      shift(this.at, [outward, 0], width / 2 + 16),
      ...[-21, 21].map((down) => shift(this.at, [1, 0], inset, down)),
    ];
    this.node.append(textAt(space.place(places, width, SIZE), this.name, SIZE, { class: "name" }));
  }

  update() {}
}

export const platforms = (plan, space) =>
  plan.platforms.map(([[x1, y1], [x2, y2]]) => {
    for (const y of [y1, y2])
      space.claimLine(
        [x1, x2].map((x) => [x, y]),
        3,
      );
    const box = boxAt([(x1 + x2) / 2, (y1 + y2) / 2], Math.abs(x2 - x1), Math.abs(y2 - y1));
    return svg("rect", { class: "platform", rx: 2, ...box });
  });

export const labels = (plan, space) =>
  plan.labels.map(({ text, at }) => {
    space.claim([boxAt(at, textWidth(text, SIZE), SIZE)]);
    return textAt(at, text, SIZE, { class: "label" });
  });

/** The names of places, `boost` times enlarged for a view from afar, as many as have room. */
export function landmarks(plan, lines, boost) {
  const space = new Space();
  for (const line of lines) space.claimLine(line.map(([x, y]) => [x / boost, y / boost]));
  const across = lines.flat().map(([x]) => x / boost);
  const [left, right] = [Math.min(...across), Math.max(...across)];
  const names = plan.labels.map(({ text, at }) => {
    if (text.length <= 3) return null; // the number of a track or a platform
    const width = textWidth(text, FAR_SIZE) + 12;
    const x = Math.max(left + width / 2, Math.min(right - width / 2, at[0] / boost));
    const places = [0, -1, 1, -2, 2, -3, 3].map((row) => [x, at[1] / boost + row * 14]);
    const place = space.place(places, width, FAR_SIZE + 6, 1);
    return place && textAt(place, text, FAR_SIZE);
  });
  return svg("g", { class: "landmarks", transform: `scale(${boost})` }, names);
}
