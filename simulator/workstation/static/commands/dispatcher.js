// The dispatcher's commands for each kind of element, in rows of [caption, commands].

import { t } from "../frame/language.js";
import { step } from "../steps.js";
import { asking } from "./forms.js";

const command = (key, label, line, applies = true) => ({ key, label, step: line, idle: !applies });

const critical = (key, label, ...rest) => ({
  ...command(key, `${label}…`, ...rest),
  critical: true,
});

const blocking = ({ kind, name }, blocked) =>
  blocked
    ? command("U", t("Unblock"), step`unblock ${kind} ${name}`)
    : command("B", t("Block"), step`block ${kind} ${name}`);

const localControl = (name, local) =>
  local
    ? command("L", t("Take back"), step`local ${name} off`)
    : command("L", t("Give to the shunter"), step`local ${name} on`);

/** For one signal, or with no name for all. */
function routeSetting(desk, name) {
  const { timetable } = desk.state ?? {};
  const handed = name === undefined ? timetable?.ars.length > 0 : timetable?.ars.includes(name);
  const line = (way) => (name === undefined ? `ars ${way}` : step`ars ${way} ${name}`);
  return handed
    ? command("Z", t("Take back from automatic route setting"), line("off"))
    : command("Z", t("Hand to automatic route setting"), line("on"), Boolean(timetable));
}

function signal(desk, element) {
  const { name } = element;
  const { aspect, blocked, call_on_locked: called } = desk.signal(name);
  const route = desk.routeFrom(name);
  const lit = route?.open || route?.called || aspect === "call-on";
  const starts = {
    train: ["T", t("Train route from here")],
    shunt: ["S", t("Shunt route from here")],
  };
  const start = (routeKind) => {
    const [key, label] = starts[routeKind];
    return { key, label, element, routeKind, idle: route?.whole === true, menuOnly: true };
  };
  const cancel = called && !route ? t("Cancel call-on") : t("Cancel route");
  return [
    [t("Route"), desk.plan.routeKinds(name).map(start)],
    [
      t("Command"),
      [
        command("X", cancel, step`cancel ${name}`, Boolean(route || called)),
        command("C", t("signal|Close"), step`close ${name}`, Boolean(lit)),
        command("O", t("signal|Open"), step`open ${name}`, Boolean(route && !lit)),
        route?.auto
          ? command("A", t("Auto off"), step`auto ${name} off`)
          : command("A", t("Auto on"), step`auto ${name} on`, route?.kind === "train"),
        blocking(element, blocked),
        desk.state?.timetable && routeSetting(desk, name),
      ],
    ],
    [
      t("Critical"),
      [
        desk.plan.signals.get(name).call_on &&
          critical("I", t("Call on"), step`call-on ${name}`, !route?.open),
        route?.whole &&
          critical(
            "R",
            t("Release route"),
            step`release ${desk.plan.sectionsOf(route)}`,
            !route.open,
          ),
      ],
    ],
  ];
}

function points(desk, element) {
  const { name } = element;
  const { blocked, local } = desk.points(name);
  const area = desk.plan.areaOf(name)?.name;
  return [
    [
      t("Command"),
      [
        command("N", t("Normal +"), step`throw ${name} normal`, !local),
        command("R", t("Reverse −"), step`throw ${name} reverse`, !local),
        blocking(element, blocked),
        area !== undefined && localControl(area, local),
      ],
    ],
    [
      t("Critical"),
      [
        critical("F", t("Force normal"), step`force ${name} normal`, !local),
        critical("G", t("Force reverse"), step`force ${name} reverse`, !local),
      ],
    ],
  ];
}

function section(desk, element) {
  const { group } = desk;
  if (group.length > 1 && group.includes(element.name)) {
    const label = t("Release all {count}", { count: group.length });
    return [[t("Critical"), [critical("R", label, step`release ${group}`)]]];
  }
  const { blocked, locked, freeing } = desk.section(element.name);
  const number = asking(desk, t("Train number"), "describe ", element, { key: "N" });
  const release = step`release ${element.name}`;
  return [
    [t("Command"), [blocking(element, blocked), number]],
    [t("Critical"), [critical("R", t("Release"), release, Boolean(locked && !freeing))]],
  ];
}

const crossing = (desk, { name }) => [
  [
    t("Command"),
    [command("C", t("crossing|Close"), step`close-crossing ${name}`, !desk.crossing(name).shut)],
  ],
  [t("Critical"), [critical("O", t("crossing|Open"), step`open-crossing ${name}`)]],
];

const area = (desk, { name }) => [[t("Command"), [localControl(name, desk.area(name).local)]]];

function train(desk, { name }) {
  const numbered = desk.numbers.some(({ number }) => number === name);
  const driven = desk.train(name)?.driver ?? true;
  return [
    [
      t("Command"),
      [
        command("P", t("Authorise past the signal"), step`authorise ${name}`, driven),
        command("D", t("Take the number out"), step`undescribe ${name}`, numbered),
      ],
    ],
  ];
}

/** The dispatcher's part in a work order. */
export function orderCommands(desk, { kind, name, stage }) {
  const element = { kind, name };
  if (stage !== "requested")
    return [asking(desk, t("Extend"), "work extend ", element, { key: "E" })];
  return [
    command("Y", t("Consent"), step`work consent ${kind} ${name}`),
    asking(desk, t("Decline"), "work decline ", element, { key: "D" }),
  ];
}

function upkeep(desk, element) {
  const fresh = desk.listed("alarms", element).find(({ acknowledged }) => !acknowledged);
  return [
    t("Upkeep"),
    [
      fresh && command("K", t("Acknowledge"), step`acknowledge alarm ${fresh.number}`),
      ...desk.listed("work_orders", element).flatMap((order) => orderCommands(desk, order)),
      asking(desk, t("Report a defect"), "report ", element, { key: "W" }),
    ],
  ];
}

function station(desk) {
  const fresh = desk.listed("alarms").some(({ acknowledged }) => !acknowledged);
  return [
    [
      t("Command"),
      [
        asking(desk, t("Train route"), "route ", null, { key: "T" }),
        asking(desk, t("Shunt route"), "shunt-route ", null, { key: "S" }),
        command("K", t("Acknowledge all alarms"), "acknowledge all", fresh),
        routeSetting(desk),
      ],
    ],
    [
      t("Critical"),
      [
        critical("R", t("Resume"), "resume", desk.state?.restart_hold === true),
        asking(desk, t("Confirm"), "confirm ", null, { key: "Y", idle: !desk.asked }),
      ],
    ],
  ];
}

export function dispatcherRows(desk, element) {
  if (!element) return station(desk);
  const own = { signal, points, section, crossing, area, train }[element.kind];
  return [...(own?.(desk, element) ?? []), upkeep(desk, element)];
}
