// The fields of a design. Each writes straight into it, and the workstation alone checks the values.

import { byId, html } from "../dom.js";
import { t } from "../frame/language.js";
import { amount, percent, term, typed } from "./figures.js";

const LEVELS = ["low", "medium", "high"];

const same = (one, other) => one.trim().toLowerCase() === other.trim().toLowerCase();
const among = (names, name) => (names ?? []).some((one) => same(one, name));

export class Editor {
  /** `changed` is told of each edit. `reshape` runs one that adds or removes fields. */
  constructor(catalogue, { changed, reshape }) {
    Object.assign(this, { catalogue, changed, reshape });
    this.unfolded = new WeakSet();
  }

  draw(design) {
    this.design = design;
    const { defaults } = this.catalogue;
    const upkeep = (key, label, isShare) =>
      this.field(design, [key], label, { isShare, usual: defaults[key] });
    byId("components").replaceChildren(...design.components.map(this.component, this));
    byId("diagnostics").replaceChildren(...(design.diagnostics ?? []).map(this.diagnostic, this));
    byId("upkeep").replaceChildren(
      upkeep("beta", t("β, undetected, %"), true),
      upkeep("beta_d", t("β, detected, %"), true),
      upkeep("proof_test_h", t("Proof test, h")),
      upkeep("repair_h", t("Repair, h")),
    );
  }

  /** `at` leads from the design to the value, and is how a problem finds its field. */
  field(owner, at, label, { isShare, usual, text, after } = {}) {
    const key = at.at(-1);
    const input = ({ target }) => {
      const value = target.value.trim();
      if (!value) delete owner[key];
      else owner[key] = isShare && /\d$/.test(value) ? `${value} %` : value;
      after?.();
      this.changed();
    };
    const [value, placeholder] = [typed(owner[key], isShare), typed(usual, isShare)];
    const box = html("input", { id: at.join("-"), value, placeholder, maxlength: 120, input });
    return html("label", { class: text ? "text" : undefined }, html("span", {}, label), box);
  }

  choice(owner, at, label, titles, { usual, after } = {}) {
    const change = ({ target }) => {
      owner[at.at(-1)] = target.value;
      after?.();
      this.changed();
    };
    const options = Object.entries(titles).map(([value, title]) => new Option(title, value));
    const select = html("select", { id: at.join("-"), change }, options);
    select.value = owner[at.at(-1)] ?? usual;
    return html("label", {}, html("span", {}, label), select);
  }

  remover(name, focus, remove) {
    const click = () => this.reshape(remove, focus);
    const label = t("Remove {name}", { name });
    return html("button", { type: "button", "aria-label": label, title: label, click }, "×");
  }

  partOf(component) {
    return this.catalogue.parts.find(({ name }) => same(name, component.part ?? "")) ?? {};
  }

  modesOf(component) {
    return component.modes?.length ? component.modes : (this.partOf(component).modes ?? []);
  }

  component(component, number) {
    const [at, part] = [["components", number], this.partOf(component)];
    const field = (key, label, options) => this.field(component, [...at, key], label, options);
    const name = component.name ?? term(part.name ?? "");
    const checks = html("div", { class: "checks", id: `components-${number}-diagnostics` });
    const offer = () => checks.replaceChildren(...this.checks(component));
    offer();
    return html(
      "fieldset",
      { id: at.join("-"), "aria-label": name },
      html(
        "div",
        { class: "fields" },
        field("name", t("Component"), { usual: part.name && term(part.name), text: true }),
        field("count", t("Number"), { usual: 1 }),
        this.choice(component, [...at, "type"], t("Type"), types(), { usual: part.type ?? "B" }),
        field("rate", t("λ, per hour"), { usual: part.rate }),
        field("safe", t("Safe share, %"), {
          isShare: true,
          usual: part.name || component.modes?.length ? t("by modes") : "",
        }),
        field("cost", t("Cost"), { usual: part.cost ?? 1 }),
        this.remover(name, "add", () => this.design.components.splice(number, 1)),
      ),
      checks,
      html("div", { class: "share", id: `share-${number}` }),
      this.modes(component, at, offer),
    );
  }

