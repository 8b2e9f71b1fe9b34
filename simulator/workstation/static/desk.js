// What the parts of the page share: the plan, the latest state, the selection, and sending.
//
// Events: "change" (state or selection), "answer" (to a command), "point" (at elements) and
// "note" (a text for the messages).

import { call } from "./connection.js";
import { html } from "./dom.js";
import { routeStep } from "./steps.js";

const NO_PICTURE = {
  signals: {},
  points: {},
  sections: {},
  crossings: {},
  lines: {},
  areas: {},
  routes: {},
  asked: null,
};

const own = (table, name) => (Object.hasOwn(table, name) ? table[name] : undefined);

export class Desk {
  /** The latest state; null while the connection is lost. */
  state = null;
  /** {kind, name}, where kind is signal, points, section, end, crossing, area or train. */
  selected = null;
  /** The names of the selected sections: Shift adds more to the first. */
  group = [];
  /** The default route to the exit whose variants are on show. */
  choosing = null;
  /** The elements that the open confirmation is about, each with `risk` if it warns of them. */
  concerned = [];
  routeKind = "train";
  /** The route that a click would set. */
  preview = null;
  #listeners = { change: [], answer: [], point: [], note: [] };

  constructor(plan) {
    this.plan = plan;
  }

  on(event, listener) {
    this.#listeners[event].push(listener);
  }

  emit(event, detail) {
    for (const listener of this.#listeners[event]) listener(detail);
  }

  update(fields) {
    Object.assign(this, fields);
    this.emit("change");
  }

  may(role) {
    return this.plan.role === role || this.plan.role === "instructor";
  }

  // Elements are read only through these, so that nothing stale is ever shown as true.
  get #picture() {
    return this.state?.valid ? this.state : NO_PICTURE;
  }

  section(name) {
    return own(this.#picture.sections, name) ?? { known: false };
  }

  points(name) {
    return own(this.#picture.points, name) ?? { known: false, position: "unknown" };
  }

  crossing(name) {
    return own(this.#picture.crossings, name) ?? { known: false };
  }

  line(name) {
    return own(this.#picture.lines, name) ?? { known: false };
  }

  area(name) {
    return own(this.#picture.areas, name) ?? {};
  }

  train(name) {
    return own(this.state?.trains ?? {}, name);
  }

  get asked() {
    return this.#picture.asked;
  }

  /** The instructor sees the lamps themselves, with or without the cores. */
  signal(name) {
    const source = this.state && this.may("instructor") ? this.state : this.#picture;
    return own(source.signals, name) ?? { known: false, aspect: "unknown", failed_lamps: [] };
  }

  get activeRoutes() {
    return Object.entries(this.#picture.routes).map(([name, state]) => ({
      ...this.plan.routes.get(name),
      ...state,
    }));
  }

  routeFrom(entry) {
    const routes = this.activeRoutes.filter((route) => route.entry === entry);
    return routes.find((route) => route.whole) ?? routes[0];
  }

  /** The default route to each exit of the selected signal, while one can be asked for. */
  get offers() {
    const { kind, name } = this.selected ?? {};
    if (kind !== "signal" || !this.may("dispatcher") || this.routeFrom(name)?.whole) return [];
    // Amid a call-on, a click on a signal ahead is a look at it, and no request for a route.
    const asking = this.concerned.some((element) => this.isSelected(element));
    if (asking || this.signal(name).aspect === "call-on") return [];
    return this.plan.defaultRoutes(name, this.routeKind);
  }

  offerTo({ kind, name }) {
    if (kind !== "signal" && kind !== "end") return undefined;
    return this.offers.find((route) => route.exit === name);
  }

  select(selected, shunt = false) {
    const kinds = selected?.kind === "signal" ? this.plan.routeKinds(selected.name) : [];
    this.update({
      selected,
      group: selected?.kind === "section" ? [selected.name] : [],
      routeKind: kinds.at(shunt ? -1 : 0) ?? "train",
      choosing: null,
      preview: null,
    });
  }

  isSelected({ kind, name }) {
    if (kind !== this.selected?.kind) return false;
    return kind === "section" ? this.group.includes(name) : name === this.selected.name;
  }

  #toggleInGroup(name) {
    const others = this.group.filter((other) => other !== name);
    const group = others.length < this.group.length ? others : [...others, name];
    this.update({ group, selected: group.length > 0 ? { kind: "section", name: group[0] } : null });
  }

  /** A click on an element: the second half of a route, or else a new selection. */
  press(element, { shiftKey, ctrlKey, metaKey }) {
    const route = this.offerTo(element);
    const choose = route && (ctrlKey || metaKey) && this.plan.variants(route).length > 1;
    if (choose) this.update({ choosing: route });
    else if (route) this.setRoute(route);
    else if (shiftKey && element.kind === "section") this.#toggleInGroup(element.name);
    else this.select(this.isSelected(element) && !shiftKey ? null : element, shiftKey);
  }

  setRoute(route) {
    this.select(null);
    this.send(routeStep(route));
  }

  async send(line) {
    const { status, body } = await call("/api/commands", { line });
    this.emit("answer", { line, status, ...body });
    return status;
  }

  /** A name that, when clicked, brings an element into sight, and selects another if given. */
  pointer(label, element, selected) {
    const click = () => {
      if (selected) this.select(selected);
      this.emit("point", [element]);
    };
    return html("button", { type: "button", class: "goto", title: "Show it", click }, label);
  }

  button(label, line, attributes = {}) {
    const click = () => this.send(line);
    return html(
      "button",
      { type: "button", title: line, "data-step": line, click, ...attributes },
      label,
    );
  }
}
