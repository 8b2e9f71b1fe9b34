// The counters of critical commands, and the latest of them with their reasons.

import { byId, html, note, show } from "../dom.js";
import { clockTime, t } from "../frame/language.js";
import { CRITICAL } from "../steps.js";

const titles = () => ({
  release: t("Artificial release"),
  force: t("Auxiliary throw"),
  "call-on": t("Call-on signal"),
  "open-crossing": t("Crossing opened"),
  resume: t("Hold ended"),
});

export const dial = (count) => html("b", { class: "dial" }, String(count).padStart(4, "0"));

const counter = (verb, count) =>
  html("div", { "data-counter": verb }, html("span", {}, titles()[verb]), dial(count));

const use = ({ at_ms: at, step, reason }) =>
  html(
    "div",
    { class: "entry" },
    html("p", {}, html("time", {}, clockTime(at)), html("code", {}, step)),
    note(reason || t("no reason given")),
  );

export function mountCounters(desk) {
  desk.on("change", () => {
    show(byId("counters"), desk.state?.critical ?? null, (critical) => {
      if (!critical) return note(t("no data"));
      return [
        CRITICAL.map((verb) => counter(verb, critical.counts[verb] ?? 0)),
        critical.recent.toSorted((a, b) => b.at_ms - a.at_ms).map(use),
      ];
    });
  });
}
