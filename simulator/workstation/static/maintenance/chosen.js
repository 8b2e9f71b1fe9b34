// The chosen element: its record, its work order, and the steps that the role may take next.

import { byId, controls, factList, html, show, svg, write } from "../dom.js";
import { figure, titleOf } from "../format.js";
import { capital, locale, said, t } from "../frame/language.js";
import { step } from "../steps.js";
import { day, keyOf, moment, stages, stateMark } from "./words.js";

const COURSE = ["requested", "working", "testing", "closed"];
const EXTENSION_MINUTES = 15;

const sentence = (note) => capital(said(note.text));

const checkTitles = () => ({
  normal: t("thrown normal"),
  reverse: t("thrown reverse"),
  occupied: t("occupied by the shunt"),
  clear: t("clear again"),
  "lamp-out": t("missing lamp noticed"),
  "lamps-proved": t("all lamps proved"),
  down: t("barriers down"),
  up: t("barriers up"),
});

const factorTitles = () => ({
  overdue: t("overdue inspection"),
  wear: t("wear"),
  unplanned: t("unchecked failure"),
  hazardous: t("unchecked failure"),
});

/** The test's steps for each kind. The dispatcher works a crossing, from the panel. */
const trials = (name) => ({
  points: [
    [t("Throw reverse"), step`work throw ${name} reverse`],
    [t("Throw normal"), step`work throw ${name} normal`],
  ],
  section: [
    [t("Lay the shunt"), step`work shunt ${name} on`],
    [t("Lift the shunt"), step`work shunt ${name} off`],
  ],
  signal: [
    [t("Take a lamp out"), step`work lamps ${name} out`],
    [t("Put the lamp back"), step`work lamps ${name} in`],
  ],
  crossing: [],
});

/** A bar for each throw, and a line at the time that it should take. */
function throwsChart(times, proper) {
  const top = Math.max(proper * 1.5, ...times);
  const y = (seconds) => 22 * (1 - seconds / top);
  const bars = times.map((seconds, index) =>
    svg("rect", { x: 13 * index, y: y(seconds), width: 10, height: 22 - y(seconds) }),
  );
  const line = svg("line", { x1: 0, x2: 130, y1: y(proper), y2: y(proper) });
  const [last, due] = [times.at(-1), proper].map((seconds) => seconds.toLocaleString(locale));
  return [
    svg("svg", { id: "throws", viewBox: "0 0 130 22", "aria-hidden": true }, bars, line),
    t("last {last} s, should be {due} s", { last, due }),
  ];
}

function facts(shop, element, holds) {
  const factors = Object.entries(element.factors).map(
    ([cause, factor]) => `×${figure(factor)} ${factorTitles()[cause]}`,
  );
  const dates = { last: day(element.checked_ms), next: day(element.inspection_ms) };
  const proper = shop.station.timings.throw_s;
  return factList([
    [t("State"), [stateMark(element.state), " ", element.cause && sentence(element.cause)]],
    [t("Shows now"), element.symptom && html("span", { class: "bad" }, sentence(element.symptom))],
    [t("Blocked"), holds.map((hold) => `${sentence(hold.why)}. ${sentence(hold.lift)}.`).join(" ")],
    [
      t("Failures an hour"),
      figure(element.rate) + (factors.length ? ` (${factors.join(", ")})` : ""),
    ],
    [t("Inspection"), t("last {last}, next {next}", dates)],
    [t("Throw time"), element.throws_s.length > 0 ? throwsChart(element.throws_s, proper) : null],
  ]);
}

