// A station with standby has two sets of cores and two brokers. Without it, the state has neither.

import { html } from "../dom.js";
import { t } from "./language.js";

export const setTitle = (number) => t("Set {number}", { number });
export const brokerTitle = (number) => t("Broker {number}", { number });

export const latchedSets = (state) =>
  state?.sets?.filter(({ duty }) => duty === "protective") ?? [];

/** The leading set need not be heard: the standby set passes the request on. */
export const mayChangeOver = (state) =>
  state?.sets?.some(({ duty }) => duty === "standby") ?? false;

const badge = ([title, tone], data) =>
  html("span", { class: "state", "data-state": tone, ...data }, title);

export function dutyBadge(duty) {
  const looks = {
    leading: [t("duty|leading"), "working"],
    standby: [t("duty|standby"), "paused"],
    joining: [t("duty|joining"), "starting"],
    seeking: [t("duty|seeking"), "starting"],
    offering: [t("duty|offering"), "starting"],
    out: [t("duty|out"), "starting"],
    protective: [t("duty|protective"), "protective"],
  };
  return badge(looks[duty] ?? [t("duty|unknown"), "unknown"], {
    "data-duty": duty,
  });
}

export function brokerBadge(state) {
  const looks = {
    up: [t("broker|up"), "working"],
    lost: [t("broker|lost"), "protective"],
    corrupt: [t("broker|corrupt"), "protective"],
  };
  return badge(looks[state], { "data-broker": state });
}
