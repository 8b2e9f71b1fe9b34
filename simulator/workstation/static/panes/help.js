// The help sheet: aspects, marks, keys and the steps that this role may take.

import { sampleList } from "../diagram/diagram.js";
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
];

const KEYS = [
  ["Click, Enter", "Select an element, or the exit of a route"],
  ["With Shift", "Start a shunt route at a main signal"],
  ["Arrows", "Move about the diagram; in the command box, the history"],
  ["Esc", "Give up the selection"],
  ["Wheel  +  −  0", "Zoom, and fit. Drag to pan"],
  ["/  ?", "Go to the command box; show this help"],
];

export function mountHelp(desk) {
  const steps = desk.plan.steps.map(({ usage, help }) => [html("code", {}, usage), help]);
  const part = (title, content) => html("section", {}, html("h3", {}, title), content);
  byId("help-body").append(
    part("Commands", factList(steps)),
    html(
      "div",
      {},
      part("Aspects", html("ul", { class: "samples" }, sampleList(aspectSamples()))),
      part("Marks", factList(MARKS)),
      part("Keys", factList(KEYS)),
    ),
  );
  const open = () => byId("help").showModal();
  byId("show-help").addEventListener("click", open);
  document.addEventListener("keydown", (event) => {
    if (event.key === "?" && !event.target.matches("input")) open();
  });
}
