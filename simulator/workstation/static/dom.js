// Builds pages from nodes, never from markup, so that a name is always text.

export const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...present(children));
  return node;
}

const present = (children) => children.flat(3).filter((child) => child || child === 0);

/** A function among the attributes is a listener for the event of that name. */
export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Sets `data-` attributes, touching only those that change. False and null remove one. */
export function mark(node, data) {
  for (const [name, value] of Object.entries(data)) {
    if (value === false || value === null || value === undefined) {
      if (name in node.dataset) delete node.dataset[name];
    } else if (node.dataset[name] !== String(value)) node.dataset[name] = value;
  }
}

export function write(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const shown = new WeakMap();

/** Rebuilds a node's content only when `facts` change, so that no button goes mid-click. */
export function show(node, facts, build) {
  const key = JSON.stringify(facts);
  if (shown.get(node) === key) return;
  shown.set(node, key);
  const buttons = () => [...node.querySelectorAll("button")];
  const focused = buttons().indexOf(document.activeElement);
  node.replaceChildren(...present([build(facts)]));
  if (focused >= 0) (buttons()[focused] ?? buttons()[0])?.focus();
}

/** Calls `act` for a key, by its place on the keyboard, so that it works in any layout. */
export function onKey(code, act) {
  document.addEventListener("keydown", (event) => {
    if (event.code !== code || event.ctrlKey || event.metaKey || event.altKey || isBusy(event))
      return;
    event.preventDefault();
    act(event);
  });
}

/** The key is meant for a field, a menu or a dialog. */
export const isBusy = ({ target }) => target.closest("input, select, dialog, [role=menu]") !== null;

export const note = (text) => html("p", { class: "note" }, text);

/** A list of [term, value] pairs. Those with no value are left out. */
export const factList = (pairs) =>
  html(
    "dl",
    {},
    pairs
      .filter(([, value]) => value || value === 0)
      .map(([term, value]) => [html("dt", {}, term), html("dd", {}, value)]),
  );

/** A row of controls with a caption, or nothing if there are none. */
export const controls = (caption, ...children) =>
  present(children).length > 0 &&
  html("div", { class: "controls" }, html("span", {}, caption), html("div", {}, ...children));

export const cell = (content, kind) => html("td", { class: kind }, content);

/** `heads` are texts, or [text, class, title]. */
export function table(heads, rows) {
  const head = (one) => {
    const [text, kind, title] = [one].flat();
    return html("th", { scope: "col", class: kind, title }, text);
  };
  return html(
    "table",
    { class: "list" },
    html("thead", {}, html("tr", {}, heads.map(head))),
    html("tbody", {}, rows),
  );
}
