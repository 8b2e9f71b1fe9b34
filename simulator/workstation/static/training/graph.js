// The train graph: time across, places down, each train as planned and as it ran.

import { html, svg } from "../dom.js";
import { t } from "../frame/language.js";

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM] = [1000, 110, 24, 24, 34];
const STEPS_MIN = [1, 2, 5, 10, 15, 30, 60, 120, 240];
const MAX_TICKS = 14;
const COLOURS = 6;

const two = (number) => String(Math.floor(number)).padStart(2, "0");
const hourAndMinute = (seconds) => `${two((seconds / 3600) % 24)}:${two((seconds / 60) % 60)}`;

export function trainGraph({ graph: { places, trains }, start_s: start, at_s: end }) {
  if (trains.length === 0) return null;
  const times = trains.flatMap(({ planned, actual }) => [...planned, ...actual]).map(([at]) => at);
  const [from, to] = [Math.min(0, ...times), Math.max(end, 60, ...times)];
  const row = Math.max(18, Math.min(64, 320 / places.length));
  const bottom = TOP + row * (places.length - 1);
  const x = (at) => LEFT + ((at - from) / (to - from)) * (WIDTH - LEFT - RIGHT);
  const y = (place) => TOP + row * places.indexOf(place);
  const step = 60 * (STEPS_MIN.find((one) => (to - from) / one / 60 <= MAX_TICKS) ?? 480);

  const ticks = [];
  for (let at = Math.ceil((start + from) / step) * step - start; at <= to; at += step) {
    ticks.push(
      svg("line", { x1: x(at), x2: x(at), y1: TOP, y2: bottom }),
      svg("text", { x: x(at), y: bottom + 27, class: "time" }, hourAndMinute(start + at)),
    );
  }
  const levels = places.map((place) => [
    svg("line", { x1: LEFT, x2: WIDTH - RIGHT, y1: y(place), y2: y(place) }),
    svg("text", { x: LEFT - 12, y: y(place) + 4, class: "place" }, place),
  ]);
  const line = (passed, style) =>
    svg("polyline", {
      class: style,
      points: passed.map(([at, place]) => [x(at), y(place)]).join(" "),
    });
  const drawn = trains.map(({ name, planned, actual }, index) => {
    const [at, place] = actual[0] ?? planned[0];
    const below = places.indexOf(place) === places.length - 1;
    return svg(
      "g",
      { "data-train": name, "data-colour": index % COLOURS },
      svg("title", {}, t("Train {name}", { name })),
      line(planned, "planned"),
      line(actual, "actual"),
      actual.map(([when, where]) => svg("circle", { cx: x(when), cy: y(where), r: 3 })),
      svg("text", { x: x(at), y: y(place) + (below ? 14 : -8) }, name),
    );
  });
  const box = {
    viewBox: `0 0 ${WIDTH} ${bottom + BOTTOM}`,
    role: "img",
    "aria-label": t("Train graph"),
  };
  return [
    svg("svg", { id: "graph", ...box }, svg("g", { class: "grid" }, ticks, levels), drawn),
    html(
      "p",
      { class: "key note" },
      html("span", { class: "planned" }, t("as planned")),
      html("span", { class: "actual" }, t("as it ran")),
    ),
  ];
}
