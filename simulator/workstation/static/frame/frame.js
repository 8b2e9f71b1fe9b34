// What every page shares: getting in with the token, the header, the language and the live feed.

import { call, follow, keepToken, takeTokenFromAddress, token } from "../connection.js";
import { byId, html } from "../dom.js";
import { FRAME } from "../uk/frame.js";
import { SENTENCES } from "../uk/sentences.js";
import { annunciator } from "./annunciator.js";
import { header, languageSwitch, PAGES, showCondition } from "./header.js";
import { addSentences, addTexts, language, t, translateMarkup } from "./language.js";

const RETRY_MS = 1000;
const NO_EXERCISE = 409;

addTexts(FRAME);
addSentences(SENTENCES);

export function showGate(title) {
  const input = html("input", {
    id: "gate-token",
    type: "password",
    "aria-label": t("Token"),
    autocomplete: "off",
    required: "",
  });
  const submit = (event) => {
    event.preventDefault();
    keepToken(input.value.trim());
    location.reload();
  };
  const advice =
    "Open one of the addresses that “interlocking run” or “interlocking train” printed. " +
    "Each ends in ?token=…, and each run makes new ones. Or paste the token here.";
  byId("page").hidden = true;
  if (!byId("gate")) {
    document.body.append(
      html(
        "form",
        { id: "gate", submit },
        html("div", { class: "row" }, html("h1", { id: "gate-title" }), languageSwitch()),
        html("p", {}, t(advice)),
        html(
          "div",
          { class: "row" },
          input,
          html("button", { type: "submit", class: "primary" }, t("Sign in")),
        ),
      ),
    );
  }
  byId("gate-title").textContent = t(title);
}

const onRefused = () => showGate("This token is not valid");

/**
 * Opens the page whose content is in `<div id="page" hidden>`. `page` is a key of PAGES, and `texts`
 * its Ukrainian catalogue. `mount` gets the answer of /api/station, and may return a function, which
 * then gets each state of the feed, or null when the feed is stale.
 */
export function openPage({ page, texts = {}, mount }) {
  addTexts(texts);
  document.documentElement.lang = language;
  translateMarkup(document.body);

  async function start() {
    const { status, body: station } = await call("/api/station");
    if (status === 401) return onRefused();
    if (status === NO_EXERCISE) return location.replace(PAGES.training.address);
    if (status !== 200) {
      showGate("The workstation does not answer. Trying again…");
      return setTimeout(start, RETRY_MS);
    }
    if (PAGES[page].roles?.includes(station.role) === false) {
      return showGate("This page is for another role");
    }
    byId("gate")?.remove();
    byId("page").prepend(header(page, station));
    byId("page").hidden = false;
    document.title = `${station.name} · ${t(PAGES[page].title)} · ${t(station.role)}`;
    const described = JSON.stringify(station);
    const announce = annunciator(station, page === "panel");
    const onState = await mount(station);
    follow({
      onState(state) {
        // A seat has been rewound, or given another exercise.
        if (state?.seat && state.seat.attempt !== station.seat.attempt) return location.reload();
        showCondition(state);
        announce(state);
        onState?.(state);
      },
      onRefused,
      // Another station may now be running at this address.
      async onReconnect() {
        const now = await call("/api/station");
        if (now.status === 200 && JSON.stringify(now.body) !== described) location.reload();
      },
    });
  }

  takeTokenFromAddress();
  if (token()) start();
  else showGate("This page needs a token");
}
