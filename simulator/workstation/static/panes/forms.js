// The instructor's two steps that need figures: starting a train, and detaching vehicles.

import { html } from "../dom.js";
import { step } from "../steps.js";

let nextTrain = 2001;

const number = (value) => html("input", { type: "number", min: 1, value, required: "" });

/** `fields` follow a fresh train name, and `line` makes the step from all their values. */
function form(desk, caption, fields, action, line) {
  const nextName = () => {
    while (desk.train(nextTrain)) nextTrain += 1;
    return nextTrain;
  };
  const name = html("input", { name: "train", value: nextName(), required: "" });
  const inputs = Object.entries({ [caption]: name, ...fields });
  const submit = async (event) => {
    event.preventDefault();
    const status = await desk.send(line(...inputs.map(([, input]) => input.value)));
    if (status !== 200) return;
    nextTrain += 1;
    name.value = nextName();
  };
  return html(
    "form",
    { class: "figures", submit },
    inputs.map(([label, input]) => html("label", {}, label, input)),
    html("button", { type: "submit" }, action),
  );
}

export function trainForm(desk, end) {
  const line = desk.plan.ends.get(end).kind === "line";
  const fields = { "Length, m": number(line ? 300 : 60), "km/h": number(line ? 80 : 40) };
  const start = (name, length, speed) =>
    step`train ${name} at ${end} length ${length} speed ${speed}`;
  return form(desk, "Train", fields, "Start", start);
}

export function detachForm(desk, train) {
  const fields = { "Length, m": number(Math.floor(desk.train(train).length_m / 2)) };
  const detach = (name, length) => step`detach ${train} length ${length} as ${name}`;
  return form(desk, "Leave the rear as", fields, "Detach", detach);
}
