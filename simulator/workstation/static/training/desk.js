// The instructor's desk: every seat at a glance, and the controls that work the chosen ones.

import { call, download } from "../connection.js";
import { byId, html, mark, note, show, write } from "../dom.js";
import { t } from "../frame/language.js";
import { Card } from "./card.js";
import { DIALOGS } from "./desk_dialogs.js";
import { link, openSheet } from "./page.js";
import { own, plainTable, resultTable, scoreBars, sentence, speedButtons } from "./parts.js";

const EVERY_MS = 700;
const NOTICE_MS = 10000;
const MAX_RESULTS = 300;
const NOT_LIVE = ["pause", "go-on", "save", "show-saves", "show-rewind"];

class Classroom {
  exercises = [];
  #plans = new Map();
  #timer = 0;

  constructor(seats, refresh) {
    this.refresh = refresh;
    this.cards = seats.map((seat) => new Card(this, seat));
  }

  get chosen() {
    return this.cards.filter((card) => card.box.checked).map((card) => card.seat);
  }

  /** The seats at one station share its plan. */
  planOf({ number, exercise }) {
    const key = `${exercise.name} ${exercise.station}`;
    if (!this.#plans.has(key)) {
      const asked = call(`/api/class/seats/${number}/station`).then(({ status, body }) => {
        if (status !== 200) this.#plans.delete(key);
        return status === 200 ? body : null;
      });
      this.#plans.set(key, asked);
    }
    return this.#plans.get(key);
  }

  tell(text, failed) {
    write(byId("notice"), text);
    mark(byId("notice"), { failed });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(write, NOTICE_MS, byId("notice"), "");
  }

  /** Acts on the chosen seats, unless `fields` names others, and says how it went. */
  async act(path, fields, done = "") {
    const seats = this.chosen.map(({ number }) => number);
    const { status, body } = await call(`/api/class/${path}`, { seats, ...fields });
    const refused = body.seats?.filter(({ accepted }) => !accepted) ?? [];
    const causes = [...new Set(refused.map(({ reason }) => reason))].map((reason) => {
      const numbers = refused.filter((one) => one.reason === reason).map(({ seat }) => seat);
      return `${t("Seat {number}", { number: numbers.join(", ") })}: ${sentence(reason)}`;
    });
    if (status !== 200) this.tell(sentence(body.reason), true);
    else this.tell(causes.join(" ") || done, causes.length > 0);
    this.refresh();
  }
}

function progressTable(progress, exercises, titleOf) {
  if (progress.length === 0) return note(t("Nobody has finished an exercise yet."));
  const taken = new Set(progress.map((row) => row.exercise));
  const names = [...new Set([...exercises.map(({ name }) => name), ...taken])].filter((name) =>
    taken.has(name),
  );
  const cell = (row) =>
    row &&
    html(
      "span",
      { class: "row", "data-passed": row.passed },
      html("b", {}, Math.max(...row.scores)),
      scoreBars(row.scores),
    );
  return plainTable(
    [t("Trainee"), ...names.map(titleOf)],
    [...new Set(progress.map((row) => row.trainee))].map((trainee) => [
      trainee,
      ...names.map((name) =>
        cell(progress.find((row) => row.trainee === trainee && row.exercise === name)),
      ),
    ]),
  );
}

async function showRecords(room) {
  const { status, body } = await call("/api/class/records");
  if (status !== 200) return show(byId("progress"), body, () => note(sentence(body.reason)));
  const titles = new Map(room.exercises.map(({ name, title }) => [name, own(title)]));
  const titleOf = (name) => titles.get(name) ?? name;
  const facts = [body.results.length, titles.size];
  show(byId("progress"), facts, () => progressTable(body.progress, room.exercises, titleOf));
  show(byId("results"), facts, () =>
    resultTable(body.results.slice(0, MAX_RESULTS), titleOf, true),
  );
}

function mount({ seats, live }, refresh) {
  const room = new Classroom(seats, refresh);
  const links = [link(t("Seats"), "#seats-view"), link(t("Records"), "#records")];
  const on = (id, act) => byId(id).addEventListener("click", act);
  byId("seats").append(...room.cards.map((card) => card.node));

  function turn() {
    const records = location.hash === "#records";
    [byId("seats-view").hidden, byId("records-view").hidden] = [records, !records];
    links[Number(records)].setAttribute("aria-current", "page");
    links[Number(!records)].removeAttribute("aria-current");
    if (records) showRecords(room);
  }

  function showControls() {
    const { chosen } = room;
    const all = chosen.length === room.cards.length;
    Object.assign(byId("all"), { checked: all, indeterminate: !all && chosen.length > 0 });
    write(
      byId("chosen"),
      all ? t("All seats") : t("Seats chosen: {count}", { count: chosen.length }),
    );
    const speeds = new Set(chosen.map(({ speed }) => speed));
    show(byId("speeds"), speeds.size === 1 ? [...speeds][0] : null, (now) =>
      live
        ? note(t("Live stations have no pause, speed, save or rewind."))
        : speedButtons(now, (speed) => room.act("clock", { speed })),
    );
    for (const one of byId("controls").querySelectorAll("button")) {
      one.disabled =
        (chosen.length === 0 && one.id !== "show-links") || (live && NOT_LIVE.includes(one.id));
    }
  }

  on("all", () => {
    for (const card of room.cards) card.box.checked = byId("all").checked;
    showControls();
  });
  byId("seats").addEventListener("change", showControls);
  on("start", () => room.act("clock", { start: true, paused: false }));
  on("pause", () => room.act("clock", { paused: true }));
  on("go-on", () => room.act("clock", { paused: false }));
  on("save", () => room.act("save", {}, t("Saved.")));
  on("export", () => download("/api/class/records.csv", "records.csv"));
  for (const [name, open] of Object.entries(DIALOGS)) on(`show-${name}`, () => open(room));
  addEventListener("hashchange", turn);
  call("/api/class/exercises").then(({ body }) => {
    room.exercises = body.exercises ?? [];
    turn();
  });
  turn();

  let recorded = "";
  return {
    title: t("Instructor's desk"),
    links,
    show(now) {
      // The lesson has been started again with other options.
      if (now.seats.length !== room.cards.length || now.live !== live) return location.reload();
      for (const [index, card] of room.cards.entries()) card.show(now.seats[index]);
      showControls();
      const finished = now.seats.map((seat) => seat.recorded && seat.attempt).join();
      if (finished !== recorded) turn();
      recorded = finished;
    },
  };
}

openSheet({ source: "/api/class", everyMs: EVERY_MS, mount });
