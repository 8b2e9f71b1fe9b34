// Puts the diagram together and keeps it in step with the desk.
//
// A symbol has a kind, a name, a place `at`, a node, and `update`.

import { byId, mark, show, svg } from "../dom.js";
import { AreaSymbol } from "./areas.js";
import { badge } from "./badges.js";
import { CrossingSymbol } from "./crossings.js";
import { distance, middleOf, pathOf } from "./geometry.js";
import { listen } from "./input.js";
import { legendSamples, sampleList } from "./legend.js";
import { PointsSymbol } from "./points.js";
import { EndSymbol, labels, landmarks, platforms } from "./scenery.js";
import { SignalSymbol } from "./signals.js";
import { Space } from "./space.js";
import { insulatedJoints, SectionSymbol } from "./track.js";
import { Trains } from "./trains.js";
import { Viewport } from "./viewport.js";

const BUSY_REACH = 800;
const POINTING_MS = 4000;
const DRAWN = ["valid", "signals", "points", "sections", "crossings", "lines", "areas", "routes"];

const isSame = (one, other) => one.kind === other?.kind && one.name === other.name;
const nodes = (symbols) => symbols.map(({ node }) => node);

/** What matters most is placed first, and gets the best room. */
function build(plan) {
  const space = new Space();
  const sections = [...plan.sections.keys()].map((name) => new SectionSymbol(plan, name, space));
  const crossings = [...plan.crossings.values()].map(
    (crossing) => new CrossingSymbol(crossing, sections, space),
  );
  const captions = labels(plan, space);
  const ends = [...plan.ends.values()].map((end) => new EndSymbol(plan, end, space));
  const signals = [...plan.signals.values()].map((one) => new SignalSymbol(plan, one, space));
  const points = [...plan.points.values()].map((piece) => new PointsSymbol(plan, piece, space));
  const ground = [...platforms(plan, space), ...captions];
  for (const symbol of [...ends, ...crossings, ...sections]) symbol.label(space);
  const areas = [...plan.areas.values()].map((area) => new AreaSymbol(plan, area, space));
  const roads = crossings.flatMap(({ places }) => places);
  return {
    ground: [...ground, ...areas.map(({ outline }) => outline)],
    sections,
    badges: sections.map((section) => section.badges(roads)),
    devices: [...areas, ...crossings, ...ends, ...points, ...signals],
  };
}

function routesBySection(plan, routes) {
  const over = new Map();
  for (const route of routes) {
    for (const name of plan.sectionsOf(route)) {
      over.set(name, [...(over.get(name) ?? []), route]);
    }
  }
  return over;
}

/** The middle of the densest group of signals and points, which is where the work is. */
function busiest(devices) {
  const around = ({ at }) => devices.filter((other) => distance(at, other.at) < BUSY_REACH);
  const group = devices.map(around).reduce((a, b) => (b.length > a.length ? b : a), []);
  return middleOf(group.map(({ at }) => at));
}

export function mountDiagram(desk) {
  const { plan } = desk;
  const { ground, sections, badges, devices } = build(plan);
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
  const warnings = svg("g");
  world.append(...badges, afar, trains.node, warnings);
  const miniatures = sections.map(({ outline }) => svg("path", { d: outline }));
  byId("diagram").append(world);
  byId("overview").append(...miniatures);
  byId("legend").append(...sampleList(legendSamples(plan)));

  const lines = sections.flatMap((section) => section.lines);
  const onFar = (boost) => show(afar, boost, () => boost !== null && landmarks(plan, lines, boost));
  const viewport = new Viewport(byId("diagram"), world, byId("overview"), onFar);
  viewport.open(busiest(devices));
  listen(desk, byId("diagram"), symbols, viewport);

  let drawnFrom = [];
  desk.on("change", () => {
    trains.update(desk);
    // The feed keeps the same objects for what has not changed, and most ticks change none.
    const sources = DRAWN.map((key) => desk.state?.[key]);
    sources.push(desk.selected, desk.routeKind, desk.preview, desk.concerned);
    if (sources.every((source, index) => source === drawnFrom[index])) return;
    drawnFrom = sources;

    const active = desk.activeRoutes;
    const over = routesBySection(plan, active);
    for (const symbol of symbols) {
      symbol.update(desk, over, active);
      const concerns = desk.concerned.filter((element) => isSame(symbol, element));
      mark(symbol.node, {
        selected: desk.isSelected(symbol),
        concerned: concerns.length > 0,
        risk: concerns.some(({ risk }) => risk),
        exit: desk.offerTo(symbol)?.kind,
      });
    }
    show(warnings, desk.concerned, () => {
      const concerned = symbols.filter(({ node }) => node.dataset.concerned);
      viewport.reveal(...concerned.map(({ at }) => at));
      return concerned
        .filter(({ node }) => node.dataset.risk)
        .map(({ at }) => badge("warning", at));
    });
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
