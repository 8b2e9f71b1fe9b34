// The message log: each command with its answer, and what happens unasked.

import { byId, html } from "../dom.js";
import { condition } from "./banner.js";

const MAX_ENTRIES = 300;
const VERDICTS = { 200: "accepted", 400: "not understood", 403: "not allowed", 409: "refused" };

function add(kind, ...content) {
  const log = byId("log");
  const following = log.scrollHeight - log.scrollTop - log.clientHeight < 30;
  const time = html("time", {}, new Date().toLocaleTimeString("en-GB"));
  log.append(html("div", { "data-entry": kind }, time, html("div", {}, ...content)));
  if (log.children.length > MAX_ENTRIES) log.firstChild.remove();
  if (following || kind !== "event") log.scrollTop = log.scrollHeight;
}

function answered(desk, { line, status, confirm, rule, reason, element }) {
  const elements = element ? desk.plan.named(element, reason) : [];
  const point = () => desk.emit("point", elements);
  add(
    { 200: "accepted", 409: "refused" }[status] ?? "error",
    html("code", {}, line),
    html(
      "span",
      { class: "verdict" },
      confirm ? "needs confirming" : (VERDICTS[status] ?? "failed"),
    ),
    rule && html("b", { class: "rule" }, rule),
    reason && html("span", { class: "reason" }, reason),
    elements.length > 0 && html("button", { type: "button", class: "link", click: point }, "show"),
  );
  point();
}

/** What is wrong in the field now. Each text is logged when it first appears. */
function troubles({ plan, state }) {
  const found = state.hazards?.map(({ tick, text }) => `Hazard in cycle ${tick}: ${text}`) ?? [];
  for (const name of plan.points.keys()) {
    const { known, failed, position } = state.points[name];
    if (failed) found.push(`Points ${name} did not complete their throw`);
    else if (known && position === "unknown") found.push(`Points ${name} have lost detection`);
  }
  for (const [name, signal] of Object.entries(state.signals)) {
    found.push(...signal.failed_lamps.map((lamp) => `Signal ${name}: the ${lamp} lamp has failed`));
  }
  if (state.field_silent) found.push("The field is silent");
  return new Set(found);
}

export function mountLog(desk) {
  desk.on("answer", (answer) => answered(desk, answer));
  desk.on("note", (text) => add("event", text));

  let before = { troubles: new Set(), offers: [] };
  desk.on("change", () => {
    const { name, title, cause } = condition(desk);
    if (name !== before.name) {
      const grave = ["protective", "offline", "invalid"].includes(name);
      add(grave ? "alarm" : "event", cause ? `${title}: ${cause}` : title);
    }
    const now = desk.state?.valid ? troubles(desk) : before.troubles;
    for (const text of now) if (!before.troubles.has(text)) add("alarm", text);
    const offers = Object.keys(desk.state?.lines ?? {}).filter((end) => desk.line(end).offered);
    for (const end of offers) {
      if (!before.offers.includes(end)) add("event", `The neighbour at ${end} offers a train`);
    }
    before = { name, troubles: now, offers };
  });
}