function actions(shop, { kind, name, stage, checks }) {
  const button = ([label, line, primary]) => {
    const click = () => shop.take(line);
    return html("button", { type: "button", class: primary ? "primary" : undefined, click }, label);
  };
  const work = (verb) => step`work ${verb} ${kind} ${name}`;
  const seen = Object.values(checks).every(Boolean);
  const mend = [t("Mend"), work("mend")];
  const giveUp = [t("Give up"), work("withdraw")];
  const technicians = {
    requested: [[t("Withdraw"), work("withdraw")]],
    working: [mend, [t("Begin the test"), work("test"), true], giveUp],
    testing: [...trials(name)[kind], [t("Close the order"), work("close"), seen], mend, giveUp],
  }[stage];
  const minutes = EXTENSION_MINUTES;
  const dispatchers =
    stage === "requested"
      ? [t("Consent"), work("consent"), true]
      : [t("Give {minutes} min more", { minutes }), `${work("extend")} by ${minutes}`];
  return [
    controls(t("Technician"), shop.is("technician") && technicians.map(button)),
    controls(t("Dispatcher"), shop.is("dispatcher") && button(dispatchers)),
  ];
}

function orderPart(shop, order) {
  const at = COURSE.indexOf(order.stage);
  const course = COURSE.map((stage, index) => {
    const state = {
      "data-done": index < at ? "" : undefined,
      "aria-current": index === at ? "step" : undefined,
    };
    return html("li", state, stages()[stage]);
  });
  const checks = Object.entries(order.checks).map(([check, seen]) =>
    html(
      "span",
      { "data-seen": seen ? "" : undefined },
      `${seen ? "☑" : "☐"} ${checkTitles()[check]}`,
    ),
  );
  const time =
    order.due_ms === null
      ? t("{minutes} min from consent", order)
      : html(
          "span",
          { class: order.overdue ? "bad" : undefined },
          `${moment(order.consented_ms)} – ${moment(order.due_ms)}`,
          order.overdue && `, ${t("overdue")}`,
        );
  const warnings = order.warnings.map((note) => html("p", { class: "caution" }, sentence(note)));
  const byDispatcher = order.kind === "crossing" && order.stage === "testing";
  return [
    html("h3", {}, `${t("Work order {number}", order)} · ${order.person} · ${order.task}`),
    html("ol", { id: "stages" }, course),
    factList([
      [t("When"), time],
      [t("Warning"), warnings.length > 0 ? warnings : null],
      [t("Test"), html("div", { id: "checks" }, checks)],
      ["", byDispatcher && t("Ask the dispatcher to close the crossing, and to open it again.")],
    ]),
    actions(shop, order),
  ];
}

export function mountChosen(shop) {
  const element = () => shop.elements.find((one) => keyOf(one) === shop.chosen);

  function onSubmit(form, lineOf, spent) {
    form.onsubmit = async (event) => {
      event.preventDefault();
      const values = Object.fromEntries(new FormData(form));
      if (await shop.take(lineOf({ ...element(), ...values }))) form.elements[spent].value = "";
    };
  }
  onSubmit(
    byId("request"),
    ({ kind, name, person, minutes, task }) =>
      step`work request ${kind} ${name} by ${person.trim()} for ${minutes} ${task}`,
    "task",
  );
  onSubmit(
    byId("decline"),
    ({ kind, name, reason }) => step`work decline ${kind} ${name} ${reason}`,
    "reason",
  );

  return () => {
    const chosen = element();
    if (!chosen) return;
    const order = shop.orders.find((one) => keyOf(one) === shop.chosen && one.ended_ms === null);
    const holds = shop.holds.filter((hold) => keyOf(hold) === shop.chosen);
    write(byId("chosen-title"), titleOf({ kind: chosen.kind, name: chosen.names.join("/") }));
    show(byId("facts"), [chosen, holds], () => facts(shop, chosen, holds));
    show(byId("order"), order ?? null, () => order && orderPart(shop, order));
    byId("request").hidden = Boolean(order) || !shop.is("technician");
    byId("decline").hidden = order?.stage !== "requested" || !shop.is("dispatcher");
  };
}

export function showAnswer(answer) {
  const advice = (answer?.advice ?? []).map((note) =>
    html("p", { class: "caution" }, sentence(note)),
  );
  const refusal = answer?.reason && html("p", { class: "bad" }, capital(said(answer.reason)));
  show(byId("answer"), answer ?? null, () => [refusal, advice]);
}
