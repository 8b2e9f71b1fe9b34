// The bar under the panel in a replay: position, pause, speed, and a link to the moment.

import { call } from "./connection.js";
import { html, write } from "./dom.js";
import { addSentences, addTexts, capital, locale, said, t } from "./frame/language.js";

const SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 60];
const JUMP_S = 10;

const UK = {
  "bar|Replay": "Відтворення",
  "bar|Play": "Відтворити",
  "bar|Pause": "Пауза",
  "Position in the archive": "Позиція в архіві",
  "Go to this time": "Перейти до цього часу",
  "Speed of the replay": "Швидкість відтворення",
  "One cycle back": "На цикл назад",
  "One cycle on": "На цикл уперед",
  "{n} s": "{n} с",
  "Link to this moment": "Посилання на цю мить",
  "A recording, not the live station.": "Це запис, а не поточний стан станції.",
  "The link is in the address bar.": "Посилання є в адресному рядку.",
  "The link is copied.": "Посилання скопійовано.",
};
const SENTENCES = {
  "nothing was recorded at this time": "у цей час запис не вівся",
  "the record of this moment is damaged": "запис цієї миті пошкоджено",
  "the record of this moment is damaged: {why}": "запис цієї миті пошкоджено: {why}",
  "this is a replay; it takes no commands": "це відтворення; команди не приймаються",
};

/** As a datetime-local input takes it. */
const localText = (ms) =>
  new Date(ms - new Date(ms).getTimezoneOffset() * 60000).toISOString().slice(0, 19);

export async function mountReplay(desk, slot) {
  addTexts(UK);
  addSentences(SENTENCES);
  document.head.append(html("link", { rel: "stylesheet", href: "/static/replay.css" }));
  const { plan } = (await call("/api/station")).body.replay;
  let now = null;
  let [wanted, sending, dragging] = [null, false, false];
  let remark = "";

  /** While one move is on its way, only the last of those that follow it is kept. */
  async function move(change) {
    wanted = { ...wanted, ...change };
    remark = "";
    if (sending) return;
    sending = true;
    while (wanted) {
      const sent = wanted;
      wanted = null;
      const { status, body } = await call("/api/replay", sent);
      if (status === 200) draw({ ...now, ...body });
    }
    sending = false;
  }

  const seek = (ms, more) => Number.isFinite(ms) && move({ at_ms: Math.max(0, ms), ...more });
  const button = (label, click, more) => html("button", { type: "button", click, ...more }, label);
  const jump = (s) =>
    button(t("{n} s", { n: s > 0 ? `+${s}` : `−${-s}` }), () => seek(now?.at_ms + s * 1000));
  const cycle = (label, title, ms) =>
    button(label, () => seek(now?.at_ms + ms, { playing: false }), { title, "aria-label": title });

  async function link() {
    history.replaceState(null, "", `/?at=${now?.at_ms ?? 0}`);
    try {
      await navigator.clipboard.writeText(location.href);
      remark = t("The link is copied.");
    } catch {
      remark = t("The link is in the address bar.");
    }
  }

  const play = button("", () => move({ playing: !now?.playing }), { id: "replay-play" });
  const slider = html("input", {
    type: "range",
    step: 100,
    "aria-label": t("Position in the archive"),
    input: () => seek(slider.valueAsNumber),
    pointerdown: () => {
      dragging = true;
    },
  });
  for (const name of ["pointerup", "pointercancel"]) {
    addEventListener(name, () => {
      dragging = false;
    });
  }
  const time = html("input", {
    type: "datetime-local",
    step: 1,
    "aria-label": t("Go to this time"),
    change: () => seek(new Date(time.value).getTime()),
  });
  const speed = html(
    "select",
    { "aria-label": t("Speed of the replay"), change: () => move({ speed: Number(speed.value) }) },
    SPEEDS.map((one) => html("option", { value: one }, `× ${one.toLocaleString(locale)}`)),
  );
  const [first, last] = [html("span", { class: "note" }), html("span", { class: "note" })];
  const note = html("span", { id: "replay-note", role: "status" });

  function draw(position) {
    // This part of the archive is of another station, which the page has yet to draw.
    if (position.plan !== plan) return location.replace("/");
    now = position;
    write(play, now.playing ? t("bar|Pause") : t("bar|Play"));
    Object.assign(slider, { min: now.from_ms, max: now.to_ms });
    if (!dragging && !wanted) slider.value = now.at_ms;
    if (document.activeElement !== time) time.value = localText(now.at_ms);
    if (document.activeElement !== speed) speed.value = now.speed;
    const style = now.to_ms - now.from_ms > 12 * 3600e3 ? { dateStyle: "short" } : {};
    const spelt = (ms) => new Date(ms).toLocaleString(locale, { timeStyle: "medium", ...style });
    write(first, spelt(now.from_ms));
    write(last, spelt(now.to_ms));
    const missing = now.missing && `${capital(said(now.missing))}.`;
    write(note, missing || remark || t("A recording, not the live station."));
  }

  slot.hidden = false;
  slot.append(
    html(
      "div",
      { id: "replay-bar", role: "group", "aria-label": t("bar|Replay") },
      html("strong", {}, t("bar|Replay")),
      html("div", { class: "row track" }, first, slider, last),
      html(
        "div",
        { class: "row" },
        html(
          "div",
          { class: "joined" },
          [jump(-JUMP_S), cycle("‹", t("One cycle back"), -100), play],
          [cycle("›", t("One cycle on"), 100), jump(JUMP_S)],
        ),
        [speed, time, note, button(t("Link to this moment"), link)],
      ),
    ),
  );
  desk.on("change", () => desk.state?.replay && !sending && draw(desk.state.replay));
  const linked = new URLSearchParams(location.search).get("at");
  if (linked) seek(Math.round(Number(linked)), { playing: false });
}
