// The two sets with the lines that obey each, the two brokers, and the changeover.

import { byId, cell, html, mark, show, write } from "../dom.js";
import { capital, said, t } from "../frame/language.js";
import {
  brokerBadge,
  brokerTitle,
  dutyBadge,
  latchedSets,
  mayChangeOver,
  setTitle,
} from "../frame/sets.js";
import { take } from "./parts.js";

const row = (title, badge, ...notes) =>
  html("tr", {}, html("th", { scope: "row" }, title), cell(badge), cell(notes));

function linesHeld(lines) {
  if (!lines) return t("Its lines are not known");
  if (!lines.length) return t("Holds no line");
  if (lines.length === 1) return t("Holds line {lines}", { lines: lines[0] });
  return t("Holds lines {lines}", { lines: lines.join(", ") });
}

const setRow = ({ number, duty, cause, lines }) =>
  row(
    setTitle(number),
    dutyBadge(duty),
    cause && html("div", { class: "raised" }, capital(said(cause))),
    (!cause || lines?.length > 0) && html("div", { class: "note" }, linesHeld(lines)),
  );

function finder(process) {
  if (process.startsWith("core-")) return process.slice("core-".length).toUpperCase();
  return process === "field" ? t("process|field") : t("process|workstation");
}

function brokerRow({ number, state, found_by: found }) {
  const finding = (wanted, text) => {
    const names = Object.keys(found).filter((process) => found[process] === wanted);
    const kind = wanted === "up" ? "note" : "raised";
    return (
      names.length > 0 && html("div", { class: kind }, `${text} ${names.map(finder).join(", ")}`)
    );
  };
  return row(
    brokerTitle(number),
    brokerBadge(state),
    finding("corrupt", t("Corrupt for:")),
    finding("lost", t("Lost for:")),
    state !== "up" && finding("up", t("Sound for:")),
  );
}

/** Returns the function that shows a state. */
export function mountStandby() {
  const [button, answer] = [byId("changeover"), byId("changeover-answer")];
  button.addEventListener("click", () => take("changeover", answer, t("Handed over.")));
  let latched = false;
  return (state) => {
    button.disabled = !mayChangeOver(state);
    if (!state?.brokers) return;
    // A station with one set can have two brokers too.
    button.hidden = !state.sets;
    byId("standby").hidden = false;
    mark(byId("bench"), { standby: true });
    const before = latched;
    latched = latchedSets(state).length > 0;
    if (latched && !before) write(answer, "");
    show(byId("sets"), [state.sets ?? [], state.brokers], ([sets, brokers]) =>
      html("table", { class: "list" }, html("tbody", {}, sets.map(setRow), brokers.map(brokerRow))),
    );
  };
}
