// The timetable: the time of day, what is due and how late it is. Hidden if there is none.

import { byId, html, mark, note, show, table, write } from "../dom.js";
import { t } from "../frame/language.js";
import { openTab } from "./tabs.js";

const LATE_S = 60;
const VERY_LATE_S = 300;

const short = (time) => time?.replace(/:00$/, "") ?? "";

function status({ state, ready, signal, becomes, exit }) {
  if (ready) return signal ? t("ready at {name}", { name: signal }) : t("ready");
  if (state === "running" && signal) return t("nearing {name}", { name: signal });
  if (state === "finished" && becomes) return t("became {number}", { number: becomes });
  return {
    expected: "",
    waiting: t("waits outside"),
    running: t("train|running"),
    standing: t("at its stop"),
    finished: exit ? t("has left") : t("has arrived"),
    cancelled: t("train|cancelled"),
  }[state];
}

function lateness({ state, late_s: late }) {
  if (state === "cancelled" || late < LATE_S) return html("td");
  const count = Math.floor(late / 60);
  const title = t("{count} min late", { count });
  return html("td", { class: late < VERY_LATE_S ? "caution" : "bad", title }, `+${count}`);
}

function trackCell(desk, { track, used_track: used, place }) {
  if (!track) return html("td");
  const name = used ?? track;
  const title = name === track ? place : t("Booked on {name}", { name: track });
  const pointer = desk.pointer(name, { kind: "section", name });
  pointer.title = title || pointer.title;
  return html("td", { class: name === track ? "track" : "track caution" }, pointer);
}

function row(desk, train) {
  const { number, entry, exit, becomes, state, ready, stops, arrival, departure } = train;
  const way = `${entry ?? ""} → ${exit ?? becomes ?? "⊣"}`.trim();
  const about = [`${train.class}, ${t("{length} m", { length: train.length_m })}`, way];
  if (entry) about.push(t("Enters at {time}", { time: short(train.enters) }));
  const passes = !stops && html("span", { class: "note", title: t("Does not stop") }, "→");
  const untimed = !arrival && !departure && entry && state !== "running";
  const node = html(
    "tr",
    { "data-run": number, title: about.join("\n") },
    html("th", { scope: "row" }, number),
    html("td", { class: "way" }, way),
    trackCell(desk, train),
    html("td", {}, untimed ? `(${train.enters.slice(0, 5)})` : short(arrival) || passes),
    html("td", {}, short(departure)),
    lateness(train),
    html("td", { class: "status" }, status(train)),
  );
  mark(node, { state, ready });
  return node;
}

/** Only what a row shows, so that it is not rebuilt every second. */
const shown = ({ calls, lost_s, late_s, ...rest }) => [rest, Math.floor(late_s / 60)];

function listing(desk, { trains, over }) {
  const isPast = ({ state }) => state === "finished" || state === "cancelled";
  const heads = [t("Train"), t("From, to"), t("Track"), t("Arr."), t("Dep."), t("Late"), ""];
  const ordered = [...trains.filter((train) => !isPast(train)), ...trains.filter(isPast).reverse()];
  return [
    over && note(t("The timetable has ended.")),
    table(
      heads,
      ordered.map((train) => row(desk, train)),
    ),
  ];
}

function arsButtons(desk, { ars, ars_all: all }) {
  const label = all ? t("all signals") : ars.join(", ") || t("no signals");
  // An exercise can keep the work for the trainee.
  const may = desk.may("dispatcher") && desk.state?.task?.ars !== false;
  return [
    html("span", { class: "note" }, `${t("Automatic route setting")}:`),
    html("span", { class: ars.length > 0 ? "handed" : "handed note", title: label }, label),
    may && !all && desk.button(t("Hand over all"), "ars on"),
    may && ars.length > 0 && desk.button(t("Take back all"), "ars off"),
  ];
}

export function mountTimetable(desk) {
  const tab = byId("tab-timetable");
  desk.on("change", () => {
    const timetable = desk.state?.timetable;
    if (timetable && tab.hidden) {
      tab.hidden = false;
      openTab(tab);
    }
    if (tab.hidden) return;
    write(byId("timetable-time"), timetable?.time ?? "");
    show(byId("ars"), [timetable?.ars], () => timetable && arsButtons(desk, timetable));
    show(byId("booked"), [timetable?.trains.map(shown), timetable?.over], () =>
      timetable ? listing(desk, timetable) : note(t("Unknown: there is no connection.")),
    );
  });
}
