// The state of the cores, with standby also of their sets and the brokers,
// and how the cycle keeps time.

import { byId, factList, html, mark, show, write } from "../dom.js";
import { total } from "../format.js";
import { capital, said, t } from "../frame/language.js";
import { brokerBadge, brokerTitle, dutyBadge, setTitle } from "../frame/sets.js";
import { step } from "../steps.js";

const CYCLE_MS = 100;

const stateNames = () => ({
  starting: t("core|starting"),
  working: t("core|working"),
  protective: t("core|protective"),
  silent: t("core|silent"),
  unknown: t("no data"),
});

function card(desk, name) {
  const status = html("span", { class: "state" });
  const counters = html("div");
  const trouble = html("div", { class: "trouble" });
  const buttons = html("div", { class: "row" });
  const title = html("h3", {}, t("Core {name}", { name: name.toUpperCase() }), status);
  const node = html("div", { class: "core", "data-core": name }, title, trouble, buttons, counters);
  byId("core-cards").append(node);

  return () => {
    const core = desk.state?.cores[name];
    const state = core?.state ?? "unknown";
    mark(node, { state });
    mark(status, { state });
    write(status, stateNames()[state]);
    const facts = core && [
      [t("Cycle"), core.cycle],
      [t("Dropped"), total(core.dropped)],
    ];
    show(counters, facts ?? [], factList);
    show(trouble, [core?.cause, core?.differing ?? []], ([cause, differing]) => [
      cause && html("p", {}, capital(said(cause))),
      differing.map((variable) => html("code", { title: t("The cores differ here") }, variable)),
    ]);
    if (!desk.may("instructor")) return;
    const faulty = desk
      .listed("faults")
      .some((fault) => fault.kind === "core" && fault.name === name);
    show(buttons, faulty === true, () =>
      faulty
        ? desk.button(t("Repair"), step`repair core ${name}`)
        : [
            desk.button(t("Flip a bit"), step`fault core ${name} flip`, { class: "risky" }),
            desk.button(t("Halt"), step`fault core ${name} halt`, { class: "risky" }),
          ],
    );
  };
}

/** Both sets and both brokers come first, since the pane has no room for all four cards. */
function reserve(desk) {
  const node = html("div", { id: "reserve" });
  byId("core-cards").append(node);
  const item = (title, badge) => html("div", {}, html("span", {}, title), badge);
  return () => {
    const sets = desk.state?.sets?.map(({ number, duty }) => [number, duty]) ?? [];
    const brokers = desk.state?.brokers?.map(({ number, state }) => [number, state]) ?? [];
    show(node, [sets, brokers], () => [
      sets.map(([number, duty]) => item(setTitle(number), dutyBadge(duty))),
      brokers.map(([number, state]) => item(brokerTitle(number), brokerBadge(state))),
    ]);
  };
}

/** Returns the functions that bring each part up to date. */
function layOut(desk, [hasReserve, names]) {
  byId("core-cards").replaceChildren();
  return [...(hasReserve ? [reserve(desk)] : []), ...names.map((name) => card(desk, name))];
}

function timing({ p50_ms, p99_ms, overruns, cycles }) {
  const gauge = (label, value) => [
    html("span", {}, label),
    html("meter", { max: CYCLE_MS, high: CYCLE_MS / 2, optimum: 0, value, "aria-label": label }),
    html("span", {}, t("{value} ms", { value: value.toFixed(0) })),
  ];
  return [
    html(
      "div",
      { class: "gauges" },
      gauge(t("Median cycle"), p50_ms),
      gauge(t("99th percentile"), p99_ms),
    ),
    html("p", { class: "note" }, t("Late cycles: {overruns} of {cycles}", { overruns, cycles })),
  ];
}

export function mountCores(desk) {
  let shape = [false, ["a", "b"]];
  let parts = layOut(desk, shape);
  desk.on("change", () => {
    // An archive can hold runs with and without standby.
    const now = desk.state ? ["brokers" in desk.state, Object.keys(desk.state.cores)] : shape;
    if (String(now) !== String(shape)) [shape, parts] = [now, layOut(desk, now)];
    for (const update of parts) update();
    show(byId("timing"), desk.state?.timing ?? null, (facts) => facts && timing(facts));
  });
}
