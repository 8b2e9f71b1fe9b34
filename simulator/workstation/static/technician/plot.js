// How long each cycle of the last minute took, from when it was due until its orders were ready.

import { byId, svg } from "../dom.js";
import { t } from "../frame/language.js";

const CYCLES = 600;
const CYCLE_MS = 100;
const SCALES_MS = [10, 20, 50, 100, 200, 500, 1000, 2000];
const MARGIN = { left: 58, right: 70, top: 12, bottom: 22 };

/** `names` are the cores of the set in charge. */
export function showPlot(cores, names) {
  const plot = byId("plot");
  const { width, height } = plot.getBoundingClientRect();
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const longest = Math.max(0, ...names.flatMap((name) => cores[name].times_ms));
  const top = SCALES_MS.find((ms) => ms >= longest) ?? longest;
  const x = (cyclesAgo) => right - ((right - MARGIN.left) * cyclesAgo) / CYCLES;
  const y = (ms) => bottom - ((bottom - MARGIN.top) * ms) / top;
  const text = (at, words, anchor, kind) =>
    svg("text", { x: at[0], y: at[1], "text-anchor": anchor, class: kind }, words);
  const level = (ms, kind) => [
    svg("line", { x1: MARGIN.left, x2: right, y1: y(ms), y2: y(ms), class: kind }),
    text([MARGIN.left - 6, y(ms) + 4], t("{n} ms", { n: ms }), "end"),
  ];
  const curve = (name, index) => {
    const [role, times] = [name[0], cores[name].times_ms];
    const points = times.map(
      (ms, at) => `${x(times.length - 1 - at).toFixed(1)},${y(ms).toFixed(1)}`,
    );
    const key = MARGIN.top + 6 + 18 * index;
    return [
      svg("polyline", { points: points.join(" "), class: role }),
      svg("line", { x1: right + 12, x2: right + 40, y1: key, y2: key, class: role }),
      text([right + 46, key + 4], name.toUpperCase(), "start"),
    ];
  };
  const ago = (s) => text([x(s * 10), height - 6], s ? t("−{n} s", { n: s }) : "0", "middle");
  const middle = [(MARGIN.left + right) / 2, y(top * 0.7)];
  plot.replaceChildren(
    ...[0, top / 2, top].filter((ms) => ms !== CYCLE_MS).flatMap((ms) => level(ms)),
    ...(top >= CYCLE_MS ? level(CYCLE_MS, "limit") : []),
    ...[60, 45, 30, 15, 0].map(ago),
    ...names.flatMap(curve),
    ...(longest ? [] : [text(middle, t("No cycle has been timed"), "middle")]),
  );
}
