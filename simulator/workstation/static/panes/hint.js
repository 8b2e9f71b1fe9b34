// The line above the diagram: what to click next, or why the last command was refused.

import { byId, mark, write } from "../dom.js";

const REFUSAL_MS = 6000;

function advice(desk) {
  const { kind, name } = desk.selected ?? {};
  if (!byId("confirmation").hidden) {
    const risky = desk.concerned.some(({ risk }) => risk);
    return `${risky ? "Check each element marked !, then confirm" : "Confirm"} or dismiss below.`;
  }
  if (!desk.state?.valid || desk.state.restart_hold) return "";
  if (!desk.may("dispatcher")) return "Click a signal, points or a section to see its state.";
  if (desk.choosing) {
    return `Choose a path from ${name} to ${desk.choosing.exit} under the diagram. Point at one to see it.`;
  }
  if (desk.offers.length > 0) {
    const paths = desk.preview ? desk.plan.variants(desk.preview).length : 1;
    const more = paths > 1 ? `Ctrl-click to choose among its ${paths} paths.` : "Esc gives up.";
    return `Now click a marked exit for the ${desk.routeKind} route from ${name}. ${more}`;
  }
  if (kind === "section" && desk.section(name).locked) {
    return "To release several sections at once, hold Shift and click the others.";
  }
  if (kind === "signal") {
    return `The commands of signal ${name} are under the diagram.`;
  }
  return "To set a route, click the signal where it starts, then the signal or end where it stops.";
}

export function mountHint(desk) {
  let refusal = null;
  desk.on("answer", ({ status, rule, reason }) => {
    const text = `Refused${rule ? ` by ${rule}` : ""}: ${reason}`;
    const until = performance.now() + REFUSAL_MS;
    refusal = status === 409 ? { text, until, selected: desk.selected } : null;
  });
  desk.on("change", () => {
    if (refusal?.selected !== desk.selected || performance.now() > refusal.until) refusal = null;
    write(byId("hint"), refusal?.text ?? advice(desk));
    mark(byId("hint"), { refusal: refusal !== null });
  });
}
