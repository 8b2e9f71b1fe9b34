// Buffers, line ends, platforms and labels.

import { mark, svg, write } from "../dom.js";
import { t } from "../frame/language.js";
import { along, frameOf, opposite, shift } from "./geometry.js";
import { boxAt, Space, textAt, textWidth } from "./space.js";

const SIZE = 12;
const FAR_SIZE = 18;
const SHAPES = { buffer: "M6,-8H0V8H6", line: "M5,-7L17,0L5,7Z" };
const lineWords = () => ({
  offered: t("offered"),
  given: t("given"),
  kept: "",
  unknown: t("no data"),
});

export function lineState({ known, offered, given }) {
  if (given) return "given";
  if (!known) return "unknown";
  return offered ? "offered" : "kept";
}

/** Its origin is the end of the track. On a single line, a second arrow points in. */
export const endShape = ({ kind, single }) => [
  svg("path", { class: "out", d: SHAPES[kind] }),
  single && svg("path", { class: "in", d: "M18,-8L3,0L18,8Z" }),
];

export class EndSymbol {
  kind = "end";

  constructor(plan, end, space) {
    this.name = end.name;
    const joint = plan.at(end.name);
    const way = opposite(along(plan.lineFrom(plan.beyond(end.name), end.name), 0).way);
    this.at = shift(joint, way, end.kind === "line" ? 10 : 3);
    space.claim([boxAt(this.at, 18, 18)]);
    this.way = way;
    this.single = end.single;
    this.node = svg(
      "g",
      { class: `end ${end.kind}` },
      svg(
        "g",
        { transform: frameOf(this.at, way) },
        svg("rect", { class: "halo", rx: 6, ...boxAt([0, 0], 26, 26) }),
      ),
      svg("g", { transform: frameOf(joint, way) }, endShape(end)),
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
    if (!this.single) return;
    const spots = [21, -21, 34].map((down) => shift(this.at, [0, 1], down));
    const at = space.place(spots, textWidth(t("no data"), SIZE), SIZE);
    this.word = textAt(at, "", SIZE, { class: "word" });
    this.node.append(this.word);
  }

  update(desk) {
    if (!this.single) return;
    const line = lineState(desk.line(this.name));
    mark(this.node, { line });
    write(this.word, lineWords()[line]);
  }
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
  const names = plan.places.map(({ text, at }) => {
    const width = textWidth(text, FAR_SIZE) + 12;
    const x = Math.max(left + width / 2, Math.min(right - width / 2, at[0] / boost));
    const places = [0, -1, 1, -2, 2, -3, 3].map((row) => [x, at[1] / boost + row * 14]);
    const place = space.place(places, width, FAR_SIZE + 6, 1);
    return place && textAt(place, text, FAR_SIZE);
  });
  return svg("g", { class: "landmarks", transform: `scale(${boost})` }, names);
}
