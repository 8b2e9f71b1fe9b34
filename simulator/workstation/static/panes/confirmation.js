// The confirmation of a critical command (R11). It follows the cores, so it opens whoever gave the
// command, and its risks stay current. It is not modal: a signal can still be closed meanwhile.

import { badge } from "../diagram/badges.js";
import { byId, html, show, svg, write } from "../dom.js";
import { explain } from "./critical.js";

const CYCLE_S = 0.1;
const SLACK_S = 0.5;
// A click meant for what was here before must not confirm a command that nobody has read.
const GUARD_MS = 400;

const confirmedCount = ({ state }) => state.cores.a.critical_commands;

function body(desk, effect, risks) {
  const item = ({ kind, name, text }) =>
    html(
      "li",
      {},
      svg("svg", { viewBox: "-10 -11 20 20", "aria-hidden": true }, badge("warning", [0, 0])),
      desk.pointer(text[0].toUpperCase() + text.slice(1), { kind, name }),
    );
  return [
    html("p", {}, effect),
    risks.length > 0 && html("ul", { id: "risks", "aria-label": "Risks" }, risks.map(item)),
  ];
}

class Confirmation {
  /** {step, cycle, count, dismissed}. `cycle` is null if the page did not see it begin. */
  #request = null;
  #watching = false;
  #guard;
  #opener = null;

  constructor(desk) {
    this.desk = desk;
    this.node = byId("confirmation");
  }

  #begin(step, cycle) {
    this.#request = { step, cycle, count: confirmedCount(this.desk) };
    byId("confirm").disabled = true;
    clearTimeout(this.#guard);
    this.#guard = setTimeout(() => byId("confirm").removeAttribute("disabled"), GUARD_MS);
  }

  get #leftS() {
    const { plan, state } = this.desk;
    const { cycle } = this.#request;
    return cycle === null ? null : plan.timings.confirm_s - (state.cycle - cycle) * CYCLE_S;
  }

  answered({ confirm }) {
    if (!confirm) return;
    // The same command again looks no different in the state, but it starts the time afresh.
    if (this.#request) this.#begin(this.#request.step, this.desk.state.cycle);
    this.#opener = document.activeElement;
    this.update();
    this.#takeFocus();
  }

  /** Only after this page's own command, and never from the command box. */
  #takeFocus() {
    if (this.#opener && !this.#opener.matches("input") && !this.node.hidden) this.node.focus();
  }

  dismiss() {
    if (this.node.hidden) return;
    this.#request.dismissed = true;
    this.desk.emit("note", `Dismissed: ${this.#request.step}`);
    this.update();
  }

  update() {
    const { asked, state } = this.desk;
    if (!asked && this.#request) this.#end();
    if (asked && asked.step !== this.#request?.step) {
      this.#begin(asked.step, this.#watching ? state.cycle : null);
    }
    // It outlasts its time only if someone else has given the same command again.
    if (asked && this.#leftS < -SLACK_S) this.#begin(asked.step, null);
    this.#watching = state?.valid === true;
    if (asked && !this.#request.dismissed) this.#show(asked);
    else this.#hide();
  }

  #end() {
    const { step, dismissed, count } = this.#request;
    const late = this.desk.state?.valid && this.#leftS !== null && this.#leftS < SLACK_S;
    if (late && !dismissed && count === confirmedCount(this.desk)) {
      this.desk.emit("note", `Not confirmed in time: ${step}`);
    }
    this.#request = null;
  }

  async confirm() {
    const request = this.#request;
    byId("confirm").disabled = true;
    const status = await this.desk.send("confirm");
    if (status !== 200 && request === this.#request) byId("confirm").disabled = false;
  }

  #show({ step, risks }) {
    const { desk } = this;
    const { title, effect, elements } = explain(desk.plan, step);
    write(byId("confirmation-title"), `${title}?`);
    show(byId("confirmation-body"), [step, risks], () => body(desk, effect, risks));
    const [limit, left] = [desk.plan.timings.confirm_s, this.#leftS];
    const seconds = left === null ? `under ${limit}` : Math.max(0, Math.ceil(left - CYCLE_S / 2));
    write(byId("confirmation-seconds"), `${seconds} s left`);
    byId("confirmation-left").value = Math.max(0, left ?? 0) / limit;
    this.#concern([...elements, ...risks.map(({ kind, name }) => ({ kind, name, risk: true }))]);
    if (!this.node.hidden) return;
    this.node.hidden = false;
    this.#takeFocus();
  }

  #hide() {
    if (this.node.hidden) return;
    if (this.node.contains(document.activeElement)) this.#opener?.focus();
    this.node.hidden = true;
    this.#opener = null;
    this.#concern([]);
  }

  /** The diagram draws these in the same round of changes, as it is mounted later. */
  #concern(elements) {
    if (JSON.stringify(elements) !== JSON.stringify(this.desk.concerned)) {
      this.desk.concerned = elements;
    }
  }
}

export function mountConfirmation(desk) {
  if (!desk.may("dispatcher")) return;
  const confirmation = new Confirmation(desk);
  desk.on("change", () => confirmation.update());
  desk.on("answer", (answer) => confirmation.answered(answer));
  byId("confirm").addEventListener("click", () => confirmation.confirm());
  byId("dismiss").addEventListener("click", () => confirmation.dismiss());
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") confirmation.dismiss();
  });
}
