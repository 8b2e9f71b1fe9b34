// For each kind of element, the facts to show and the commands that it takes.
//
// A command is [label, step], or false where it does not apply now. Commands come in rows, by
// caption: `commands` are the dispatcher's, and the instructor also has `world` and `faults`.
// A label that ends in … asks for a confirmation.

import { lineState } from "../diagram/scenery.js";
import { step } from "../steps.js";

const LINE_FACTS = {
  kept: "no train is offered",
  offered: "a train is offered, and waits for the line",
  given: "given to the neighbour",
  unknown: "no data",
};

const MODES = {
  "on-sight": "driving on sight",
  main: "on a main aspect",
  shunt: "shunting",
  "call-on": "called on",
  authorised: "authorised past a signal",
};

export function routeStatus({ cancelling, open, called, whole, auto }) {
  let status = "releasing behind the movement";
  if (cancelling) status = "cancelling";
  else if (open) status = "signal open";
  else if (whole) status = called ? "waiting to clear" : "signal closed";
  return auto ? `${status}, automatic` : status;
}

export const callOnStatus = ({ aspect }) => (aspect === "call-on" ? "lit" : "path still locked");

const blocking = (kind, name, blocked) =>
  blocked ? ["Unblock", step`unblock ${kind} ${name}`] : ["Block", step`block ${kind} ${name}`];

const localControl = (name, local) =>
  local ? ["Take back", step`local ${name} off`] : ["Give to the shunter", step`local ${name} on`];

const bothWays = (verb, name) => [
  [verb === "force" ? "Normal…" : "Normal +", step`${verb} ${name} normal`],
  [verb === "force" ? "Reverse…" : "Reverse −", step`${verb} ${name} reverse`],
];

function signal(desk, name) {
  const now = desk.signal(name);
  const { aspect, blocked, call_on_locked: called, failed_lamps: failed } = now;
  const { into, lamps, overlap, call_on: hasCallOn } = desk.plan.signals.get(name);
  const route = desk.routeFrom(name);
  const lit = route?.open || route?.called || aspect === "call-on";
  const stopped = route?.whole && !route.open;
  return {
    facts: [
      ["Aspect", blocked ? `${aspect}, blocked` : aspect],
      ["Admits to", overlap.length > 0 ? `${into}; overlap ${overlap.join(", ")}` : into],
      ["Route", route && `${route.name}, ${routeStatus(route)}`],
      ["Call-on", called && callOnStatus(now)],
      ["Failed lamps", failed.join(", ")],
    ],
    commands: {
      Command: [
        (route || called) && [route ? "Cancel route" : "Cancel call-on", step`cancel ${name}`],
        lit ? ["Close", step`close ${name}`] : route && ["Open", step`open ${name}`],
        route?.auto && ["Auto off", step`auto ${name} off`],
        route?.kind === "train" && !route.auto && ["Auto on", step`auto ${name} on`],
        blocking("signal", name, blocked),
        hasCallOn && !route?.open && ["Call on…", step`call-on ${name}`],
        stopped && ["Release route…", step`release ${desk.plan.sectionsOf(route)}`],
      ],
    },
    faults: {
      "Lamp out": lamps.map((lamp) => [lamp, step`fault signal ${name} lamp-out ${lamp}`]),
    },
  };
}

function points(desk, name) {
  const { known, position, locked, guarding, failed, blocked, local } = desk.points(name);
  const { section, paired } = desk.plan.points.get(name);
  const area = desk.plan.areaOf(name)?.name;
  const restraints = [
    guarding ? "held as flank protection" : locked && "locked",
    blocked && "blocked",
    local && "under local control",
  ];
  return {
    facts: [
      ["Position", known && position === "unknown" ? "not detected" : position],
      ["Lock", known && (restraints.filter(Boolean).join(", ") || "free")],
      ["Alarm", failed && "the throw was not completed"],
      ["Section", paired ? `${section}; paired with ${paired}` : section],
    ],
    commands: {
      [local ? "Command" : "Throw"]: [
        ...(local ? [] : bothWays("throw", name)),
        blocking("points", name, blocked),
      ],
      Force: local ? [] : bothWays("force", name),
      [`Area ${area}`]: [area !== undefined && localControl(area, local)],
    },
    world: { Shunter: local ? bothWays("hand", name) : [] },
    faults: {
      Inject: [
        ["Jam", step`fault points ${name} jammed`],
        ["Lose detection", step`fault points ${name} no-detection`],
      ],
    },
  };
}

function lockOf({ locked, kind, releasing, freeing, overlap, blocked }) {
  const words = [
    locked && `${kind} route`,
    freeing ? "artificial release running" : releasing && "releasing",
    overlap && "overlap",
    blocked && "blocked",
  ];
  return words.filter(Boolean).join(", ") || "free";
}

