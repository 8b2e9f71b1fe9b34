// The panel's catalogue.

import { COMMANDS } from "./commands.js";
import { HELP } from "./help.js";
import { PANES } from "./panes.js";
import { STATES } from "./states.js";
import { TIMETABLE } from "./timetable.js";

export const PANEL = { ...COMMANDS, ...HELP, ...PANES, ...STATES, ...TIMETABLE };
