// Talking to drivers, neighbours and the technician: the conversation, and what can be said next.

import { call } from "../connection.js";
import { html, note, show } from "../dom.js";
import { clockTime, t } from "../frame/language.js";
import { wordsOf } from "../steps.js";
import { button, own } from "./parts.js";

const REFRESH_MS = 1000;
const LONG_LIST = 10;
const MAX_SHOWN = 80;

const kindTitles = () => ({
  driver: t("party|Drivers"),
  neighbour: t("party|Neighbours"),
  technician: t("party|Technician"),
  attendant: t("party|Attendant"),
});

function message({ at_s: at, party, incoming, text }, startMs) {
  const who = incoming ? own(party) : t("You, to {party}", { party: own(party) });
  return html(
    "div",
    { class: "call", "data-incoming": incoming || undefined },
    html("p", {}, html("b", {}, who), html("time", {}, clockTime(startMs + at * 1000))),
    html("p", {}, own(text)),
  );
}

export function mountTelephone(desk, node) {
  let [parties, kind, askedAt, spoken] = [[], null, -REFRESH_MS, 0];
  const talk = html("div", { id: "conversation", role: "log" });
  const answers = html("div", { id: "answers" });
  const kinds = html("div", { id: "parties" });
  const filter = html("input", { placeholder: t("Find"), "aria-label": t("Find"), input: draw });
  const phrases = html("div", { id: "phrases" });
  const sheet = html("div", { id: "sayings", hidden: "" }, phrases, filter);
  node.append(
    html("h3", {}, t("Telephone")),
    talk,
    answers,
    html("div", { id: "dial" }, sheet, kinds),
  );

  function open(wanted) {
    kind = wanted;
    filter.value = "";
    draw();
    if (kind && !filter.hidden) filter.focus();
  }

  function phrase({ step, label }) {
    const say = () => {
      open(null);
      desk.send(step);
    };
    return button(own(label), say, { title: step, "data-step": step });
  }

  /** What is said of the selected element comes first. */
  function offered() {
    const sought = filter.value.trim().toLowerCase();
    const selected = ({ step }) => wordsOf(step).includes(desk.selected?.name);
    const sift = (say) =>
      say
        .filter(({ label }) => own(label).toLowerCase().includes(sought))
        .toSorted((a, b) => selected(b) - selected(a))
        .slice(0, MAX_SHOWN);
    return parties
      .filter((one) => one.kind === kind)
      .map(({ party, say }) => ({ party, say: sift(say) }))
      .filter(({ say }) => say.length > 0);
  }

  function draw() {
    const ofKind = (one) => parties.filter((party) => party.kind === one).flatMap(({ say }) => say);
    const present = Object.keys(kindTitles()).map((one) => [one, ofKind(one).length > 0]);
    sheet.hidden = !kind;
    filter.hidden = ofKind(kind).length <= LONG_LIST;
    show(kinds, [present, kind], () =>
      present.map(([one, there]) =>
        button(kindTitles()[one], () => open(one === kind ? null : one), {
          "aria-pressed": one === kind,
          disabled: there ? undefined : "",
        }),
      ),
    );
    show(phrases, offered(), (found) =>
      found.length === 0
        ? note(t("There is nothing to say."))
        : found.map(({ party, say }) => [html("h4", {}, own(party)), say.map(phrase)]),
    );
    // An offer is answered in one click.
    const replies = ofKind("neighbour").filter(({ step }) => /^(accept|decline) /.test(step));
    show(answers, replies, () => replies.map(phrase));
  }

  /** For the menu of an element: what can be said about it. */
  desk.sayings = ({ kind: about, name }) =>
    parties
      .flatMap(({ say }) => say)
      .filter(({ step }) => {
        const words = wordsOf(step.replace(/^guard /, "crossing "));
        return words.some((word, at) => word === about && words[at + 1] === name);
      })
      .map(({ step, label }) => ({ label: own(label), step }));

  async function refresh() {
    askedAt = performance.now();
    const { status, body } = await call("/api/training/menu");
    if (status === 200) parties = body.parties;
    draw();
  }

  desk.on("change", () => {
    const { task, seat } = desk.state ?? {};
    if (!task) return;
    const last = task.conversation.at(-1)?.number ?? -1;
    const due = seat.phase !== "finished" && performance.now() - askedAt > REFRESH_MS;
    if (due || last !== spoken) refresh();
    show(talk, [last, task.waiting > 0], () => [
      task.conversation.map((one) => message(one, desk.plan.seat.epoch_ms)),
      last < 0 && note(t("Nobody has called yet.")),
      task.waiting > 0 && note(t("Waiting for an answer…")),
    ]);
    if (last !== spoken) talk.scrollTop = talk.scrollHeight;
    spoken = last;
  });
  new ResizeObserver(() => talk.scrollTo(0, talk.scrollHeight)).observe(talk);
  document.addEventListener(
    "pointerdown",
    ({ target }) => kind && !node.contains(target) && open(null),
  );
  node.addEventListener("keydown", ({ key }) => key === "Escape" && open(null));
}
