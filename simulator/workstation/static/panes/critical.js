// What each critical command does, in words, and the elements that it acts on.

import { wordsOf } from "../steps.js";

const list = new Intl.ListFormat("en-GB");

const COMMANDS = {
  resume: () => ({
    title: "End the restart hold",
    effect:
      "Routes can be set and points moved again. The cores have forgotten the earlier routes, " +
      "so make sure that no train is moving.",
    elements: [],
  }),
  release: ({ timings }, ...names) => ({
    title: `Release ${names.length > 1 ? "sections" : "section"} ${list.format(names)}`,
    effect:
      `The lock ends after ${timings.release_s} s, whatever the track shows, and this cannot be ` +
      "called back. Make sure that no train is on the route or approaching it.",
    elements: names.map((name) => ({ kind: "section", name })),
  }),
  force({ points }, name, position) {
    const names = [name, points.get(name)?.paired].filter(Boolean);
    return {
      title: `Force points ${list.format(names)} ${position}`,
      effect: "They move with no check of the track. Make sure that no vehicle is on them.",
      elements: names.map((one) => ({ kind: "points", name: one })),
    };
  },
  "call-on": ({ timings }, name) => ({
    title: `Call a train on past signal ${name}`,
    effect:
      `It shows red with a flashing white for ${timings.call_on_s} s, and the path ahead locks as ` +
      "the points lie. Track, points and crossings are not checked: that is up to you.",
    elements: [{ kind: "signal", name }],
  }),
  "open-crossing": (_, name) => ({
    title: `Open crossing ${name} to the road`,
    effect: "The barriers rise even if the track shows occupied. Make sure that no train is near.",
    elements: [{ kind: "crossing", name }],
  }),
};

export function explain(plan, line) {
  const [verb, ...names] = wordsOf(line);
  return COMMANDS[verb](plan, ...names);
}
