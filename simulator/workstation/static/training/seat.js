// The trainee's column beside the diagram: the task, the hint, the telephone and the clock.

import { call } from "../connection.js";
import { byId, html, mark, show, write } from "../dom.js";
import { minutes } from "../format.js";
import { addSentences, addTexts, t } from "../frame/language.js";
import { askToFinish, showBriefing, showOutcome } from "./dialogs.js";
import {
  behind,
  button,
  debriefAddress,
  objectiveList,
  otherRules,
  own,
  sentence,
  speedButtons,
} from "./parts.js";
import { mountTelephone } from "./telephone.js";
import { SENTENCES, UK } from "./uk.js";

const loadStyle = (name) =>
  new Promise((done) => {
    const href = `/static/training/${name}.css`;
    document.head.append(html("link", { rel: "stylesheet", href, load: done, error: done }));
  });

const setClock = (change) => call("/api/training/clock", change);

/** Why the clock stands, and what sets it going. */
function standstill({ phase, loaded, trouble, attempt, recorded }, mayPause, brief) {
  const primary = (label, click) => button(label, click, { class: "primary" });
  const go = () => setClock(mayPause ? { start: true, paused: false } : { start: true });
  const texts = {
    loading: [
      t("Loading the exercise… {share}", { share: loaded ? `${Math.round(loaded * 100)}%` : "" }),
    ],
    briefing: [t("The clock starts when you are ready."), primary(t("exercise|Start"), brief)],
    waiting: [t("The clock waits for you."), primary(t("Continue"), go)],
    paused: mayPause ? [t("Paused"), primary(t("Continue"), go)] : [t("Paused by the instructor")],
    finished: [
      t("The exercise is over."),
      recorded && primary(t("Open the debrief"), () => location.assign(debriefAddress(attempt))),
    ],
    failed: [trouble && sentence(trouble)],
  };
  const [text, action] = texts[phase] ?? [];
  return [html("span", {}, text), action];
}

function clockControls({ phase, speed }) {
  const paused = phase === "paused";
  const label = paused ? t("Continue") : t("Pause");
  const toggle = () => setClock({ paused: !paused, start: paused });
  return [
    button(paused ? "▶" : "❚❚", toggle, { id: "pause", title: label, "aria-label": label }),
    speedButtons(speed, (one) => setClock({ speed: one })),
  ];
}

/** A click types the step, as its names may be in a script that the keyboard lacks. */
function hintBox(hint) {
  if (!hint) return null;
  const type = () => Object.assign(byId("line"), { value: hint.step }).focus();
  const typed = hint.step && button(html("code", {}, hint.step), type, { class: "link" });
  return [
    html("h3", {}, t("Hint")),
    html("p", {}, own(hint.text)),
    typed && html("p", { class: "note" }, `${t("Or type")} `, typed),
  ];
}

export async function mountSeat(desk) {
  addTexts(UK);
  addSentences(SENTENCES);
  await Promise.all(["shared", "seat"].map(loadStyle));
  const { exercise, role } = desk.plan;
  const part = (id, tag = "div", more = {}) => html(tag, { id, ...more });
  const brief = () => showBriefing(desk);
  const fold = () => {
    desk.memory.keep("folded", column.toggleAttribute("data-folded"));
  };
  const column = html(
    "aside",
    {
      id: "task",
      "aria-label": t("Exercise"),
      "data-folded": desk.memory.recall("folded") || undefined,
    },
    html(
      "div",
      { class: "heading" },
      html("h2", { title: own(exercise.title) }, own(exercise.title)),
      part("task-left", "span", { title: t("Time left") }),
      button("", fold, { id: "task-fold", title: t("Fold or unfold the exercise") }),
    ),
    part("task-time", "progress", { max: exercise.limit_s, "aria-hidden": true }),
    part("task-objectives"),
    part("task-hint", "div", { role: "status" }),
    part("telephone", "section", { "aria-label": t("Telephone") }),
    part("task-trouble", "p", { class: "caution", role: "status" }),
    part("task-clock", "div", { class: "row" }),
    html(
      "div",
      { id: "task-actions", class: "row" },
      button(t("Briefing"), brief),
      button(t("Finish…"), () => askToFinish(desk), { id: "task-finish" }),
    ),
  );
  const [stage, room] = [byId("stage"), part("classroom")];
  stage.replaceWith(room);
  room.append(stage, column);
  byId("hint").before(part("standstill", "div", { role: "status", hidden: "" }));
  mountTelephone(desk, byId("telephone"));

  let heard;
  let [briefed, told] = [role === "instructor", role === "instructor"];
  desk.on("change", () => {
    const { seat, task } = desk.state ?? {};
    byId("standstill").hidden = !seat || seat.phase === "running";
    if (!seat) return;
    const { number, phase, speed, trainee, trouble, reached, elapsed_s: elapsed } = seat;
    const mayPause = !seat.live && (seat.alone || role === "instructor");
    const who = trainee || t("Seat {number}", { number });
    write(byId("role"), role === "instructor" ? `${t(role)} · ${who}` : who);
    write(byId("task-left"), minutes(Math.max(0, Math.ceil(exercise.limit_s - elapsed))));
    byId("task-time").value = elapsed;
    byId("task-finish").disabled = !["running", "paused", "waiting"].includes(phase);
    show(byId("standstill"), seat, () => standstill(seat, mayPause, brief));
    show(byId("task-objectives"), task?.objectives ?? [], objectiveList);
    show(byId("task-hint"), (phase !== "finished" && task?.hint) || null, hintBox);
    show(byId("task-clock"), { phase, speed }, (clock) =>
      mayPause
        ? clockControls(clock)
        : speed > 1 && phase === "running" && t("The clock runs at {speed}×.", { speed }),
    );
    const notices = [trouble ? sentence(trouble) : reached !== null && behind(seat)];
    // Once the trainee goes on, the column needs its room for the work.
    if (phase !== "running") notices.push(...otherRules(seat));
    write(byId("task-trouble"), notices.filter(Boolean).join(" "));
    // A folded column must not hide a call.
    const calls = task?.conversation.findLast(({ incoming }) => incoming)?.number;
    if (!column.hasAttribute("data-folded")) heard = calls;
    mark(column, { ringing: heard !== calls });
    if (!briefed && phase !== "loading") {
      briefed = true;
      if (phase === "briefing" || (!trainee && phase !== "finished")) brief();
    }
    if (!told && seat.recorded) {
      told = true;
      showOutcome(seat);
    }
  });
}
