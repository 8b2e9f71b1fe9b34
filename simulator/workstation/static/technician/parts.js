// What the technician's instruments share.

import { call } from "../connection.js";
import { cell, mark, write } from "../dom.js";
import { said, t } from "../frame/language.js";

/**
 * Asks again and again while `node` is in sight and `path()` gives an address. Without an answer the
 * node is marked stale. Returns a function that asks at once; so does the node's "open" event.
 */
export function poll(node, path, onAnswer, everyMs = 500) {
  let timer;
  let asked = 0;
  async function ask() {
    clearTimeout(timer);
    const turn = ++asked;
    const address = !document.hidden && !node.hidden && path();
    if (address) {
      const { status, body } = await call(address);
      if (turn !== asked) return;
      mark(node, { stale: status !== 200 });
      if (status === 200) onAnswer(body);
    }
    timer = setTimeout(ask, everyMs);
  }
  node.addEventListener("open", ask);
  return ask;
}

/** Takes a step, and writes its outcome in `answer`. */
export async function take(line, answer, accepted) {
  write(answer, t("Waiting for the answer…"));
  mark(answer, { refused: false });
  const { status, body } = await call("/api/commands", { line });
  mark(answer, { refused: status !== 200 });
  write(answer, status === 200 ? accepted : t("Refused: {why}", { why: said(body.reason) }));
  return status === 200;
}

/** A count that stands out only if it is not zero. */
export const count = (number) => cell(number ?? "–", number ? "number raised" : "number note");

/** Why a message was dropped. */
export const causeTitle = (cause) => t(`dropped|${cause}`);

/** "crc 3, late 1" */
export const byCause = (counts) =>
  Object.entries(counts)
    .map(([cause, number]) => `${causeTitle(cause)} ${number}`)
    .join(", ");
