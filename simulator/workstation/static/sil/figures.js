// Levels, shares and rates as the SIL page writes them.

import { figure } from "../format.js";
import { locale, t } from "../frame/language.js";

export const level = (sil) => (sil ? `SIL ${sil}` : t("No SIL"));

export const rate = (value) => figure(value, 3);

export const amount = (value) => value.toLocaleString(locale, { maximumFractionDigits: 2 });

/** Rounded down, so that a fraction never seems to reach a band that it misses. */
export const percent = (share) => `${amount(Math.floor(share * 1e4 + 1e-6) / 100)}\u00a0%`;

/** A name from the catalogue, in the page's language. */
export const term = (name) => t(`term|${name}`);

/** As a field shows it. What the user has typed stays as it was typed. */
export function typed(value, isShare) {
  if (typeof value !== "number") return isShare ? (value ?? "").replace(/ %$/, "") : (value ?? "");
  const tidy = Number((isShare ? value * 100 : value).toPrecision(12));
  return tidy && tidy < 1e-3 ? tidy.toExponential() : String(tidy);
}
