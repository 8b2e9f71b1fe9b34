// The frame of the classroom's pages that show no station, and so have no feed.

import { call, takeTokenFromAddress, token } from "../connection.js";
import { byId, html } from "../dom.js";
import { showGate } from "../frame/frame.js";
import { languageSwitch } from "../frame/header.js";
import { addSentences, addTexts, language, t, translateMarkup } from "../frame/language.js";
import { SENTENCES, UK } from "./uk.js";

const RETRY_MS = 1000;
const REFUSALS = {
  401: "This token is not valid",
  403: "This page is for another role",
  404: "There is no such result",
};

const header = (title, links) =>
  html(
    "header",
    { id: "header" },
    html("h1", {}, title),
    html("nav", { "aria-label": t("Pages") }, links),
    html("span", { id: "offline", class: "state", "data-state": "offline" }, t("Connection lost")),
    html("span", { id: "disclaimer" }, t("A simulation. Never use it to control a real railway.")),
    html("div", { id: "tools", class: "row" }),
    languageSwitch(),
  );

export const link = (label, href, current) =>
  html("a", { href, "aria-current": current ? "page" : undefined }, label);

/**
 * `mount` gets the first answer of `source` and a way to ask again, and returns {title, links, show}.
 * `show` gets every answer; with `everyMs`, they keep coming.
 */
export function openSheet({ source, everyMs, mount }) {
  addTexts(UK);
  addSentences(SENTENCES);
  document.documentElement.lang = language;
  translateMarkup(document.body);
  let [page, timer, asked] = [null, 0, 0];

  async function refresh() {
    clearTimeout(timer);
    const turn = ++asked;
    const { status, body } = await call(source);
    if (turn !== asked) return;
    if (status in REFUSALS) return showGate(REFUSALS[status]);
    if (status !== 200 || everyMs) timer = setTimeout(refresh, everyMs ?? RETRY_MS);
    if (status !== 200 && !page) return showGate("The workstation does not answer. Trying again…");
    if (!page) {
      byId("gate")?.remove();
      page = mount(body, refresh);
      byId("page").prepend(header(page.title, page.links));
      byId("page").hidden = false;
      document.title = page.title;
    }
    byId("offline").hidden = status === 200;
    byId("page").classList.toggle("stale", status !== 200);
    if (status === 200) page.show(body);
  }

  takeTokenFromAddress();
  if (token()) refresh();
  else showGate("This page needs a token");
}
