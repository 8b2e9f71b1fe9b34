// All that the workstation says. Every page has these.

import { CAUSES } from "./causes.js";
import { NOTES } from "./notes.js";
import { REFUSALS } from "./refusals.js";

export const SENTENCES = { ...REFUSALS, ...CAUSES, ...NOTES };
