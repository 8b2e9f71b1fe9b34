// Writes and reads lines of the step language.

export const quote = (name) =>
  /^[\p{L}\p{N}_.,/+-]+$/u.test(name) ? name : `"${String(name).replace(/["\\]/g, "\\$&")}"`;

const quoteAll = (names) => [names].flat().map(quote).join(" ");

/** A template tag that quotes each name, or list of names, if needed: step`cancel ${name}`. */
export const step = (parts, ...names) => String.raw({ raw: parts }, ...names.map(quoteAll));

export function routeStep({ kind, entry, exit, via, routes }) {
  if (routes) return step`${kind === "train" ? "route" : "shunt-route"} ${entry} ${exit}`;
  const line = step`${kind === "train" ? "set" : "shunt"} ${entry} ${exit}`;
  return via.length > 0 ? line + step` via ${via}` : line;
}

export const CRITICAL = ["release", "force", "call-on", "open-crossing", "resume"];

/** The words of a step that the workstation wrote, without their quotes. */
export const wordsOf = (line) =>
  [...line.matchAll(/"((?:\\.|[^"\\])*)"|\S+/g)].map(
    ([bare, quoted]) => quoted?.replace(/\\(.)/g, "$1") ?? bare,
  );
