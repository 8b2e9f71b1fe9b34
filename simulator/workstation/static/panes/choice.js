// The routes on offer from the selected signal: their kind, their exits and the paths to each.

import { controls, html } from "../dom.js";
import { figure, listOf, titleOf } from "../format.js";
import { t } from "../frame/language.js";
import { routeStep } from "../steps.js";

const looking = (desk, route) => ({
  pointerenter: () => desk.look(route),
  pointerleave: () => desk.look(null),
  focus: () => queueMicrotask(() => desk.look(route)),
});

function routeButton(desk, route, label) {
  const over = !route.routes && desk.risks.of(route)?.over;
  return desk.button(over ? `${label} ⚠` : label, routeStep(route), {
    class: over ? "exit risky" : "exit",
    click: () => desk.setRoute(route),
    ...looking(desk, route),
  });
}

export function riskFigures(desk, route) {
  const known = desk.risks.of(route);
  if (!known) return "";
  return t("Probability of failure {probability}, risk {risk} (limit {limit}).", {
    probability: figure(known.probability),
    risk: figure(known.risk),
    limit: figure(desk.risks.limit),
  });
}

/** A route above the limit is set only once the dispatcher has seen this. */
export function riskWarning(desk) {
  const route = desk.doubted;
  const { worst, alternative } = desk.risks.of(route);
  const choice = (label, line, attributes) => {
    const click = () => {
      desk.select(null);
      desk.send(line);
    };
    return desk.button(label, line, { click, ...attributes });
  };
  const safer = alternative && { name: alternative.name, risk: figure(alternative.risk) };
  return html(
    "div",
    { id: "risk-warning", role: "alert" },
    html("h3", {}, t("The route from {entry} to {exit} is above the risk limit", route)),
    html("p", {}, riskFigures(desk, route)),
    worst.length > 0 &&
      html("p", {}, t("Weakest: {elements}.", { elements: listOf(worst.map(titleOf)) })),
    !alternative && html("p", {}, t("No safer route is free.")),
    html(
      "div",
      { class: "row" },
      alternative &&
        choice(t("Set {name}, risk {risk}", safer), alternative.step, {
          class: "primary",
          ...looking(desk, desk.plan.routes.get(alternative.name)),
        }),
      choice(t("Set it anyway"), routeStep(route), { class: "risky" }),
      html("button", { type: "button", click: () => desk.select(null) }, t("Give up")),
    ),
  );
}

function exitButtons(desk, route) {
  const paths = desk.plan.variants(route).length;
  const exit = routeButton(desk, route, route.exit);
  if (paths <= 1) return exit;
  const label = t("Choose a path to {exit}", route);
  const click = () => desk.update({ choosing: route });
  const attributes = { type: "button", class: "exit more", title: label, "aria-label": label };
  return html("div", { class: "joined" }, exit, html("button", { ...attributes, click }, "▾"));
}

/** Names a path by the points where it differs from the default. */
function pathLabel(route, usual) {
  const differences = Object.entries(route.points)
    .filter(([name, position]) => position !== (usual.points[name] ?? "normal"))
    .map(([name, position]) => name + (position === "normal" ? "+" : "−"));
  return route === usual ? t("Default") : t("via {points}", { points: differences.join(" ") });
}

function pathChoice(desk) {
  const paths = desk.plan
    .variants(desk.choosing)
    .map((route) => routeButton(desk, route, pathLabel(route, desk.choosing)));
  const click = () => desk.update({ choosing: null, preview: null });
  return controls(
    t("To {exit}", desk.choosing),
    paths,
    html("button", { type: "button", click }, t("Back")),
  );
}

export function routeChoice(desk) {
  const { offers } = desk;
  if (offers.length === 0) return [];
  if (desk.choosing) return pathChoice(desk);
  const kinds = desk.plan.routeKinds(desk.selected.name).map((routeKind) => {
    const click = () => desk.update({ routeKind, preview: null });
    const pressed = routeKind === desk.routeKind;
    const attributes = { type: "button", "data-route-kind": routeKind, "aria-pressed": pressed };
    return html(
      "button",
      { ...attributes, click },
      routeKind === "train" ? t("route|Train") : t("route|Shunt"),
    );
  });
  const exits = (long) =>
    offers
      .filter(({ routes }) => long === Boolean(routes))
      .map((route) => exitButtons(desk, route));
  return [
    kinds.length > 1 && controls(t("Route"), html("div", { class: "joined" }, kinds)),
    controls(t("To"), exits(false)),
    controls(t("Further"), exits(true)),
  ];
}
