// The forms of the step language, which the workstation lists, and how an element fills them in.

import { quote } from "../steps.js";

const SLOTS = {
  signal: ["SIGNAL", "ENTRY"],
  points: ["POINTS"],
  section: ["SECTION"],
  crossing: ["CROSSING"],
  area: ["AREA"],
  end: ["END", "LINE-END"],
  train: ["NAME"],
};

/** Each word of a form: {slot, choices, keyword, optional, many}, and `value` once it is known. */
export function partsOf({ usage, tokens }) {
  let optional = false;
  return usage.split(" ").map((written, index) => {
    optional ||= written.startsWith("[");
    const slot = written.replace(/[[\].]/g, "");
    const choices = (tokens?.[index] ?? written).replace(/[[\].]/g, "").split("|");
    return {
      slot,
      optional,
      many: written.includes("..."),
      choices: choices.length > 1 ? choices : undefined,
      keyword: choices.length === 1 && slot === slot.toLowerCase(),
    };
  });
}

/** The parts with the element's name in its place, or undefined if the form has no place for it. */
export function filledIn(form, element) {
  const parts = partsOf(form);
  if (!element) return parts;
  const { kind, name } = element;
  const at = parts.findIndex(({ slot, optional }, index) => {
    if (slot === "ELEMENT") return parts[index - 1].choices?.includes(kind);
    return !optional && SLOTS[kind].includes(slot);
  });
  if (at < 0) return undefined;
  if (parts[at].slot === "ELEMENT") parts[at - 1].value = kind;
  parts[at].value = name;
  return parts;
}

/** This role's forms that begin with some words and, if one is given, take the element. */
export function formsFor(plan, start, element) {
  // A buffer has no controller and no neighbour.
  const buffer = element?.kind === "end" && plan.ends.get(element.name).kind !== "line";
  return plan.steps.filter((form) => {
    if (!`${form.usage} `.startsWith(start) || (buffer && !form.usage.includes(" END")))
      return false;
    return filledIn(form, element);
  });
}

export const isOpen = ({ keyword, value }) => !keyword && value === undefined;

/** What is optional is left out unless it has been filled in. */
export function lineOf(parts) {
  const wanted = parts.some(({ optional, value }) => optional && value);
  return parts
    .filter(({ optional }) => wanted || !optional)
    .map(({ keyword, slot, value, many }) => {
      if (keyword) return slot;
      return many ? value : quote(value);
    })
    .join(" ");
}

/** What is wired to an element's controller. */
function terminals(plan, { kind, name }) {
  const lamps = plan.signals.get(name)?.lamps ?? [];
  const lies = ["normal", "reverse"];
  const [OUTPUT, INPUT] = {
    signal: [lamps.filter((lamp) => lamp !== "red" && lamp !== "blue"), lamps],
    points: [lies, lies],
    section: [[], ["clear"]],
    crossing: [["raise"], ["down", "up"]],
    end: [["give"], ["open", "offer", "no-offer"]],
  }[kind];
  return { OUTPUT, INPUT };
}

/** The names that may stand in a slot, where the page knows them. */
export function namesFor(desk, slot, element) {
  if (element && (slot === "OUTPUT" || slot === "INPUT"))
    return terminals(desk.plan, element)[slot];
  const { signals, points, sections, crossings, areas, ends, routes } = desk.plan;
  const tables = {
    ENTRY: [signals],
    SIGNAL: [signals],
    EXIT: [signals, ends],
    POINTS: [points],
    SECTION: [sections],
    CROSSING: [crossings],
    AREA: [areas],
    END: [ends],
    "LINE-END": [ends],
    ROUTE: [routes],
    ELEMENT: [signals, points, sections, crossings, ends],
  };
  if (slot === "NAME") {
    const trains = [...desk.numbers, ...(desk.state?.timetable?.trains ?? [])];
    return [...new Set(trains.map(({ number }) => number))];
  }
  return [...new Set(tables[slot]?.flatMap((table) => [...table.keys()]))];
}

/** A command that first asks for the rest of its step; false if the role has no such form. */
export function asking(desk, label, start, element, more = {}) {
  const forms = formsFor(desk.plan, start, element);
  return forms.length > 0 && { label: `${label}…`, forms, element, ...more };
}
