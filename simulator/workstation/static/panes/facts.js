// What is known of each kind of element, as [term, value] pairs.

import { directionText } from "../diagram/directions.js";
import { lineState } from "../diagram/scenery.js";
import { minutes } from "../format.js";
import { said, t, word } from "../frame/language.js";
import { conditionName, orderStatus } from "./works.js";

const MAX_LISTED = 5;

const joined = (...words) => words.filter(Boolean).join(", ");
const timed = (text, seconds) => (seconds === undefined ? text : `${text} ${minutes(seconds)}`);
const metres = (length) => t("{length} m", { length: Math.round(length) });

/** An approach through a throat has too many sections to list. */
function nearest(sections) {
  const count = sections.length - MAX_LISTED;
  const listed = joined(...sections.slice(0, MAX_LISTED));
  return count > 0 ? `${listed} ${t("and {count} more", { count })}` : listed;
}

export function routeStatus(desk, route) {
  const { name, entry, cancelling, open, called, whole, auto, awaiting } = route;
  const serves = whole && desk.servedAt(entry).length > 0;
  let status = t("releasing behind the movement");
  if (cancelling) status = timed(t("cancelling"), desk.secondsLeft("cancel", name));
  else if (open) status = t("signal open");
  else if (awaiting) status = t("waiting for a train to come near");
  else if (whole) status = called ? t("waiting to clear") : t("signal closed");
  return joined(status, serves && t("serves as the overlap"), auto && t("automatic"));
}

export function callOnStatus(desk, name) {
  const cancelling = desk.secondsLeft("call-cancel", name);
  if (cancelling !== undefined) return timed(t("cancelling"), cancelling);
  if (desk.signal(name).aspect !== "call-on") return t("path still locked");
  return timed(t("lit"), desk.secondsLeft("call-on", name));
}

function signal(desk, name) {
  const { aspect, blocked, call_on_locked: called, failed_lamps: failed } = desk.signal(name);
  const { overlap, approach, cancel_s: delay } = desk.plan.signals.get(name);
  const served = desk.servedAt(name).length > 0;
  const locking = t("a cancel then takes {time}", { time: minutes(Math.ceil(delay)) });
  const route = desk.routeFrom(name);
  return [
    [t("Aspect"), joined(word(aspect), blocked && t("blocked"))],
    [t("Approach"), `${nearest(approach) || t("outside the plan")}; ${locking}`],
    [t("Overlap"), served ? t("served by the onward route") : joined(...overlap)],
    [t("Route"), route && joined(route.name, routeStatus(desk, route))],
    [t("Call-on"), called && callOnStatus(desk, name)],
    [t("Failed lamps"), joined(...failed.map(word))],
  ];
}

function points(desk, name) {
  const { known, position, locked, guarding, failed, blocked, local } = desk.points(name);
  const { section, paired } = desk.plan.points.get(name);
  const restraints = joined(
    guarding ? t("held as flank protection") : locked && t("locked"),
    blocked && t("blocked"),
    local && t("local control"),
  );
  const lie = known && position === "unknown" ? t("not detected") : word(position);
  return [
    [t("Position"), joined(lie, failed && t("the throw was not completed"))],
    [t("Lock"), known && (restraints || t("not locked"))],
    [t("Section"), joined(section, paired && t("paired with {paired}", { paired }))],
  ];
}

function lockOf(desk, name) {
  const { locked, kind, releasing, freeing, overlap, blocked } = desk.section(name);
  const words = joined(
    locked && (kind === "shunt" ? t("shunt route") : t("train route")),
    freeing && timed(t("artificial release"), desk.secondsLeft("release", name)),
    releasing && !freeing && t("releasing"),
    overlap && t("overlap"),
    blocked && t("blocked"),
  );
  return desk.state?.valid && (words || t("not locked"));
}

const runningIn = (desk, section) =>
  desk.countdowns
    .filter(({ kind, name }) => kind === "running-in" && desk.plan.berthOf(name) === section)
    .map(({ name, left_s: left }) => timed(t("towards {name}, for up to", { name }), left));

