// A trainee's own page: the exercises to choose from, and how they have gone so far.

import { call, download } from "../connection.js";
import { byId, html, show, write } from "../dom.js";
import { t } from "../frame/language.js";
import { link, openSheet } from "./page.js";
import { aboutExercise, button, own, resultTable, scoreBars, sentence, verdict } from "./parts.js";

const EVERY_MS = 2000;
const BEGUN = ["loading", "waiting", "running", "paused"];

function mount({ seat }, refresh) {
  const name = byId("name");
  name.value = seat.trainee;

  async function send(path, fields) {
    const { status, body } = await call(`/api/training/${path}`, fields);
    write(byId("complaint"), status === 200 ? "" : sentence(body.reason));
    return status === 200;
  }

  const keepName = async () => name.reportValidity() && (await send("name", { name: name.value }));

  async function choose(exercise, { target }) {
    target.disabled = true;
    if ((await keepName()) && (await send("exercise", { exercise }))) location.assign("/");
    else target.disabled = false;
  }

  function action({ name: exercise }, row, isNext, { seat: { phase }, current, may_choose: may }) {
    if (exercise === current && BEGUN.includes(phase)) {
      return button(t("Continue"), () => location.assign("/"), { class: "primary" });
    }
    const style = { class: isNext ? "primary" : undefined, disabled: may ? undefined : "" };
    return button(row ? t("Try again") : t("Begin"), (event) => choose(exercise, event), style);
  }

  function cards(facts) {
    const { exercises, progress } = facts;
    const rowOf = (exercise) => progress.find((row) => row.exercise === exercise.name);
    const next = !BEGUN.includes(facts.seat.phase) && exercises.find((one) => !rowOf(one)?.passed);
    return exercises.map((exercise) => {
      const row = rowOf(exercise);
      const best = row && t("Best: {score}", { score: Math.max(...row.scores) });
      return html(
        "li",
        { "data-exercise": exercise.name, "data-passed": row?.passed },
        html("h3", {}, own(exercise.title)),
        aboutExercise({ ...exercise, pass_mark: null }),
        html("p", { class: "teaser" }, own(exercise.briefing)),
        html(
          "div",
          { class: "row" },
          row && [verdict(row.passed), scoreBars(row.scores), html("span", {}, best)],
          action(exercise, row, exercise === next, facts),
        ),
      );
    });
  }

  byId("naming").addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await keepName()) refresh();
  });
  byId("export").addEventListener("click", () =>
    download("/api/training/records.csv", "results.csv"),
  );

  return {
    title: t("Dispatcher training"),
    links: [seat.attempt && link(t("Panel"), "/"), link(t("Exercises"), location.pathname, true)],
    show({ seat: { trainee, phase }, results, ...facts }) {
      const { exercises, progress } = facts;
      const find = (exercise) => exercises.find((one) => one.name === exercise);
      const titleOf = (exercise) => (find(exercise) ? own(find(exercise).title) : exercise);
      const passed = progress.filter((row) => row.passed && find(row.exercise)).length;
      write(
        byId("greeting"),
        trainee ? t("Hello, {name}", { name: trainee }) : t("Welcome to the signal box"),
      );
      write(
        byId("standing"),
        results.length > 0
          ? t("Exercises passed: {passed} of {all}.", { passed, all: exercises.length })
          : t("Give your name and begin. The exercises get harder as they go."),
      );
      show(byId("exercises"), { ...facts, seat: { phase } }, cards);
      byId("history").hidden = results.length === 0;
      show(byId("results"), results, () => resultTable(results, titleOf));
    },
  };
}

openSheet({ source: "/api/training", everyMs: EVERY_MS, mount });
