// Figures and names as people read them.

import { capital, locale, t, word } from "./frame/language.js";
import { wordsOf } from "./steps.js";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export const minutes = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

/** Two digits unless told; a very small figure as 1.2·10⁻⁵. */
export function figure(value, count = 2) {
  const digits = (number) => number.toLocaleString(locale, { maximumSignificantDigits: count });
  if (value === 0 || value >= 0.001) return digits(value);
  const [mantissa, power] = value.toExponential(count - 1).split("e-");
  return `${digits(Number(mantissa))}·10⁻${[...power].map((digit) => RAISED[digit]).join("")}`;
}

export const total = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);

export const listOf = (names) => new Intl.ListFormat(locale).format(names);

export const titleOf = ({ kind, name }) =>
  ({
    signal: t("Signal {name}", { name }),
    points: t("Points {name}", { name }),
    section: t("Section {name}", { name }),
    crossing: t("Crossing {name}", { name }),
    area: t("Area {name}", { name }),
    end: t("End {name}", { name }),
    train: t("Train {name}", { name }),
  })[kind] ?? name;

export const faultTitle = (fault) => wordsOf(fault).map(word).join(" ");

/** Such as "Core A: flip". */
export function standingFault({ kind, name, fault }) {
  const place = kind === "core" || kind === "logic" ? name.toUpperCase() : name;
  return `${capital(word(kind))} ${place}: ${faultTitle(fault)}`;
}
