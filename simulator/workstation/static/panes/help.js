// The help sheet: aspects, marks, keys and the steps that this role may take.

import { markSamples, sampleList } from "../diagram/legend.js";
import { aspectSamples } from "../diagram/signals.js";
import { byId, factList, html, onKey } from "../dom.js";
import { capital, t } from "../frame/language.js";

const marks = () => [
  ["1+  1−", t("Points normal or reverse. The leg that is not set has a gap")],
  ["1↔  1?", t("Points moving, or not detected")],
  [t("Boxed name"), t("The points are locked")],
  [t("Underlined name"), t("The signal is working automatically")],
  [t("Slanting name"), t("Automatic route setting works the signal")],
  [t("Blinking track"), t("The route is about to be released")],
  [t("Square head"), t("A shunt signal: blue is stop, white is proceed")],
  [t("Crossed mast"), t("A lamp has failed")],
];

const keys = () => [
  [t("Click, Enter"), t("Select an element, or the exit of a route")],
  ["+ Shift", t("Start a shunt route at a main signal; select several sections")],
  ["+ Ctrl", t("On an exit, choose among the paths to it")],
  [t("Right click, M"), t("The menu of an element; its letters choose")],
  ["Shift+M", t("The menu of the station")],
  [t("Arrows"), t("Move about the diagram; in the command box, the history")],
  ["F", t("Find an element, a place or a train")],
  ["A", t("Acknowledge the most urgent alarm")],
  ["Esc", t("Give up the selection; dismiss a confirmation")],
  [t("Wheel  +  −  0"), t("Zoom, and fit. Drag to pan")],
  ["/", t("Go to the command box, where Tab completes a word")],
  ["?  F1", t("Show this help")],
];

function sheet({ steps }) {
  const roles = [...new Set(steps.map(({ role }) => role))];
  const stepsOf = (role) =>
    steps
      .filter((one) => one.role === role)
      .map(({ usage, help }) => [html("code", {}, usage), t(help)]);
  const part = (title, content) => html("section", {}, html("h3", {}, title), content);
  const samples = (entries) => html("ul", { class: "samples" }, sampleList(entries));
  return [
    html(
      "div",
      {},
      part(t("Keys"), factList(keys())),
      part(t("Aspects"), samples(aspectSamples())),
      part(t("Marks"), [samples(markSamples()), factList(marks())]),
    ),
    html(
      "div",
      { class: "steps" },
      roles.map((role) => part(capital(t(role)), factList(stepsOf(role)))),
    ),
  ];
}

export function mountHelp(desk) {
  const open = () => {
    byId("help-body").replaceChildren(...sheet(desk.plan));
    byId("help").showModal();
  };
  byId("show-help").addEventListener("click", open);
  onKey("F1", open);
}
