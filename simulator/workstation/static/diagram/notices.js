// What stands on or beside an element for a while: a train's number, a countdown, and badges.
// Each element has one row of them, at its `noticeAt`.

import { mark, show, svg } from "../dom.js";
import { minutes } from "../format.js";
import { badge } from "./badges.js";
import { boxAt, textAt, textWidth } from "./space.js";

const SIZE = 12;
const HEIGHT = 17;
const BADGE = 17;
const HOURGLASS = "M-3,-4.5H3L-3,4.5H3Z";
const TO_A_STOP = "M-4,-4L1.5,0L-4,4ZM3.5,-4.5V4.5";

export const keyOf = ({ kind, name }) => `${kind} ${name}`;

function countingElement(plan, { kind, name }) {
  if (kind === "release") return { kind: "section", name };
  // Where no movement could be barred, the time would only follow each train about.
  if (kind === "running-in") {
    return plan.isOpposed(name) && { kind: "section", name: plan.berthOf(name) };
  }
  if (kind === "call-on" || kind === "call-cancel") return { kind: "signal", name };
  const route = plan.routes.get(name);
  return route && { kind: "signal", name: kind === "overlap" ? route.exit : route.entry };
}

/** The notices of each element that has any, by its key. */
export function noticesOf(desk) {
  const rows = new Map();
  const add = (element, notice) => {
    const row = rows.get(keyOf(element)) ?? [];
    if (!notice.badge || !row.some((other) => other.badge === notice.badge)) row.push(notice);
    rows.set(keyOf(element), row);
  };
  for (const { number, section, lost } of desk.numbers) {
    // The instructor sees the train itself, with its name on it.
    if (lost || !desk.train(number)?.head)
      add({ kind: "section", name: section }, { number, lost });
  }
  for (const name of desk.plan.sections.keys()) {
    if (desk.section(name).blocked) add({ kind: "section", name }, { badge: "blocked" });
  }
  for (const countdown of desk.countdowns) {
    const element = countingElement(desk.plan, countdown);
    if (element) add(element, { seconds: countdown.left_s, timer: countdown.kind });
  }
  for (const route of desk.activeRoutes) {
    const entry = { kind: "signal", name: route.entry };
    if (route.awaiting) add(entry, { badge: "awaiting" });
    if (route.whole && desk.servedAt(route.entry).length > 0) add(entry, { badge: "serving" });
  }
  for (const order of desk.listed("work_orders")) {
    const badge = order.stage === "requested" ? "requested" : "work";
    for (const element of desk.plan.together(order)) add(element, { badge });
  }
  const fresh = desk.listed("alarms").filter(({ acknowledged }) => !acknowledged);
  for (const alarm of fresh) add(alarm, { badge: "alarm" });
  // Once its alarm has been acknowledged, a defect is marked more quietly.
  const alarmed = new Set(fresh.map(keyOf));
  for (const condition of desk.listed("conditions")) {
    if (condition.state === "planned" || alarmed.has(keyOf(condition))) continue;
    add(condition, { badge: "defect" });
  }
  for (const element of desk.concerned) if (element.risk) add(element, { badge: "warning" });
  for (const route of desk.offers) {
    const kind = desk.plan.signals.has(route.exit) ? "signal" : "end";
    if (desk.risks.of(route)?.over) add({ kind, name: route.exit }, { badge: "warning" });
  }
  return rows;
}

export function numberPlate({ number, lost }) {
  const text = lost ? `${number} ?` : number;
  const width = textWidth(text, SIZE) + 10;
  const box = svg("rect", { rx: 2, ...boxAt([0, 0], width, HEIGHT) });
  const node = svg("g", { class: "number" }, box, textAt([0, 0], text, SIZE));
  mark(node, { number, lost });
  return { node, width };
}

export function countdownPlate({ seconds, timer }) {
  const sign = timer === "running-in" ? TO_A_STOP : HOURGLASS;
  const width = textWidth("0:00", SIZE) + 22;
  const node = svg(
    "g",
    { class: "countdown", "data-countdown": timer },
    svg("rect", { rx: HEIGHT / 2, ...boxAt([0, 0], width, HEIGHT) }),
    svg("path", { d: sign, transform: `translate(${10 - width / 2})` }),
    textAt([6, 0], minutes(seconds), SIZE),
  );
  return { node, width };
}

function row(notices) {
  const plates = notices.map((notice) => {
    if (notice.badge) return { node: badge(notice.badge), width: BADGE };
    return notice.timer ? countdownPlate(notice) : numberPlate(notice);
  });
  let x = -plates.reduce((sum, { width }) => sum + width + 1, 0) / 2;
  for (const { node, width } of plates) {
    node.setAttribute("transform", `translate(${x + width / 2})`);
    x += width + 1;
  }
  return svg(
    "g",
    { class: "notices" },
    plates.map(({ node }) => node),
  );
}

export class Notices {
  node = svg("g");
  #rows = new Map();

  /** `symbols` are by their keys. */
  constructor(symbols) {
    this.symbols = symbols;
  }

  update(notices) {
    for (const [key, node] of this.#rows) {
      if (notices.has(key)) continue;
      node.remove();
      this.#rows.delete(key);
    }
    for (const [key, facts] of notices) {
      const symbol = this.symbols.get(key);
      if (!symbol) continue;
      if (!this.#rows.has(key)) {
        const transform = `translate(${symbol.noticeAt ?? symbol.at})`;
        this.#rows.set(key, svg("g", { transform, "data-notices": key }));
        this.node.append(this.#rows.get(key));
      }
      show(this.#rows.get(key), facts, row);
    }
  }
}
