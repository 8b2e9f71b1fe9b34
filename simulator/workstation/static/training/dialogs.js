// What a trainee is told at the beginning and at the end.

import { call } from "../connection.js";
import { html, write } from "../dom.js";
import { t } from "../frame/language.js";
import * as parts from "./parts.js";

const { button, openDialog, own } = parts;

const buttons = (...children) => html("div", { class: "row buttons" }, children);

export function showBriefing(desk) {
  if (!desk.state) return;
  const { exercise, role } = desk.plan;
  const { seat, task } = desk.state;
  const starts = seat.phase === "briefing";
  const name =
    role !== "instructor" &&
    (starts || !seat.trainee) &&
    html("input", {
      id: "name",
      value: seat.trainee,
      maxlength: 60,
      pattern: ".*\\S.*",
      required: "",
    });
  const complaint = html("p", { class: "caution", role: "alert" });

  async function submit(event) {
    event.preventDefault();
    const { status, body } = name ? await call("/api/training/name", { name: name.value }) : {};
    if (name && status !== 200) return write(complaint, parts.sentence(body.reason));
    if (starts && event.submitter.id === "begin")
      await call("/api/training/clock", { start: true });
    dialog.close();
  }

  const dialog = openDialog(
    { id: "briefing" },
    html("h2", {}, own(exercise.title)),
    parts.aboutExercise(exercise),
    html("div", { class: "prose" }, parts.paragraphs(exercise.briefing)),
    task?.objectives.length > 0 && [
      html("h3", {}, t("Objectives")),
      parts.objectiveList(task.objectives),
    ],
    seat.live && html("p", { class: "note" }, t("This station is live: it has no pause or speed.")),
    complaint,
    html(
      "form",
      { class: "row buttons", submit },
      name && [html("label", { for: "name", class: "note" }, t("Your name")), name],
      html(
        "button",
        { id: "begin", class: "primary" },
        starts ? t("exercise|Start") : t("Back to the panel"),
      ),
      starts && html("button", {}, t("Look around first")),
    ),
  );
}

export function askToFinish(desk) {
  const open = desk.state.task.objectives.filter(({ state }) => state === "open");
  const finish = () => {
    dialog.close();
    desk.send("hand-over");
  };
  const dialog = openDialog(
    {},
    html("h2", {}, t("Finish the exercise now?")),
    html("p", {}, t("It will be scored as it stands.")),
    open.length > 0 && [html("h3", {}, t("Still to do")), parts.objectiveList(open)],
    buttons(
      button(t("Go on working"), () => dialog.close()),
      button(t("Finish"), finish, { class: "primary" }),
    ),
  );
}

export async function showOutcome({ attempt }) {
  const { status, body } = await call(`/api/training/results/${attempt}`);
  if (status !== 200) return;
  for (const other of document.querySelectorAll("dialog.lesson")) other.close();
  const debrief = () => location.assign(parts.debriefAddress(attempt));
  const dialog = openDialog(
    { id: "outcome" },
    parts.scoreRing(body.score, body.passed),
    html("h2", {}, body.passed ? t("Well done: you have passed") : t("Not passed this time")),
    html("p", { class: "note" }, parts.endingTitle(body.ending)),
    buttons(
      button(t("Open the debrief"), debrief, { class: "primary" }),
      button(t("Back to the panel"), () => dialog.close()),
    ),
  );
}
