// States, stages and times as this page shows them.

import { html } from "../dom.js";
import { locale, t } from "../frame/language.js";

const DAY = new Intl.DateTimeFormat(locale, { dateStyle: "medium" });
const MOMENT = new Intl.DateTimeFormat(locale, { dateStyle: "short", timeStyle: "short" });

export const day = (ms) => DAY.format(ms);
export const moment = (ms) => MOMENT.format(ms);

/** In falling order of gravity. */
export const states = () => ({
  accident: t("Accident"),
  hazardous: t("Hazardous"),
  unplanned: t("Failed safe"),
  planned: t("Planned outage"),
  normal: t("Normal"),
});

export const stages = () => ({
  requested: t("Awaits consent"),
  working: t("At work"),
  testing: t("Under test"),
  closed: t("Closed"),
  declined: t("Declined"),
  withdrawn: t("Withdrawn"),
});

export const stateMark = (state) =>
  html("span", { class: "state", "data-state": state }, states()[state]);

// Elsewhere "working" is a state of the cores, and green.
export const stageMark = (stage) =>
  html(
    "span",
    { class: "state", "data-state": stage === "working" ? "begun" : stage },
    stages()[stage],
  );

export const keyOf = ({ kind, name }) => `${kind} ${name}`;
