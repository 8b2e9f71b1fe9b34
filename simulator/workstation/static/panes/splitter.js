// The edge between the diagram and the panes can be dragged. A double click puts it back.

import { byId } from "../dom.js";

const KEY = "interlocking-panes-height";

export function mountSplitter() {
  const splitter = byId("splitter");
  const resize = (height) => {
    byId("dock").style.setProperty("--height", height);
    localStorage.setItem(KEY, height);
  };
  resize(localStorage.getItem(KEY) ?? "");
  splitter.addEventListener("pointerdown", ({ pointerId }) =>
    splitter.setPointerCapture(pointerId),
  );
  splitter.addEventListener("pointermove", ({ pointerId, clientY }) => {
    if (splitter.hasPointerCapture(pointerId)) resize(`${innerHeight - clientY}px`);
  });
  splitter.addEventListener("dblclick", () => resize(""));
}
