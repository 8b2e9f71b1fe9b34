// The state of both cores, and how the cycle keeps time.

import { byId, factList, html, mark, show, write } from "../dom.js";
import { step } from "../steps.js";

const CYCLE_MS = 100;

const total = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);

function card(desk, name) {
  const status = html("span", { class: "state" });
  const counters = html("div");
  const trouble = html("div", { class: "trouble" });
  const buttons = html("div", { class: "row" });
  const title = html("h3", {}, `Core ${name.toUpperCase()}`, status);
  const node = html("div", { class: "core", "data-core": name }, title, trouble, buttons, counters);
  byId("core-cards").append(node);

  return () => {
    const core = desk.state?.cores[name];
    const state = core?.state ?? "unknown";
    mark(node, { state });
    mark(status, { state });
    write(status, state);
    const facts = core && [
      ["Cycle", core.cycle],
      ["Epoch", core.epoch],
      ["Dropped input", total(core.dropped)],
      ["Critical commands", core.critical_commands],
    ];
    show(counters, facts ?? [], factList);
    show(trouble, [core?.cause, core?.differing ?? []], ([cause, differing]) => [
      cause && html("p", {}, cause),
      differing.map((variable) => html("code", { title: "The cores differ here" }, variable)),
    ]);
    if (!desk.may("instructor")) return;
    const faulty = desk.state?.faults.some((fault) => fault.kind === "core" && fault.name === name);
    show(buttons, faulty === true, () =>
      faulty
        ? desk.button("Repair", step`repair core ${name}`)
        : [
            desk.button("Flip a bit", step`fault core ${name} flip`, { class: "risky" }),
            desk.button("Halt", step`fault core ${name} halt`, { class: "risky" }),
          ],
    );
  };
}

function timing({ p50_ms, p99_ms, overruns, cycles }) {
  const gauge = (label, value) => [
    html("span", {}, label),
    html("meter", { max: CYCLE_MS, high: CYCLE_MS / 2, optimum: 0, value, "aria-label": label }),
    html("span", {}, `${value.toFixed(1)} ms`),
  ];
  return [
    html(
      "div",
      { class: "gauges" },
      gauge("Median cycle", p50_ms),
      gauge("99th percentile", p99_ms),
    ),
    html("p", { class: "note" }, `${overruns} of ${cycles} cycles overran ${CYCLE_MS} ms`),
  ];
}

export function mountCores(desk) {
  const cards = [card(desk, "a"), card(desk, "b")];
  desk.on("change", () => {
    for (const update of cards) update();
    show(byId("timing"), desk.state?.timing ?? null, (facts) => facts && timing(facts));
  });
}
