// The command box, with its history and a reminder of the step being typed.

import { byId, write } from "../dom.js";
import { routeStep } from "../steps.js";

const HISTORY_KEY = "interlocking-history";
const MAX_HISTORY = 100;

function reminder(steps, text) {
  const words = text.toLowerCase().trim().split(/\s+/);
  if (!words[0]) return "";
  // Lower-case words of a usage are keywords; the others stand for names.
  const fits = (part = "", word) =>
    !/^[a-z|-]+$/.test(part) || part.split("|").some((keyword) => keyword.startsWith(word));
  const found = steps.filter(({ usage }) =>
    words.every((word, index) => fits(usage.split(" ")[index], word)),
  );
  if (found.length === 1) return `${found[0].usage}  ·  ${found[0].help}`;
  return found.map(({ usage }) => usage).join("  ·  ");
}

export function mountCommand(desk) {
  const input = byId("line");
  const route = [...desk.plan.routes.values()].find(({ points }) => Object.keys(points).length);
  const example = route && desk.may("dispatcher") ? `${routeStep(route)}, or ` : "";
  input.placeholder = `Type ${example}help`;
  let history = JSON.parse(sessionStorage.getItem(HISTORY_KEY)) ?? [];
  let back = 0;
  let draft = "";

  const remind = () => write(byId("usage"), reminder(desk.plan.steps, input.value));
  const put = (text) => {
    input.value = text;
    remind();
  };
  input.addEventListener("input", remind);

  input.addEventListener("keydown", (event) => {
    const move = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!move) return;
    event.preventDefault();
    if (back === 0) draft = input.value;
    back = Math.max(0, Math.min(history.length, back + move));
    put(back === 0 ? draft : history.at(-back));
  });

  byId("command").addEventListener("submit", (event) => {
    event.preventDefault();
    const line = input.value.trim();
    back = 0;
    put("");
    if (/^(help|\?)$/i.test(line)) byId("help").showModal();
    else if (line) {
      history = [...history.filter((old) => old !== line), line].slice(-MAX_HISTORY);
      sessionStorage.setItem(HISTORY_KEY, JSON.stringify(history));
      desk.send(line);
    }
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("input")) return;
    event.preventDefault();
    input.focus();
  });
}
