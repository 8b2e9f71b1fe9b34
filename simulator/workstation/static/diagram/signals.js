// A signal lies on the right of its track, with its head pointing the way that trains go.

import { mark, svg } from "../dom.js";
import { word } from "../frame/language.js";
import { badge } from "./badges.js";
import { along, frameOf, opposite, shift } from "./geometry.js";
import { boxAt, textAt, textWidth } from "./space.js";

const SIZE = 13;
const ASIDE = 17;
const MAST = 6;
const PITCH = 14;

// The lamps of each aspect, from the top of the head down.
const LAMPS = {
  stop: ["red"],
  dark: [],
  white: ["white"],
  "call-on": ["red", "white flashing"],
  yellow: ["yellow"],
  "flashing-yellow": ["yellow flashing"],
  green: ["green"],
  "yellow-yellow": ["yellow", "yellow"],
  "flashing-yellow-yellow": ["yellow flashing", "yellow"],
  unknown: ["unknown", "unknown"],
};

// Each colour has a mark too, after the arm of a semaphore: across, slanting, or along the track.
const MARKS = {
  red: "M0,-3.6V3.6",
  blue: "M0,-3.6V3.6",
  yellow: "M-2.5,2.5L2.5,-2.5",
  green: "M-3.6,0H3.6",
  unknown: "M-2.5,2.5L2.5,-2.5M-2.5,-2.5L2.5,2.5",
};

const lampCount = (main) => (main ? 2 : 1);
const lengthFor = (main) => MAST + lampCount(main) * PITCH + 2;

function body(main) {
  const head = { x: MAST, y: -8, width: lengthFor(main) - MAST, height: 16, rx: main ? 8 : 3 };
  return [
    svg("path", { class: "mast", d: `M0,-6V6M0,0H${MAST}` }),
    svg("rect", { class: "head", ...head }),
  ];
}

function lamps(main, aspect) {
  const lit = aspect === "stop" && !main ? ["blue"] : (LAMPS[aspect] ?? LAMPS.unknown);
  return Array.from({ length: lampCount(main) }, (_, index) => {
    const lamp = lit[index] ?? "out";
    const x = lengthFor(main) - 8 - index * PITCH;
    return svg(
      "g",
      { class: `lamp ${lamp}`, transform: `translate(${x})` },
      svg("circle", { r: 6 }),
      svg("path", { d: MARKS[lamp.split(" ")[0]] }),
    );
  });
}

export const aspectSamples = () =>
  Object.keys(LAMPS).map((aspect) => [
    svg("g", { class: "signal" }, body(true), lamps(true, aspect)),
    word(aspect),
  ]);

/** Where a signal may stand: just short of its joint if there is room, or else just past it. */
function stands(plan, signal, length, width) {
  const at = plan.at(signal.at);
  const first = plan.pieces[signal.piece];
  const approach = plan.beyond(signal.at, first);
  const ahead = along(plan.lineFrom(first, signal.at), 0).way;
  const behind = approach ? opposite(along(plan.lineFrom(approach, signal.at), 0).way) : ahead;
  const spots = [
    [behind, -length - 2, approach ? 0 : 9],
    [ahead, 2, 4],
    [behind, -length / 2, 5],
    [behind, -length - 16, 8],
  ];
  return spots.flatMap(([way, start, penalty]) => {
    const foot = shift(at, way, start, ASIDE);
    const symbol = [0.2, 0.5, 0.8].map((part) => boxAt(shift(foot, way, length * part), 15, 15));
    const reach = (Math.abs(way[0]) * width + Math.abs(way[1]) * SIZE) / 2 + 5.5;
    const names = [
      shift(foot, way, -reach),
      shift(foot, way, length + reach),
      shift(foot, way, length / 2, 16 + (Math.abs(way[1]) * width) / 2),
    ];
    return names.map((nameAt, index) => ({
      foot,
      way,
      nameAt,
      boxes: [...symbol, boxAt(nameAt, width + 4, SIZE)],
      penalty: penalty + index * 3 + Math.abs(way[1]) * 12,
    }));
  });
}

export class SignalSymbol {
  kind = "signal";

  constructor(plan, signal, space) {
    this.name = signal.name;
    this.main = signal.kind === "main";
    const length = lengthFor(this.main);
    const width = textWidth(signal.name, SIZE);
    const { foot, way, nameAt } = space.choose(stands(plan, signal, length, width));
    this.at = shift(foot, way, length / 2);
    this.lamps = svg("g");
    this.node = svg(
      "g",
      { class: this.main ? "signal" : "signal shunt" },
      svg(
        "g",
        { transform: frameOf(foot, way) },
        svg("rect", { class: "halo", x: -3, y: -11.5, width: length + 7, height: 23, rx: 6 }),
        body(this.main),
        this.lamps,
        svg("path", { class: "fault", d: "M-1,-8L7,8M7,-8L-1,8" }),
      ),
      badge("blocked", shift(foot, way, 2)),
      textAt(nameAt, signal.name, SIZE, { class: "name" }),
    );
  }

  update(desk, _routesOver, routes) {
    const { aspect, failed_lamps: failed, blocked } = desk.signal(this.name);
    if (aspect !== this.node.dataset.aspect) {
      this.lamps.replaceChildren(...lamps(this.main, aspect));
    }
    mark(this.node, {
      aspect,
      blocked,
      failed: failed.length > 0,
      auto: routes.some((route) => route.entry === this.name && route.auto),
      ars: desk.state?.timetable?.ars.includes(this.name),
    });
  }
}
