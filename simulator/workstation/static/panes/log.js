// The messages: each command with its answer, and what happens unasked. They are kept in English,
// as they came, so that they outlast a reload and a change of language.

import { byId, html } from "../dom.js";
import { conditionOf, conditionTitle } from "../frame/condition.js";
import { timeOf } from "../frame/header.js";
import { capital, clockTime, said, t, word } from "../frame/language.js";
import { isRule } from "./hint.js";

const MAX_ENTRIES = 300;
const GRAVE = ["protective", "offline", "invalid"];

function verdictOf({ status, confirm }) {
  if (confirm) return t("needs confirming");
  const verdicts = {
    200: t("accepted"),
    400: t("not understood"),
    403: t("not allowed"),
    409: t("refused"),
  };
  return verdicts[status] ?? t("failed");
}

const blamed = (desk, { element, reason }) => (element ? desk.plan.named(element, reason) : []);

function answerParts(desk, answer) {
  const { line, rule, reason, advice = [] } = answer;
  const elements = blamed(desk, answer);
  const click = () => desk.emit("point", elements);
  return [
    html("code", {}, line),
    html("span", { class: "verdict" }, verdictOf(answer)),
    answer.archived === false && html("span", { class: "bad" }, t("not archived")),
    isRule(rule) && html("b", { class: "rule" }, rule),
    reason && html("span", { class: "reason" }, said(reason)),
    elements.length > 0 && html("button", { type: "button", class: "link", click }, t("show")),
    advice.map(({ code, params, text }) =>
      html(
        "p",
        { class: "caution" },
        `${capital(said(text))} `,
        code === "route.other-way" && desk.button(t("Set it"), params.step, { class: "link" }),
      ),
    ),
  ];
}

function contentOf(desk, { answer, condition, sentence, text, values }) {
  if (answer) return answerParts(desk, answer);
  if (condition) return [conditionTitle(condition), said(sentence)].filter(Boolean).join(": ");
  if (!text) return capital(said(sentence));
  return t(text, { ...values, kind: word(values.kind), sentence: said(sentence) });
}

/** What is so now, by a key that lasts as long as it does. Each is logged when it first appears. */
function happenings(desk) {
  const offers = Object.keys(desk.state.lines).filter((end) => desk.line(end).offered);
  const requests = desk.listed("work_orders").filter(({ stage }) => stage === "requested");
  return new Map([
    ...desk
      .listed("alarms")
      .map(({ number, text }) => [`alarm ${number}`, { kind: "alarm", sentence: text }]),
    ...desk.listed("hazards").map(({ tick, text }) => [
      `hazard ${tick} ${text}`,
      {
        kind: "alarm",
        sentence: text,
        ...message("Hazard in cycle {tick}: {sentence}", { tick }),
      },
    ]),
    ...offers.map((end) => [
      `offer ${end}`,
      message("The neighbour at {end} offers a train", { end }),
    ]),
    ...requests.map(({ number, person, kind, name }) => [
      `work ${number}`,
      message("{person} asks for consent to work: {kind} {name}", { person, kind, name }),
    ]),
  ]);
}

const message = (text, values) => ({ text, values });

export function mountLog(desk) {
  const log = byId("log");
  const kept = desk.memory.recall("log") || { entries: [], seen: [] };

  let following = true;

  function render(entry) {
    const time = html("time", {}, clockTime(entry.at));
    const content = html("div", {}, contentOf(desk, entry));
    log.append(html("div", { "data-entry": entry.kind }, time, content));
    if (log.children.length > MAX_ENTRIES) log.firstChild.remove();
  }

  function add(fields) {
    const entry = { kind: "event", at: timeOf(desk.state).getTime(), ...fields };
    kept.entries = [...kept.entries, entry].slice(-MAX_ENTRIES);
    render(entry);
    if (following || entry.answer) log.scrollTop = log.scrollHeight;
  }

  kept.entries.forEach(render);
  // A confirmation widens the pane and narrows it again, which wraps every line anew.
  new ResizeObserver(() => following && log.scrollTo(0, log.scrollHeight)).observe(log);
  let width = log.clientWidth;
  log.addEventListener("scroll", () => {
    if (width === log.clientWidth)
      following = log.scrollHeight - log.scrollTop - log.clientHeight < 30;
    width = log.clientWidth;
  });
  window.addEventListener("pagehide", () => desk.memory.keep("log", kept));

  desk.on("note", add);
  desk.on("answer", (answer) => {
    add({ kind: { 200: "accepted", 409: "refused" }[answer.status] ?? "error", answer });
    desk.emit("point", blamed(desk, answer));
  });
  desk.on("change", () => {
    const condition = conditionOf(desk.state);
    if (condition !== kept.condition) {
      const kind = GRAVE.includes(condition) ? "alarm" : "event";
      add({ kind, condition, sentence: desk.state?.cause });
      kept.condition = condition;
    }
    if (!desk.state) return;
    const [now, seen] = [happenings(desk), new Set(kept.seen)];
    for (const [key, entry] of now) if (!seen.has(key)) add(entry);
    kept.seen = [...now.keys()];
  });
}
