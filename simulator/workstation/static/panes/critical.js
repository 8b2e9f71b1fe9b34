// What each critical command does, the elements that it acts on, and its usual reasons.

import { listOf } from "../format.js";
import { t } from "../frame/language.js";
import { wordsOf } from "../steps.js";

const COMMANDS = {
  resume: () => ({
    title: t("End the restart hold?"),
    effect: t(
      "Routes can be set and points moved again. The cores have forgotten the earlier routes, so make sure that no train is moving.",
    ),
    reasons: [t("All movements have stopped"), t("No trains in the station")],
    elements: [],
  }),
  release: ({ timings }, ...sections) => {
    const names = listOf(sections);
    return {
      title:
        sections.length > 1
          ? t("Release sections {names}?", { names })
          : t("Release section {names}?", { names }),
      effect: t(
        "The lock ends after {release_s} s, whatever the track shows, and this cannot be called back. Make sure that no train is on the route or approaching it.",
        timings,
      ),
      reasons: [t("Did not release behind the train"), t("False occupancy, seen to be clear")],
      elements: sections.map((name) => ({ kind: "section", name })),
    };
  },
  force({ points }, name, position) {
    const all = [name, points.get(name)?.paired].filter(Boolean);
    const names = listOf(all);
    return {
      title:
        position === "normal"
          ? t("Force points {names} normal?", { names })
          : t("Force points {names} reverse?", { names }),
      effect: t("They move with no check of the track. Make sure that no vehicle is on them."),
      reasons: [t("False occupancy, seen to be clear"), t("Test by the technician")],
      elements: all.map((one) => ({ kind: "points", name: one })),
    };
  },
  "call-on": ({ timings }, name) => ({
    title: t("Call a train on past signal {name}?", { name }),
    effect: t(
      "It shows red with a flashing white for {call_on_s} s, and the path ahead locks as the points lie. Track, points and crossings are not checked: that is up to you.",
      timings,
    ),
    reasons: [t("False occupancy, seen to be clear"), t("The signal will not clear")],
    elements: [{ kind: "signal", name }],
  }),
  "open-crossing": (_, name) => ({
    title: t("Open crossing {name} to the road?", { name }),
    effect: t(
      "The barriers rise even if the track shows occupied. Make sure that no train is near.",
    ),
    reasons: [t("False occupancy, seen to be clear"), t("No train is near")],
    elements: [{ kind: "crossing", name }],
  }),
};

export function explain(plan, line) {
  const [verb, ...names] = wordsOf(line);
  return { verb, ...COMMANDS[verb](plan, ...names) };
}
