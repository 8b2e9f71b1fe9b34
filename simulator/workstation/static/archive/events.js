// An archived event in the page's language, for the archive's page and for a replay's messages.

import { html } from "../dom.js";
import { said, t } from "../frame/language.js";
import { brokerTitle, setTitle } from "../frame/sets.js";
import { elementTitle, meaning } from "./words.js";

/** Of the interlocking, or such as "set 2 is leading". */
function stateTitle(state) {
  const [, part, number, what] = state.match(/^(set|broker) (\d) is (\w+)$/) ?? [];
  if (part === "set") return `${setTitle(number)}: ${t(`duty|${what}`)}`;
  return part ? `${brokerTitle(number)}: ${t(`broker|${what}`)}` : t(`state|${state}`);
}

export function told({ kind, element, text }) {
  if (kind === "command" || kind === "instructor") return html("code", {}, text);
  if (kind === "state") {
    const [, state, cause] = text.match(/^([^:]*)(?:: (.*))?$/s) ?? [];
    return cause ? `${stateTitle(state)}: ${said(cause)}` : stateTitle(state);
  }
  if (kind !== "input" && kind !== "order") return said(text);
  const words = text.slice(text.lastIndexOf(": ") + 2);
  return `${elementTitle(text.split(" ")[0], element)}: ${meaning(words)}`;
}

export function outcomeOf({ outcome }) {
  const [, rule, why] = outcome.match(/^refused \((.*?)\): (.*)$/s) ?? [];
  if (rule) return t("refused ({rule}): {why}", { rule, why: said(why) });
  return outcome === "accepted" ? t("outcome|accepted") : said(outcome);
}