const detectionOf = ({ known, occupied }) =>
  known ? (occupied ? "occupied" : "clear") : "no data";

function sections(desk, names) {
  const about = (one) => (desk.state?.valid ? `${detectionOf(one)}; ${lockOf(one)}` : "no data");
  return {
    title: `${names.length} sections`,
    facts: names.map((name) => [name, about(desk.section(name))]),
    commands: { Command: [[`Release all ${names.length}…`, step`release ${names}`]] },
  };
}

function section(desk, name) {
  if (desk.group.length > 1) return sections(desk, desk.group);
  const now = desk.section(name);
  const shunted = desk.state?.test_shunts?.includes(name);
  const trains = Object.entries(desk.state?.trains ?? {});
  return {
    facts: [
      ["Detection", detectionOf(now)],
      ["Lock", desk.state?.valid && lockOf(now)],
      ["Length", `${Math.round(desk.plan.sections.get(name).length_m)} m`],
    ],
    commands: {
      Command: [
        blocking("section", name, now.blocked),
        now.locked && !now.freeing && ["Release…", step`release ${name}`],
      ],
    },
    faults: {
      Inject: [
        shunted ? ["Vacate", step`vacate ${name}`] : ["Occupy", step`occupy ${name}`],
        ["False occupied", step`fault section ${name} false-occupied`],
        ["False clear", step`fault section ${name} false-clear`],
      ],
    },
    trains: trains.filter(([, one]) => one.sections.includes(name)).map(([train]) => train),
  };
}

function end(desk, name) {
  const { kind, single } = desk.plan.ends.get(name);
  const now = desk.line(name);
  const neighbour = [
    ["Open its signal", step`neighbour ${name} open`],
    ["Close it", step`neighbour ${name} closed`],
    single && !now.offered && ["Offer a train", step`neighbour ${name} offer`],
    single && (now.offered || !now.known) && ["Withdraw", step`neighbour ${name} withdraw`],
  ];
  const line = `${single ? "single line" : "line"} to the next station`;
  return {
    facts: [
      ["Kind", kind === "line" ? line : "buffer stop"],
      ["Section", desk.plan.beyond(name).section],
      ["Line", single && LINE_FACTS[lineState(now)]],
    ],
    world: { Neighbour: kind === "line" ? neighbour : [] },
  };
}

function crossing(desk, name) {
  const { known, barriers, actual, shut, forced_open: forcedOpen } = desk.crossing(name);
  const reported = known ? barriers : "no data";
  const order = shut ? "kept shut by command" : forcedOpen ? "forced open" : "by the routes";
  return {
    facts: [
      ["Barriers", actual && actual !== reported ? `${reported}; really ${actual}` : reported],
      ["Worked", desk.state?.valid && order],
      ["Sections", desk.plan.crossings.get(name).sections.join(", ")],
    ],
    commands: {
      Command: [
        !shut && ["Close", step`close-crossing ${name}`],
        ["Open…", step`open-crossing ${name}`],
      ],
    },
    faults: {
      Inject: [
        ["Stick", step`fault crossing ${name} stuck`],
        ["Lose detection", step`fault crossing ${name} no-detection`],
      ],
    },
  };
}

function area(desk, name) {
  const { local } = desk.area(name);
  return {
    facts: [
      ["Worked by", { true: "the shunter", false: "the dispatcher" }[local] ?? "no data"],
      ["Points", desk.plan.areas.get(name).points.join(", ")],
    ],
    commands: { Command: [localControl(name, local)] },
  };
}

function train(desk, name) {
  const now = desk.train(name);
  if (!now) {
    return { facts: [["Place", desk.state?.field_silent === false ? "gone" : "unknown"]] };
  }
  const { driver, mode, stopped, speed_kmh: speed, length_m: length } = now;
  const motion = stopped ? "standing" : `${speed.toFixed(0)} km/h`;
  return {
    facts: [
      ["State", `${motion}, ${driver ? MODES[mode] : "no driver"}`],
      ["On", `${now.sections.join(", ")}; ${Math.round(length)} m long`],
    ],
    commands: { Order: [driver && ["Authorise past the signal", step`authorise ${name}`]] },
    world: {
      Driver: driver
        ? [
            ["Stop", step`stop train ${name}`],
            ["Start", step`start train ${name}`],
            ["Reverse", step`reverse train ${name}`],
          ]
        : [],
      Vehicles: [
        driver && ["Attach", step`attach ${name}`],
        ["Remove", step`remove train ${name}`],
      ],
    },
  };
}

export const describe = (desk, { kind, name }) => ({
  title: `${kind[0].toUpperCase()}${kind.slice(1)} ${name}`,
  ...{ signal, points, section, end, crossing, area, train }[kind](desk, name),
});
