// The banner that says what is wrong with the interlocking, and what to do next.

import { byId, show, write } from "../dom.js";
import { minutes } from "../format.js";
import { conditionOf, conditionTitle } from "../frame/condition.js";
import { capital, said, t } from "../frame/language.js";
import { step } from "../steps.js";

const coreFaults = (desk) =>
  desk.listed("faults").filter(({ kind }) => ["core", "logic"].includes(kind));

function resetAdvice(desk) {
  if (!desk.may("technician")) return t("Call the technician: only a reset ends this state.");
  if (coreFaults(desk).length > 0) return t("Repair the core, then give a reason and reset.");
  return t("Once the cause is removed, give a reason and reset.");
}

function holdAdvice(desk) {
  if (!desk.may("dispatcher")) return t("The dispatcher can end the hold early.");
  return t("Make sure that no train is moving, then resume and confirm.");
}

const ADVICE = {
  offline: () => [t("Take nothing to be clear or locked."), t("The page keeps trying to connect.")],
  invalid: () => [
    t("The cores do not report the same fresh state."),
    t("Take nothing to be clear or locked."),
  ],
  protective: (desk) => [
    t("Signals are held at stop and nothing will set or move."),
    resetAdvice(desk),
  ],
  starting: () => [
    t("There is no valid picture until the cores have tested themselves and agree."),
  ],
  hold: (desk) => [
    t("The cores have forgotten their routes, so nothing sets or moves."),
    holdAdvice(desk),
  ],
  working: () => [],
};

function detail(desk, condition) {
  const left = desk.secondsLeft("restart-hold");
  if (condition === "hold" && left !== undefined) return t("{time} left", { time: minutes(left) });
  return capital(said(desk.state?.replay?.missing ?? desk.state?.cause) ?? "");
}

function actions(desk, condition) {
  if (condition === "hold" && desk.may("dispatcher")) return [[`${t("Resume")}…`, "resume"]];
  if (!desk.may("instructor")) return [];
  const repairs = coreFaults(desk).map(({ kind, name }) => [step`repair ${kind} ${name}`, name]);
  return [...new Map(repairs)].map(([line, name]) => [
    t("Repair core {name}", { name: name.toUpperCase() }),
    line,
  ]);
}

export function mountBanner(desk) {
  const reason = byId("reset-reason");
  byId("reset").addEventListener("submit", async (event) => {
    event.preventDefault();
    if ((await desk.send(step`reset ${reason.value}`)).status === 200) reason.value = "";
  });

  desk.on("change", () => {
    const condition = conditionOf(desk.state);
    write(byId("banner-title"), conditionTitle(condition));
    write(byId("banner-cause"), detail(desk, condition));
    write(byId("banner-advice"), ADVICE[condition](desk).join(" "));
    byId("banner").hidden = condition === "working";
    byId("reset").hidden = !(condition === "protective" && desk.may("technician"));
    show(byId("banner-actions"), actions(desk, condition), (all) =>
      all.map(([label, line]) => desk.button(label, line, { class: "primary" })),
    );
  });
}
