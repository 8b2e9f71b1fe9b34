// The header of every page: station, links to the other pages, state, clock and language.

import { byId, html, mark, write } from "../dom.js";
import { conditionOf, conditionTitle } from "./condition.js";
import { clockTime, LANGUAGES, language, setLanguage, t } from "./language.js";

export const PAGES = {
  panel: { title: "Panel", address: "/", inReplay: true },
  maintenance: { title: "Maintenance", address: "/static/maintenance.html" },
  technician: {
    title: "Diagnostics",
    address: "/static/technician.html",
    roles: ["technician", "instructor"],
    atSeat: false,
  },
  archive: { title: "Archive", address: "/static/archive.html", inReplay: true },
  sil: {
    title: "SIL",
    address: "/static/sil.html",
    roles: ["technician", "instructor"],
    atSeat: false,
  },
  training: { title: "Exercises", address: "/static/training.html", atSeat: true },
};

function links(page, { role, replay, seat }) {
  return Object.entries(PAGES)
    .filter(([, { roles, inReplay }]) => (replay ? inReplay : (roles?.includes(role) ?? true)))
    .filter(([, { atSeat }]) => atSeat === undefined || atSeat === Boolean(seat))
    .map(([name, { title, address }]) =>
      html("a", { href: address, "aria-current": name === page ? "page" : undefined }, t(title)),
    );
}

export function languageSwitch() {
  const button = ([code, title]) => {
    const click = () => setLanguage(code);
    const state = { lang: code, title, "aria-pressed": code === language };
    return html("button", { type: "button", ...state, click }, title.slice(0, 3).toUpperCase());
  };
  return html("div", { class: "joined languages" }, Object.entries(LANGUAGES).map(button));
}

export const header = (page, station) =>
  html(
    "header",
    { id: "header" },
    html("h1", { id: "station" }, station.name),
    html("nav", { "aria-label": t("Pages") }, links(page, station)),
    html("span", { id: "status", class: "state" }),
    html("span", { id: "paused", class: "state", "data-state": "paused", hidden: "" }),
    html("span", { id: "disclaimer" }, t("A simulation. Never use it to control a real railway.")),
    html("div", { id: "tools", class: "row" }),
    html("span", { id: "role" }, t(station.role)),
    html("span", { id: "pulse", "aria-hidden": true }),
    html("time", { id: "clock" }),
    languageSwitch(),
  );

/** A replay brings its own time. */
export const timeOf = (state) => new Date(state?.time ? state.time * 1000 : Date.now());

/** The clock and the pulse move only when the feed speaks, so a frozen screen gives itself away. */
export function showCondition(state) {
  const name = conditionOf(state);
  mark(document.body, { condition: name });
  mark(byId("status"), { state: name });
  write(byId("status"), conditionTitle(name));
  mark(byId("pulse"), { phase: state?.valid ? Math.floor(state.cycle / 5) % 4 : null });
  if (state) write(byId("clock"), clockTime(timeOf(state)));
  // An exercise's clock may stand while its feed goes on, and that must not look like a failure.
  mark(document.body, { paused: state?.paused });
  byId("paused").hidden = !state?.paused;
  write(byId("paused"), state?.seat?.phase === "finished" ? t("clock|Stopped") : t("Paused"));
}
