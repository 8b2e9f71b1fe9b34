// Small marks that sit on or beside an element. Each has a shape of its own, and none is round
// like a lamp.

import { svg } from "../dom.js";

const SPANNER = "M-4,4L1,-1M1.2,-4.6A2.7,2.7 0 1 0 4.6,-1.2";
const SQUARE = "M-7.5,-7.5H7.5V7.5H-7.5Z";

// A plate, and the sign on it.
const SHAPES = {
  blocked: ["M0,-8L8,0L0,8L-8,0Z", "M-4,0H4"],
  local: ["M-6,-6H6V6H-6Z", "M-1.8,-3.6V2.8H3"],
  warning: ["M0,-9L9,7H-9Z", "M0,-3.5V1.5M0,3V5"],
  alarm: ["M-8,5Q-5,2 -5,-2A5,5.5 0 0 1 5,-2Q5,2 8,5H2.5A2.5,3 0 0 1 -2.5,5Z", ""],
  defect: [SQUARE, "M-4,-4L4,4M4,-4L-4,4"],
  awaiting: [SQUARE, "M-2.5,-4V4M2.5,-4V4"],
  serving: [SQUARE, "M-5,0H-1.5M1.5,0H5M-5,-3.5V3.5M5,-3.5V3.5"],
  work: [SQUARE, SPANNER],
  requested: [SQUARE, SPANNER],
};

export function badge(name, at = [0, 0]) {
  const [plate, sign] = SHAPES[name];
  return svg(
    "g",
    { class: `badge ${name}`, transform: `translate(${at})` },
    svg("path", { class: "plate", d: plate }),
    svg("path", { class: "sign", d: sign }),
  );
}

export const badgeIcon = (name) =>
  svg("svg", { class: "icon", viewBox: "-10 -10 20 20", "aria-hidden": true }, badge(name));
