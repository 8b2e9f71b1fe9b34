// Why the cores have latched, the reset step by step, and the reset of controllers.

import { elementTitle, meaning } from "../archive/words.js";
import { byId, cell, html, mark, show, table, write } from "../dom.js";
import { capital, said, t } from "../frame/language.js";
import { latchedSets } from "../frame/sets.js";
import { step } from "../steps.js";
import { take } from "./parts.js";

const isLatched = (state) => state?.state === "protective" || latchedSets(state).length > 0;

/** The set that is not ready, while the other works the station. It needs no restart hold. */
const rejoining = (state) =>
  state?.state === "working" &&
  state.sets?.find(({ duty }) => duty !== "leading" && duty !== "standby");

/** The silent cores, unless a reset has a whole set to act on. */
function silentCores(state) {
  const sets = state?.sets ? latchedSets(state) : [{ cores: Object.keys(state?.cores ?? {}) }];
  const silent = sets.map(({ cores }) =>
    cores.filter((one) => state.cores[one].state === "silent"),
  );
  return silent.every((names) => names.length > 0) ? silent.flat() : [];
}

/** For each step: "done", "now" or nothing, and what to say of it. */
function progress(state, wasLatched, rejoins) {
  const [latched, silent, late] = [isLatched(state), silentCores(state), rejoining(state)];
  const names = silent.join(", ").toUpperCase();
  const held = state?.state === "working" && state.restart_hold && !rejoins;
  const left = state?.countdowns?.find(({ kind }) => kind === "restart-hold")?.left_s;
  // Nobody here can tell that a fault is mended, so no step is done until the reset is.
  const stageOf = (index) => (index > now ? null : latched || index === now ? "now" : "done");
  let now = -1;
  if (latched) now = silent.length ? 1 : 2;
  else if (state?.state === "starting") now = 3;
  else if (held) now = 4;
  else if (late && wasLatched) now = late.duty === "out" ? 3 : 4;
  else if (state && wasLatched) now = 5;
  const hold =
    held && left !== undefined
      ? t("{n} s left, unless the dispatcher gives “resume”.", { n: left })
      : t("Signals stay at stop until it ends, or the dispatcher gives “resume”.");
  const waiting = capital(said((late || state)?.cause ?? ""));
  return [
    t("The latch keeps it until the reset."),
    names
      ? t("Core {name} is silent. Both must answer.", { name: names })
      : t("Both cores must answer. A fault that is left will trip them again."),
    t("Each core first runs its full self-test."),
    now === 3 ? waiting : t("They greet each other and hear the field."),
    rejoins ? t("The set takes the other's state and follows it for 2 s. No signal drops.") : hold,
  ].map((text, index) => [stageOf(index), text]);
}

function latchReport(latches, choose) {
  const latched = Object.entries(latches).filter(([, latch]) => latch);
  if (!latched.length) return html("p", { class: "note" }, t("No core is latched."));
  const bySet = Map.groupBy(latched, ([name]) => name.slice(1));
  return [...bySet].flatMap(([suffix, ofSet]) =>
    setReport(ofSet, suffix, (name) => choose(name, Number(suffix || 1))),
  );
}

/** `suffix` follows A and B in the names of the set's cores. */
function setReport(latched, suffix, choose) {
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
      ? table(
          [t("Variables that differed"), [`A${suffix}`, "number"], [`B${suffix}`, "number"]],
          differing.map(row),
        )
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

/** `choose` shows the equation of a variable, with the values of a set. */
export function mountRecovery(choose) {
  let [latched, wasLatched, rejoins] = [false, false, false];
  byId("reset").addEventListener("submit", async (event) => {
    event.preventDefault();
    const reason = byId("reset-reason");
    const done = t("Both cores passed the self-test.");
    if (await take(step`reset ${reason.value.trim()}`, byId("reset-answer"), done))
      reason.value = "";
  });
  return {
    showLatches(cores) {
      const latches = Object.entries(cores).map(([name, { latch }]) => [name, latch]);
      show(byId("latch"), Object.fromEntries(latches), (all) => latchReport(all, choose));
    },
    showState(state) {
      if (isLatched(state) && !latched) write(byId("reset-answer"), "");
      latched = isLatched(state);
      // The last step keeps its name once it is done.
      if (state && (latched || !wasLatched)) rejoins = "sets" in state && state.state === "working";
      const last = byId("procedure").lastElementChild.firstChild;
      write(last, rejoins ? t("Rejoin") : t("Restart hold"));
      wasLatched ||= latched;
      byId("reset-button").disabled = byId("reset-reason").disabled = !latched;
      progress(state, wasLatched, rejoins).forEach(([stage, text], index) => {
        const item = byId("procedure").children[index];
        mark(item, { stage });
        write(item.querySelector("span"), text);
      });
      show(byId("cut"), state?.valid ? state.controllers : null, controllerList);
    },
  };
}