function detectionOf(desk, name) {
  const { known, occupied } = desk.section(name);
  if (!known) return t("no data");
  return occupied ? t("occupied") : t("clear");
}

function section(desk, name) {
  if (desk.group.length > 1) {
    return desk.group.map((one) => [one, joined(detectionOf(desk, one), lockOf(desk, one))]);
  }
  return [
    [
      t("Detection"),
      joined(detectionOf(desk, name), metres(desk.plan.sections.get(name).length_m)),
    ],
    [t("Lock"), lockOf(desk, name)],
    [t("Running in"), joined(...runningIn(desk, name))],
    [t("Direction"), directionText(desk, name)],
  ];
}

function end(desk, name) {
  const { kind, single } = desk.plan.ends.get(name);
  const line = single ? t("single line to the next station") : t("line to the next station");
  const states = {
    kept: t("no train is offered"),
    offered: t("the neighbour offers a train"),
    given: t("the line is given to the neighbour"),
    unknown: t("no data"),
  };
  return [
    [t("Kind"), kind === "line" ? line : t("buffer stop")],
    [t("Section"), desk.plan.beyond(name).section],
    [t("Line"), single && states[lineState(desk.line(name))]],
    [t("Direction"), directionText(desk, desk.plan.beyond(name).section)],
  ];
}

function crossing(desk, name) {
  const { known, barriers, actual, shut, forced_open: forcedOpen } = desk.crossing(name);
  const reported = known ? word(barriers) : t("no data");
  const order = shut ? t("kept shut") : forcedOpen ? t("forced open") : t("by routes and trains");
  const really = actual && actual !== barriers && t("really {actual}", { actual: word(actual) });
  return [
    [t("Barriers"), joined(reported, really)],
    [t("Worked"), desk.state?.valid && order],
    [t("Sections"), joined(...desk.plan.crossings.get(name).sections)],
  ];
}

function area(desk, name) {
  const by = { true: t("by the shunter"), false: t("by the dispatcher") };
  return [
    [t("Worked"), by[desk.area(name).local] ?? t("no data")],
    [t("Points"), joined(...desk.plan.areas.get(name).points)],
  ];
}

function train(desk, name) {
  const now = desk.train(name);
  if (!now) {
    const described = desk.numbers.find(({ number }) => number === name);
    const place = described && joined(...described.sections, described.lost && t("lost"));
    return [[t("Place"), place || t("no data")]];
  }
  const modes = {
    "on-sight": t("driving on sight"),
    main: t("on a main aspect"),
    shunt: t("shunting"),
    "call-on": t("called on"),
    authorised: t("authorised past a signal"),
  };
  const motion = now.stopped
    ? t("standing")
    : t("{speed} km/h", { speed: now.speed_kmh.toFixed(0) });
  return [
    [t("State"), joined(motion, now.driver ? modes[now.mode] : t("no driver"))],
    [t("Place"), joined(...now.sections, metres(now.length_m))],
  ];
}

/** What maintenance and supervision know of it. */
function upkeep(desk, element) {
  const about = (key, pair) => desk.listed(key, element).map(pair);
  return [
    ...about("conditions", ({ state, cause }) => [
      t("Condition"),
      state !== "planned" && joined(conditionName(state), said(cause?.text)),
    ]),
    ...about("work_orders", (order) => [t("Work"), joined(order.person, orderStatus(order))]),
    ...about("holds", ({ why, lift }) => [t("Blocked"), `${said(why.text)}; ${said(lift.text)}`]),
    ...about("controllers", ({ faulty, power_cut: cut }) => [
      t("Controller"),
      joined(faulty && t("faulty"), cut && t("power cut")),
    ]),
  ];
}

export function factsOf(desk, element) {
  const own = { signal, points, section, end, crossing, area, train }[element.kind];
  return [...own(desk, element.name), ...upkeep(desk, element)];
}
