// The command box, with its history, completion, and a reminder of the step being typed.

import { namesFor, partsOf } from "../commands/forms.js";
import { byId, onKey, write } from "../dom.js";
import { t } from "../frame/language.js";
import { quote, routeStep } from "../steps.js";

const MAX_HISTORY = 100;

/** The words so far; the last is the one being typed, and may be empty. */
const typed = (text) => text.trimStart().split(/\s+(?=(?:[^"]*"[^"]*")*[^"]*$)/);

const keywords = ({ keyword, slot, choices }) => (keyword ? [slot] : choices);

function fitting(desk, words) {
  return desk.plan.steps.filter((form) => {
    const parts = partsOf(form);
    return words.every((word, index) => {
      const known = parts[index] && keywords(parts[index]);
      const lower = word.toLowerCase();
      const last = index === words.length - 1;
      return !known || known.some((one) => (last ? one.startsWith(lower) : one === lower));
    });
  });
}

function reminder(desk, text) {
  const found = text.trim() ? fitting(desk, typed(text)) : [];
  if (found.length === 1) return `${found[0].usage}  ·  ${t(found[0].help)}`;
  return found.map(({ usage }) => usage).join("  ·  ");
}

/** The text with its last word completed as far as all that fit agree. */
function completed(desk, text) {
  const words = typed(text);
  const start = words.at(-1);
  const candidates = fitting(desk, words).flatMap((form) => {
    const parts = partsOf(form);
    const part = parts[words.length - 1] ?? (parts.at(-1).many ? parts.at(-1) : null);
    return part ? (keywords(part) ?? namesFor(desk, part.slot).map(quote)) : [];
  });
  const [first, ...others] = new Set(
    candidates.filter((one) => one.toLowerCase().startsWith(start.toLowerCase())),
  );
  if (!first) return text;
  let common = first;
  while (others.some((one) => !one.startsWith(common))) common = common.slice(0, -1);
  if (common.length < start.length) return text;
  return text.slice(0, text.length - start.length) + common + (others.length > 0 ? "" : " ");
}

export function mountCommand(desk) {
  const input = byId("line");
  byId("command").hidden = desk.plan.steps.length === 0;
  const route = [...desk.plan.routes.values()].find(({ points }) => Object.keys(points).length);
  input.placeholder =
    route && desk.may("dispatcher")
      ? t("Type {step}, or help", { step: routeStep(route) })
      : t("Type help");
  let history = desk.memory.recall("history") ?? [];
  let back = 0;
  let draft = "";

  const remind = () => write(byId("usage"), reminder(desk, input.value));
  const put = (text) => {
    input.value = text;
    remind();
  };
  input.addEventListener("input", remind);

  input.addEventListener("keydown", (event) => {
    const move = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (move) {
      if (back === 0) draft = input.value;
      back = Math.max(0, Math.min(history.length, back + move));
      put(back === 0 ? draft : history.at(-back));
    } else if (event.key === "Tab" && !event.shiftKey && input.value.trim()) {
      put(completed(desk, input.value));
    } else if (event.key === "Escape") input.blur();
    else return;
    event.preventDefault();
  });

  byId("command").addEventListener("submit", (event) => {
    event.preventDefault();
    const line = input.value.trim();
    back = 0;
    put("");
    if (/^(help|\?)$/i.test(line)) byId("show-help").click();
    else if (line) {
      history = [...history.filter((old) => old !== line), line].slice(-MAX_HISTORY);
      desk.memory.keep("history", history);
      desk.send(line);
    }
  });

  onKey("Slash", ({ shiftKey }) => (shiftKey ? byId("show-help").click() : input.focus()));
}
