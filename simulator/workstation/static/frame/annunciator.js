// The count of alarms in the header, and their sound, so that none is missed on another page.

import { byId, html, mark, svg, write } from "../dom.js";
import { t } from "./language.js";
import { Sound } from "./sound.js";

const PRIORITIES = ["high", "medium", "low"];
const SPEAKER = "M1,6H4L8,2V14L4,10H1Z";
const WAVES = "M10.5,5.5Q12.5,8 10.5,10.5M12.5,3.5Q16,8 12.5,12.5";
const CROSS = "M10.5,5.5L15,10.5M15,5.5L10.5,10.5";

function urgencyOf(fresh) {
  if (fresh.some(({ escalated }) => escalated)) return "escalated";
  return PRIORITIES.find((level) => fresh.some(({ priority }) => priority === level)) ?? null;
}

/** Only those who can acknowledge an alarm hear it. */
function soundButton() {
  const sign = svg("path", { class: "sign" });
  const words = html("span");
  const icon = svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: SPEAKER }), sign);
  const button = html("button", { id: "sound", type: "button" }, icon, words);
  const sound = new Sound(update);
  function update() {
    const state = sound.muted ? "muted" : sound.barred ? "barred" : "on";
    mark(button, { sound: state });
    sign.setAttribute("d", state === "on" ? WAVES : CROSS);
    write(words, { muted: t("Muted"), barred: t("Allow sound"), on: "" }[state]);
    button.title = state === "on" ? t("Mute the alarms") : t("Let the alarms sound");
  }
  // The click that allows sound must not also mute it.
  button.addEventListener("click", () => button.dataset.sound !== "barred" && sound.toggle());
  update();
  byId("tools").append(button);
  return sound;
}

export function annunciator({ role, replay }, onPanel) {
  const count = html("a", { id: "annunciator", href: onPanel ? undefined : "/", hidden: "" });
  byId("tools").append(count);
  const sound = role !== "technician" && !replay ? soundButton() : null;
  const { title } = document;
  return (state) => {
    const alarms = state?.alarms ?? [];
    const fresh = alarms.filter(({ acknowledged }) => !acknowledged);
    const urgency = urgencyOf(fresh);
    count.hidden = alarms.length === 0;
    mark(count, { urgency });
    write(
      count,
      fresh.length > 0
        ? t("New alarms: {count}", { count: fresh.length })
        : t("Alarms: {count}", { count: alarms.length }),
    );
    const wanted = fresh.length > 0 ? `(${fresh.length}) ${title}` : title;
    if (document.title !== wanted) document.title = wanted;
    // A lost connection hides every alarm, so it sounds as one.
    sound?.play(state?.paused ? null : state ? urgency : "medium");
  };
}
