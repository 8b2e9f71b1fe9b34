// The gravest thing that is true of the interlocking, which every page shows in its header.

import { t } from "./language.js";

const TITLES = {
  offline: "Connection lost",
  protective: "Protective state",
  starting: "Starting",
  invalid: "No valid picture",
  hold: "Restart hold",
  working: "Working",
};

/** `state` is null while the feed is silent. */
export function conditionOf(state) {
  if (!state) return "offline";
  if (state.state !== "working") return state.state;
  if (!state.valid) return "invalid";
  return state.restart_hold ? "hold" : "working";
}

export const conditionTitle = (name) => t(TITLES[name]);
