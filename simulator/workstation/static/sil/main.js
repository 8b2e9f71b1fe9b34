// The SIL page: a design is edited here, and the workstation assesses it after every change.

import { call, download } from "../connection.js";
import { byId, html, mark, note } from "../dom.js";
import { openPage } from "../frame/frame.js";
import { addSentences, capital, said, t } from "../frame/language.js";
import { Memory } from "../frame/memory.js";
import { Editor } from "./editor.js";
import { level, term } from "./figures.js";
import {
  showArchitectures,
  showChoices,
  showReasons,
  showShares,
  showVerdict,
} from "./findings.js";
import { SENTENCES, TERMS, UK } from "./uk.js";

const RETRY_MS = 1000;
const MAX_FILE_BYTES = 16 * 1024;
const MAX_UNDONE = 50;
const FIRST_EXAMPLE = "logic-core";

const isPassing = (status) => status === 0 || status === 429;
const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MS));
const on = (id, event, act) => byId(id).addEventListener(event, act);

/** The field that a problem is about, or else the nearest thing around it. */
const nodeAt = (at) => (at.length ? (byId(at.join("-")) ?? nodeAt(at.slice(0, -1))) : null);

/** With no failure, it clears them. `file` is the name of one that could not be read. */
function showProblems(failure, file) {
  for (const node of document.querySelectorAll("[aria-invalid]")) node.ariaInvalid = null;
  const problems = failure ? (failure.problems ?? [{ cause: failure.reason, at: [] }]) : [];
  const item = ({ cause, mend, at, line }) => {
    const node = nodeAt(at);
    node?.setAttribute("aria-invalid", true);
    const label = node?.labels?.[0]?.firstChild.textContent;
    const place = [file, line && t("line {line}", { line }), node?.closest("fieldset")?.ariaLabel];
    const where = [...place, label].filter(Boolean).join(" · ");
    const what = said(label ? cause.replace(/^under '\w+', /, "") : cause);
    return html("li", {}, `${where ? `${where}: ${what}` : capital(what)}. ${said(mend) ?? ""}`);
  };
  byId("problems").replaceChildren(...problems.map(item));
}

class Study {
  constructor(catalogue, memory) {
    Object.assign(this, { catalogue, memory, earlier: [], edition: 0, asking: false });
    this.editor = new Editor(catalogue, {
      changed: () => this.changed(),
      reshape: (change, focus) => this.reshape(change, focus),
    });
    this.design = memory.recall("sil") ?? this.example(FIRST_EXAMPLE);
    this.draw();
  }

  example(name) {
    const design = structuredClone(this.catalogue.examples[name]);
    for (const one of [design, ...design.components]) one.name &&= term(one.name);
    return design;
  }

  draw() {
    byId("name").value = this.design.name ?? "";
    byId("target").value = this.design.target ?? "";
    byId("campaign").hidden = !this.design.campaign;
    byId("undo").disabled = !this.earlier.length;
    this.editor.draw(this.design);
    this.changed();
  }

  /** A change that could lose work, so it can be undone. */
  reshape(change, focus) {
    this.earlier = [...this.earlier, structuredClone(this.design)].slice(-MAX_UNDONE);
    change();
    this.draw();
    if (focus) byId(focus).focus();
  }

  replace(design, focus) {
    this.reshape(() => Object.assign(this, { design }), focus);
  }

  undo() {
    this.design = this.earlier.pop();
    this.draw();
    if (!this.earlier.length) byId("name").focus(); // the button is now disabled
  }

  set(key, value) {
    this.design[key] = value;
    this.changed();
  }

  changed() {
    this.edition++;
    this.memory.keep("sil", this.design);
    byId("choices").replaceChildren();
    if (!this.asking) this.assess();
  }

