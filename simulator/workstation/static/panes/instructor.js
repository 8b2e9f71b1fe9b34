// The instructor's view of the world: traffic, hazards and the faults in force.

import { commandButton } from "../commands/index.js";
import { anyFault, repairStep, trafficModes } from "../commands/instructor.js";
import { byId, html, show } from "../dom.js";
import { standingFault, titleOf } from "../format.js";
import { t } from "../frame/language.js";
import { step } from "../steps.js";

function modeButtons(desk, now) {
  const buttons = Object.entries(trafficModes()).map(([mode, label]) =>
    desk.button(label, step`traffic ${mode}`, { "aria-pressed": mode === now }),
  );
  return [html("span", { class: "note" }, t("Traffic")), html("div", { class: "joined" }, buttons)];
}

function tally([offered, completed, hazards]) {
  const figure = (count, label, style) =>
    html("span", { class: style }, `${label} `, html("b", {}, count));
  return [
    figure(offered, t("Offered")),
    figure(completed, t("Completed")),
    figure(hazards, t("Hazards"), hazards > 0 ? "bad" : undefined),
  ];
}

function standingFaults({ faults, test_shunts: shunts }) {
  const shunted = (name) => `${titleOf({ kind: "section", name })}: ${t("test shunt")}`;
  return [
    ...faults.map((one) => [standingFault(one), t("Repair"), repairStep(one)]),
    ...shunts.map((name) => [shunted(name), t("Lift"), step`vacate ${name}`]),
  ];
}

export function mountInstructor(desk) {
  if (!desk.may("instructor")) return;
  byId("tab-instructor").hidden = false;
  byId("world-tools").append(commandButton(desk, anyFault(desk)));
  desk.on("change", () => {
    const { state } = desk;
    byId("field-silent").hidden = !state?.field_silent;
    byId("world-tools").hidden = !state || state.field_silent;
    if (!state) return;
    const { mode, offered, completed } = state.traffic;
    show(byId("traffic"), mode, () => modeButtons(desk, mode));
    show(byId("tally"), [offered, completed, state.hazard_count], tally);
    show(byId("faults"), standingFaults(state), (faults) =>
      faults.map(([text, label, line]) =>
        html("div", { class: "row" }, html("span", {}, text), desk.button(label, line)),
      ),
    );
  });
}
