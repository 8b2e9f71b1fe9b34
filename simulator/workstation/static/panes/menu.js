// The context menu of an element, or of the station. Arrows move in it, and letters choose.

import { commandButton, commandsOf } from "../commands/index.js";
import { byId, html } from "../dom.js";
import { titleOf } from "../format.js";

const EDGE_PX = 6;

export function mountMenu(desk) {
  const menu = byId("menu");
  let opener = null;
  const items = () => [...menu.querySelectorAll("[role=menuitem]")];

  function close() {
    if (menu.hidden) return;
    if (menu.contains(document.activeElement)) opener?.focus();
    menu.hidden = true;
    desk.update({ menuFor: null });
  }

  function item(command) {
    const click = () => {
      close();
      desk.run(command);
    };
    const attributes = {
      role: "menuitem",
      tabindex: -1,
      "aria-keyshortcuts": command.key,
      "data-idle": command.idle || undefined,
      click,
    };
    const key = command.key && html("kbd", { "aria-hidden": true }, command.key);
    return commandButton(desk, command, attributes, key);
  }

  const column = (rows) =>
    rows.length > 0 &&
    html(
      "div",
      {},
      rows.map(({ caption, commands }) =>
        html(
          "div",
          { role: "group", "aria-label": caption },
          caption && html("h4", {}, caption),
          commands.map(item),
        ),
      ),
    );

  desk.on("menu", ({ element, x, y }) => {
    const rows = commandsOf(desk, element);
    if (rows.length === 0) return;
    if (menu.hidden) opener = document.activeElement;
    menu.replaceChildren(
      html("h3", {}, element ? titleOf(element) : desk.plan.name),
      html(
        "div",
        { class: "columns" },
        column(rows.filter(({ role }) => role !== "instructor")),
        column(rows.filter(({ role }) => role === "instructor")),
      ),
    );
    menu.hidden = false;
    const within = (start, size, room) => Math.max(EDGE_PX, Math.min(start, room - size - EDGE_PX));
    menu.style.left = `${within(x, menu.offsetWidth, innerWidth)}px`;
    menu.style.top = `${within(y, menu.offsetHeight, innerHeight)}px`;
    // Not on a command: a stray Enter must send nothing.
    menu.focus();
    desk.update({ menuFor: element });
  });

  menu.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const all = items();
    const at = all.indexOf(document.activeElement);
    const to = { ArrowDown: at + 1, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
    const lettered = all.find(
      (one) => `Key${one.getAttribute("aria-keyshortcuts")}` === event.code,
    );
    if (to !== undefined) all.at(to % all.length).focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else if (lettered && !event.repeat) lettered.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  menu.addEventListener("contextmenu", (event) => event.preventDefault());
  for (const type of ["pointerdown", "wheel"]) {
    document.addEventListener(type, (event) => menu.contains(event.target) || close(), true);
  }
  window.addEventListener("resize", close);
}
