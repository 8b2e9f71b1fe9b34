// One seat on the instructor's desk, with its station in miniature.

import { html, mark, show, svg, write } from "../dom.js";
import { minutes, standingFault } from "../format.js";
import { conditionTitle } from "../frame/condition.js";
import { t } from "../frame/language.js";
import { behind, button, debriefAddress, otherRules, own, phaseTitle, sentence } from "./parts.js";

const [WIDTH, HEIGHT, MARGIN] = [300, 56, 6];
const MAX_STRETCH = 2;

export const joinLink = (token) => `${location.origin}/?token=${encodeURIComponent(token)}`;

/** The clipboard's own call is there only on this machine or over HTTPS. */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const field = html("textarea", {}, text);
    (document.querySelector("dialog[open]") ?? document.body).append(field);
    field.select();
    document.execCommand("copy");
    field.remove();
  }
}

function miniature({ pieces, joints, signals }) {
  const places = new Map(joints.map(({ name, at }) => [name, at]));
  const extent = (axis) => {
    const all = joints.map(({ at }) => at[axis]);
    const [least, most] = [Math.min(...all), Math.max(...all)];
    return [(least + most) / 2, most - least || 1];
  };
  const [[middleX, width], [middleY, height]] = [extent(0), extent(1)];
  const across = (WIDTH - 2 * MARGIN) / width;
  const down = Math.min((HEIGHT - 2 * MARGIN) / height, across * MAX_STRETCH);
  const x = (at) => WIDTH / 2 + (at[0] - middleX) * across;
  const y = (at) => HEIGHT / 2 + (at[1] - middleY) * down;
  const linesOf = ({ kind, line, at, joints: own }) => {
    const ends = own.map((name) => places.get(name));
    if (kind === "track") return [line];
    return kind === "points" ? ends.map((end) => [end, at]) : [ends.slice(0, 2), ends.slice(2)];
  };
  const path = (line) => `M${line.map((at) => [x(at), y(at)]).join("L")}`;
  return [
    pieces.map((piece) =>
      svg("path", { d: linesOf(piece).map(path).join(""), "data-name": piece.section }),
    ),
    signals.map(({ name, at }) =>
      svg("circle", { cx: x(places.get(at)), cy: y(places.get(at)), r: 3, "data-name": name }),
    ),
  ];
}

export class Card {
  constructor(room, seat) {
    Object.assign(this, { room, seat });
    const { number, tokens } = seat;
    const panel = { href: joinLink(tokens.instructor), target: "_blank", rel: "noopener" };
    const copyLink = async () => {
      await copy(joinLink(tokens.dispatcher));
      room.tell(t("The link of seat {number} is copied.", { number }));
    };
    this.box = html("input", { type: "checkbox", checked: "" });
    this.name = html("h2");
    this.phase = html("span", { class: "state" });
    this.score = html("b", { class: "score", title: t("Score") });
    this.map = svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true });
    [this.task, this.news, this.faults] = ["task", "news", "faults"].map((one) =>
      html("div", { class: one }),
    );
    this.debrief = html("a");
    this.node = html(
      "article",
      { "data-seat": number },
      html(
        "label",
        { class: "row" },
        this.box,
        html("span", { class: "note" }, number),
        this.name,
        this.phase,
        this.score,
      ),
      html("a", { ...panel, class: "map", tabindex: -1, title: t("Open the panel") }, this.map),
      [this.task, this.news, this.faults],
      html(
        "div",
        { class: "row links" },
        html("a", panel, t("Open the panel")),
        this.debrief,
        button(t("Copy the join link"), copyLink, { class: "link" }),
      ),
    );
  }

  show(seat) {
    this.seat = seat;
    const { phase, exercise, score, findings = [], faults = [] } = seat;
    const failing = findings.some(({ fails }) => fails) || score < exercise?.pass_mark;
    mark(this.node, { phase, failing });
    write(this.name, seat.trainee || t("No name yet"));
    mark(this.name, { nameless: !seat.trainee });
    write(
      this.phase,
      phaseTitle(phase) + (phase === "running" && seat.speed > 1 ? ` ${seat.speed}×` : ""),
    );
    write(this.score, String(phase === "briefing" ? "" : (score ?? "")));
    this.debrief.hidden = !seat.last;
    this.debrief.href = debriefAddress(seat.last?.attempt);
    write(this.debrief, seat.recorded ? t("Debrief") : t("Last result: {score}", { ...seat.last }));
    show(this.task, [exercise?.title, seat.elapsed_s, seat.objectives, seat.loaded], () =>
      this.#task(seat),
    );
    show(this.news, this.#news(seat), (all) =>
      all.map(([style, text]) => html("p", { class: style }, text)),
    );
    const over = phase === "finished";
    show(this.faults, [faults, over], () => faults.map((one) => this.#fault(one, over)));
    if (exercise) this.#light(seat);
  }

  #task({ exercise, elapsed_s: elapsed, objectives = [], loaded }) {
    if (!exercise) return html("span", { class: "note" }, t("No exercise is chosen."));
    const pip = ({ text, state }) => html("i", { "data-objective": state, title: own(text) });
    const time =
      loaded < 1
        ? `${Math.round(loaded * 100)}%`
        : `${minutes(elapsed)} / ${minutes(Math.ceil(exercise.limit_s))}`;
    return [
      html("span", {}, own(exercise.title)),
      html("span", { class: "pips" }, objectives.map(pip)),
      html("time", { class: "note" }, time),
    ];
  }

  #news(seat) {
    const { trouble, reached, state, alarms, hazard_count: hazards, findings = [] } = seat;
    const last = findings.at(-1);
    return [
      trouble && ["bad", sentence(trouble)],
      ...otherRules(seat).map((text) => ["caution", text]),
      reached !== null && ["caution", behind(seat)],
      state === "protective" && ["bad", conditionTitle(state)],
      hazards > 0 && ["bad", t("Hazards: {count}", { count: hazards })],
      alarms > 0 && ["caution", t("New alarms: {count}", { count: alarms })],
      last && ["note", `${last.time} −${last.points} ${own(last.what)}`],
    ].filter(Boolean);
  }

  #fault(fault, over) {
    const mend = () => this.room.act("step", { seats: [this.seat.number], line: fault.repair });
    return html(
      "div",
      { class: "row" },
      html("span", {}, standingFault(fault)),
      !over && button(t("Repair"), mend),
    );
  }

  async #light(seat) {
    const plan = await this.room.planOf(seat);
    if (!plan) return;
    show(this.map, [seat.exercise.name, plan.name], () => miniature(plan));
    const { lit } = this.seat;
    for (const node of this.map.children) {
      const has = (state) => lit?.[state].includes(node.dataset.name);
      const states = node.tagName === "path" ? ["occupied", "locked"] : ["open"];
      mark(node, { lit: lit ? states.find(has) : "unknown" });
    }
  }
}
