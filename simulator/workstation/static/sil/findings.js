// What the workstation found: the verdict, its two reasons, and the cheapest choices.

import { byId, html, mark, note, show, table } from "../dom.js";
import { t } from "../frame/language.js";
import { amount, level, percent, rate, term } from "./figures.js";

const KINDS = ["undetected", "detected", "safe"];

const tile = (id, caption, value, remark) =>
  html(
    "div",
    { id },
    html("div", { class: "note" }, caption),
    html("strong", {}, value),
    html("div", { class: "remark" }, remark),
  );

export function showVerdict(found, target) {
  const allows = (sil) => t("allows: {level}", { level: level(sil) });
  const aim = { level: level(target) };
  const claim = found.sil >= target ? t("meets {level}", aim) : t("misses {level}", aim);
  const coverage = found.coverage === null ? "–" : percent(found.coverage);
  const rough = found.rough ? `; ${t("a rough figure")}` : "";
  show(byId("verdict"), [found, target], () => [
    tile("sil", t("May claim"), level(found.sil), target ? claim : t("no target")),
    tile("sff", t("Safe failure fraction"), percent(found.sff), allows(found.architectural_sil)),
    tile(
      "rate",
      t("Dangerous failures per hour"),
      rate(found.rate),
      allows(found.rate_sil) + rough,
    ),
    tile("coverage", t("Diagnostic coverage"), coverage, t("of dangerous failures")),
    tile("cost", t("Cost"), amount(found.cost), t("channels: {count}", { count: found.channels })),
  ]);
  mark(byId("sil"), { met: target ? String(found.sil >= target) : null });
  const lower = Math.sign(found.architectural_sil - found.rate_sil);
  mark(byId("sff"), { limiting: lower < 0 });
  mark(byId("rate"), { limiting: lower > 0 });
}

export function showArchitectures({ assessment, architectures }, choose) {
  const card = (one) =>
    html(
      "button",
      {
        type: "button",
        "data-architecture": one.architecture,
        "aria-pressed": one.architecture === assessment.architecture,
        click: () => choose(one.architecture),
      },
      html("strong", {}, one.architecture),
      html("small", {}, one.channels > 3 ? t("hot standby") : `IEC: ${one.standard}`),
      html("strong", {}, level(one.sil)),
      html("small", {}, t("{rate} per hour", { rate: rate(one.rate) })),
      html("small", {}, t("cost {cost}", { cost: amount(one.cost) })),
    );
  show(byId("architectures"), [assessment, architectures], () => architectures.map(card));
}

export function showShares({ components }) {
  const titles = {
    undetected: t("dangerous, undetected"),
    detected: t("dangerous, detected"),
    safe: t("failures|safe"),
  };
  components.forEach((share, number) => {
    const piece = (kind) => {
      const node = html("span", { class: kind });
      node.style.flexGrow = (100 * share[kind]) / (share.undetected + share.detected + share.safe);
      return share[kind] > 0 && node;
    };
    const key = (kind) =>
      html("span", {}, html("i", { class: kind }), `${titles[kind]} ${rate(share[kind])}`);
    const names = share.idle.map(term).join(", ");
    const idle = t("No credit without a second channel: {names}", { names });
    show(byId(`share-${number}`), share, () => [
      html("div", { class: "bar", "aria-hidden": true }, KINDS.map(piece)),
      share.sff !== null && html("b", {}, `SFF ${percent(share.sff)}`),
      KINDS.map(key),
      names && html("span", { class: "caution" }, idle),
    ]);
  });
}

const cell = (text, isCurrent) => html("td", { "aria-current": isCurrent || undefined }, text);

export function showReasons(found, { constraints, sff_steps: steps, limits }) {
  const band = steps.filter((step) => found.sff >= step).length;
  const range = (row) =>
    row ? t("from {value}", { value: percent(steps[row - 1]) }) : `< ${percent(steps[0])}`;
  const rows = constraints[found.type].map((levels, row) =>
    html(
      "tr",
      {},
      html("th", {}, range(row)),
      levels.map((sil, faults) => cell(level(sil), row === band && faults === found.tolerance)),
    ),
  );
  const tolerances = [0, 1, 2].map((faults) => t("Tolerance {faults}", { faults }));
  byId("constraints").replaceChildren(
    table([t("SFF, type {type}", { type: found.type }), ...tolerances], rows),
  );
  const levels = [0, 1, 2, 3, 4];
  const bounds = levels.map((sil) => (sil ? `< ${rate(limits[sil])}` : `≥ ${rate(limits[1])}`));
  const cells = levels.map((sil) => cell(level(sil), sil === found.rate_sil));
  byId("bands").replaceChildren(table(bounds, html("tr", {}, cells)));
}

export function showChoices(choices, target, apply) {
  const choice = ({ design, assessment: found }) => {
    const fitted = found.components
      .filter(({ diagnostics }) => diagnostics.length)
      .map(({ name, diagnostics }) => {
        const checks = diagnostics.map((one) => term(one.name)).join(", ");
        return `${term(name)}: ${checks}`;
      });
    const label = t("Use {architecture}", found);
    return html(
      "li",
      {},
      html(
        "div",
        { class: "row" },
        html(
          "strong",
          {},
          `${found.architecture}, ${t("cost {cost}", { cost: amount(found.cost) })}`,
        ),
        html("span", {}, `${level(found.sil)}, SFF ${percent(found.sff)}`),
        html(
          "button",
          { type: "button", "aria-label": label, click: () => apply(design) },
          t("Use"),
        ),
      ),
      note(fitted.join("; ") || t("It needs no diagnostics.")),
    );
  };
  const none = t("No architecture reaches {level}. Try parts that fail less often, or a lower β.", {
    level: level(target),
  });
  byId("choices").replaceChildren(
    choices.length ? html("ol", {}, choices.map(choice)) : note(none),
  );
}
