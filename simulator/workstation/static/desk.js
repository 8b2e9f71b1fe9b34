// What the parts of the page share: the plan, the latest state, the selection, and sending.
//
// Events: "change" (state or selection), "answer" (to a command), "point" (at elements).

import { call } from "./connection.js";
import { html } from "./dom.js";
import { routeStep } from "./steps.js";

const NO_PICTURE = { signals: {}, points: {}, sections: {}, routes: {} };

const own = (table, name) => (Object.hasOwn(table, name) ? table[name] : undefined);

export class Desk {
  /** The latest state; null while the connection is lost. */
  state = null;
  /** {kind, name}, where kind is signal, points, section or end. */
  selected = null;
  routeKind = "train";
  /** The route that a click would set. */
  preview = null;
  #listeners = { change: [], answer: [], point: [] };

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
    return this.plan.defaultRoutes(name, this.routeKind);
  }

  offerTo({ kind, name }) {
    if (kind !== "signal" && kind !== "end") return undefined;
    return this.offers.find((route) => route.exit === name);
  }

  select(selected, shunt = false) {
    const kinds = selected?.kind === "signal" ? this.plan.routeKinds(selected.name) : [];
    this.update({ selected, routeKind: kinds.at(shunt ? -1 : 0) ?? "train", preview: null });
  }

  /** A click on an element: the second half of a route, or else a new selection. */
  press(element, shunt) {
    const route = this.offerTo(element);
    const again = element.kind === this.selected?.kind && element.name === this.selected.name;
    if (route) this.setRoute(route);
    else this.select(again && !shunt ? null : element, shunt);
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

  /** A name that, when clicked, brings an element into sight. */
  pointer(label, element) {
    const click = () => this.emit("point", [element]);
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
