// The technician's and the instructor's commands. Faults come straight from the step language.

import { capital, t, word } from "../frame/language.js";
import { latchedSets, mayChangeOver } from "../frame/sets.js";
import { step } from "../steps.js";
import { asking, filledIn, formsFor, isOpen, lineOf } from "./forms.js";

const command = (label, line, applies = true) => ({ label, step: line, idle: !applies });

/** A form with only one choice left open gives a command for each. */
function plainFaults(desk, element) {
  const lamps = desk.plan.signals.get(element.name)?.lamps;
  return formsFor(desk.plan, `fault ${element.kind} `, element).flatMap((form) => {
    const parts = filledIn(form, element);
    const [open, ...others] = parts.filter((part) => isOpen(part) && !part.optional);
    if (others.length > 0 || (open && !open.choices)) return [];
    if (!open) return [command(capital(word(parts.at(-1).slot)), lineOf(parts))];
    const isLamp = open.slot === "COLOUR";
    return (isLamp ? lamps : open.choices).map((value) =>
      command(
        isLamp ? t("Lamp out: {colour}", { colour: word(value) }) : capital(word(value)),
        lineOf(parts.map((part) => (part === open ? { ...part, value } : part))),
      ),
    );
  });
}

export const repairStep = ({ repair, kind, name }) => repair ?? step`repair ${kind} ${name}`;

function faults(desk, element) {
  const { kind, name } = element;
  const own = step`repair ${kind} ${name}`;
  const controller = step`repair controller ${kind} ${name}`;
  const standing = desk.listed("faults").map(repairStep);
  return [
    t("Faults"),
    [
      ...plainFaults(desk, element).map((fault) => ({ ...fault, risky: true })),
      asking(desk, t("Other fault"), "fault ", element, { risky: true }),
      asking(desk, t("Age"), "age ", element, { risky: true }),
      standing.includes(own) && command(t("Repair"), own),
      standing.includes(controller) && command(t("Repair the controller"), controller),
    ],
  ];
}

const signal = (desk, element) => [asking(desk, t("Stand a train here"), "train ", element)];

const points = (desk, { name }) =>
  desk.points(name).local
    ? [
        command(t("By hand: normal"), step`hand ${name} normal`),
        command(t("By hand: reverse"), step`hand ${name} reverse`),
      ]
    : [];

const section = (desk, element) => [
  desk.listed("test_shunts").includes(element.name)
    ? command(t("Lift the test shunt"), step`vacate ${element.name}`)
    : command(t("Lay a test shunt"), step`occupy ${element.name}`),
  asking(desk, t("Leave a vehicle"), "vehicle ", element),
];

function end(desk, element) {
  const { name } = element;
  const { kind, single } = desk.plan.ends.get(name);
  const { offered, known } = desk.line(name);
  const values = kind === "line" ? {} : { M: 60, KMH: 40 };
  return [
    asking(desk, t("Start a train"), "train ", element, { values }),
    kind === "line" && command(t("Neighbour: open"), step`neighbour ${name} open`),
    kind === "line" && command(t("Neighbour: closed"), step`neighbour ${name} closed`),
    single && command(t("Offer a train"), step`neighbour ${name} offer`, !offered),
    single && command(t("Withdraw the offer"), step`neighbour ${name} withdraw`, offered || !known),
  ];
}

function train(desk, element) {
  const { name } = element;
  const now = desk.train(name);
  if (!now) return [];
  const values = { M: Math.floor(now.length_m / 2) };
  return [
    command(t("Stop"), step`stop train ${name}`, now.driver),
    command(t("Start"), step`start train ${name}`, now.driver),
    command(t("Reverse"), step`reverse train ${name}`, now.driver),
    command(t("Attach"), step`attach ${name}`, now.driver),
    asking(desk, t("Detach"), "detach ", element, { values, idle: !now.driver }),
    command(t("Remove"), step`remove train ${name}`),
  ];
}

export const trafficModes = () => ({ auto: t("Auto"), manual: t("Manual"), off: t("Off") });

export const anyFault = (desk) =>
  asking(desk, t("Inject a fault"), "fault ", null, { risky: true });

export function instructorRows(desk, element) {
  if (!element) {
    const modes = Object.entries(trafficModes());
    const idle = !desk.state?.timetable;
    return [
      [t("Traffic"), modes.map(([mode, label]) => command(label, step`traffic ${mode}`))],
      [t("Timetable"), [asking(desk, t("Change the timetable"), "timetable ", null, { idle })]],
      [t("Faults"), [anyFault(desk), asking(desk, t("Repair"), "repair ")]],
    ];
  }
  const own = { signal, points, section, end, train }[element.kind];
  return [[t("Field"), own?.(desk, element) ?? []], faults(desk, element)];
}

export function technicianRows(desk, element) {
  if (!element) {
    const idle = desk.state?.state !== "protective" && latchedSets(desk.state).length === 0;
    const changeover =
      formsFor(desk.plan, "changeover ").length > 0 &&
      command(t("Change over"), "changeover", mayChangeOver(desk.state));
    return [[t("Technician"), [asking(desk, t("Reset"), "reset ", null, { idle }), changeover]]];
  }
  const forms = formsFor(desk.plan, "work ", element).filter(({ role }) => role === "technician");
  const reset = step`reset-controller ${element.kind} ${element.name}`;
  const commands = [
    forms.length > 0 && { label: `${t("Work order")}…`, forms, element },
    formsFor(desk.plan, "reset-controller ", element).length > 0 &&
      command(t("Reset the controller"), reset, desk.listed("controllers", element).length > 0),
  ];
  return [[t("Technician"), commands]];
}
