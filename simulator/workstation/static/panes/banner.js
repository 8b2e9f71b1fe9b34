// The state in the header, and the banner that says what is wrong and what to do next.

import { byId, show, write } from "../dom.js";
import { step } from "../steps.js";

const coreFaults = (state) => (state?.faults ?? []).filter(({ kind }) => kind === "core");

function resetAdvice(desk) {
  if (!desk.may("technician")) return "Call the technician: only a reset ends this state.";
  if (coreFaults(desk.state).length > 0) return "Repair the core, then give a reason and reset.";
  return "Once the cause is removed, give a reason and reset.";
}

function holdAdvice(desk) {
  if (!desk.may("dispatcher")) return "The dispatcher can end the hold early.";
  return "Make sure that no train is moving, then resume and confirm.";
}

/** The gravest thing that is true. */
export function condition(desk) {
  const { state } = desk;
  if (!state) {
    return {
      name: "offline",
      title: "Connection lost",
      advice: "There is no valid picture. Trying again; check that the station is still running.",
    };
  }
  if (state.state === "protective") {
    return {
      name: "protective",
      title: "Protective state",
      cause: state.cause,
      advice: `Signals are held at stop and nothing will set or move. ${resetAdvice(desk)}`,
    };
  }
  if (state.state === "starting") {
    return {
      name: "starting",
      title: "Starting",
      advice: "There is no valid picture until the cores have tested themselves and agree.",
    };
  }
  if (!state.valid) {
    return {
      name: "invalid",
      title: "No valid picture",
      advice: "The cores do not report the same fresh state. Take nothing to be clear or locked.",
    };
  }
  if (state.restart_hold) {
    return {
      name: "hold",
      title: "Restart hold",
      advice: `The cores have forgotten their routes, so nothing sets or moves. ${holdAdvice(desk)}`,
    };
  }
  return { name: "working", title: "Working" };
}

function actions(desk, name) {
  if (name === "hold" && desk.may("dispatcher")) return [["Resume", "resume"]];
  const cores = new Set(coreFaults(desk.state).map((fault) => fault.name));
  return [...cores].map((core) => [`Repair core ${core.toUpperCase()}`, step`repair core ${core}`]);
}

export function mountBanner(desk) {
  const reason = byId("reset-reason");
  byId("reset").addEventListener("submit", async (event) => {
    event.preventDefault();
    if ((await desk.send(step`reset ${reason.value}`)) === 200) reason.value = "";
  });

  desk.on("change", () => {
    const { name, title, cause, advice } = condition(desk);
    write(byId("banner-title"), title);
    write(byId("banner-cause"), cause ?? "");
    write(byId("banner-advice"), advice ?? "");
    byId("banner").hidden = name === "working";
    byId("reset").hidden = !(name === "protective" && desk.may("technician"));
    show(byId("banner-actions"), actions(desk, name), (all) =>
      all.map(([label, line]) => desk.button(label, line, { class: "primary" })),
    );
  });
}
