// Starts the page: gets in with the token, builds the parts and feeds them.

import { call, follow, keepToken, takeTokenFromAddress, token } from "./connection.js";
import { Desk } from "./desk.js";
import { mountDiagram } from "./diagram/diagram.js";
import { byId } from "./dom.js";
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
const RETRY_MS = 1000;

function showGate(title) {
  byId("panel").hidden = true;
  byId("gate").hidden = false;
  byId("gate-title").textContent = title;
}

const onRefused = () => showGate("This token is not valid");

async function start() {
  const { status, body } = await call("/api/station");
  if (status === 401) return onRefused();
  if (status !== 200) {
    showGate("The workstation does not answer. Trying again…");
    return setTimeout(start, RETRY_MS);
  }
  byId("gate").hidden = true;
  byId("panel").hidden = false;
  byId("station").textContent = body.name;
  byId("role").textContent = body.role;
  document.title = `${body.name} · ${body.role}`;

  const desk = new Desk(new Plan(body));
  for (const mount of PARTS) mount(desk);
  follow({
    onState: (state) => desk.update({ state }),
    onRefused,
    // Another station may now be running at this address.
    async onReconnect() {
      const now = await call("/api/station");
      if (JSON.stringify(now.body) !== JSON.stringify(body)) location.reload();
    },
  });
}

byId("gate").addEventListener("submit", (event) => {
  event.preventDefault();
  keepToken(byId("gate-token").value.trim());
  location.reload();
});

takeTokenFromAddress();
if (token()) start();
else showGate("This page needs a token");
