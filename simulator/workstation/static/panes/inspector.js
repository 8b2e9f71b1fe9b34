// The selected element with its commands; with none selected, the routes that are set.

import { byId, controls, factList, html, show, write } from "../dom.js";
import { routeStep, step } from "../steps.js";
import { describe, routeStatus } from "./elements.js";

let lastTrain = 2000;

function routeChoice(desk) {
  const { offers } = desk;
  if (offers.length === 0) return [];
  const kinds = desk.plan.routeKinds(desk.selected.name).map((routeKind) => {
    const click = () => desk.update({ routeKind, preview: null });
    const pressed = routeKind === desk.routeKind;
    const attributes = { type: "button", "data-route-kind": routeKind, "aria-pressed": pressed };
    return html("button", { ...attributes, click }, routeKind === "train" ? "Train" : "Shunt");
  });
  const exits = offers.map((route) =>
    desk.button(route.exit, routeStep(route), {
      class: "exit",
      click: () => desk.setRoute(route),
      pointerenter: () => desk.update({ preview: route }),
      pointerleave: () => desk.update({ preview: null }),
    }),
  );
  return [controls("Route", html("div", { class: "joined" }, kinds)), controls("To", exits)];
}

function trainForm(desk, end) {
  const nextName = () => {
    do lastTrain += 1;
    while (lastTrain in (desk.state?.trains ?? {}));
    return lastTrain;
  };
  const line = desk.plan.ends.get(end).kind === "line";
  const name = html("input", { name: "train", value: nextName(), required: "" });
  const number = (value) => html("input", { type: "number", min: 1, value, required: "" });
  const [length, speed] = [number(line ? 300 : 60), number(line ? 80 : 40)];
  const submit = async (event) => {
    event.preventDefault();
    const text = step`train ${name.value} at ${end} length ${length.value} speed ${speed.value}`;
    if ((await desk.send(text)) === 200) name.value = nextName();
  };
  return html(
    "form",
    { class: "new-train", submit },
    html("label", {}, "Train", name),
    html("label", {}, "Length, m", length),
    html("label", {}, "km/h", speed),
    html("button", { type: "submit" }, "Start"),
  );
}

function showElement(desk) {
  const { kind, name } = desk.selected;
  const about = describe(desk, desk.selected);
  const {
    facts,
    commands,
    faults,
    world,
    commandCaption = "Command",
    faultCaption = "Inject",
  } = about;
  const faulty = desk.state?.faults?.some((fault) => fault.kind === kind && fault.name === name);
  const buttons = (all, attributes) => all.map((one) => desk.button(...one, attributes));
  write(byId("inspector-title"), `${kind[0].toUpperCase()}${kind.slice(1)} ${name}`);
  show(byId("inspector-facts"), facts, factList);
  const offered = desk.offers.map((route) => route.name);
  show(byId("inspector-actions"), [kind, name, offered, commands, faults, world, !faulty], () => [
    routeChoice(desk),
    desk.may("dispatcher") && controls(commandCaption, buttons(commands)),
    desk.may("instructor") && [
      controls(faultCaption, buttons(faults, { class: "risky" })),
      faulty && controls("Faulty", desk.button("Repair", step`repair ${kind} ${name}`)),
      world && controls(world[0], buttons(world[1])),
      kind === "end" && trainForm(desk, name),
    ],
  ]);
}

function showRoutes(desk) {
  const routes = desk.activeRoutes.map((route) => [route.name, routeStatus(route), route.entry]);
  const empty = desk.state?.valid ? "No route is set." : "No valid picture.";
  write(byId("inspector-title"), "Routes");
  show(byId("inspector-facts"), routes.length > 0 ? null : empty, (text) =>
    text ? html("p", { class: "note" }, text) : null,
  );
  show(byId("inspector-actions"), routes, () =>
    routes.map(([name, status, entry]) =>
      html(
        "div",
        { class: "row route", "data-route": name },
        desk.pointer(name, { kind: "signal", name: entry }),
        html("span", {}, status),
        desk.may("dispatcher") && desk.button("Cancel", step`cancel ${entry}`),
      ),
    ),
  );
}

export function mountInspector(desk) {
  desk.on("change", () => {
    if (desk.selected) showElement(desk);
    else showRoutes(desk);
  });
}
