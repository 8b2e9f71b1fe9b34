// Writes lines of the step language.

const quote = (name) =>
  /^[\p{L}\p{N}_.,/+-]+$/u.test(name) ? name : `"${String(name).replace(/["\\]/g, "\\$&")}"`;

/** A template tag that quotes each value if it needs it: step`cancel ${name}`. */
export const step = (parts, ...names) => String.raw({ raw: parts }, ...names.map(quote));

export const routeStep = ({ kind, entry, exit }) =>
  step`${kind === "train" ? "set" : "shunt"} ${entry} ${exit}`;
