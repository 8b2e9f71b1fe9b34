// The dialogs of the instructor's desk. Each acts on the chosen seats.

import { call } from "../connection.js";
import { html, note } from "../dom.js";
import { faultTitle, minutes } from "../format.js";
import { capital, t, word } from "../frame/language.js";
import { step } from "../steps.js";
import { copy, joinLink } from "./card.js";
import {
  aboutExercise,
  button,
  dateAndTime,
  openDialog,
  own,
  plainTable,
  sentence,
} from "./parts.js";

const BACK_S = [10, 30, 60, 120, 300, 600];
const TO_THE_START_S = 1_000_000;

/** `build` gets a function that makes a button which closes the dialog and acts. */
function ask(room, title, build, seats = room.chosen) {
  const acting = (label, act, more) => {
    const click = () => {
      dialog.close();
      act();
    };
    return button(label, click, more);
  };
  const numbers = seats.map(({ number }) => number).join(", ");
  const all = seats.length === room.cards.length;
  const dialog = openDialog(
    {},
    html(
      "div",
      { class: "heading" },
      html("h2", {}, title),
      button(t("dialog|Close"), () => dialog.close()),
    ),
    note(all ? t("All seats") : t("Seat {number}", { number: numbers })),
    build(acting),
  );
}

const choices = (...children) => html("div", { class: "choices" }, children);

async function fault(room) {
  const seat = room.chosen.find(({ exercise }) => exercise);
  const plan = seat && (await room.planOf(seat));
  if (!plan) return room.tell(t("No exercise is chosen."), true);
  ask(room, t("Inject a fault"), (acting) => {
    const faults = choices();
    const pick = (element, { target }) => {
      const { kind, name } = element;
      for (const other of target.closest("dialog").querySelectorAll("[aria-pressed]")) {
        other.setAttribute("aria-pressed", other === target);
      }
      const inject = (one) => () =>
        room.act("step", { line: `${step`fault ${kind} ${name}`} ${one}` }, t("The fault is in."));
      faults.replaceChildren(
        ...element.faults.map((one) =>
          acting(capital(faultTitle(one)), inject(one), { class: "risky" }),
        ),
      );
    };
    const group = (kind) => [
      html("h3", {}, capital(word(kind))),
      choices(
        plan.faults
          .filter((one) => one.kind === kind)
          .map((one) =>
            button(
              kind === "core" ? one.name.toUpperCase() : one.name,
              (event) => pick(one, event),
              {
                "aria-pressed": false,
                "data-kind": kind,
              },
            ),
          ),
      ),
    ];
    faults.append(
      note(t("Choose an element. A seat's own panel has more faults: right-click there.")),
    );
    const kinds = [...new Set(plan.faults.map(({ kind }) => kind))];
    kinds.sort((a, b) => (a === "core") - (b === "core"));
    return [
      html("div", { class: "scroll" }, kinds.map(group)),
      html("h3", {}, t("event|Fault")),
      faults,
    ];
  });
}

function rewind(room) {
  ask(room, t("Rewind"), (acting) => {
    const back = (label, seconds) => acting(label, () => room.act("rewind", { back_s: seconds }));
    return [
      html(
        "p",
        {},
        t("All that was done in this time is taken back, and the clock waits for the trainee."),
      ),
      choices(
        BACK_S.map((seconds) => back(`−${minutes(seconds)}`, seconds)),
        back(t("To the start"), TO_THE_START_S),
      ),
    ];
  });
}

async function saves(room) {
  const { status, body } = await call("/api/class/saves");
  if (status !== 200) return room.tell(sentence(body.reason), true);
  const titleOf = (name) =>
    own(room.exercises.find((one) => one.name === name)?.title ?? { en: name });
  const restore = (save, more) => room.act("restore", { save, ...more }, t("Restored."));
  const latest = room.chosen
    .map(({ number }) => body.saves.find(({ seat }) => seat === number))
    .filter(Boolean);
  async function restoreEach() {
    for (const { save, seat } of latest) await restore(save, { seats: [seat] });
  }
  ask(room, t("Restore a save"), (acting) => {
    if (body.saves.length === 0) return note(t("There are no saves yet."));
    const row = (one) =>
      one.trouble
        ? [dateAndTime(one.saved_s), one.save, sentence(one.trouble), "", ""]
        : [
            html("span", { title: one.save }, dateAndTime(one.saved_s)),
            `${one.seat} ${one.trainee}`,
            titleOf(one.name),
            minutes(one.elapsed_s),
            acting(t("Restore"), () => restore(one.save)),
          ];
    const headings = [t("Date"), t("Seat"), t("Exercise"), t("Duration"), ""];
    return [
      latest.length > 1 && choices(acting(t("Give each seat its own latest save"), restoreEach)),
      html("div", { class: "scroll" }, plainTable(headings, body.saves.map(row))),
    ];
  });
}

function exercise(room) {
  ask(room, t("Set an exercise"), (acting) => {
    const row = (one) => [
      own(one.title),
      aboutExercise(one),
      acting(t("exercise|Set"), () => room.act("exercise", { exercise: one.name })),
    ];
    return [
      html("p", {}, t("Unfinished work is saved first.")),
      html("div", { class: "scroll" }, plainTable([], room.exercises.map(row))),
    ];
  });
}

function finish(room) {
  // A pause also takes in the seats that are still at the briefing, and they have nothing to score.
  const busy = room.chosen.filter(
    ({ phase, elapsed_s: elapsed }) =>
      ["running", "waiting"].includes(phase) || (phase === "paused" && elapsed > 0),
  );
  const end = () =>
    room.act("step", { line: "hand-over", seats: busy.map(({ number }) => number) });
  if (busy.length === 0) return room.tell(t("None of these seats is at work."), true);
  const build = (acting) => [
    html("p", {}, t("It will be scored as it stands.")),
    choices(acting(t("Finish"), end, { class: "primary" })),
  ];
  ask(room, t("Finish the exercise now?"), build, busy);
}

function links(room) {
  const seats = room.cards.map(({ seat }) => seat);
  const title = (seat) => t("Seat {number}", seat);
  const address = ({ tokens }) => joinLink(tokens.dispatcher);
  const copier = (label, text) =>
    button(label, async ({ target }) => {
      await copy(text);
      target.textContent = t("Copied");
    });
  const row = (seat) => [
    title(seat),
    seat.trainee,
    html("code", {}, address(seat)),
    copier(t("Copy"), address(seat)),
  ];
  const build = () => [
    html(
      "p",
      {},
      t("Give each trainee one link. It is the key to that seat, and lasts the lesson."),
    ),
    html("div", { class: "scroll" }, plainTable([], seats.map(row))),
    choices(
      copier(t("Copy all"), seats.map((seat) => `${title(seat)}: ${address(seat)}`).join("\n")),
    ),
  ];
  ask(room, t("Join links"), build, seats);
}

export const DIALOGS = { fault, rewind, saves, exercise, finish, links };
