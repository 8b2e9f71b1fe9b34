// What several of the classroom's pages show.

import { cell, html, note, svg, table } from "../dom.js";
import { minutes } from "../format.js";
import { capital, language, locale, said, t } from "../frame/language.js";

const SPEEDS = [1, 2, 5, 10, 20];
const LEVELS = [1, 2, 3, 4, 5];

/** An exercise brings its texts in both languages. */
export const own = (text) => text[language] || text.en;

export const sentence = (reason) => `${capital(said(reason))}.`.replace(/([.?])\.$/, "$1");

/** What the present rules have made of a save from other rules, a sentence for each change. */
export const otherRules = ({ other_rules: found }) => (found?.texts ?? []).map(sentence);

export const paragraphs = (text) =>
  own(text)
    .split(/\n\s*\n/)
    .map((part) => html("p", {}, part));

export const button = (label, click, more) =>
  html("button", { type: "button", click, ...more }, label);

export const debriefAddress = (attempt) => `/static/debrief.html?attempt=${attempt}`;

export const dateAndTime = (seconds) =>
  new Date(seconds * 1000).toLocaleString(locale, { dateStyle: "medium", timeStyle: "short" });

export const phaseTitle = (phase) =>
  ({
    empty: t("phase|Choosing"),
    loading: t("phase|Loading"),
    briefing: t("phase|At the briefing"),
    waiting: t("phase|Waiting"),
    running: t("phase|Running"),
    paused: t("Paused"),
    finished: t("phase|Finished"),
    failed: t("clock|Stopped"),
  })[phase];

export const endingTitle = (ending) =>
  ({
    done: t("The work is done."),
    time: t("The time ran out."),
    hazard: t("A hazard ended the exercise."),
    "handed-over": t("The shift was handed over."),
  })[ending];

export const verdict = (passed) =>
  html("span", { class: "state", "data-passed": passed }, passed ? t("Passed") : t("Not passed"));

export function aboutExercise({ level, station, minutes: length, pass_mark: mark }) {
  const title = t("Level {level} of 5", { level });
  const dots = LEVELS.map((one) => html("i", { "data-on": one <= level || undefined }));
  return html(
    "p",
    { class: "about note" },
    html("span", { class: "level", role: "img", title, "aria-label": title }, dots),
    html("span", {}, station),
    html("span", {}, t("up to {length} min", { length })),
    mark && html("span", {}, t("pass mark {mark}", { mark })),
  );
}

export function objectiveList(objectives) {
  const titles = {
    open: t("objective|Open"),
    met: t("objective|Met"),
    missed: t("objective|Missed"),
  };
  const item = ({ text, state }) =>
    html("li", { "data-objective": state, title: titles[state] }, own(text));
  return html("ul", { class: "objectives" }, objectives.map(item));
}

export function scoreRing(score, passed) {
  const ring = { cx: 50, cy: 50, r: 44, pathLength: 100 };
  return svg(
    "svg",
    { class: "ring", viewBox: "0 0 100 100", role: "img", "data-passed": passed },
    svg("title", {}, t("{score} of 100", { score })),
    svg("circle", ring),
    score > 0 && svg("circle", { ...ring, class: "share", "stroke-dasharray": `${score} 100` }),
    svg("text", { x: 50, y: 51 }, score),
  );
}

/** A bar for each attempt, oldest first. */
export function scoreBars(scores) {
  if (scores.length < 2) return null;
  const bars = scores.slice(-12).map((score) => {
    const bar = html("i");
    bar.style.height = `${Math.max(score, 6)}%`;
    return bar;
  });
  const title = scores.join(" → ");
  return html("span", { class: "bars", role: "img", title, "aria-label": title }, bars);
}

export const speedButtons = (now, choose) =>
  html(
    "div",
    { class: "joined", role: "group", "aria-label": t("Speed") },
    SPEEDS.map((speed) =>
      button(`${speed}×`, () => choose(speed), { "aria-pressed": speed === now }),
    ),
  );

export const behind = ({ speed, reached }) =>
  t("The machine cannot keep up: {reached}× of {speed}×.", {
    speed,
    reached: reached.toLocaleString(locale),
  });

/** Each row is a list of its cells' contents. */
export const plainTable = (headings, rows) =>
  table(
    headings,
    rows.map((cells) =>
      html(
        "tr",
        {},
        cells.map((one) => cell(one)),
      ),
    ),
  );

/** `titleOf` gives an exercise's title for its name. */
export function resultTable(results, titleOf, withNames) {
  if (results.length === 0) return note(t("Nobody has finished an exercise yet."));
  const named = (one) => (withNames ? [one] : []);
  return plainTable(
    [
      t("Date"),
      ...named(t("Trainee")),
      t("Exercise"),
      t("Score"),
      "",
      t("Duration"),
      t("Rewinds"),
      "",
    ],
    results.map((one) => [
      dateAndTime(one.finished_s),
      ...named(one.trainee),
      titleOf(one.exercise),
      html("b", {}, one.score),
      verdict(one.passed),
      minutes(one.duration_s),
      one.rewinds || "",
      html("a", { href: debriefAddress(one.attempt) }, t("Debrief")),
    ]),
  );
}

/** A modal dialog that is gone once it closes. */
export function openDialog(attributes, ...children) {
  const node = html(
    "dialog",
    { class: "lesson", close: () => node.remove(), ...attributes },
    children,
  );
  document.body.append(node);
  node.showModal();
  return node;
}
