// The cores side by side.

import { byId, cell, html, show, table, write } from "../dom.js";
import { total } from "../format.js";
import { t } from "../frame/language.js";
import { byCause } from "./parts.js";

let names = ["a", "b"]; // kept while the feed is silent

function stateTitle(name) {
  const titles = {
    working: t("core|working"),
    starting: t("core|starting"),
    protective: t("core|protective"),
    silent: t("core|silent"),
  };
  return titles[name] ?? t("core|unknown");
}

function build([cores, processes]) {
  const row = (title, read) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, title),
      names.map((role) => cell(cores ? read(cores[role], role) : "–")),
    );
  const badge = ({ state }, role) =>
    html("span", { class: "state", "data-state": state, "data-core": role }, stateTitle(state));
  const dropped = ({ dropped }) => html("span", { title: byCause(dropped) }, total(dropped));
  return table(
    ["", ...names.map((name) => t("Core {name}", { name: name.toUpperCase() }))],
    [
      row(t("State"), badge),
      row(t("Cycle"), (core) => core.cycle),
      row(t("Epoch"), (core) => core.epoch),
      row(t("Process"), (_, role) => processes[`core-${role}`]?.pid ?? "–"),
      row(t("Messages dropped"), dropped),
      row(t("Critical commands"), (core) => core.critical_commands),
    ],
  );
}

export function showCores(state) {
  if (state) names = Object.keys(state.cores);
  show(byId("core-table"), [state?.cores, state?.processes], build);
  const facts =
    "Since the start: median {p50_ms} ms, p99 {p99_ms} ms, {overruns} of {cycles} overran";
  write(byId("timing-facts"), state ? t(facts, state.timing) : "");
}
