// Puts the diagram together and keeps it in step with the desk.
//
// A symbol has a kind, a name, a place `at`, a node, and `update`.

import { isSame } from "../desk.js";
import { byId, mark, show, svg } from "../dom.js";
import { titleOf } from "../format.js";
import { AreaSymbol } from "./areas.js";
import { CrossingSymbol } from "./crossings.js";
import { DirectionSymbol } from "./directions.js";
import { distance, middleOf, pathOf } from "./geometry.js";
import { listen } from "./input.js";
import { legendSamples, sampleList } from "./legend.js";
import { keyOf, Notices, noticesOf } from "./notices.js";
import { Overview } from "./overview.js";
import { PointsSymbol } from "./points.js";
import { EndSymbol, labels, landmarks, platforms } from "./scenery.js";
import { SignalSymbol } from "./signals.js";
import { Space } from "./space.js";
import { insulatedJoints, SectionSymbol } from "./track.js";
import { Trains } from "./trains.js";
import { Viewport } from "./viewport.js";

const BUSY_REACH = 800;
const POINTING_MS = 8000;
const DRAWN = [
  ...["valid", "signals", "points", "sections", "crossings", "lines", "areas", "routes"],
  ...["train_numbers", "countdowns", "alarms", "work_orders", "conditions"],
  ...["directions", "served"],
];
// Where a device's notices may stand, the nearest first.
const AROUND = [
  [34, 0],
  [-34, 0],
  [0, -19],
  [0, 19],
  [30, -18],
  [-30, -18],
  [30, 18],
  [-30, 18],
];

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
  const directions = plan.lines.map((line) => new DirectionSymbol(plan, line, space));
  const areas = [...plan.areas.values()].map((area) => new AreaSymbol(plan, area, space));
  const roads = crossings.flatMap(({ places }) => places);
  for (const section of sections) section.keepClearOf(roads);
  for (const device of [...signals, ...points, ...crossings, ...ends]) {
    const [x, y] = device.at;
    device.noticeAt = space.place(
      AROUND.map(([dx, dy]) => [x + dx, y + dy]),
      34,
      16,
    );
  }
  return {
    ground: [...ground, ...areas.map(({ outline }) => outline), ...nodes(directions)],
    directions,
    sections,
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

function pinsOf(desk, notices, byKey) {
  const at = (element) => byKey.get(keyOf(element))?.at;
  const alarmed = [...notices].filter(([, row]) => row.some(({ badge }) => badge === "alarm"));
  return [
    ...desk.numbers.map(({ number, section }) => ({
      at: at({ kind: "section", name: section }),
      text: number,
    })),
    ...alarmed.map(([key]) => ({ at: byKey.get(key)?.at, text: "!", style: "alarm" })),
    ...[...byKey.values()]
      .filter(({ node }) => node.dataset.exit)
      .map((symbol) => ({ at: symbol.at, style: "exit" })),
  ].filter((pin) => pin.at);
}

function showSymbols(desk, symbols) {
  const { activeRoutes, offers } = desk;
  const over = routesBySection(desk.plan, activeRoutes);
  for (const symbol of symbols) {
    symbol.update(desk, over, activeRoutes);
    const concerns = desk.concerned.filter((element) => isSame(symbol, element));
    const offer = desk.offerTo(symbol, offers);
    mark(symbol.node, {
      selected: desk.isSelected(symbol) || isSame(symbol, desk.menuFor),
      concerned: concerns.length > 0,
      risk: concerns.some(({ risk }) => risk),
      exit: offer?.kind,
      long: Boolean(offer?.routes),
      risky: offer && desk.risks.of(offer)?.over,
      upkeep: desk.listed("conditions", symbol)[0]?.state,
    });
  }
}

/** Opens the view where it was left, or else on the whole station or its busiest part. */
function openView(desk, world, sections, devices) {
  const { plan, memory } = desk;
  const afar = svg("g");
  world.append(afar);
  const lines = sections.flatMap((section) => section.lines);
  const viewport = new Viewport(byId("diagram"), world, ({ sight, whole, far, boost }) => {
    show(afar, far && boost, () => far && landmarks(plan, lines, boost));
    overview.showSight(sight);
    mark(overview.node, { needed: !whole });
  });
  const overview = new Overview(byId("overview"), plan, sections, viewport.bounds, (place) =>
    viewport.visit(place),
  );
  mark(overview.node, { wide: viewport.large });
  if (memory.recall("view")) viewport.restore(memory.recall("view"));
  else viewport.open(busiest(devices));
  window.addEventListener("pagehide", () => memory.keep("view", viewport.view));
  return { viewport, overview };
}

function followPointing(desk, byKey, viewport) {
  let timer;
  const pointAt = (elements) => {
    const blamed = elements.map((element) => byKey.get(keyOf(element))).filter(Boolean);
    for (const symbol of byKey.values()) mark(symbol.node, { blamed: blamed.includes(symbol) });
    viewport.reveal(...blamed.map(({ at }) => at));
  };
  desk.on("point", (elements) => {
    pointAt(elements);
    clearTimeout(timer);
    timer = setTimeout(pointAt, POINTING_MS, []);
  });
  desk.on("visit", (target) => {
    const symbol = byKey.get(keyOf(target));
    viewport.visit(symbol?.at ?? target.at);
    symbol?.node.focus();
  });
}

export function mountDiagram(desk) {
  const { plan } = desk;
  const { ground, directions, sections, devices } = build(plan);
  const symbols = [...sections, ...devices];
  const byKey = new Map(symbols.map((symbol) => [keyOf(symbol), symbol]));
  for (const symbol of symbols) {
    const { node, kind, name } = symbol;
    mark(node, { [kind]: name });
    node.setAttribute("role", "button");
    node.tabIndex = -1;
    node.prepend(svg("title", {}, titleOf(symbol)));
  }
  const [trains, notices] = [new Trains(), new Notices(byKey)];
  const preview = svg("path", { class: "preview" });
  const joints = insulatedJoints(plan);
  const world = svg("g", { id: "world" }, ground, preview, nodes(sections), joints, nodes(devices));
  byId("diagram").append(world);
  byId("legend").append(...sampleList(legendSamples(plan)));
  const { viewport, overview } = openView(desk, world, sections, devices);
  world.append(notices.node, trains.node);
  listen(desk, byId("diagram"), symbols, viewport);
  followPointing(desk, byKey, viewport);

  let drawnFrom = [];
  let revealed = desk.concerned;
  desk.on("change", () => {
    trains.update(desk);
    // The feed keeps the same objects for what has not changed, and most ticks change none.
    const sources = DRAWN.map((key) => desk.state?.[key]);
    const { selected, routeKind, concerned, doubted, menuFor, riskNews } = desk;
    sources.push(
      selected,
      routeKind,
      concerned,
      doubted,
      menuFor,
      riskNews,
      desk.preview,
      trains.names,
      desk.state?.timetable?.ars.join("\n"),
    );
    if (sources.every((source, index) => source === drawnFrom[index])) return;
    drawnFrom = sources;

    showSymbols(desk, symbols);
    for (const direction of directions) direction.update(desk);
    const rows = noticesOf(desk);
    notices.update(rows);
    const way = desk.preview ? pathOf(plan.routeLine(desk.preview)) : "";
    overview.update(pinsOf(desk, rows, byKey), way);
    preview.setAttribute("d", way);
    mark(preview, { risky: desk.preview !== null && desk.risks.of(desk.preview)?.over });
    if (concerned !== revealed) {
      viewport.reveal(...concerned.map((element) => byKey.get(keyOf(element)).at));
    }
    revealed = concerned;
  });
}
