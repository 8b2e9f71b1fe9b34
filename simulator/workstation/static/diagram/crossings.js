// A level crossing: a road across its tracks, with a barrier at each end.

import { mark, svg, write } from "../dom.js";
import { t } from "../frame/language.js";
import { ahead, frameOf, middleOf, nearest, shift } from "./geometry.js";
import { boxAt, textAt, textWidth } from "./space.js";

const SIZE = 12;
const HALF_WIDTH = 8;
const VERGE = 13; // from the outermost track to the barrier
const ARM = 20;

const barrierState = ({ known, barriers }) => (known ? barriers : "unknown");

/** Its origin is the post. The style sheet turns the arm: it lies across the road when down. */
export const barrier = (transform) =>
  svg(
    "g",
    { transform },
    svg(
      "g",
      { class: "arm" },
      svg("path", { d: `M0,0H${ARM}` }),
      svg("path", { class: "stripes", d: `M0,0H${ARM}` }),
    ),
    svg("circle", { class: "post", r: 2.8 }),
  );

export class CrossingSymbol {
  kind = "crossing";

  constructor(crossing, sections, space) {
    this.name = crossing.name;
    const crossed = sections.filter(({ name }) => crossing.sections.includes(name));
    const aim = crossing.at ?? middleOf(crossed.map(({ at }) => at));
    const meetings = crossed.map(({ lines }) => nearest(lines, aim));
    this.places = meetings.map(({ at }) => at);
    const { way } = meetings[0];
    const road = [-way[1], way[0]];
    const offsets = this.places.map((place) => ahead(aim, road, place));
    const [near, far] = [Math.min(...offsets), Math.max(...offsets)];
    const centre = shift(aim, road, (near + far) / 2);
    const half = (far - near) / 2 + VERGE;
    const reach = half + ARM - 4;
    this.at = centre;
    this.ends = [-1, 1].map((side) => shift(centre, road, side * reach));
    const width = 2 * HALF_WIDTH + 10;
    space.claimLine(
      [-1, 1].map((side) => shift(centre, road, side * (reach - width / 2))),
      width,
    );

    const post = HALF_WIDTH + 3;
    this.node = svg(
      "g",
      { class: "crossing" },
      svg(
        "g",
        { transform: frameOf(centre, way) },
        svg("rect", { class: "halo", rx: 6, ...boxAt([0, 0], 2 * post + 10, 2 * reach + 10) }),
        svg("rect", { class: "road", ...boxAt([0, 0], 2 * HALF_WIDTH, 2 * reach) }),
        [-1, 1].map((side) => [
          svg("path", { class: "kerb", d: `M${side * HALF_WIDTH},${-reach}V${reach}` }),
          barrier(frameOf([-side * post, -side * half], [side, 0])),
        ]),
      ),
    );
  }

  label(space) {
    const width = Math.max(textWidth(this.name, SIZE), textWidth(t("forced open"), SIZE));
    const [top, bottom] = this.ends.toSorted((a, b) => a[1] - b[1]);
    const ends = [shift(top, [0, -1], 19), shift(bottom, [0, 1], 19)];
    const places = [0, -0.7, 0.7].flatMap((side) =>
      ends.map((at) => shift(at, [1, 0], side * width)),
    );
    const at = space.place(places, width, 2 * SIZE + 2);
    // The name is the line nearer to the road.
    const outward = at[1] < this.at[1] ? [0, -1] : [0, 1];
    this.word = textAt(shift(at, outward, 7), "", SIZE, { class: "word" });
    this.node.append(textAt(shift(at, outward, -7), this.name, SIZE, { class: "name" }), this.word);
  }

  update(desk) {
    const crossing = desk.crossing(this.name);
    const { known, shut, forced_open: forcedOpen } = crossing;
    mark(this.node, { barriers: barrierState(crossing), shut, forcedOpen });
    const words = [!known && t("no data"), shut && t("kept shut"), forcedOpen && t("forced open")];
    write(this.word, words.find(Boolean) ?? "");
  }
}
