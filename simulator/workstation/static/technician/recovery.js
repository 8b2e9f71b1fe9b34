// Why the cores have latched, the reset step by step, and the reset of controllers.

import { elementTitle, meaning } from "../archive/words.js";
import { call } from "../connection.js";
import { byId, html, mark, show, write } from "../dom.js";
import { capital, said, t } from "../frame/language.js";
import { step } from "../steps.js";
import { cell, table } from "./parts.js";

async function take(line, answer, accepted) {
  write(answer, t("Waiting for the answer…"));
  mark(answer, { refused: false });
  const { status, body } = await call("/api/commands", { line });
  mark(answer, { refused: status !== 200 });
  write(answer, status === 200 ? accepted : t("Refused: {why}", { why: said(body.reason) }));
  return status === 200;
}

/** For each step: "done", "now" or nothing, and what to say of it. */
function progress(state, wasLatched) {
  const latched = state?.state === "protective";
  const silent = Object.entries(state?.cores ?? {}).filter(([, core]) => core.state === "silent");
  const names = silent.map(([role]) => role.toUpperCase()).join(", ");
  const held = state?.state === "working" && state.restart_hold;
  const left = state?.countdowns?.find(({ kind }) => kind === "restart-hold")?.left_s;
  // Nobody here can tell that a fault is mended, so no step is done until the reset is.
  const stageOf = (index) => (index > now ? null : latched || index === now ? "now" : "done");
  let now = -1;
  if (latched) now = silent.length ? 1 : 2;
  else if (state?.state === "starting") now = 3;
  else if (held) now = 4;
  else if (state && wasLatched) now = 5;
  return [
    t("The latch keeps it until the reset."),
    names
      ? t("Core {name} is silent. Both must answer.", { name: names })
      : t("Both cores must answer. A fault that is left will trip them again."),
    t("Each core first runs its full self-test."),
    now === 3 ? capital(said(state.cause ?? "")) : t("They greet each other and hear the field."),
    held && left !== undefined
      ? t("{n} s left, unless the dispatcher gives “resume”.", { n: left })
      : t("Signals stay at stop until it ends, or the dispatcher gives “resume”."),
  ].map((text, index) => [stageOf(index), text]);
}

function latchReport(latches, choose) {
  const latched = Object.entries(latches).filter(([, latch]) => latch);
  if (!latched.length) return html("p", { class: "note" }, t("No core is latched."));
  const differing = latched.map(([, latch]) => latch.differing).find((list) => list.length);
  const link = (name) =>
    html("button", { type: "button", class: "link", click: () => choose(name) }, name);
  const row = ({ name, a, b }) => {
    // A controller's status word is an input, and has no equation.
    const isWord = name.startsWith("status(");
    const value = (n) => cell(isWord ? `0x${(n & 0xffff).toString(16)}` : n, "number");
    return html("tr", {}, cell(isWord ? name : link(name), "name"), value(a), value(b));
  };
  return [
    latched.map(([role, { cause, cycle }]) =>
      html(
        "p",
        { class: "cause" },
        html("b", {}, t("Core {name}, cycle {cycle}", { name: role.toUpperCase(), cycle })),
        capital(said(cause)),
      ),
    ),
    differing
      ? table([t("Variables that differed"), ["A", "number"], ["B", "number"]], differing.map(row))
      : html("p", { class: "note" }, t("No variable is known to have differed.")),
  ];
}

function controllerList(controllers) {
  if (!controllers) return html("p", { class: "note" }, t("Not known without a valid picture."));
  if (!controllers.length) return html("p", { class: "note" }, t("None."));
  const row = ({ kind, name, faulty }) => {
    const done = t("{name} is reset.", { name: capital(elementTitle(kind, name)) });
    const click = () => take(step`reset-controller ${kind} ${name}`, byId("cut-answer"), done);
    return html(
      "tr",
      {},
      cell(elementTitle(kind, name)),
      cell(meaning(faulty ? "controller faulty" : "power cut"), faulty ? "raised" : "note"),
      cell(html("button", { type: "button", click }, t("Reset controller")), "number"),
    );
  };
  const faultyFirst = controllers.toSorted((one, other) => other.faulty - one.faulty);
  return html("table", { class: "list" }, faultyFirst.map(row));
}

/** `choose` shows the equation of a variable. */
export function mountRecovery(choose) {
  let [latched, wasLatched] = [false, false];
  byId("reset").addEventListener("submit", async (event) => {
    event.preventDefault();
    const reason = byId("reset-reason");
    const done = t("Both cores passed the self-test.");
    if (await take(step`reset ${reason.value.trim()}`, byId("reset-answer"), done))
      reason.value = "";
  });
  return {
    showLatches({ a, b }) {
      show(byId("latch"), { a: a.latch, b: b.latch }, (latches) => latchReport(latches, choose));
    },
    showState(state) {
      if (state?.state === "protective" && !latched) write(byId("reset-answer"), "");
      latched = state?.state === "protective";
      wasLatched ||= latched;
      byId("reset-button").disabled = byId("reset-reason").disabled = !latched;
      progress(state, wasLatched).forEach(([stage, text], index) => {
        const item = byId("procedure").children[index];
        mark(item, { stage });
        write(item.querySelector("span"), text);
      });
      show(byId("cut"), state?.valid ? state.controllers : null, controllerList);
    },
  };
}
