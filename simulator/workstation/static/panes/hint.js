// The line above the diagram: what to click next, or why the last command was refused.

import { byId, mark, write } from "../dom.js";
import { said, t } from "../frame/language.js";
import { riskFigures } from "./choice.js";

const REFUSAL_MS = 8000;

function aboutRoute(desk, route) {
  const { entry, exit, routes } = route;
  const over = desk.plan.partsOf(route).map((part) => part.exit);
  return [
    `${[entry, ...(routes ? over : [exit])].join(" → ")}.`,
    riskFigures(desk, route),
    desk.risks.of(route)?.over && t("Above the limit!"),
    !desk.choosing &&
      !desk.doubted &&
      desk.plan.variants(route).length > 1 &&
      t("Ctrl-click to choose the path."),
  ]
    .filter(Boolean)
    .join(" ");
}

function advice(desk) {
  const { kind, name } = desk.selected ?? {};
  if (!byId("confirmation").hidden) {
    return desk.concerned.some(({ risk }) => risk)
      ? t("Check each element marked !, then give a reason and confirm below.")
      : t("Give a reason and confirm below, or dismiss.");
  }
  if (!desk.state?.valid || desk.state.restart_hold) return "";
  if (!desk.may("dispatcher")) return t("Click a signal, points or a section to see its state.");
  if (desk.preview) return aboutRoute(desk, desk.preview);
  if (desk.choosing) return t("Choose a path under the diagram. Point at one to see it.");
  if (desk.offers.length > 0) {
    return desk.routeKind === "train"
      ? t("Train route from {name}: click a marked exit. Esc gives up.", { name })
      : t("Shunt route from {name}: click a marked exit. Esc gives up.", { name });
  }
  if (kind === "section" && desk.section(name).locked) {
    return t("To release several sections at once, hold Shift and click the others.");
  }
  return t("For a route, click its signal and then its exit. Right-click for commands.");
}

export const isRule = (rule) => /^R\d+$/.test(rule);

export function mountHint(desk) {
  let refusal = null;
  desk.on("answer", ({ status, rule, reason }) => {
    const values = { rule, reason: said(reason) };
    const text = isRule(rule)
      ? t("Refused by {rule}: {reason}", values)
      : t("Refused: {reason}", values);
    const until = performance.now() + REFUSAL_MS;
    refusal = status === 200 ? null : { text, until, selected: desk.selected };
    update();
  });
  function update() {
    if (refusal?.selected !== desk.selected || performance.now() > refusal.until) refusal = null;
    const text = refusal?.text ?? advice(desk);
    write(byId("hint"), text);
    byId("hint").title = text;
    const warning = desk.preview !== null && desk.risks.of(desk.preview)?.over;
    mark(byId("hint"), { refusal: refusal !== null, warning });
  }
  desk.on("change", update);
}
