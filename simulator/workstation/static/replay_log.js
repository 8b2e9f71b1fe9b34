// The messages in a replay: what the archive has up to the moment that is shown.

import { outcomeOf, told } from "./archive/events.js";
import { EVENTS, SENTENCES } from "./archive/uk.js";
import { call } from "./connection.js";
import { byId, html, note, show } from "./dom.js";
import { addSentences, addTexts, capital, clockTime, said, t } from "./frame/language.js";

const MAX_ENTRIES = 100;
const PAUSE_MS = 400; // between searches, which the workstation rations
const KINDS = ["command", "state", "alarm"];
const INSTRUCTORS_KINDS = ["instructor", "hazard"];

function entry(event) {
  const { kind, outcome, at_ms: at } = event;
  const answered = outcome && (outcome === "accepted" ? "accepted" : "refused");
  const what = told(event);
  return html(
    "div",
    { "data-entry": answered || (["alarm", "hazard"].includes(kind) ? "alarm" : "event") },
    html("time", {}, clockTime(at)),
    html(
      "div",
      {},
      what instanceof Node ? what : capital(what),
      answered && html("span", { class: "verdict" }, outcomeOf(event)),
    ),
  );
}

export function mountReplayLog(desk) {
  addTexts(EVENTS);
  addSentences(SENTENCES);
  const log = byId("log");
  const kinds = desk.plan.role === "instructor" ? [...KINDS, ...INSTRUCTORS_KINDS] : KINDS;
  let [shownAt, busy, newest] = [null, false, null];

  function draw(events) {
    const ids = events.map(({ id }) => id);
    show(log, ids, () => events.map(entry));
    if (newest !== ids.at(-1)) log.scrollTop = log.scrollHeight;
    newest = ids.at(-1);
  }

  async function follow() {
    const at = desk.state?.replay?.at_ms;
    if (busy || at === undefined || at === shownAt) return;
    busy = true;
    const query = new URLSearchParams({ to_ms: at, limit: MAX_ENTRIES });
    for (const kind of kinds) query.append("kind", kind);
    const { status, body } = await call(`/api/archive?${query}`);
    if (status !== 429) shownAt = at;
    if (status === 200) draw(body.events.reverse());
    else if (status !== 429) {
      const why = said(body.reason);
      show(log, why, () => note(t("The archive cannot be read: {why}", { why })));
    }
    setTimeout(() => {
      busy = false;
      follow();
    }, PAUSE_MS);
  }

  desk.on("change", follow);
}
