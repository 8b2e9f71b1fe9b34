// Panes that share their room through tabs. A tab names its content in `aria-controls`.

import { byId } from "../dom.js";

const tabsBeside = (tab) => [...tab.parentNode.querySelectorAll("[role=tab]:not([hidden])")];

export function openTab(tab) {
  for (const other of tab.parentNode.querySelectorAll("[role=tab]")) {
    other.setAttribute("aria-selected", other === tab);
    other.tabIndex = other === tab ? 0 : -1;
    byId(other.getAttribute("aria-controls")).hidden = other !== tab;
  }
}

export function mountTabs() {
  for (const list of document.querySelectorAll("[role=tablist]")) {
    openTab(list.querySelector("[role=tab]:not([hidden])"));
    list.addEventListener("click", ({ target }) => {
      if (target.closest("[role=tab]")) openTab(target.closest("[role=tab]"));
    });
    list.addEventListener("keydown", ({ key, target }) => {
      const move = { ArrowRight: 1, ArrowLeft: -1 }[key];
      if (!move) return;
      const tabs = tabsBeside(target);
      const next = tabs.at((tabs.indexOf(target) + move) % tabs.length);
      openTab(next);
      next.focus();
    });
  }
}
