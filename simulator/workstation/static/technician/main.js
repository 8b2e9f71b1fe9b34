// The technician's page: the cores from inside, the lines, and the way out of a latch.

import { WORDS } from "../archive/words.js";
import { byId } from "../dom.js";
import { openPage } from "../frame/frame.js";
import { showCores } from "./cores.js";
import { mountCounters } from "./counters.js";
import { mountEquations } from "./equations.js";
import { poll } from "./parts.js";
import { showPlot } from "./plot.js";
import { mountRecovery } from "./recovery.js";
import { mountStandby } from "./standby.js";
import { mountTelegrams } from "./telegrams.js";
import { UK } from "./uk.js";

/** Returns the function that opens a tab. A tab asks the workstation only while it is open. */
function mountTabs() {
  const tabs = [...byId("tabs").children];
  function open(name) {
    for (const tab of tabs) {
      const panel = byId(tab.getAttribute("aria-controls"));
      panel.hidden = panel.id !== name;
      tab.setAttribute("aria-selected", !panel.hidden);
    }
    byId(name).dispatchEvent(new Event("open"));
  }
  for (const tab of tabs) tab.onclick = () => open(tab.getAttribute("aria-controls"));
  return open;
}

function mount() {
  const open = mountTabs();
  const equations = mountEquations();
  const recovery = mountRecovery((name, set) => {
    equations.choose(name, set);
    open("equations");
  });
  const showStandby = mountStandby();
  let inCharge = ["a", "b"];
  mountCounters(mountTelegrams());
  open("counters");
  poll(
    byId("cores"),
    () => "/api/technician/cores",
    (cores) => {
      recovery.showLatches(cores);
      showPlot(cores, inCharge);
    },
  )();
  return (state) => {
    inCharge = state?.sets?.find((set) => set.in_charge).cores ?? inCharge;
    showCores(state);
    showStandby(state);
    if (state?.sets) equations.offerSets(state.sets.map(({ number }) => number));
    recovery.showState(state);
  };
}

openPage({ page: "technician", texts: { ...WORDS, ...UK }, mount });
