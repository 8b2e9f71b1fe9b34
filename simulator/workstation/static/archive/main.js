// The archive's page: search, follow and export. In a replay, each event leads to its moment.

import { call, download } from "../connection.js";
import { byId, html, mark, show, write } from "../dom.js";
import { openPage } from "../frame/frame.js";
import { addSentences, locale, said, t } from "../frame/language.js";
import { outcomeOf, told } from "./events.js";
import { EVENTS, SENTENCES, UK } from "./uk.js";
import { preciseTime, WORDS } from "./words.js";

const FOLLOW_MS = 2000;
const TYPING_MS = 300;

const kindTitle = (kind) => t(`kind|${kind}`);

function row(event, isReplay) {
  const time = `${new Date(event.at_ms).toLocaleDateString(locale)} ${preciseTime(event.at_ms)}`;
  const link = { href: `/?at=${event.at_ms}`, title: t("Show this moment on the panel") };
  const node = html(
    "tr",
    {},
    html("td", { class: "note" }, isReplay ? html("a", link, time) : time),
    html("td", { class: "note" }, event.cycle),
    html("td", { class: "kind" }, kindTitle(event.kind)),
    html("td", {}, event.role === "traffic" ? t("automatic traffic") : t(event.role)),
    html("td", {}, told(event)),
    html("td", {}, event.reason),
    html("td", { class: "outcome" }, outcomeOf(event)),
  );
  mark(node, { kind: event.kind, refused: !["", "accepted"].includes(event.outcome) });
  return node;
}

function query(more = {}) {
  const found = new URLSearchParams(more);
  for (const [name, value] of new FormData(byId("search"))) {
    if (value) found.append(name, name.endsWith("_ms") ? Math.max(0, new Date(value)) : value);
  }
  return found;
}

function complain(reason) {
  write(byId("summary"), t("The archive cannot be read: {why}", { why: said(reason) }));
  mark(byId("summary"), { failed: true });
}

async function save(format) {
  const failure = await download(`/api/archive/export?${query({ format })}`, `archive.${format}`);
  if (failure) complain(failure);
}

function mount(station) {
  addSentences(SENTENCES);
  let [events, more, asked, timer] = [[], null, 0, 0];
  const kindBox = (kind) =>
    html(
      "label",
      {},
      html("input", { type: "checkbox", name: "kind", value: kind }),
      kindTitle(kind),
    );

  async function find(past) {
    clearTimeout(timer);
    const turn = ++asked;
    const { status, body } = await call(`/api/archive?${query(past && { past })}`);
    if (turn !== asked) return;
    if (byId("follow").checked) timer = setTimeout(follow, FOLLOW_MS);
    if (status !== 200) return complain(body.reason);
    [events, more] = [past ? [...events, ...body.events] : body.events, body.more];
    show(byId("kinds"), body.kinds, (kinds) => kinds.map(kindBox));
    const ids = events.map(({ id }) => id);
    show(byId("events"), ids, () => events.map((event) => row(event, station.replay)));
    byId("older").hidden = !more;
    mark(byId("summary"), { failed: false });
    const shown = t("Events shown, newest first: {n}", { n: events.length });
    write(byId("summary"), events.length ? shown : t("No event was found."));
  }

  /** Rows do not move under someone who has scrolled down to read them. */
  function follow() {
    if (document.hidden || byId("found").scrollTop) timer = setTimeout(follow, FOLLOW_MS);
    else find();
  }

  byId("follow").checked = !station.replay;
  byId("search").addEventListener("submit", (event) => {
    event.preventDefault();
    find();
  });
  byId("search").addEventListener("input", () => {
    clearTimeout(timer);
    asked++;
    timer = setTimeout(find, TYPING_MS);
  });
  byId("older").addEventListener("click", () => {
    byId("follow").checked = false;
    find(more);
  });
  for (const button of document.querySelectorAll("[data-format]")) {
    button.addEventListener("click", () => save(button.dataset.format));
  }
  find();
}

openPage({ page: "archive", texts: { ...WORDS, ...EVENTS, ...UK }, mount });
