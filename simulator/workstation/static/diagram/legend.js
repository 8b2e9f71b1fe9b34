// Samples of what the diagram draws, each as [node, text], for the legend and the help.

import { html, svg } from "../dom.js";
import { t } from "../frame/language.js";
import { badge } from "./badges.js";
import { barrier } from "./crossings.js";
import { arrows } from "./directions.js";
import { countdownPlate, numberPlate } from "./notices.js";
import { endShape } from "./scenery.js";
import { sectionSamples } from "./track.js";

export const sampleList = (entries) =>
  entries.map(([node, text]) => {
    const narrow = node.classList.contains("narrow");
    const [viewBox, style] = narrow ? ["-10 -10 20 20", "narrow"] : ["-2 -10 40 20"];
    return html("li", {}, svg("svg", { viewBox, class: style, "aria-hidden": true }, node), text);
  });

const badgeSample = (name, text) => [svg("g", { class: "narrow" }, badge(name)), text];

const plateSample = ({ node }, text) => [
  svg("g", { transform: "translate(18) scale(0.78)" }, node),
  text,
];

const barrierSample = (barriers, text) => [
  svg(
    "g",
    { class: "crossing", "data-barriers": barriers },
    barrier("translate(10 7) scale(0.85)"),
  ),
  text,
];

const lineSample = (line, text) => [
  svg(
    "g",
    { class: "end", "data-line": line, transform: "translate(8)" },
    endShape({ kind: "line", single: true }),
  ),
  text,
];

const directionSample = (text) => [
  svg("g", { class: "direction", "data-way": "forward" }, arrows("translate(18)")),
  text,
];

/** Only what this station can show. */
export function legendSamples(plan) {
  const overlaps = [...plan.signals.values()].some(({ overlap }) => overlap.length > 0);
  return [
    ...sectionSamples().filter(([node]) => overlaps || node.dataset.state !== "overlap"),
    plateSample(countdownPlate({ seconds: 180 }), t("releasing")),
    badgeSample("blocked", t("blocked")),
    badgeSample("work", t("work")),
    badgeSample("defect", t("defect")),
  ];
}

export const markSamples = () => [
  plateSample(numberPlate({ number: "2104" }), t("a train's number; with ? it is lost")),
  plateSample(countdownPlate({ seconds: 180 }), t("time left of a release or a call-on")),
  plateSample(
    countdownPlate({ seconds: 151, timer: "running-in" }),
    t("time until a train that has come in must have stopped"),
  ),
  badgeSample("awaiting", t("the signal clears when a train comes near")),
  badgeSample("serving", t("the route from here serves as the overlap")),
  directionSample(t("the direction of a line")),
  badgeSample("blocked", t("blocked")),
  badgeSample("local", t("local control")),
  badgeSample("alarm", t("a new alarm")),
  badgeSample("defect", t("out of order")),
  badgeSample("requested", t("work waits for consent")),
  badgeSample("work", t("work is under way")),
  badgeSample("warning", t("a risk to weigh first")),
  barrierSample("down", t("barrier down, across the road")),
  barrierSample("up", t("barrier up, along the road")),
  lineSample("offered", t("the neighbour offers a train")),
  lineSample("given", t("the line is given to the neighbour")),
];
