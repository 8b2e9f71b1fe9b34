// Samples of what the diagram draws, each as [node, text], for the legend and the help.

import { html, svg } from "../dom.js";
import { badge } from "./badges.js";
import { barrier } from "./crossings.js";
import { endShape } from "./scenery.js";
import { sectionSamples } from "./track.js";

export const sampleList = (entries) =>
  entries.map(([node, text]) => {
    const narrow = node.classList.contains("narrow");
    const [viewBox, style] = narrow ? ["-10 -10 20 20", "narrow"] : ["-2 -10 40 20"];
    return html("li", {}, svg("svg", { viewBox, class: style, "aria-hidden": true }, node), text);
  });

const badgeSample = (name, text) => [
  svg("g", { class: "narrow", [`data-${name}`]: true }, badge(name, [0, 0])),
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

/** Only what this station can show. */
export function legendSamples(plan) {
  const overlaps = [...plan.signals.values()].some(({ overlap }) => overlap.length > 0);
  return [
    ...sectionSamples().filter(([node]) => overlaps || node.dataset.state !== "overlap"),
    badgeSample("blocked", "blocked"),
    badgeSample("freeing", "artificial release"),
    ...(plan.areas.size > 0 ? [badgeSample("local", "local control")] : []),
  ];
}

export const markSamples = () => [
  badgeSample("blocked", "blocked"),
  badgeSample("freeing", "artificial release is running"),
  badgeSample("local", "points under local control"),
  badgeSample("warning", "a risk, until you confirm"),
  barrierSample("down", "barrier down, across the road"),
  barrierSample("up", "barrier up, along the road"),
  lineSample("offered", "the neighbour offers a train"),
  lineSample("given", "the line is given to it"),
];
