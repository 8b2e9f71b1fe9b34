// Errors on each line and of each controller.

import { elementTitle, meaning } from "../archive/words.js";
import { byId, html, show, write } from "../dom.js";
import { t } from "../frame/language.js";
import { byCause, cell, count, poll, table } from "./parts.js";

const MAX_ROWS = 300;

function lineTable(lines) {
  const causes = (counts) => {
    const text = counts && byCause(counts);
    return cell(text || (counts ? "0" : "–"), text ? "raised" : "note");
  };
  return table(
    [
      t("Line"),
      t("Controllers"),
      t("Status errors in core {name}", { name: "A" }),
      t("Status errors in core {name}", { name: "B" }),
      t("Order errors in the field"),
    ],
    lines.map(({ number, controllers, dropped }) =>
      html(
        "tr",
        {},
        cell(number),
        cell(controllers),
        ["core-a", "core-b", "field"].map((who) => causes(dropped[who])),
      ),
    ),
  );
}

function controllerTable(controllers) {
  const missed = t("Cycles in which its line answered without a valid status from it");
  return table(
    [
      t("Address"),
      t("Line"),
      t("Controller"),
      t("Status"),
      [t("Missed in {name}", { name: "A" }), "number", missed],
      [t("Missed in {name}", { name: "B" }), "number", missed],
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
        [one.missed.a, one.missed.b, one.dropouts, one.falls].map(count),
      ),
    ),
  );
}

/** `onLines` gets the lines, as the workstation lists them. */
export function mountCounters(onLines) {
  function draw({ lines, controllers }) {
    onLines(lines);
    const sought = byId("controller-filter").value.trim().toLowerCase();
    const hasErrors = (one) => one.missed.a || one.missed.b || one.dropouts || one.falls;
    const found = controllers
      .filter((one) => elementTitle(one.kind, one.name).toLowerCase().includes(sought))
      .filter((one) => !byId("only-errors").checked || hasErrors(one))
      .slice(0, MAX_ROWS);
    const counts = { shown: found.length, all: controllers.length };
    write(byId("controller-count"), t("{shown} of {all} shown", counts));
    show(byId("lines"), lines, lineTable);
    show(byId("controllers"), found, controllerTable);
  }
  const ask = poll(byId("counters"), () => "/api/technician/counters", draw, 1000);
  byId("counters").addEventListener("input", ask);
}
