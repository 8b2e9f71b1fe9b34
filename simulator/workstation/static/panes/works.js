// The open work orders, with the dispatcher's consent, and the elements that are out of order.

import { orderCommands } from "../commands/dispatcher.js";
import { commandButton } from "../commands/index.js";
import { byId, html, note, show, write } from "../dom.js";
import { titleOf } from "../format.js";
import { capital, clockTime, said, t, word } from "../frame/language.js";

export const conditionName = (state) =>
  ({ unplanned: t("safe failure"), hazardous: t("hazardous failure"), accident: t("accident") })[
    state
  ];

export function orderStatus({ stage, minutes, due_ms: due, overdue }) {
  if (stage === "requested") return t("asks for {minutes} min", { minutes });
  const values = { stage: word(stage), time: clockTime(due) };
  return overdue ? t("{stage}, overdue since {time}", values) : t("{stage} until {time}", values);
}

function orderRow(desk, order) {
  const { number, kind, name, person, task, stage, overdue, warnings } = order;
  const commands = desk.may("dispatcher") ? orderCommands(desk, order).filter(Boolean) : [];
  return html(
    "div",
    { class: "entry", "data-order": number, "data-stage": stage },
    html(
      "p",
      {},
      desk.pointer(titleOf(order), { kind, name }),
      html("span", { class: overdue ? "bad" : "note" }, orderStatus(order)),
    ),
    html("p", {}, t("No. {number}, {person}: {task}", { number, person, task })),
    warnings.map(({ text }) => html("p", { class: "caution" }, capital(said(text)))),
    html(
      "div",
      { class: "row" },
      commands.map((command) => commandButton(desk, command)),
    ),
  );
}

const conditionRow = (desk, { kind, name, state, cause }) =>
  html(
    "div",
    { class: "entry" },
    html(
      "p",
      {},
      desk.pointer(titleOf({ kind, name }), { kind, name }),
      html("span", { class: state === "unplanned" ? "caution" : "bad" }, conditionName(state)),
    ),
    cause && note(capital(said(cause.text))),
  );

export function mountWorks(desk) {
  desk.on("change", () => {
    const orders = desk.listed("work_orders");
    const waiting = orders.filter(({ stage }) => stage === "requested");
    const failed = desk.listed("conditions").filter(({ state }) => state !== "planned");
    write(byId("works-count"), waiting.length > 0 ? String(waiting.length) : "");
    show(byId("works"), [orders, failed, !desk.state], () => [
      [...waiting, ...orders.filter((order) => !waiting.includes(order))].map((order) =>
        orderRow(desk, order),
      ),
      failed.map((condition) => conditionRow(desk, condition)),
      orders.length + failed.length === 0 &&
        note(
          desk.state
            ? t("No work, and nothing out of order.")
            : t("Unknown: there is no connection."),
        ),
    ]);
  });
}
