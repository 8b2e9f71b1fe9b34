// One channel's equations, with the values that its core has reported.
//
// A literal is a node's number times two, plus one if it is negated. In an inverted channel every
// variable is held as its opposite, so there the plain literal of `clear(1P)` reads "not clear(1P)".

import { html, mark, write } from "../dom.js";
import { t } from "../frame/language.js";

const OPERANDS_HINTED = 4;
const LEVELS_OPEN = 2;

const bitIn = (octets, index) => (octets.charCodeAt(index >> 3) >> (7 - (index & 7))) & 1;

export class Channel {
  #sources = new Map();
  #defined = new Map();
  #painters = [];
  #values = null;

  /** `choose` is called with a variable that the user wants to follow. */
  constructor(role, { variables, channels }, choose) {
    Object.assign(this, channels[role], { role, choose });
    for (const variable of variables) {
      const { node, equation } = variable[role] ?? {};
      if (node) this.#sources.set(node, variable);
      if (equation && ["order", "indication"].includes(variable.kind)) {
        this.#defined.set(equation, variable);
      }
    }
  }

  /** Values from other equations than ours would mislead, so they count as none. */
  take(values) {
    this.isForeign = Boolean(values) && values.checksum !== this.checksum;
    this.#values =
      values && !this.isForeign
        ? { ...values, nodes: atob(values.nodes), stored: atob(values.stored) }
        : null;
    for (const paint of this.#painters) paint();
  }

  /** As the cycle left it, and in plain sense: 1 means that what its name says is so. */
  plain(variable) {
    const place = variable[this.role];
    if (!place || !this.#values) return null;
    if (variable.kind === "timer") {
      const count = this.#values.counts[place.index];
      return this.inverted ? variable.limit - count : count;
    }
    if (variable.kind === "stored") return bitIn(this.#values.stored, place.index) ^ this.inverted;
    return this.#value(place.equation ?? 2 * place.node) ^ this.inverted;
  }

  /** The equation of a variable as a tree, which stays live until the next one is drawn. */
  draw(variable) {
    this.#painters = [];
    const place = variable[this.role];
    if (!place) return html("p", { class: "note" }, t("This channel has no such variable."));
    const [now, warning] = [html("b"), html("p", { class: "raised" })];
    this.#paint(() => {
      const value = this.plain(variable);
      const run = t("{n} of {limit} cycles run", { n: value ?? "?", limit: variable.limit });
      write(now, variable.kind === "timer" ? run : `${variable.name} = ${value ?? "?"}`);
      const computed = this.#value(place.equation) ^ this.inverted;
      const lost = variable.kind === "stored" && value !== null && value !== computed;
      write(warning, lost ? t("The stored bit is not what its equation gave.") : "");
    });
    const head = [html("p", {}, now), warning];
    if (place.equation === null) return [head, html("p", { class: "note" }, t("It is an input."))];
    const what = variable.kind === "timer" ? t("{name} runs", variable) : variable.name;
    const left = html("code", {}, `${this.#negated(what, this.inverted)} :=`);
    return [
      head,
      left,
      html("ul", { class: "tree" }, this.#branch(place.equation, null, LEVELS_OPEN)),
    ];
  }

  #value(literal) {
    return this.#values && bitIn(this.#values.nodes, literal >> 1) ^ (literal & 1);
  }

  #paint(painter) {
    this.#painters.push(painter);
    painter();
  }

  #negated(text, isNegated) {
    return isNegated ? t("not {what}", { what: text }) : text;
  }

  #label(literal) {
    const [node, negated] = [literal >> 1, literal & 1];
    const variable = this.#sources.get(node);
    if (variable) {
      const what = variable.kind === "timer" ? t("{name} run out", variable) : variable.name;
      return this.#negated(what, negated ^ this.inverted);
    }
    if (node === 0) return negated ? t("always") : t("never");
    const all = this.gates[node - this.first_gate][0] === "all";
    if (negated) return all ? t("not all of") : t("none of");
    return all ? t("all of") : t("any of");
  }

  /** What a closed gate is: the output that it equals, or the first variables under it. */
  #hint(literal) {
    const [same, opposite] = [literal, literal ^ 1].map((one) => this.#defined.get(one));
    if (same || opposite)
      return `= ${this.#negated((same ?? opposite).name, !same ^ this.inverted)}`;
    const [names, waiting] = [new Set(), [literal >> 1]];
    while (waiting.length && names.size < OPERANDS_HINTED) {
      const node = waiting.shift();
      if (this.#sources.has(node)) names.add(this.#sources.get(node).name);
      else if (node)
        waiting.push(...this.gates[node - this.first_gate].slice(1).map((n) => n >> 1));
    }
    return [...names].join(", ") + (waiting.length ? ", …" : "");
  }

  /** `deciding` is the value with which this operand alone settles its gate. */
  #branch(literal, deciding, levels) {
    const isOpen = levels > 0;
    const bit = html("span", { class: "bit" });
    const item = html("li");
    this.#paint(() => {
      const value = this.#value(literal);
      write(bit, String(value ?? "?"));
      mark(bit, { value });
      mark(item, { deciding: value !== null && value === deciding });
    });
    const [node, label] = [literal >> 1, this.#label(literal)];
    if (node < this.first_gate) {
      const click = () => this.choose(this.#sources.get(node));
      item.append(
        bit,
        node ? html("button", { type: "button", class: "link", click }, label) : label,
      );
      return item;
    }
    const [operator, ...operands] = this.gates[node - this.first_gate];
    const list = html("ul", { class: "tree" });
    const fill = () => {
      if (list.childElementCount) return;
      list.append(
        ...operands.map((one) => this.#branch(one, operator === "all" ? 0 : 1, levels - 1)),
      );
    };
    const hint = html("span", { class: "note" }, isOpen ? "" : this.#hint(literal));
    const summary = html("summary", {}, bit, label, hint);
    item.append(html("details", { open: isOpen ? "" : undefined, toggle: fill }, summary, list));
    return item;
  }
}
