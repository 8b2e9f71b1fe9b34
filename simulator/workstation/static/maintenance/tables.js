// The lists of elements and of work orders.

import { byId, cell, html, show, table } from "../dom.js";
import { figure, titleOf } from "../format.js";
import { capital, said, t } from "../frame/language.js";
import { day, keyOf, moment, stageMark, stateMark, states } from "./words.js";

const MAX_ROWS = 300;

/** The button lets the keyboard choose a row too. */
function row(shop, element, ...cells) {
  const attributes = {
    "data-element": keyOf(element),
    "aria-current": keyOf(element) === shop.chosen ? "true" : undefined,
    click: () => shop.choose(keyOf(element)),
  };
  const title = titleOf({ kind: element.kind, name: element.names?.join("/") ?? element.name });
  const button = html("button", { type: "button", class: "link" }, title);
  return html("tr", attributes, cell(button), cells);
}

export function mountElements(shop) {
  let state = "";
  const kinds = {
    "": t("All kinds"),
    points: t("kind|Points"),
    signal: t("Signals"),
    section: t("kind|Sections"),
    crossing: t("Crossings"),
  };
  byId("kind").append(
    ...Object.entries(kinds).map(([value, text]) => html("option", { value }, text)),
  );

  function stateButton([name, count]) {
    const click = () => {
      state = state === name ? "" : name;
      draw();
    };
    const attributes = { type: "button", "aria-pressed": state === name, click };
    return html("button", attributes, `${states()[name]} ${count}`);
  }

  const elementRow = (one) =>
    row(
      shop,
      one,
      cell([stateMark(one.state), one.why && html("p", {}, one.why)], "text"),
      cell(one.rate, one.raised ? "caution" : "note"),
      cell([one.day, one.overdue && html("p", {}, t("overdue"))], one.overdue ? "caution" : "note"),
    );

  function draw() {
    const gravity = Object.keys(states());
    const [text, kind] = [byId("search").value.trim().toLowerCase(), byId("kind").value];
    const counts = gravity.map((name) => [
      name,
      shop.elements.filter((one) => one.state === name).length,
    ]);
    show(byId("states"), [state, counts], () => counts.map(stateButton));
    const isRaised = (one) => Object.keys(one.factors).length > 0;
    const rank = (one) => 2 * gravity.indexOf(one.state) - isRaised(one);
    const found = shop.elements
      .filter((one) => (!state || one.state === state) && (!kind || one.kind === kind))
      .filter((one) => one.names.some((name) => name.toLowerCase().includes(text)))
      .sort((a, b) => rank(a) - rank(b));
    const rows = found.slice(0, MAX_ROWS).map((one) => ({
      ...{ kind: one.kind, name: one.name, names: one.names, state: one.state },
      rate: figure(one.rate),
      raised: isRaised(one),
      day: day(one.inspection_ms),
      overdue: "overdue" in one.factors,
      why: capital(one.cause ? said(one.cause.text) : one.factors.wear ? t("wear") : ""),
    }));
    const heads = [t("Element"), t("State"), t("Failures an hour"), t("Inspection due")];
    const more = found.length - rows.length;
    show(byId("asset-table"), [rows, more, shop.chosen], () => [
      table(heads, rows.map(elementRow)),
      found.length === 0 && html("p", { class: "note" }, t("No element fits.")),
      more > 0 && html("p", { class: "note" }, t("{more} more. Narrow the search.", { more })),
    ]);
  }

  byId("search").oninput = draw;
  byId("kind").onchange = draw;
  return draw;
}

function timeOf(order) {
  if (order.ended_ms !== null) return t("ended {time}", { time: moment(order.ended_ms) });
  if (order.due_ms === null) return t("asked {time}", { time: moment(order.requested_ms) });
  const time = moment(order.due_ms);
  return order.overdue ? t("overdue since {time}", { time }) : t("until {time}", { time });
}

export function showOrders(shop) {
  const isOpen = (order) => order.ended_ms === null;
  const orders = [...shop.orders].sort((a, b) => isOpen(b) - isOpen(a));
  const orderRow = (order) =>
    row(
      shop,
      order,
      cell(order.number),
      cell(stageMark(order.stage)),
      cell(order.person, "text"),
      cell([order.task, order.answer && html("p", { class: "note" }, order.answer)], "text"),
      cell(timeOf(order), order.overdue ? "bad" : "note"),
    );
  const heads = [t("Where"), t("No."), t("Stage"), t("Who"), t("What"), t("When")];
  show(byId("order-table"), [orders, shop.chosen], () =>
    orders.length > 0
      ? table(heads, orders.map(orderRow))
      : html("p", { class: "note" }, t("There are no work orders. Choose an element to begin.")),
  );
}
