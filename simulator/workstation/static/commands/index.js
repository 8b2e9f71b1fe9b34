// The commands of an element, or of the station, for the context menu and the selection's pane.
//
// A command has a `label`, and either a `step` to send, `forms` to fill in, or a `routeKind` to
// start. It is `idle` if it makes no sense now; the menu still lists it, and the cores decide.

import { html } from "../dom.js";
import { t } from "../frame/language.js";
import { dispatcherRows } from "./dispatcher.js";
import { asking } from "./forms.js";
import { instructorRows, technicianRows } from "./instructor.js";

/** A list of {role, caption, commands}. */
export function commandsOf(desk, element) {
  const byRole = {
    dispatcher: dispatcherRows,
    technician: technicianRows,
    instructor: instructorRows,
  };
  const rows = Object.entries(byRole)
    .filter(([role]) => desk.may(role))
    .flatMap(([role, rowsOf]) =>
      rowsOf(desk, element).map(([caption, commands]) => ({ role, caption, commands })),
    );
  if (element && desk.sayings) {
    rows.push({ role: "dispatcher", caption: t("Telephone"), commands: desk.sayings(element) });
  }
  if (!element) rows.push({ commands: [asking(desk, t("Any command"), "")] });
  return rows
    .map((row) => ({ ...row, commands: row.commands.filter(Boolean) }))
    .filter(({ commands }) => commands.length > 0);
}

export function commandButton(desk, command, attributes = {}, ...more) {
  const { label, step, critical, risky } = command;
  return html(
    "button",
    {
      type: "button",
      title: step,
      "data-step": step,
      class: critical ? "critical" : risky ? "risky" : undefined,
      click: () => desk.run(command),
      ...attributes,
    },
    label,
    more,
  );
}
