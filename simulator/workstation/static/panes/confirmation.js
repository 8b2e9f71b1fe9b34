// The confirmation of a critical command (R11). It follows the cores, so it opens whoever gave the
// command, and its risks stay current. It is not modal: a signal can still be closed meanwhile.

import { badgeIcon } from "../diagram/badges.js";
import { byId, html, mark, show, write } from "../dom.js";
import { capital, said, t } from "../frame/language.js";
import { step as stepOf } from "../steps.js";
import { dial } from "./counters.js";
import { explain } from "./critical.js";

// A click meant for what was here before must not confirm a command that nobody has read.
const GUARD_MS = 400;
const CYCLES_PER_S = 10;

// Of all the cores, since with standby any one may be out.
const confirmedCount = ({ state }) =>
  Math.max(...Object.values(state.cores).map((core) => core.critical_commands));

function body(desk, effect, risks) {
  const item = ({ kind, name, text }) =>
    html("li", {}, badgeIcon("warning"), desk.pointer(capital(said(text)), { kind, name }));
  return [
    html("p", {}, effect),
    risks.length > 0 && html("ul", { id: "risks", "aria-label": t("Risks") }, risks.map(item)),
  ];
}

class Confirmation {
  /** {step, count, left, cycle, dismissed, sent, lapsed} */
  #request = null;
  #guard;
  #opener = null;

  constructor(desk) {
    Object.assign(this, { desk, node: byId("confirmation"), reason: byId("confirmation-reason") });
  }

  #begin(step) {
    if (step !== this.#request?.step) this.reason.value = "";
    this.#request = { step, count: confirmedCount(this.desk) };
    byId("confirm").disabled = true;
    clearTimeout(this.#guard);
    this.#guard = setTimeout(() => byId("confirm").removeAttribute("disabled"), GUARD_MS);
  }

  answered({ confirm }) {
    if (!confirm) return;
    // The same command again may look no different in the state.
    if (this.#request?.dismissed && this.desk.asked) this.#begin(this.#request.step);
    if (!this.node.contains(document.activeElement)) this.#opener = document.activeElement;
    this.desk.update({});
    this.#takeFocus();
  }

  /** Only after this page's own command, and never from the command box. */
  #takeFocus() {
    if (this.#opener && this.#opener.id !== "line" && !this.node.hidden) this.reason.focus();
  }

  dismiss() {
    if (this.node.hidden) return;
    if (this.#request.lapsed) this.#request = null;
    else {
      this.#request.dismissed = true;
      this.desk.note("Dismissed: {step}", { step: this.#request.step });
    }
    this.desk.update({});
  }

  update() {
    const { asked } = this.desk;
    if (asked) {
      const left = this.desk.secondsLeft("confirm");
      const before = this.#request;
      if (asked.step !== before?.step || before.lapsed || left > before.left)
        this.#begin(asked.step);
      Object.assign(this.#request, { left, cycle: this.desk.state.cycle });
    } else if (this.#request && !this.#request.lapsed) this.#end();
    if (this.#request && !this.#request.dismissed) this.#show(asked?.risks ?? []);
    else this.#hide();
  }

  /** Whoever ran out of time while giving a reason keeps it, and can ask again. */
  #end() {
    const { step, dismissed, count, sent, left, cycle } = this.#request;
    const { state } = this.desk;
    const ranOut = state?.valid && (state.cycle - cycle) / CYCLES_PER_S >= left - 1;
    const late = ranOut && !dismissed && !sent && count === confirmedCount(this.desk);
    if (late) this.desk.note("Not confirmed in time: {step}", { step });
    this.#request = late && this.reason.value ? { step, lapsed: true } : null;
  }

  async submit() {
    const request = this.#request;
    if (request.lapsed) return this.desk.send(request.step);
    byId("confirm").disabled = true;
    request.sent = true;
    const { status } = await this.desk.send(stepOf`confirm ${this.reason.value.trim()}`);
    request.sent = status === 200;
    if (status !== 200 && request === this.#request) byId("confirm").disabled = false;
  }

  #reasonButton(text) {
    const click = () => {
      this.reason.value = text;
      this.reason.focus();
    };
    return html("button", { type: "button", click }, text);
  }

  #show(risks) {
    const { desk } = this;
    const { step, left = 0, lapsed } = this.#request;
    const { verb, title, effect, reasons, elements } = explain(desk.plan, step);
    mark(this.node, { lapsed });
    write(byId("confirmation-title"), title);
    show(byId("confirmation-count"), desk.state?.critical?.counts[verb] ?? null, (count) =>
      count === null ? null : [t("Counter"), dial(count)],
    );
    show(byId("confirmation-body"), [step, risks], () => body(desk, effect, risks));
    show(byId("confirmation-reasons"), reasons, () =>
      reasons.map((one) => this.#reasonButton(one)),
    );
    write(byId("confirmation-seconds"), lapsed ? t("Time is up") : t("{left} s left", { left }));
    write(byId("confirm"), lapsed ? t("Ask again") : t("Confirm"));
    byId("confirmation-left").value = left / desk.plan.timings.confirm_s;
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
  confirmation.node.addEventListener("submit", (event) => {
    event.preventDefault();
    confirmation.submit();
  });
  byId("dismiss").addEventListener("click", () => confirmation.dismiss());
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.target.closest("dialog")) confirmation.dismiss();
  });
}