  /** Those that can find one of its dangerous modes, and those that it has already. */
  checks(component) {
    const own = this.design.diagnostics ?? [];
    const names = own.map(({ name }) => name);
    const every = [...this.catalogue.diagnostics.filter(({ name }) => !among(names, name)), ...own];
    const dangerous = this.modesOf(component).filter(({ effect }) => effect === "dangerous");
    const suits = ({ finds }) => dangerous.some(({ name }) => among(finds, name ?? ""));
    const general = every.some(suits) ? names : [...LEVELS, ...names];
    const fitted = component.diagnostics ?? [];
    const unknown = fitted.filter((name) => !every.some((one) => same(one.name, name)));
    return every
      .filter(
        (one) =>
          suits(one) || among(fitted, one.name) || (!one.finds?.length && among(general, one.name)),
      )
      .map((one) => this.check(component, one, own.includes(one)))
      .concat(unknown.map((name) => this.check(component, { name }, true)));
  }

  check(component, { name, coverage, cost, finds }, isOwn) {
    const change = ({ target }) => {
      const others = (component.diagnostics ?? []).filter((one) => !same(one, name));
      component.diagnostics = target.checked ? [...others, name] : others;
      this.changed();
    };
    const box = html("input", { type: "checkbox", change });
    box.checked = among(component.diagnostics, name);
    const modes = finds?.map(term).join(", ") || t("every dangerous mode");
    const facts =
      !isOwn && t("{share}, cost {cost}", { share: percent(coverage), cost: amount(cost) });
    return html(
      "label",
      { title: t("Finds: {modes}", { modes }) },
      box,
      term(name),
      facts && html("span", { class: "note" }, facts),
    );
  }

  /** A part's modes are only shown, until the user takes a copy to change. */
  modes(component, at, after) {
    const modes = this.modesOf(component);
    const isOwn = modes === component.modes || !modes.length;
    const effects = { dangerous: t("dangerous"), safe: t("safe"), none: t("no effect") };
    const shown = ({ name, share, effect }) =>
      html("div", { class: "note" }, `${term(name)}: ${percent(share)}, ${effects[effect]}`);
    const editable = (mode, number) => {
      const here = [...at, "modes", number];
      return html(
        "div",
        { class: "fields", id: here.join("-") },
        this.field(mode, [...here, "name"], t("Failure mode"), { text: true, after }),
        this.field(mode, [...here, "share"], t("Share, %"), { isShare: true }),
        this.choice(mode, [...here, "effect"], t("Effect"), effects, { after }),
        this.remover(mode.name, `${at.join("-")}-more`, () => modes.splice(number, 1)),
      );
    };
    const name = t("mode {number}", { number: modes.length + 1 });
    const added = isOwn ? [{ name, share: modes.length ? 0 : 1, effect: "dangerous" }] : [];
    const focus = [...at, "modes", isOwn ? modes.length : 0, "name"].join("-");
    const click = () =>
      this.reshape(() => {
        component.modes = structuredClone([...modes, ...added]);
      }, focus);
    const toggle = ({ target }) => this.unfolded[target.open ? "add" : "delete"](component);
    return html(
      "details",
      { id: `${at.join("-")}-modes`, open: this.unfolded.has(component) ? "" : undefined, toggle },
      html("summary", {}, t("Failure modes: {count}", { count: modes.length })),
      modes.map(isOwn ? editable : shown),
      html(
        "button",
        { type: "button", id: `${at.join("-")}-more`, click },
        isOwn ? t("Add a mode") : t("Change the modes"),
      ),
    );
  }

  diagnostic(diagnostic, number) {
    const { name, finds } = diagnostic;
    const at = ["diagnostics", number];
    const remove = () => {
      this.design.diagnostics.splice(number, 1);
      for (const component of this.design.components) {
        for (const key of ["diagnostics", "options"]) {
          component[key] &&= component[key].filter((one) => !same(one, name));
        }
      }
    };
    const modes = finds?.map(term).join(", ") || t("every dangerous mode");
    return html(
      "fieldset",
      { class: "fields", id: at.join("-"), "aria-label": name },
      html(
        "div",
        { class: "text" },
        html("div", {}, term(name)),
        html("div", { class: "note" }, t("Finds: {modes}", { modes })),
      ),
      this.field(diagnostic, [...at, "coverage"], t("Coverage, %"), { isShare: true }),
      this.field(diagnostic, [...at, "cost"], t("Cost"), { usual: 1 }),
      this.remover(name, "invented", remove),
    );
  }
}

const types = () => ({ A: t("A, simple"), B: t("B, complex") });
