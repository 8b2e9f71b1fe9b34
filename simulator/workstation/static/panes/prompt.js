// The dialog that asks for the rest of a step: a train's length, a reason, a fault's timing.

import { filledIn, isOpen, lineOf, namesFor } from "../commands/forms.js";
import { byId, html, write } from "../dom.js";
import { titleOf } from "../format.js";
import { capital, said, t, word } from "../frame/language.js";

const FIRST_TRAIN = 2001;
const USUAL = { M: 300, KMH: 80, MINUTES: 30, DAYS: 365, PERCENT: 10, S: 1, LINE: 0, BROKER: 0 };

const captions = () => ({
  NAME: t("Train number"),
  M: t("Length, m"),
  KMH: t("Speed, km/h"),
  S: t("Seconds"),
  MINUTES: t("Minutes"),
  DAYS: t("Days"),
  PERCENT: t("Per cent"),
  REASON: t("Reason"),
  PERSON: t("Who"),
  ENTRY: t("From signal"),
  EXIT: t("To"),
  N: t("Number"),
  NUMBER: t("Number"),
  CHANNEL: t("Channel"),
  CORE: t("Channel"),
  SET: t("cores|Set"),
  BROKER: t("Broker"),
});

function captionOf({ slot, choices, optional }) {
  const caption = captions()[slot] ?? (choices ? t("Kind") : capital(word(slot.toLowerCase())));
  return optional ? t("{caption} (optional)", { caption }) : caption;
}

function freshTrain(desk) {
  let name = FIRST_TRAIN;
  while (desk.train(name) || desk.numbers.some(({ number }) => number === String(name))) name += 1;
  return name;
}

function control(desk, part, index, { element, values = {} }) {
  const { slot, choices, optional } = part;
  if (choices) {
    const options = choices.map((value) => html("option", { value }, word(value)));
    return [html("select", { name: slot }, options)];
  }
  const known = namesFor(desk, slot, element);
  const usual = { ...USUAL, NAME: freshTrain(desk), OUTPUT: known[0], INPUT: known[0], ...values };
  const value = optional ? "" : usual[slot];
  const list = `prompt-names-${index}`;
  const names = known.map((name) => html("option", { value: name }));
  const required = optional ? undefined : "";
  return [
    html("input", { name: slot, value, list, required, maxlength: 200, autocomplete: "off" }),
    html("datalist", { id: list }, names),
  ];
}

const field = (caption, ...controls) => html("label", {}, html("span", {}, caption), controls);

/** The fields of one form, and a function that gives the step as they stand. */
function fieldsOf(desk, form, command) {
  const parts = filledIn(form, command.element);
  const open = parts.filter(isOpen);
  const controls = open.map((part, index) => control(desk, part, index, command));
  const nodes = open.map((part, index) => field(captionOf(part), ...controls[index]));
  const [lasting, period] = ["for", "every"].map((name) =>
    html("input", { name, inputmode: "decimal", autocomplete: "off" }),
  );
  if (isFault(form)) {
    lasting.placeholder = t("until it is repaired");
    period.placeholder = t("only once");
    nodes.push(field(t("Lasts, s"), lasting), field(t("Comes back every, s"), period));
  }
  const line = () => {
    for (const [index, part] of open.entries()) part.value = controls[index][0].value.trim();
    const timing = [lasting, period].filter(({ value }) => value.trim());
    return [lineOf(parts), ...timing.map(({ name, value }) => `${name} ${value.trim()}`)].join(" ");
  };
  return { nodes, line };
}

const isFault = ({ usage }) => usage.startsWith("fault ");

export function mountPrompt(desk) {
  const [dialog, choice] = [byId("prompt"), byId("prompt-form")];
  let command;
  let line;
  const preview = () => write(byId("prompt-step"), line());

  function build() {
    const fields = fieldsOf(desk, command.forms[choice.selectedIndex], command);
    line = fields.line;
    byId("prompt-fields").replaceChildren(...fields.nodes);
    write(byId("prompt-error"), "");
    preview();
  }

  desk.on("prompt", (asked) => {
    command = asked;
    const { label, element, forms } = command;
    const title = label.replace("…", "");
    write(byId("prompt-title"), element ? `${titleOf(element)}: ${title}` : title);
    choice.replaceChildren(
      ...forms.map(({ usage, help }) => html("option", { value: usage }, t(help))),
    );
    choice.hidden = forms.length === 1;
    build();
    dialog.showModal();
  });
  choice.addEventListener("change", build);
  byId("prompt-fields").addEventListener("input", preview);
  byId("prompt-cancel").addEventListener("click", () => dialog.close());
  dialog.addEventListener("submit", async (event) => {
    event.preventDefault();
    byId("prompt-send").disabled = true;
    const { status, reason } = await desk.send(line());
    byId("prompt-send").disabled = false;
    if (status === 200) dialog.close();
    else write(byId("prompt-error"), capital(said(reason)));
  });
}
