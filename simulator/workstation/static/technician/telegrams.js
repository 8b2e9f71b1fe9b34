// The telegram monitor. The workstation listens to a line only while this asks for it.

import { elementTitle, meaning, preciseTime } from "../archive/words.js";
import { byId, cell, html, show, table, write } from "../dom.js";
import { t } from "../frame/language.js";
import { byCause, causeTitle, poll } from "./parts.js";

function row(one) {
  const [address, tag, data, crc] = one.octets.match(/^(.{5}) (..) (.{5}) (..)$/).slice(1);
  return html(
    "tr",
    {},
    cell(preciseTime(one.at_ms), "note"),
    cell(one.cycle, "note"),
    cell(one.direction === "order" ? `→ ${t("order")}` : `← ${t("status")}`),
    cell(`${one.channel.toUpperCase()}${one.set === 2 ? 2 : ""}`),
    cell(one.name === null ? one.address : elementTitle(one.kind, one.name)),
    cell([address, html("i", {}, tag), html("b", {}, data), html("i", {}, crc)], "octets"),
    one.error
      ? cell(t("wrong {what}", { what: causeTitle(one.error) }), "raised")
      : cell(meaning(one.meaning)),
  );
}

function rowTable(rows) {
  if (!rows.length) return html("p", { class: "note empty" }, t("No such telegram has passed."));
  const heads = [t("Time"), t("Cycle"), t("Direction"), t("Channel"), t("Controller")];
  return table([...heads, t("Address, tag, data, CRC"), t("Meaning")], rows.map(row));
}

/** Returns the function that offers the lines to choose from. */
export function mountTelegrams() {
  const pause = byId("telegram-pause");
  const isPaused = () => pause.getAttribute("aria-pressed") === "true";

  function path() {
    const query = new URLSearchParams({
      line: byId("telegram-line").value || 0,
      show: byId("telegram-show").value,
      element: byId("telegram-filter").value,
    });
    if (byId("telegram-direction").value) query.set("direction", byId("telegram-direction").value);
    return !isPaused() && `/api/technician/telegrams?${query}`;
  }

  const ask = poll(byId("telegrams"), path, ({ frames, dropped, rows }) => {
    const unread = byCause(dropped) && t("unreadable: {causes}", { causes: byCause(dropped) });
    write(byId("telegram-count"), `${t("Frames heard: {n}", { n: frames })} ${unread}`);
    show(byId("telegram-rows"), rows, rowTable);
  });
  byId("telegrams").addEventListener("input", () => {
    pause.setAttribute("aria-pressed", false);
    ask();
  });
  pause.addEventListener("click", () => {
    pause.setAttribute("aria-pressed", !isPaused());
    ask();
  });
  return (lines) =>
    show(byId("telegram-line"), lines.length, () =>
      lines.map(({ number }) => html("option", { value: number }, `${t("Line")} ${number}`)),
    );
}
