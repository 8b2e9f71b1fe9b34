// Finds an element, a place or a train by its name, and goes there.

import { byId, html, onKey } from "../dom.js";
import { t, word } from "../frame/language.js";

const MAX_FOUND = 10;
// Letters that look the same in both scripts match each other.
const [CYRILLIC, LATIN] = ["АВЕІКМНОРСТХ", "ABEIKMHOPCTX"];

const folded = (text) =>
  text.toUpperCase().replace(/./gu, (letter) => LATIN[CYRILLIC.indexOf(letter)] ?? letter);

function everything(desk) {
  const { signals, points, sections, crossings, ends, areas, places } = desk.plan;
  const tables = { signal: signals, points, section: sections, crossing: crossings, end: ends };
  return [
    ...desk.numbers.map(({ number, section }) => ({ kind: "train", name: number, section })),
    ...places.map(({ text, at }) => ({ kind: "place", name: text, at })),
    ...Object.entries({ ...tables, area: areas }).flatMap(([kind, table]) =>
      [...table.keys()].map((name) => ({ kind, name })),
    ),
  ];
}

/** Whole names first, then those that begin so. With nothing typed, the trains and places. */
function search(desk, text) {
  const wanted = folded(text.trim());
  const all = everything(desk);
  if (!wanted) return all.filter(({ kind }) => kind === "place" || kind === "train");
  const rank = ({ name }) =>
    folded(name) === wanted ? 0 : folded(name).startsWith(wanted) ? 1 : 2;
  return all.filter(({ name }) => folded(name).includes(wanted)).sort((a, b) => rank(a) - rank(b));
}

export function mountFind(desk) {
  const [input, list] = [byId("find"), byId("found")];
  let found = [];
  let chosen = 0;

  function go({ kind, name, at, section }) {
    input.value = "";
    input.blur();
    if (at) return desk.emit("visit", { at });
    // An exit on offer is only brought into sight, so that Enter then sets the route.
    if (!desk.offerTo({ kind, name })) desk.select({ kind, name });
    desk.emit("visit", section ? { kind: "section", name: section } : { kind, name });
  }

  function render() {
    const option = (one, index) =>
      html(
        "div",
        {
          id: `found-${index}`,
          role: "option",
          "aria-selected": index === chosen,
          mousedown(event) {
            event.preventDefault();
            go(one);
          },
        },
        html("b", {}, one.name),
        html("span", {}, word(one.kind)),
      );
    list.replaceChildren(...found.map(option));
    if (found.length === 0) list.append(html("div", { class: "note" }, t("Nothing has this name")));
    input.setAttribute("aria-activedescendant", `found-${chosen}`);
    showList(found.length > 0 || input.value !== "");
  }

  function showList(open) {
    list.hidden = !open;
    input.setAttribute("aria-expanded", open);
  }

  function refresh() {
    found = search(desk, input.value).slice(0, input.value ? MAX_FOUND : 2 * MAX_FOUND);
    chosen = 0;
    render();
  }

  input.addEventListener("input", refresh);
  input.addEventListener("focus", refresh);
  input.addEventListener("blur", () => showList(false));
  input.addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && found.length > 0) {
      chosen = (chosen + move + found.length) % found.length;
      render();
    } else if (event.key === "Enter" && found.length > 0) go(found[chosen]);
    else if (event.key === "Escape") input.blur();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  onKey("KeyF", () => input.focus());
}
