// The direction of a line: arrows beside each of its sections, while it has one.

import { mark, svg } from "../dom.js";
import { t } from "../frame/language.js";
import { along, frameOf, lengthOf, shift } from "./geometry.js";
import { boxAt } from "./space.js";

const ASIDE = 14;
const SHAPES = {
  forward: "M-7,-5L-1,0L-7,5M1,-5L7,0L1,5",
  back: "M7,-5L1,0L7,5M-1,-5L-7,0L-1,5",
  both: "M-3,-5L-9,0L-3,5M3,-5L9,0L3,5",
};

export const arrows = (transform) =>
  svg(
    "g",
    { transform },
    Object.entries(SHAPES).map(([way, d]) => svg("path", { class: way, d })),
  );

function wayOf(desk, line) {
  const towards = desk.direction(line.name);
  if (!towards) return "unknown";
  if (towards.length === 1) return towards[0] === line.joints[0] ? "back" : "forward";
  return towards.length > 1 ? "both" : "none";
}

/** The panel names no joint but an end of the plan, so another goes by the section beyond it. */
function placeAt(plan, line, index) {
  const joint = line.joints.at(index);
  return plan.beyond(joint, plan.pieces[line.pieces.at(index)])?.section ?? joint;
}

/** In words, for the line that a section belongs to; undefined if it belongs to none. */
export function directionText(desk, section) {
  const line = desk.plan.lineOver(section);
  if (!line) return undefined;
  return {
    forward: t("towards {name}", { name: placeAt(desk.plan, line, -1) }),
    back: t("towards {name}", { name: placeAt(desk.plan, line, 0) }),
    both: t("both ways, until the line is clear"),
    none: t("not taken"),
    unknown: t("no data"),
  }[wayOf(desk, line)];
}

function besideTrack(drawn, space) {
  const spots = [0.5, 0.35, 0.65, 0.2, 0.8].flatMap((part) => {
    const { at, way } = along(drawn, lengthOf(drawn) * part);
    return [ASIDE, -ASIDE].map((right) => ({ at: shift(at, way, 0, right), way }));
  });
  const { at, way } = space.choose(
    spots.map((spot, index) => ({ ...spot, boxes: [boxAt(spot.at, 22, 12)], penalty: index / 10 })),
  );
  return arrows(frameOf(at, way));
}

export class DirectionSymbol {
  constructor(plan, line, space) {
    this.line = line;
    const tracks = line.pieces
      .map((index, place) => [plan.pieces[index], line.joints[place]])
      .map(([piece, from]) => ({ section: piece.section, drawn: plan.lineFrom(piece, from) }))
      .toSorted((a, b) => lengthOf(b.drawn) - lengthOf(a.drawn));
    const longest = line.sections.map((name) => tracks.find(({ section }) => section === name));
    this.node = svg(
      "g",
      { class: "direction", "data-direction": line.name },
      longest.map(({ drawn }) => besideTrack(drawn, space)),
    );
  }

  update(desk) {
    mark(this.node, { way: wayOf(desk, this.line) });
  }
}
