// English and Ukrainian. The English text is the key, so only Ukrainian has catalogues.
//
// `t` is for a page's own texts. `said` is for English sentences from the workstation, which it
// matches against patterns. Both answer plain text, and fall back on the English.

import { WORDS } from "../uk/words.js";

const KEY = "interlocking-language";
const SLOT = /\{([*#&]?\w+)\}/g;
const MAX_REMEMBERED = 2000;

export const LANGUAGES = { en: "English", uk: "Українська" };

const wanted = [localStorage.getItem(KEY), ...navigator.languages.map((tag) => tag.split("-")[0])];
export const language = wanted.find((code) => Object.hasOwn(LANGUAGES, code)) ?? "en";
export const locale = { en: "en-GB", uk: "uk-UA" }[language];

/** Names are laid out by their width, so the page starts afresh. */
export function setLanguage(code) {
  localStorage.setItem(KEY, code);
  location.reload();
}

const texts = new Map();
const patterns = [];
const remembered = new Map();

/** {"Throw points {name}": "Перевести стрілку {name}"} */
export function addTexts(catalogue) {
  if (language === "en") return;
  for (const [english, own] of Object.entries(catalogue)) texts.set(english, own);
}

/** What precedes a `|` in a key only tells two meanings apart: t("signal|Close"). */
export function t(english, values = {}) {
  const text = texts.get(english) ?? english.replace(/^\w+\|/, "");
  return text.replace(SLOT, (slot, name) => values[name] ?? slot);
}

/**
 * {"section {a} is occupied": "секція {a} зайнята"}. A plain slot holds a name, which stays as it
 * is. One like {*why} is translated in turn, {#names} lists names and {&lamps} lists words.
 */
export function addSentences(catalogue) {
  if (language === "en") return;
  for (const [english, own] of Object.entries(catalogue)) {
    const parts = english.split(SLOT);
    const words = parts.filter((_, index) => index % 2 === 0);
    const escaped = words.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const slots = parts.filter((_, index) => index % 2 === 1);
    const holes = slots.map((slot) => (slot === "*kind" ? "([a-z]+)" : "(.+?)"));
    patterns.push({
      shape: new RegExp(`^${String.raw({ raw: escaped }, ...holes)}$`, "su"),
      slots,
      weight: words.join("").length,
      own,
    });
  }
  remembered.clear();
}

/** Such as "section 1P, points 3 and 2 more". */
const translateNames = (list) =>
  list
    .replace(/(?<=^|, )(section|points|signal|crossing)(?= )/g, (kind) => word(kind))
    .replace(/ and (\d+) more$/, (_, count) => ` ${t("and {count} more", { count })}`);

/** The reading that explains most of a sentence, so that no slot swallows half of it. */
function translate(sentence) {
  if (remembered.has(sentence)) return remembered.get(sentence);
  let best = { text: word(sentence), explained: 0 };
  for (const { shape, slots, weight, own } of patterns) {
    const found = shape.exec(sentence);
    if (!found) continue;
    let explained = weight;
    const text = own.replace(SLOT, (_, slot) => {
      const value = found[slots.indexOf(slot) + 1];
      if (slot.startsWith("#")) return translateNames(value);
      if (slot.startsWith("&")) return value.split(", ").map(word).join(", ");
      if (!slot.startsWith("*")) return value;
      const inner = translate(value);
      explained += inner.explained;
      return inner.text;
    });
    if (explained > best.explained) best = { text, explained };
  }
  remembered.set(sentence, best);
  return best;
}

export function said(sentence) {
  if (!sentence || language === "en") return sentence;
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  return translate(sentence).text;
}

/** A word of the workstation's own, such as an aspect or a fault. */
export const word = (english) =>
  language === "uk" && Object.hasOwn(WORDS, english) ? WORDS[english] : english;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

const CLOCK = new Intl.DateTimeFormat(locale, { timeStyle: "medium" });
export const clockTime = (date) => CLOCK.format(date);

/** Translates the text of each `data-t` element, and every label, title and placeholder. */
export function translateMarkup(root) {
  for (const node of root.querySelectorAll("[data-t]")) {
    node.textContent = t(node.dataset.t || node.textContent.trim().replace(/\s+/g, " "));
  }
  for (const name of ["aria-label", "title", "placeholder"]) {
    for (const node of root.querySelectorAll(`[${name}]`)) {
      node.setAttribute(name, t(node.getAttribute(name)));
    }
  }
}
