// Errors on each line and of each controller.

import { elementTitle, meaning } from "../archive/words.js";
import { byId, cell, html, show, table, write } from "../dom.js";
import { total } from "../format.js";
import { t } from "../frame/language.js";
import { byCause, count, poll } from "./parts.js";

const MAX_ROWS = 300;

function lineTable([names, lines]) {
  const causes = (counts) => {
    const text = counts && byCause(counts);
    return cell(text || (counts ? "0" : "–"), text ? "raised" : "note");
  };
  return table(
    [
      t("Line"),
      t("Controllers"),
      ...names.map((name) => t("Status errors in core {name}", { name: name.toUpperCase() })),
      t("Order errors in the field"),
    ],
    lines.map(({ number, controllers, dropped }) =>
      html(
        "tr",
        {},
        cell(number),
        cell(controllers),
        [...names.map((name) => `core-${name}`), "field"].map((who) => causes(dropped[who])),
      ),
    ),
  );
}

function controllerTable([names, controllers]) {
  const missed = t("Cycles in which its line answered without a valid status from it");
  return table(
    [
      t("Address"),
      t("Line"),
      t("Controller"),
      t("Status"),
      ...names.map((name) => [
        t("Missed in {name}", { name: name.toUpperCase() }),
        "number",
        missed,
      ]),
      [t("Lost"), "number", t("Times that its status was lost for over a second")],
      [t("Fell safe"), "number", t("Times that it reported having fallen safe")],
    ],
    controllers.map((one) =>
      html(
        "tr",
        {},
        cell(one.address, "note"),
        cell(one.line, "note"),
        cell(elementTitle(one.kind, one.name)),
        cell(one.status === null ? "–" : meaning(one.status)),
        [...names.map((name) => one.missed[name]), one.dropouts, one.falls].map(count),
      ),
    ),
  );
}

/** `onLines` gets the lines, as the workstation lists them. */
export function mountCounters(onLines) {
  function draw({ cores, lines, controllers }) {
    onLines(lines);
    const sought = byId("controller-filter").value.trim().toLowerCase();
    const hasErrors = (one) => total(one.missed) || one.dropouts || one.falls;
    const found = controllers
      .filter((one) => elementTitle(one.kind, one.name).toLowerCase().includes(sought))
      .filter((one) => !byId("only-errors").checked || hasErrors(one))
      .slice(0, MAX_ROWS);
    const counts = { shown: found.length, all: controllers.length };
    write(byId("controller-count"), t("{shown} of {all} shown", counts));
    show(byId("lines"), [cores, lines], lineTable);
    show(byId("controllers"), [cores, found], controllerTable);
  }
  const ask = poll(byId("counters"), () => "/api/technician/counters", draw, 1000);
  byId("counters").addEventListener("input", ask);
}
