// The debrief of a finished exercise: score, deductions, train graph and timeline.

import { byId, html, note } from "../dom.js";
import { minutes } from "../format.js";
import { t } from "../frame/language.js";
import { trainGraph } from "./graph.js";
import { link, openSheet } from "./page.js";
import * as parts from "./parts.js";

const { button, own } = parts;

// The replay opens a little early, to show what led up to the moment.
const LEAD_S = 3;
// The record has no picture until its first cycles are over.
const FIRST_PICTURE_S = 0.3;

const kindTitles = () => ({
  step: t("event|Command"),
  refusal: t("event|Refused"),
  talk: t("event|Telephone"),
  alarm: t("event|Alarm"),
  fault: t("event|Fault"),
  hazard: t("event|Hazard"),
  objective: t("event|Objective"),
  train: t("event|Train"),
  end: t("event|End"),
  finding: t("event|Deduction"),
});

const section = (title, ...children) => html("section", {}, html("h2", {}, title), children);

/** In a tab of its own, since a tab holds one token. */
function replayLink({ replay, epoch_ms: epoch }, at, label) {
  if (!replay) return html("span", {}, label);
  const moment = Math.round(epoch + Math.max(at, FIRST_PICTURE_S) * 1000);
  const query = new URLSearchParams({ token: replay, at: moment });
  const title = t("Show this moment in the replay");
  return html("a", { href: `/?${query}`, target: "_blank", rel: "noopener", title }, label);
}

function summary(debrief) {
  const { score, passed, result, ending } = debrief;
  const facts = [
    result.trainee,
    debrief.station,
    parts.dateAndTime(result.finished_s),
    t("took {time}", { time: minutes(result.duration_s) }),
    t("pass mark {mark}", { mark: debrief.pass_mark }),
    result.rewinds > 0 && t("rewinds: {count}", { count: result.rewinds }),
  ];
  return html(
    "section",
    { id: "summary" },
    parts.scoreRing(score, passed),
    html(
      "div",
      {},
      html("h2", {}, own(debrief.title), parts.verdict(passed)),
      html("p", { class: "about note" }, ...facts.map((one) => one && html("span", {}, one))),
      html("p", {}, parts.endingTitle(ending)),
      html(
        "p",
        { class: "row actions" },
        debrief.replay && replayLink(debrief, 0, t("Watch the replay")),
        button(t("Print"), () => print()),
      ),
    ),
    parts.objectiveList(debrief.objectives),
  );
}

const cost = ({ points, fails }) => `−${points}${fails ? ` ${t("Fails")}` : ""}`;

function deductions(debrief) {
  if (debrief.findings.length === 0) return note(t("None: this was a clean shift."));
  const item = (one) =>
    html(
      "li",
      { "data-fails": one.fails || undefined },
      html("b", { class: "cost" }, cost(one)),
      html(
        "div",
        {},
        html("p", {}, own(one.what)),
        html("p", { class: "advice" }, html("b", {}, `${t("What to do:")} `), own(one.advice)),
      ),
      html("span", { class: "note" }, t("Rule {rule}", one)),
      replayLink(debrief, one.at_s - LEAD_S, one.time),
    );
  return html("ol", { id: "deductions" }, debrief.findings.map(item));
}

function timeline(debrief) {
  const findings = debrief.findings.map((one) => ({ ...one, kind: "finding" }));
  const events = [...debrief.timeline, ...findings].toSorted((a, b) => a.at_s - b.at_s);
  const item = (one) =>
    html(
      "li",
      { "data-kind": one.kind },
      replayLink(debrief, one.at_s, one.time),
      html("span", { class: "kind" }, kindTitles()[one.kind] ?? one.kind),
      html("span", {}, one.what ? `${cost(one)}: ${own(one.what)}` : own(one.text)),
    );
  return html("ol", { id: "timeline" }, events.map(item));
}

function mount(debrief) {
  const graph = trainGraph(debrief);
  byId("debrief").append(
    summary(debrief),
    section(t("Deductions"), deductions(debrief)),
    ...(graph ? [section(t("Train graph"), graph)] : []),
    section(t("Timeline"), timeline(debrief)),
  );
  const back =
    debrief.role === "instructor"
      ? [link(t("Seats"), "/static/class.html"), link(t("Records"), "/static/class.html#records")]
      : [link(t("Panel"), "/"), link(t("Exercises"), "/static/training.html")];
  return {
    title: t("Dispatcher training"),
    links: [back, link(t("Debrief"), location.href, true)],
    show() {},
  };
}

const attempt = new URLSearchParams(location.search).get("attempt") ?? "none";
openSheet({ source: `/api/training/results/${encodeURIComponent(attempt)}`, mount });
