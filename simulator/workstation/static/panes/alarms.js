// The alarms, most urgent first, under the advice about what one more event would bring.

import { badgeIcon } from "../diagram/badges.js";
import { byId, html, note, onKey, show } from "../dom.js";
import { listOf, titleOf } from "../format.js";
import { capital, clockTime, said, t } from "../frame/language.js";
import { step } from "../steps.js";

const SIGNS = { high: "!!!", medium: "!!", low: "!" };

const acknowledging = ({ number }) => step`acknowledge alarm ${number}`;
const isFresh = ({ acknowledged }) => !acknowledged;

function sentence(desk, { kind, name, text }) {
  const words = capital(said(text));
  return name ? desk.pointer(words, { kind, name }) : html("span", {}, words);
}

function acknowledgeButton(desk, alarm, label = t("Acknowledge")) {
  if (!isFresh(alarm) || !desk.may("dispatcher")) return null;
  const name = t("Acknowledge");
  return desk.button(label, acknowledging(alarm), { title: name, "aria-label": name });
}

function alarmRow(desk, alarm) {
  const { number, priority, active, acknowledged, escalated } = alarm;
  const title = { high: t("High priority"), medium: t("Medium priority"), low: t("Low priority") };
  const ignored = escalated && !acknowledged;
  return html(
    "div",
    {
      "data-alarm": number,
      "data-priority": priority,
      "data-acknowledged": acknowledged || undefined,
      "data-escalated": ignored || undefined,
    },
    html("b", { class: "priority", title: title[priority] }, SIGNS[priority]),
    html("time", {}, clockTime(alarm.raised_ms)),
    html(
      "div",
      {},
      sentence(desk, alarm),
      ignored && html("em", { class: "bad" }, t("escalated")),
      !active && html("em", {}, t("cause gone")),
    ),
    acknowledgeButton(desk, alarm, "✓"),
  );
}

function threatRow(desk, threat) {
  const blocked = listOf(threat.blocks.map(titleOf));
  return html(
    "div",
    { "data-threat": threat.name },
    badgeIcon("warning"),
    html(
      "div",
      {},
      html("b", {}, t("One event from a hazard")),
      sentence(desk, threat),
      blocked && note(t("Blocked: {blocked}", { blocked })),
    ),
  );
}

/** An alarm that has been ignored also gets a strip across the whole page. */
function showEscalation(desk) {
  const ignored = desk.listed("alarms").filter((alarm) => alarm.escalated && isFresh(alarm));
  byId("escalation").hidden = ignored.length === 0;
  show(byId("escalation"), ignored, ([first, ...others]) => {
    if (!first) return null;
    return [
      html("strong", {}, t("Not acknowledged")),
      sentence(desk, first),
      others.length > 0 && html("span", {}, t("and {count} more", { count: others.length })),
      acknowledgeButton(desk, first),
    ];
  });
}

export function mountAlarms(desk) {
  const all = byId("acknowledge-all");
  all.addEventListener("click", () => desk.send("acknowledge all"));
  onKey("KeyA", ({ repeat }) => {
    const first = desk.listed("alarms").find(isFresh);
    if (first && !repeat && desk.may("dispatcher")) desk.send(acknowledging(first));
  });
  desk.on("change", () => {
    const [alarms, threats] = [desk.listed("alarms"), desk.listed("threats")];
    all.hidden = !desk.may("dispatcher") || alarms.filter(isFresh).length < 2;
    show(byId("alarm-list"), [alarms, threats, !desk.state], () => [
      alarms.filter(isFresh).map((alarm) => alarmRow(desk, alarm)),
      threats.map((threat) => threatRow(desk, threat)),
      alarms.filter((alarm) => !isFresh(alarm)).map((alarm) => alarmRow(desk, alarm)),
      alarms.length + threats.length === 0 &&
        note(desk.state ? t("No alarms.") : t("Unknown: there is no connection.")),
    ]);
    showEscalation(desk);
  });
}
