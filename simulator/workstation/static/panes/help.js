// The help sheet: aspects, marks, keys and the steps that this role may take.

import { markSamples, sampleList } from "../diagram/legend.js";
import { aspectSamples } from "../diagram/signals.js";
import { byId, factList, html } from "../dom.js";

const MARKS = [
  ["1+  1−", "Points normal or reverse. The leg that is not set has a gap"],
  ["1↔  1?", "Points moving, or not detected"],
  ["Boxed name", "The points are locked"],
  ["Underlined name", "The signal is working automatically"],
  ["Blinking track", "The route is about to be released"],
  ["Square head", "A shunt signal: blue is stop, white is proceed"],
  ["Crossed mast", "A lamp has failed"],
  ["Square train tag", "Vehicles with no driver"],
];

const KEYS = [
  ["Click, Enter", "Select an element, or the exit of a route"],
  ["With Shift", "Start a shunt route at a main signal; select several sections"],
  ["With Ctrl", "On an exit, choose among the paths to it"],
  ["Arrows", "Move about the diagram; in the command box, the history"],
  ["Esc", "Give up the selection; dismiss a confirmation"],
  ["Wheel  +  −  0", "Zoom, and fit. Drag to pan"],
  ["/  ?", "Go to the command box; show this help"],
];

export function mountHelp(desk) {
  const roles = [...new Set(desk.plan.steps.map(({ role }) => role))];
  const stepsOf = (role) =>
    desk.plan.steps
      .filter((one) => one.role === role)
      .map(({ usage, help }) => [html("code", {}, usage), help]);
  const part = (title, content) => html("section", {}, html("h3", {}, title), content);
  byId("help-body").append(
    html(
      "div",
      { class: "steps" },
      roles.map((role) => part(`The ${role}'s commands`, factList(stepsOf(role)))),
    ),
    html(
      "div",
      {},
      part("Aspects", html("ul", { class: "samples" }, sampleList(aspectSamples()))),
      part("Marks", [html("ul", { class: "samples" }, sampleList(markSamples())), factList(MARKS)]),
      part("Keys", factList(KEYS)),
    ),
  );
  const open = () => byId("help").showModal();
  byId("show-help").addEventListener("click", open);
  document.addEventListener("keydown", (event) => {
    if (event.key === "?" && !event.target.matches("input")) open();
  });
}
