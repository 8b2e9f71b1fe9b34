// The selected element, with its state and the commands that make sense now.

import { commandButton, commandsOf } from "../commands/index.js";
import { byId, controls, factList, html, show, write } from "../dom.js";
import { titleOf } from "../format.js";
import { t } from "../frame/language.js";
import { riskWarning, routeChoice } from "./choice.js";
import { factsOf } from "./facts.js";
import { openTab } from "./tabs.js";

function trainsOn(desk, { kind, name }) {
  if (kind !== "section") return [];
  const real = Object.entries(desk.state?.trains ?? {});
  const all = [...desk.numbers.map((one) => [one.number, one]), ...real];
  return [...new Set(all.filter(([, one]) => one.sections.includes(name)).map(([train]) => train))];
}

function showElement(desk) {
  const { selected, group, doubted, offers, choosing } = desk;
  const several = group.length > 1 && t("Sections: {count}", { count: group.length });
  write(byId("tab-selection"), several || titleOf(selected));
  show(byId("inspector-facts"), doubted ? [] : factsOf(desk, selected), factList);
  const rows = commandsOf(desk, selected).map(({ caption, commands }) => [
    caption,
    commands.filter(({ idle, menuOnly }) => !idle && !menuOnly),
  ]);
  const trains = trainsOn(desk, selected);
  const offered = (choosing ? desk.plan.variants(choosing) : offers).map((route) => [
    route.kind,
    route.name ?? route.exit,
    !route.routes && desk.risks.of(route)?.over,
  ]);
  const trainButton = (name) =>
    html("button", { type: "button", click: () => desk.select({ kind: "train", name }) }, name);
  show(byId("inspector-actions"), [selected, offered, doubted, rows, trains], () => {
    if (doubted) return riskWarning(desk);
    return [
      routeChoice(desk),
      rows.map(([caption, commands]) =>
        controls(
          caption,
          commands.map((command) => commandButton(desk, command)),
        ),
      ),
      controls(t("Trains"), trains.map(trainButton)),
    ];
  });
}

export function mountInspector(desk) {
  const tab = byId("tab-selection");
  let shown = null;
  let usual = byId("tab-routes");
  desk.on("change", () => {
    const { selected } = desk;
    if (selected) showElement(desk);
    if (selected === shown) return;
    const open = tab.parentNode.querySelector("[aria-selected=true]");
    if (open !== tab) usual = open;
    shown = selected;
    tab.hidden = !selected;
    openTab(selected ? tab : usual);
    byId("selection").scrollTop = 0;
  });
}
