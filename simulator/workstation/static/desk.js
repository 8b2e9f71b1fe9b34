// What the parts of the page share: the plan, the latest state, the selection, and sending.
//
// Events: "change" (state or selection), "answer" (to a command), "point" (at elements), "visit"
// (an element or a place), "menu" (of an element, or of the station), "prompt" (for a command's
// details) and "note" (for the messages).

import { call } from "./connection.js";
import { html } from "./dom.js";
import { t } from "./frame/language.js";
import { Memory } from "./frame/memory.js";
import { RouteRisks } from "./risks.js";
import { routeStep } from "./steps.js";

const NO_PICTURE = {
  signals: {},
  points: {},
  sections: {},
  crossings: {},
  lines: {},
  directions: {},
  served: [],
  areas: {},
  routes: {},
  asked: null,
  countdowns: [],
  train_numbers: [],
};

const own = (table, name) => (Object.hasOwn(table, name) ? table[name] : undefined);

const NONE = [];

export const isSame = (one, other) => one.kind === other?.kind && one.name === other.name;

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
  /** A route above the risk limit, which waits for the dispatcher's decision. */
  doubted = null;
  /** The element whose context menu is open. */
  menuFor = null;
  /** Rises whenever news of route risks comes. */
  riskNews = 0;
  /** In an exercise: gives what can be said by telephone about an element. */
  sayings = null;
  #listeners = {};

  constructor(plan) {
    this.plan = plan;
    this.memory = new Memory(plan);
    this.risks = new RouteRisks(plan, () => this.update({ riskNews: this.riskNews + 1 }));
  }

  on(event, listener) {
    this.#listeners[event] ??= [];
    this.#listeners[event].push(listener);
  }

  emit(event, detail) {
    for (const listener of this.#listeners[event] ?? []) listener(detail);
  }

  update(fields) {
    Object.assign(this, fields);
    this.emit("change");
  }

  /** Takes the next state of the feed. */
  receive(state) {
    const changed = state?.conditions !== this.state?.conditions;
    this.update({ state });
    if (changed) this.risks.forget();
    if (this.offers.length > 0) this.risks.fetchFrom(this.selected.name);
  }

  may(role) {
    return !this.plan.replay && [role, "instructor"].includes(this.plan.role);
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

  /** The joints towards which a train may be running on a line; undefined with no data. */
  direction(name) {
    return own(this.#picture.directions, name)?.towards;
  }

  /** The routes to a signal whose overlap is the route from it. */
  servedAt(name) {
    return this.#picture.served.filter((route) => this.plan.routes.get(route).exit === name);
  }

  area(name) {
    return own(this.#picture.areas, name) ?? {};
  }

  train(name) {
    return own(this.state?.trains ?? {}, name);
  }

  get numbers() {
    return this.#picture.train_numbers ?? NONE;
  }

  get countdowns() {
    return this.#picture.countdowns ?? NONE;
  }

  secondsLeft(kind, name = "") {
    return this.countdowns.find((one) => isSame(one, { kind, name }))?.left_s;
  }

  /** One of the state's lists, such as `alarms`; or only its entries about an element. */
  listed(key, element) {
    const all = this.state?.[key] ?? NONE;
    if (!element) return all;
    return all.filter((one) => this.plan.together(element).some((part) => isSame(one, part)));
  }

  get asked() {
    return this.#picture.asked;
  }

  /** The instructor sees the lamps themselves, with or without the cores. */
  signal(name) {
    const source = this.state?.trains ? this.state : this.#picture;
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
    if (kind !== "signal" || !this.may("dispatcher") || !this.state?.valid) return [];
    if (this.doubted || this.routeFrom(name)?.whole) return [];
    // Amid a call-on, a click on a signal ahead is a look at it, and no request for a route.
    const asking = this.concerned.some((element) => this.isSelected(element));
    if (asking || this.signal(name).aspect === "call-on") return [];
    const { plan, routeKind } = this;
    return [...plan.defaultRoutes(name, routeKind), ...plan.longRoutes(name, routeKind)];
  }

  offerTo({ kind, name }, offers = this.offers) {
    if (kind !== "signal" && kind !== "end") return undefined;
    return offers.find((route) => route.exit === name);
  }

  /** Shows the path of a route, or of none. */
  look(route) {
    if (this.doubted && !route) return this.update({ preview: this.doubted });
    if (route) this.risks.fetchFor(route);
    if (route !== this.preview) this.update({ preview: route });
  }

  select(selected, shunt = false) {
    const kinds = selected?.kind === "signal" ? this.plan.routeKinds(selected.name) : [];
    this.update({
      selected,
      group: selected?.kind === "section" ? [selected.name] : [],
      routeKind: kinds.at(shunt ? -1 : 0) ?? "train",
      choosing: null,
      preview: null,
      doubted: null,
    });
    if (this.offers.length > 0) this.risks.fetchFrom(selected.name);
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

  /** Sets a route, unless its risk is above the limit: then the dispatcher must decide. */
  async setRoute(route) {
    const { selected } = this;
    await this.risks.fetchFor(route);
    if (this.selected !== selected) return;
    if (this.risks.of(route)?.over) return this.update({ doubted: route, preview: route });
    this.select(null);
    this.send(routeStep(route));
  }

  /** Carries out a command from a menu or a button; see commands/index.js. */
  run(command) {
    if (command.step) this.send(command.step);
    else if (command.forms) this.emit("prompt", command);
    else this.select(command.element, command.routeKind === "shunt");
  }

  /** `text` is English, as the messages outlast a change of language. */
  note(text, values) {
    this.emit("note", { text, values });
  }

  async send(line) {
    const { status, body } = await call("/api/commands", { line });
    this.emit("answer", { line, status, ...body });
    return { status, ...body };
  }

  /** A name that, when clicked, brings an element into sight, and selects another if given. */
  pointer(label, element, selected) {
    const click = () => {
      if (selected) this.select(selected);
      this.emit("point", [element]);
    };
    return html("button", { type: "button", class: "goto", title: t("Show it"), click }, label);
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
