// Puts the diagram together and keeps it in step with the desk.
//
// A symbol has a kind, a name, a place `at`, a node, and `update`.

import { byId, html, mark, show, svg } from "../dom.js";
import { distance, pathOf } from "./geometry.js";
import { listen } from "./input.js";
import { PointsSymbol } from "./points.js";
import { EndSymbol, labels, landmarks, platforms } from "./scenery.js";
import { SignalSymbol } from "./signals.js";
import { Space } from "./space.js";
import { insulatedJoints, legendEntries, SectionSymbol } from "./track.js";
import { Trains } from "./trains.js";
import { Viewport } from "./viewport.js";

const BUSY_REACH = 800;
const POINTING_MS = 4000;

const isSame = (one, other) => one.kind === other?.kind && one.name === other.name;
const nodes = (symbols) => symbols.map(({ node }) => node);

export const sampleList = (entries) =>
  entries.map(([node, text]) =>
    html("li", {}, svg("svg", { viewBox: "-2 -10 40 20", "aria-hidden": true }, node), text),
  );

/** What matters most is placed first, and gets the best room. */
function build(plan) {
  const space = new Space();
  const sections = [...plan.sections.keys()].map((name) => new SectionSymbol(plan, name, space));
  const captions = labels(plan, space);
  const ends = [...plan.ends.values()].map((end) => new EndSymbol(plan, end, space));
  const signals = [...plan.signals.values()].map((one) => new SignalSymbol(plan, one, space));
  const points = [...plan.points.values()].map((piece) => new PointsSymbol(plan, piece, space));
  const ground = [...platforms(plan, space), ...captions];
  for (const symbol of [...ends, ...sections]) symbol.label(space);
  return { ground, sections, devices: [...ends, ...points, ...signals] };
}

function routesBySection(plan, routes) {
  const over = new Map();
  for (const route of routes) {
    for (const name of new Set(route.passages.map(([index]) => plan.pieces[index].section))) {
      over.set(name, [...(over.get(name) ?? []), route]);
    }
  }
  return over;
}

/** The middle of the densest group of signals and points, which is where the work is. */
function busiest(devices) {
  const around = ({ at }) => devices.filter((other) => distance(at, other.at) < BUSY_REACH);
  const group = devices.map(around).reduce((a, b) => (b.length > a.length ? b : a), []);
  return [0, 1].map((axis) => group.reduce((sum, { at }) => sum + at[axis] / group.length, 0));
}

export function mountDiagram(desk) {
  const { plan } = desk;
  const { ground, sections, devices } = build(plan);
  const symbols = [...sections, ...devices];
  for (const { node, kind, name } of symbols) {
    mark(node, { [kind]: name });
    node.setAttribute("role", "button");
    node.tabIndex = -1;
    node.prepend(svg("title", {}, `${kind} ${name}`));
  }
  const trains = new Trains();
  const preview = svg("path", { class: "preview" });
  const joints = insulatedJoints(plan);
  const world = svg("g", { id: "world" }, ground, preview, nodes(sections), joints, nodes(devices));
  const afar = svg("g");
  world.append(afar, trains.node);
  const miniatures = sections.map(({ outline }) => svg("path", { d: outline }));
  byId("diagram").append(world);
  byId("overview").append(...miniatures);
  byId("legend").append(...sampleList(legendEntries()));

  const lines = sections.flatMap((section) => section.lines);
  const onFar = (boost) => show(afar, boost, () => boost !== null && landmarks(plan, lines, boost));
  const viewport = new Viewport(byId("diagram"), world, byId("overview"), onFar);
  viewport.open(busiest(devices));
  listen(desk, byId("diagram"), symbols, viewport);

  let drawnFrom = [];
  desk.on("change", () => {
    trains.update(desk);
    // The feed keeps the same objects for what has not changed, and most ticks change none.
    const { valid, signals, points, sections: detection, routes } = desk.state ?? {};
    const sources = [valid, signals, points, detection, routes];
    sources.push(desk.selected, desk.routeKind, desk.preview);
    if (sources.every((source, index) => source === drawnFrom[index])) return;
    drawnFrom = sources;

    const active = desk.activeRoutes;
    const over = routesBySection(plan, active);
    for (const symbol of symbols) {
      symbol.update(desk, over, active);
      mark(symbol.node, {
        selected: isSame(symbol, desk.selected),
        exit: desk.offerTo(symbol)?.kind,
      });
    }
    for (const [index, { node }] of sections.entries()) {
      mark(miniatures[index], { state: node.dataset.state });
    }
    preview.setAttribute("d", desk.preview ? pathOf(plan.routeLine(desk.preview)) : "");
  });

  let timer;
  const pointAt = (elements) => {
    for (const symbol of symbols) {
      const blamed = elements.some((element) => isSame(symbol, element));
      mark(symbol.node, { blamed });
      if (blamed) viewport.reveal(symbol.at);
    }
  };
  desk.on("point", (elements) => {
    pointAt(elements);
    clearTimeout(timer);
    timer = setTimeout(pointAt, POINTING_MS, []);
  });
}
