// The pointer and the keyboard on the diagram. The diagram is one tab stop; arrows move within it.

import { isSame } from "../desk.js";
import { byId, isBusy, onKey } from "../dom.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_STEP = 1.35;

/** The nearest symbol in a direction, where straight ahead counts for more than aside. */
function neighbour(symbols, from, [dx, dy]) {
  let best;
  let least = Infinity;
  for (const symbol of symbols) {
    const [x, y] = [symbol.at[0] - from.at[0], symbol.at[1] - from.at[1]];
    const ahead = x * dx + y * dy;
    const cost = ahead + 2.5 * Math.abs(x * dy - y * dx);
    if (ahead > 0 && cost < least) [best, least] = [symbol, cost];
  }
  return best;
}

/** From the keyboard, the menu is that of the element in focus, or else of the selected one. */
function listenForMenu(desk, canvas, symbols, elementAt) {
  const openBeside = (node, element) => {
    const { left, bottom } = node.getBoundingClientRect();
    desk.emit("menu", { element, x: left, y: bottom + 4 });
  };
  canvas.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    desk.emit("menu", {
      element: elementAt(event.target),
      x: event.clientX + 2,
      y: event.clientY + 2,
    });
  });
  const button = byId("show-menu");
  button.hidden = desk.plan.steps.length === 0;
  button.addEventListener("click", () => openBeside(button, null));
  onKey("KeyM", ({ target, shiftKey }) => {
    const wanted =
      desk.selected?.kind === "train" ? desk.selected : (elementAt(target) ?? desk.selected);
    const element = shiftKey ? null : wanted;
    openBeside(symbols.find((symbol) => isSame(symbol, element))?.node ?? button, element);
  });
}

export function listen(desk, canvas, symbols, viewport) {
  const byNode = new Map(symbols.map((symbol) => [symbol.node, symbol]));
  const target = (event) => byNode.get(event.target.closest("[role=button]"));
  const elementAt = (node) => {
    const { train, number } = node.closest("[data-train], [data-number]")?.dataset ?? {};
    if ((train ?? number) !== undefined) return { kind: "train", name: train ?? number };
    const symbol = byNode.get(node.closest("[role=button]"));
    return symbol ? { kind: symbol.kind, name: symbol.name } : null;
  };
  const press = ({ kind, name }, event) => desk.press({ kind, name }, event);
  const preview = (symbol) => desk.look((symbol && desk.offerTo(symbol)) ?? null);
  let tabStop = symbols.find(({ kind }) => kind === "signal") ?? symbols[0];
  tabStop.node.tabIndex = 0;

  canvas.addEventListener("click", (event) => {
    if (viewport.dragged) return;
    const element = elementAt(event.target);
    if (element) desk.press(element, event);
    else if ("far" in canvas.dataset && desk.offers.length === 0)
      viewport.visit(viewport.placeOf(event));
    else desk.select(null);
  });
  listenForMenu(desk, canvas, symbols, elementAt);
  canvas.addEventListener("pointerover", (event) => preview(target(event)));
  // On the parent, because a focus listener makes an SVG element a tab stop.
  canvas.parentNode.addEventListener("focusin", (event) => {
    const symbol = target(event);
    if (!symbol) return;
    tabStop.node.tabIndex = -1;
    tabStop = symbol;
    symbol.node.tabIndex = 0;
    if (symbol.node.matches(":focus-visible")) viewport.reveal(symbol.at);
    preview(symbol);
  });
  canvas.addEventListener("keydown", (event) => {
    const symbol = target(event);
    if (!symbol || event.altKey) return;
    if (event.key in ARROWS) {
      // While a route is being chosen, the arrows go straight to its exits.
      const { offers } = desk;
      const exits = symbols.filter((other) => desk.offerTo(other, offers));
      const way = ARROWS[event.key];
      (neighbour(exits, symbol, way) ?? neighbour(symbols, symbol, way))?.node.focus();
    } else if (event.key === "Enter" || event.key === " ") press(symbol, event);
    else return;
    event.preventDefault();
  });

  const zoomIn = () => viewport.zoom(ZOOM_STEP);
  const zoomOut = () => viewport.zoom(1 / ZOOM_STEP);
  const fit = () => viewport.fit();
  byId("zoom-in").addEventListener("click", zoomIn);
  byId("zoom-out").addEventListener("click", zoomOut);
  byId("zoom-fit").addEventListener("click", fit);
  const keys = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit };
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.target.closest("dialog")) desk.select(null);
    else if (!(event.ctrlKey || event.metaKey || isBusy(event))) keys[event.key]?.();
  });
}
