// Finds a variable, and shows its equation in both channels with the cores' values.

import { call } from "../connection.js";
import { byId, cell, html, mark, show, table, write } from "../dom.js";
import { t } from "../frame/language.js";
import { setTitle } from "../frame/sets.js";
import { Channel } from "./channel.js";
import { poll } from "./parts.js";

const MAX_LISTED = 200;

const kindTitle = (kind) =>
  ({
    stored: t("stored bit"),
    order: t("order"),
    indication: t("indication"),
    timer: t("timer"),
    status: t("status"),
    command: t("command"),
  })[kind];

function provenance(values, channels) {
  const foreign = channels.find((channel) => channel.isForeign);
  if (foreign) {
    const name = (values[foreign.role]?.core ?? foreign.role).toUpperCase();
    return t("Core {name} runs other equations than these, so its values are not shown.", { name });
  }
  if (!values.a && !values.b) {
    return byId("variable-set").value
      ? t("A set reports its values only while it leads, or after a trip.")
      : t("The cores report no values now.");
  }
  const cycles = { a: values.a?.cycle ?? "–", b: values.b?.cycle ?? "–" };
  const source = (values.a ?? values.b).live
    ? t(
        "Values are read from each core's own memory twice a second: cycle {a} of A, {b} of B.",
        cycles,
      )
    : t("Values are frozen as each core held them last: cycle {a} of A, {b} of B.", cycles);
  return `${source} ${t("Operands are as that cycle began. The workstation compiles the equations, and checks them against the cores' checksums.")}`;
}

/** Returns `choose`, which shows a variable by its name, and `offerSets` for a station with two. */
export function mountEquations() {
  const [panel, whose, trail] = [byId("equations"), byId("variable-set"), []];
  let [logic, channels, loading, wanted] = [null, [], false, null];

  function list() {
    if (!logic) return;
    const words = byId("variable-filter").value.toLowerCase().split(/\s+/);
    const found = logic.variables
      .filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)))
      .slice(0, MAX_LISTED);
    const values = found.map((variable) => channels.map((channel) => channel.plain(variable)));
    const row = (variable, index) => {
      const [a, b] = values[index];
      const click = () => choose(variable);
      const node = html(
        "tr",
        { title: kindTitle(variable.kind) },
        cell(html("button", { type: "button", class: "link", click }, variable.name), "name"),
        [a, b].map((value) => cell(value ?? "–", value ? "number" : "number note")),
      );
      mark(node, { differs: a !== null && b !== null && a !== b });
      return node;
    };
    show(byId("variables"), [words, values], () =>
      found.length
        ? table([t("Variable"), ["A", "number"], ["B", "number"]], found.map(row))
        : html("p", { class: "note empty" }, t("No variable has such a name.")),
    );
  }

  function choose(variable) {
    trail.push(variable);
    byId("variable-back").disabled = trail.length < 2;
    write(byId("variable-name"), variable.name);
    write(byId("variable-kind"), kindTitle(variable.kind));
    const titles = [t("Channel A: 1 permits"), t("Channel B: 1 forbids")];
    const column = (channel, index) =>
      html(
        "div",
        { "data-channel": channel.role },
        html("h3", {}, titles[index]),
        channel.draw(variable),
      );
    byId("channels").replaceChildren(...channels.map(column));
  }

  function chooseByName(name) {
    wanted = name;
    const variable = logic?.variables.find((one) => one.name === name);
    if (variable) choose(variable);
  }

  async function load() {
    loading = true;
    write(byId("provenance"), t("Compiling the equations…"));
    const { status, body } = await call("/api/technician/equations");
    loading = false;
    if (status !== 200) return;
    logic = body;
    channels = ["a", "b"].map((role) => new Channel(role, logic, choose));
    chooseByName(wanted ?? logic.variables.find(({ kind }) => kind === "order")?.name);
    ask();
  }

  const ask = poll(
    panel,
    () => `/api/technician/values${whose.value && `?set=${whose.value}`}`,
    (values) => {
      if (!logic) return loading || load();
      for (const channel of channels) channel.take(values[channel.role]);
      write(byId("provenance"), provenance(values, channels));
      list();
    },
  );
  byId("variable-filter").addEventListener("input", list);
  byId("variable-back").addEventListener("click", () => choose(trail.splice(-2)[0]));
  whose.addEventListener("input", ask);
  return {
    choose(name, set) {
      whose.value = set;
      chooseByName(name);
    },
    offerSets(numbers) {
      whose.hidden = false;
      show(whose, numbers, () => [
        html("option", { value: "" }, t("The set in charge")),
        numbers.map((number) => html("option", { value: number }, setTitle(number))),
      ]);
    },
  };
}