  /** One call at a time, and only the answer to the newest design is shown. */
  async assess() {
    this.asking = true;
    const edition = this.edition;
    const { status, body } = await call("/api/sil/assess", this.design);
    this.asking = false;
    if (edition !== this.edition) return this.assess();
    mark(byId("page"), { stale: status !== 200 });
    showProblems(status !== 200 && body);
    if (status === 200) {
      showVerdict(body.assessment, this.design.target);
      showArchitectures(body, (name) => this.set("architecture", name));
      showShares(body.assessment);
      showReasons(body.assessment, this.catalogue);
    } else if (isPassing(status)) {
      await pause();
      if (edition === this.edition) this.assess();
    }
  }

  async search() {
    const { edition, design } = this;
    byId("choices").replaceChildren(note(t("Searching…")));
    const { status, body } = await call("/api/sil/cheapest", design);
    if (edition !== this.edition) return;
    if (status === 200) {
      showChoices(body.choices, design.target, (chosen) => this.replace(chosen, "undo"));
    } else {
      byId("choices").replaceChildren();
      showProblems(body);
    }
  }

  async open(file) {
    if (file.size > MAX_FILE_BYTES) {
      return showProblems({ reason: `the body is over ${MAX_FILE_BYTES} bytes` }, file.name);
    }
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { status, body } = await call("/api/sil/read", { text: textOf(bytes) });
    if (status === 200) this.replace(body);
    else showProblems(body, file.name);
  }

  async save() {
    const reason = await download("/api/sil/file", "design.yaml", this.design);
    if (reason && !byId("problems").children.length) showProblems({ reason });
  }

  add(part) {
    const { components } = this.design;
    const own = { name: t("new component"), rate: 1e-7, safe: 0.5 };
    const focus = `components-${components.length}-${part ? "count" : "name"}`;
    this.reshape(() => components.push(part ? { part } : own), focus);
  }

  invent(name) {
    const diagnostics = [...(this.design.diagnostics ?? []), { name, coverage: 0.9 }];
    this.replace({ ...this.design, diagnostics }, `diagnostics-${diagnostics.length - 1}-coverage`);
  }
}

/** Windows editors also save in UTF-16, or in the Cyrillic code page. */
function textOf(bytes) {
  const marked = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1251").decode(bytes);
  }
}

async function fetchCatalogue() {
  for (;;) {
    const { status, body } = await call("/api/sil/catalogue");
    if (status === 200) return body;
    showProblems(body);
    if (!isPassing(status)) return null;
    await pause();
  }
}

async function start(station) {
  const catalogue = await fetchCatalogue();
  if (!catalogue) return;
  const examples = Object.entries(catalogue.examples);
  byId("example").append(...examples.map(([key, { name }]) => new Option(term(name), key)));
  byId("part").append(
    ...catalogue.parts.map(({ name }) => new Option(term(name), name)),
    new Option(t("your own"), ""),
  );
  byId("target").append(
    new Option(t("no target"), ""),
    ...[1, 2, 3, 4].map((sil) => new Option(level(sil), sil)),
  );
  byId("target").required = true;
  const study = new Study(catalogue, new Memory(station));
  const submitted = (id, act) =>
    on(id, "submit", (event) => {
      event.preventDefault();
      act();
    });
  on("name", "input", ({ target }) => study.set("name", target.value));
  on("target", "change", ({ target }) => study.set("target", Number(target.value) || null));
  on("load", "click", () => study.replace(study.example(byId("example").value)));
  on("open", "click", () => byId("file").click());
  on("file", "change", async ({ target }) => {
    if (target.files.length) await study.open(target.files[0]);
    target.value = "";
  });
  on("save", "click", () => study.save());
  on("undo", "click", () => study.undo());
  on("add", "click", () => study.add(byId("part").value));
  submitted("search", () => study.search());
  submitted("invent", () => {
    const name = byId("invented").value.trim();
    byId("invented").value = "";
    if (name) study.invent(name);
  });
}

function mount(station) {
  addSentences(SENTENCES);
  start(station); // not awaited, so the header shows the station's state meanwhile
}

const terms = Object.entries(TERMS).map(([english, own]) => [`term|${english}`, own]);
openPage({ page: "sil", texts: { ...Object.fromEntries(terms), ...UK }, mount });
