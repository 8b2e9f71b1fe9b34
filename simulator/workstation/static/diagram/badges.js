// Small marks that sit on an element. Each shows while its parent has the `data-` of its name;
// a warning always does.

import { svg } from "../dom.js";

// A plate, and the sign on it.
const SHAPES = {
  blocked: ["M0,-8L8,0L0,8L-8,0Z", "M-4,0H4"],
  freeing: ["M-6,-7.5H6V7.5H-6Z", "M-3,-4.5H3L-3,4.5H3Z"],
  local: ["M-6,-6H6V6H-6Z", "M-1.8,-3.6V2.8H3"],
  warning: ["M0,-9L9,7H-9Z", "M0,-3.5V1.5M0,3V5"],
};

export function badge(name, at) {
  const [plate, sign] = SHAPES[name];
  return svg(
    "g",
    { class: `badge ${name}`, transform: `translate(${at})` },
    svg("path", { class: "plate", d: plate }),
    svg("path", { class: "sign", d: sign }),
  );
}
