// The instructor's view of the world: traffic, trains, hazards and the faults in force.

import { byId, controls, html, show, write } from "../dom.js";
import { step } from "../steps.js";

const MODES = { auto: "Auto", manual: "Manual", off: "Off" };

function modeButtons(desk, now) {
  const buttons = Object.entries(MODES).map(([mode, label]) =>
    desk.button(label, step`traffic ${mode}`, { "aria-pressed": mode === now }),
  );
  return controls("Traffic", html("div", { class: "joined" }, buttons));
}

function tally([offered, completed, hazards]) {
  const figure = (count, label, style) =>
    html("span", { class: style }, html("b", {}, count), ` ${label}`);
  return [
    figure(offered, "offered"),
    figure(completed, "completed"),
    figure(hazards, hazards === 1 ? "hazard" : "hazards", hazards > 0 ? "bad" : undefined),
  ];
}

function standingFaults({ faults, test_shunts: shunts }) {
  return [
    ...faults.map(({ kind, name, fault }) => [
      `${kind} ${name}: ${fault}`,
      "Repair",
      step`repair ${kind} ${name}`,
    ]),
    ...shunts.map((name) => [`section ${name}: test shunt`, "Vacate", step`vacate ${name}`]),
  ];
}

function trainTable(desk, trains) {
  if (trains.length === 0) {
    return html("p", { class: "note" }, "No trains. Turn traffic on, or click the end of a line.");
  }
  const head = ["Train", "Head in", "km/h"].map((text) => html("th", {}, text));
  const rows = trains.map(([name, section]) => [
    html("td", {}, desk.pointer(name, { kind: "section", name: section }, { kind: "train", name })),
    html("td", {}, section),
    html("td", { class: "speed" }),
  ]);
  return html(
    "table",
    {},
    [head, ...rows].map((cells) => html("tr", {}, cells)),
  );
}

function showTrains(desk) {
  const trains = Object.entries(desk.state.trains);
  const places = trains.map(([name, train]) => [name, train.sections[0]]);
  show(byId("trains"), places, () => trainTable(desk, places));
  // Speeds change too often to rebuild the buttons for.
  for (const [index, cell] of byId("trains").querySelectorAll(".speed").entries()) {
    const [, { driver, speed_kmh }] = trains[index];
    write(cell, driver ? speed_kmh.toFixed(0) : "no driver");
  }
}

export function mountInstructor(desk) {
  if (!desk.may("instructor")) return;
  byId("instructor").hidden = false;
  desk.on("change", () => {
    const { state } = desk;
    if (!state) return;
    byId("field-silent").hidden = !state.field_silent;
    for (const id of ["traffic", "tally", "faults", "trains"]) byId(id).hidden = state.field_silent;
    const { mode, offered, completed } = state.traffic;
    show(byId("traffic"), mode, () => modeButtons(desk, mode));
    show(byId("tally"), [offered, completed, state.hazard_count], tally);
    show(byId("faults"), standingFaults(state), (faults) =>
      faults.map(([text, label, line]) =>
        html("div", { class: "row" }, html("span", {}, text), desk.button(label, line)),
      ),
    );
    showTrains(desk);
  });
}
