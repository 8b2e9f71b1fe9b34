// The routes on offer from the selected signal: their kind, their exits and the paths to each.

import { controls, html } from "../dom.js";
import { routeStep } from "../steps.js";

const routeButton = (desk, route, label) =>
  desk.button(label, routeStep(route), {
    class: "exit",
    click: () => desk.setRoute(route),
    pointerenter: () => desk.update({ preview: route }),
    pointerleave: () => desk.update({ preview: null }),
    focus: () => queueMicrotask(() => desk.update({ preview: route })),
  });

function exitButtons(desk, route) {
  const paths = desk.plan.variants(route).length;
  const exit = routeButton(desk, route, route.exit);
  if (paths === 1) return exit;
  const label = `Choose among the ${paths} paths to ${route.exit}`;
  const click = () => desk.update({ choosing: route });
  const attributes = { type: "button", class: "exit more", title: label, "aria-label": label };
  return html("div", { class: "joined" }, exit, html("button", { ...attributes, click }, "▾"));
}

/** Names a path by the points where it differs from the default. */
function pathLabel(route, usual) {
  const differences = Object.entries(route.points)
    .filter(([name, position]) => position !== (usual.points[name] ?? "normal"))
    .map(([name, position]) => name + (position === "normal" ? "+" : "−"));
  return route === usual ? "Default" : `via ${differences.join(" ")}`;
}

function pathChoice(desk) {
  const paths = desk.plan
    .variants(desk.choosing)
    .map((route) => routeButton(desk, route, pathLabel(route, desk.choosing)));
  const click = () => desk.update({ choosing: null, preview: null });
  return controls(
    `To ${desk.choosing.exit}`,
    paths,
    html("button", { type: "button", click }, "Back"),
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
    return html("button", { ...attributes, click }, routeKind === "train" ? "Train" : "Shunt");
  });
  const exits = offers.map((route) => exitButtons(desk, route));
  return [
    kinds.length > 1 && controls("Route", html("div", { class: "joined" }, kinds)),
    controls("To", exits),
  ];
}
