// Starts the panel: builds its parts, and feeds them.

import { Desk } from "./desk.js";
import { mountDiagram } from "./diagram/diagram.js";
import { byId } from "./dom.js";
import { openPage } from "./frame/frame.js";
import { mountAlarms } from "./panes/alarms.js";
import { mountBanner } from "./panes/banner.js";
import { mountCommand } from "./panes/command.js";
import { mountConfirmation } from "./panes/confirmation.js";
import { mountCores } from "./panes/cores.js";
import { mountCounters } from "./panes/counters.js";
import { mountFind } from "./panes/find.js";
import { mountHelp } from "./panes/help.js";
import { mountHint } from "./panes/hint.js";
import { mountInspector } from "./panes/inspector.js";
import { mountInstructor } from "./panes/instructor.js";
import { mountLog } from "./panes/log.js";
import { mountMenu } from "./panes/menu.js";
import { mountPrompt } from "./panes/prompt.js";
import { mountRoutes } from "./panes/routes.js";
import { mountSplitter } from "./panes/splitter.js";
import { mountTabs } from "./panes/tabs.js";
import { mountTimetable } from "./panes/timetable.js";
import { mountWorks } from "./panes/works.js";
import { Plan } from "./plan.js";
import { PANEL } from "./uk/panel.js";

// They hear of each change in this order. The diagram draws what the confirmation has marked.
const PARTS = [
  mountSplitter,
  mountBanner,
  mountConfirmation,
  mountDiagram,
  mountHint,
  mountInstructor,
  mountTabs,
  mountInspector,
  mountRoutes,
  mountTimetable,
  mountAlarms,
  mountWorks,
  mountCounters,
  mountCores,
  mountCommand,
  mountMenu,
  mountPrompt,
  mountFind,
  mountHelp,
];

openPage({
  page: "panel",
  texts: PANEL,
  async mount(station) {
    const desk = new Desk(new Plan(station));
    // It takes room from the diagram, so it comes first.
    if (station.seat) await (await import("./training/seat.js")).mountSeat(desk);
    for (const mount of PARTS) mount(desk);
    if (station.replay) {
      (await import("./replay.js")).mountReplay(desk, byId("replay-slot"));
      (await import("./replay_log.js")).mountReplayLog(desk);
    } else mountLog(desk);
    return (state) => desk.receive(state);
  },
});
