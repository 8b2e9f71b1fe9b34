// The lists of the routes that are set and of the trains in the station.

import { byId, html, note, show, write } from "../dom.js";
import { t } from "../frame/language.js";
import { step } from "../steps.js";
import { callOnStatus, routeStatus } from "./facts.js";

const nothing = (desk, text) => note(desk.state?.valid ? text : t("No valid picture"));

function routeRows(desk) {
  // Those that work by themselves need the least attention.
  const active = desk.activeRoutes.toSorted((a, b) => a.auto - b.auto);
  const rows = active.map((route) => [route.name, route.entry, routeStatus(desk, route)]);
  for (const name of desk.plan.signals.keys()) {
    if (!desk.signal(name).call_on_locked) continue;
    rows.unshift([t("{name} call-on", { name }), name, callOnStatus(desk, name)]);
  }
  return rows;
}

/** [name, head section, remark]. The instructor also knows the trains that have no number. */
function trainRows(desk) {
  const rows = new Map(
    desk.numbers.map(({ number, section, lost }) => [number, [section, lost ? t("lost") : ""]]),
  );
  for (const [name, train] of Object.entries(desk.state?.trains ?? {})) {
    const speed = t("{speed} km/h", { speed: train.speed_kmh.toFixed(0) });
    rows.set(name, [train.sections[0], train.driver ? speed : t("no driver")]);
  }
  return [...rows].map(([name, rest]) => [name, ...rest]);
}

/** Remarks change too often to rebuild the buttons for. */
function showRows(node, rows, build, empty) {
  const fixed = rows.map((row) => row.slice(0, 2));
  show(node, [fixed, empty.textContent], () => (rows.length > 0 ? fixed.map(build) : empty));
  for (const [index, cell] of node.querySelectorAll(".remark").entries())
    write(cell, rows[index][2]);
}

export function mountRoutes(desk) {
  const route = ([name, entry]) =>
    html(
      "div",
      { class: "row route", "data-route": name },
      desk.pointer(name, { kind: "signal", name: entry }),
      html("span", { class: "remark" }),
      desk.may("dispatcher") && desk.button(t("Cancel"), step`cancel ${entry}`),
    );
  const train = ([name, section]) =>
    html(
      "div",
      { class: "row route" },
      desk.pointer(name, { kind: "section", name: section }, { kind: "train", name }),
      html("span", {}, section),
      html("span", { class: "remark" }),
    );
  desk.on("change", () => {
    showRows(byId("routes"), routeRows(desk), route, nothing(desk, t("No route is set.")));
    showRows(byId("trains"), trainRows(desk), train, nothing(desk, t("No trains.")));
  });
}
