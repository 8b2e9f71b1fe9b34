// Starts the panel: builds its parts, and feeds them.

import { Desk } from "./desk.js";
import { mountDiagram } from "./diagram/diagram.js";
import { openPage } from "./frame/frame.js";
import { mountBanner } from "./panes/banner.js";
import { mountCommand } from "./panes/command.js";
import { mountConfirmation } from "./panes/confirmation.js";
import { mountCores } from "./panes/cores.js";
import { mountHelp } from "./panes/help.js";
import { mountHint } from "./panes/hint.js";
import { mountInspector } from "./panes/inspector.js";
import { mountInstructor } from "./panes/instructor.js";
import { mountLog } from "./panes/log.js";
import { Plan } from "./plan.js";

const PARTS = [
  mountBanner,
  mountConfirmation,
  mountHint,
  mountInstructor,
  mountInspector,
  mountLog,
  mountCommand,
  mountCores,
  mountHelp,
  mountDiagram,
];

openPage({
  page: "panel",
  mount(station) {
    const desk = new Desk(new Plan(station));
    for (const mount of PARTS) mount(desk);
    return (state) => desk.update({ state });
  },
});
