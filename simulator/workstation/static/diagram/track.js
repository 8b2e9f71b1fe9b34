// Sections, their names and the insulated joints between them.

import { mark, svg } from "../dom.js";
import { t } from "../frame/language.js";
import { along, distance, frameOf, lengthOf, pathOf, shift } from "./geometry.js";
import { textAt, textWidth } from "./space.js";
import { isUnset, litStrokes, strokesOf } from "./strokes.js";

const stateNames = () => ({
  free: t("free"),
  train: t("train route"),
  shunt: t("shunt route"),
  overlap: t("overlap"),
  occupied: t("occupied"),
  unknown: t("no data"),
});

function sectionState({ known, occupied, locked, kind, overlap }) {
  if (!known) return "unknown";
  if (occupied) return "occupied";
  if (locked) return kind ?? "train";
  return overlap ? "overlap" : "free";
}

/** Greatest for a long, level line, which is the best one to name. */
const levelRun = (line) =>
  Math.abs(line[0][0] - line.at(-1)[0]) - Math.abs(line[0][1] - line.at(-1)[1]);

const rails = (d) => [svg("path", { class: "rail", d }), svg("path", { class: "inlay", d })];

export const sectionSamples = () =>
  Object.entries(stateNames()).map(([state, text]) => [
    svg("g", { class: "section", "data-state": state }, rails("M0,0H34")),
    text,
  ]);

export class SectionSymbol {
  kind = "section";

  constructor(plan, name, space) {
    this.name = name;
    const pieces = plan.pieces.filter((piece) => piece.section === name);
    this.strokes = pieces.flatMap((piece) => strokesOf(plan, piece));
    this.plain = pieces.every((piece) => piece.kind === "track");
    this.lines = this.strokes.map(({ line }) => line);
    for (const line of this.lines) space.claimLine(line);
    this.lines.sort((a, b) => levelRun(b) - levelRun(a));
    this.at = along(this.lines[0], lengthOf(this.lines[0]) / 2).at;
    this.outline = this.lines.map(pathOf).join("");
    this.unlit = svg("path", { class: "unlit" });
    this.lit = rails(this.outline);
    const halo = svg("path", { class: "halo", d: this.outline });
    this.node = svg("g", { class: "section", "data-state": "unknown" }, halo, this.unlit, this.lit);
  }

  /** Its notices go on the track, clear of any road that crosses it. */
  keepClearOf(roads) {
    const line = this.lines[0];
    const spots = [0.5, 0.25, 0.75].map((part) => along(line, lengthOf(line) * part));
    const isClear = (spot) => roads.every((road) => distance(road, spot.at) > 24);
    this.at = (spots.find(isClear) ?? spots[1]).at;
  }

  /** A name with no room is left out; the tooltip still gives it. */
  label(space) {
    const size = this.plain ? 12.5 : 10.5;
    const places = this.lines.slice(0, 3).flatMap((line) =>
      [0.5, 0.35, 0.65, 0.2, 0.8].flatMap((part) => {
        const { at } = along(line, lengthOf(line) * part);
        return [-16.5, 16.5].map((down) => shift(at, [0, 1], down));
      }),
    );
    const at = space.place(places, textWidth(this.name, size) + (this.plain ? 22 : 8), size, 2);
    const style = this.plain ? "name" : "name minor";
    if (at) this.node.append(textAt(at, this.name, size, { class: style }));
  }

  update(desk, routesOver) {
    const section = desk.section(this.name);
    const routes = routesOver.get(this.name) ?? [];
    const lieOf = (points) => desk.points(points).position;
    const { blocked, freeing, overlap } = section;
    mark(this.node, {
      blocked,
      freeing,
      overlap,
      state: sectionState(section),
      locked: section.known && section.locked,
      releasing: section.releasing || routes.some((route) => route.cancelling),
    });
    const lit = litStrokes(desk.plan, this.strokes, section, routes, lieOf);
    const isLit = (stroke) => lit.includes(stroke) && !isUnset(stroke, lieOf);
    const drawn = ({ piece, leg, line, heel }) => {
      const joined = !section.known || !leg || leg === "toe" || leg === lieOf(piece.name);
      return pathOf(joined ? line : [heel, line[1]]);
    };
    for (const path of this.lit) reshape(path, this.strokes.filter(isLit).map(drawn));
    reshape(this.unlit, this.strokes.filter((stroke) => !isLit(stroke)).map(drawn));
  }
}

function reshape(path, parts) {
  const d = parts.join("");
  if (path.getAttribute("d") !== d) path.setAttribute("d", d);
}

export function insulatedJoints(plan) {
  return [...plan.joints.values()].flatMap(({ name, at, pieces }) => {
    const [one, other] = pieces.map((index) => plan.pieces[index]);
    if (!other || one.section === other.section) return [];
    const transform = frameOf(at, along(plan.lineFrom(one, name), 0).way);
    return svg(
      "g",
      { class: "joint", transform },
      svg("path", { class: "gap", d: "M0,-5V5" }),
      svg("path", { d: "M0,-6V6" }),
    );
  });
}
