// For each kind of element, the facts to show and the commands that it takes.
//
// A command is [label, step]. `commands` are the dispatcher's. The instructor has `faults`, and
// `world`: a caption and the commands that are no faults.

import { step } from "../steps.js";

export function routeStatus({ cancelling, open, called, whole, auto }) {
  let status = "releasing behind the movement";
  if (cancelling) status = "cancelling";
  else if (open) status = "signal open";
  else if (whole) status = called ? "waiting to clear" : "signal closed";
  return auto ? `${status}, automatic` : status;
}

function signal(desk, name) {
  const { aspect, failed_lamps: failed } = desk.signal(name);
  const { into, lamps } = desk.plan.signals.get(name);
  const route = desk.routeFrom(name);
  const commands = route && [
    ["Cancel route", step`cancel ${name}`],
    route.open || route.called ? ["Close", step`close ${name}`] : ["Open", step`open ${name}`],
    route.auto ? ["Auto off", step`auto ${name} off`] : ["Auto on", step`auto ${name} on`],
  ];
  return {
    facts: [
      ["Aspect", aspect],
      ["Admits to", into],
      ["Route", route && `${route.name}, ${routeStatus(route)}`],
      ["Failed lamps", failed.join(", ")],
    ],
    commands: commands ?? [],
    faultCaption: "Lamp out",
    faults: lamps.map((lamp) => [lamp, step`fault signal ${name} lamp-out ${lamp}`]),
  };
}

function points(desk, name) {
  const { known, position, locked, guarding, failed } = desk.points(name);
  const { section, paired } = desk.plan.points.get(name);
  const lock = guarding ? "held as flank protection" : locked ? "locked" : "free";
  return {
    facts: [
      ["Position", known && position === "unknown" ? "not detected" : position],
      ["Lock", known && lock],
      ["Alarm", failed && "the throw was not completed"],
      ["Section", section],
      ["Paired with", paired],
    ],
    commandCaption: "Throw",
    commands: [
      ["Normal +", step`throw ${name} normal`],
      ["Reverse −", step`throw ${name} reverse`],
    ],
    faults: [
      ["Jam", step`fault points ${name} jammed`],
      ["Lose detection", step`fault points ${name} no-detection`],
    ],
  };
}

function section(desk, name) {
  const { known, occupied, locked, kind, releasing } = desk.section(name);
  const lock = locked ? `${kind} route${releasing ? ", releasing" : ""}` : "free";
  const trains = Object.entries(desk.state?.trains ?? {})
    .filter(([, { sections }]) => sections.includes(name))
    .flatMap(([train]) => [
      [`Reverse ${train}`, step`reverse train ${train}`],
      [`Remove ${train}`, step`remove train ${train}`],
    ]);
  const shunted = desk.state?.test_shunts?.includes(name);
  return {
    facts: [
      ["Detection", known ? (occupied ? "occupied" : "clear") : "no data"],
      ["Lock", known && lock],
      ["Length", `${Math.round(desk.plan.sections.get(name).length_m)} m`],
    ],
    commands: [],
    faults: [
      shunted ? ["Vacate", step`vacate ${name}`] : ["Occupy", step`occupy ${name}`],
      ["False occupied", step`fault section ${name} false-occupied`],
      ["False clear", step`fault section ${name} false-clear`],
    ],
    world: ["Train", trains],
  };
}

function end({ plan }, name) {
  const line = plan.ends.get(name).kind === "line";
  const neighbour = [
    ["Open its signal", step`neighbour ${name} open`],
    ["Close it", step`neighbour ${name} closed`],
  ];
  return {
    facts: [
      ["Kind", line ? "line to the next station" : "buffer stop"],
      ["Section", plan.beyond(name).section],
    ],
    commands: [],
    faults: [],
    world: ["Neighbour", line ? neighbour : []],
  };
}

export const describe = (desk, { kind, name }) =>
  ({ signal, points, section, end })[kind](desk, name);
