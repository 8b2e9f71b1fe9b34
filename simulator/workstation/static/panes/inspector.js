// The selected element with its commands; with none selected, the routes that are set.

import { byId, controls, factList, html, show, write } from "../dom.js";
import { step } from "../steps.js";
import { routeChoice } from "./choice.js";
import { callOnStatus, describe, routeStatus } from "./elements.js";
import { detachForm, trainForm } from "./forms.js";

function rows(desk, byCaption, style) {
  const button = ([label, line]) =>
    desk.button(label, line, { class: label.endsWith("…") ? "critical" : style });
  return Object.entries(byCaption ?? {}).map(([caption, commands]) =>
    controls(caption, commands.filter(Boolean).map(button)),
  );
}

function trainButtons(desk, trains) {
  const click = (name) => () => desk.select({ kind: "train", name });
  return trains.map((name) => html("button", { type: "button", click: click(name) }, name));
}

function showElement(desk) {
  const { kind, name } = desk.selected;
  const { title, facts, ...actions } = describe(desk, desk.selected);
  const { commands, world, faults, trains = [] } = actions;
  const faulty = desk.state?.faults?.some((fault) => fault.kind === kind && fault.name === name);
  const train = kind === "train" ? desk.train(name) : undefined;
  write(byId("inspector-title"), title);
  show(byId("inspector-facts"), facts, factList);
  const offered = [desk.choosing?.name, ...desk.offers.map((route) => route.name)];
  show(byId("inspector-actions"), [kind, name, offered, actions, !faulty, train?.length_m], () => [
    routeChoice(desk),
    desk.may("dispatcher") && rows(desk, commands),
    desk.may("instructor") && [
      rows(desk, world),
      rows(desk, faults, "risky"),
      faulty && controls("Faulty", desk.button("Repair", step`repair ${kind} ${name}`)),
      controls("Trains", trainButtons(desk, trains)),
      kind === "end" && trainForm(desk, name),
      train?.driver && detachForm(desk, name),
    ],
  ]);
}

function showRoutes(desk) {
  const routes = desk.activeRoutes.map((route) => [route.name, routeStatus(route), route.entry]);
  for (const name of desk.plan.signals.keys()) {
    const signal = desk.signal(name);
    if (signal.call_on_locked) routes.push([`${name} call-on`, callOnStatus(signal), name]);
  }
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
