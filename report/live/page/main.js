// Starts the engine, and keeps the address, the views and the state in step.
import * as address from "./address.js";
import { CLAIMS, CLAIMS_FILE, MODEL_FILE } from "./address.js";
import { packed } from "./archive.js";
import { Bench } from "./bench.js";
import { completeTarget, loadCatalogue } from "./catalogue.js";
import { Claims } from "./claims.js";
import { Desk } from "./desk.js";
import { byId, copyOnClick, download, fieldById } from "./dom.js";
import { attempt, newDraft } from "./drafts.js";
import { Engine } from "./engine.js";
import { examplesIn, FIRST_MODEL, offerExamples, offerFiles, WELCOME_MODEL } from "./folder.js";
import { findThresholds, showHeadline } from "./headline.js";
import { clearOutcome, fadeOutcome } from "./outcome.js";
import { showStatus } from "./status.js";

/** @typedef {import("./address.js").State} State */

const ADDRESS_PAUSE = 400; // ms; browsers limit how often the address may change
const TYPING_PAUSE = 400; // ms
const { carried } = window;

async function loadEngine() {
  const program = (/** @type {string} */ name) => carried.get(name) ?? new Uint8Array();
  const [engine, plotter] = await Promise.all(
    ["engine.wasm", "gnuplot.wasm"].map((name) => WebAssembly.compile(program(name))),
  );
  const files = new Map([...carried].filter(([path]) => path.includes("/")));
  const script = URL.createObjectURL(new Blob([program("worker.js")], { type: "text/javascript" }));
  return new Engine({ engine, plotter, files }, script);
}

class Page {
  /** @type {State} */ state = { target: "", words: [] };
  #examples = examplesIn(carried);
  #welcome = this.#examples.get(WELCOME_MODEL)?.[MODEL_FILE] ?? "";
  #engine;
  #desk;
  #bench;
  #claims;
  #typing = 0;
  #addressing = 0;

  /** @param {Engine} engine */
  constructor(engine) {
    const update = () => this.update();
    this.#engine = engine;
    this.#desk = new Desk(this.#welcome, {
      typed: (name, isRewritten) => this.#hearTyping(name, isRewritten),
      begun: () => this.#step({ target: this.#view === CLAIMS ? CLAIMS : MODEL_FILE, words: [] }),
    });
    this.#bench = new Bench(engine, this.state, this.#desk, update);
    this.#claims = new Claims(engine, this.#desk, update);
    offerExamples(this.#examples, (draft) => this.#begin(draft));
    offerFiles(this.#desk, engine, (files) => this.#open(files));
    this.#offerControls();
    this.#offerUndo();
    onpopstate = () => this.#arrive(false);
    this.#arrive(true);
  }

  get #view() {
    return address.viewOf(this.state);
  }

  #offerControls() {
    for (const menu of ["paper", "experiment", "case"].map(fieldById)) {
      menu.onchange = () => {
        const words = this.#view === "model" ? this.state.words : [];
        this.#step({ target: menu.value, words }, true);
      };
    }
    byId("stop").onclick = () => {
      this.#engine.stop();
      clearTimeout(this.#typing);
      clearOutcome();
      this.#claims.clear();
      showStatus("stopped", "Stopped.");
    };
    byId("again").onclick = () => this.update();
    copyOnClick(byId("copy-command"), () => byId("command").textContent ?? "");
    for (const id of ["copy-link", "copy-claims-link"]) {
      const hash = () => address.writeAddress(this.state, this.#desk.files);
      copyOnClick(byId(id), () => location.href.split("#")[0] + hash());
    }
    // Before a link is followed, the entry that it leaves is brought up to date.
    document.addEventListener("click", (event) => {
      const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
      if (link) this.#record();
      if (!link?.matches("nav a") || event.ctrlKey || event.metaKey) return;
      event.preventDefault(); // a tab keeps the draft, whatever its address would imply
      this.#step(address.readAddress(link.getAttribute("href") ?? ""), link.id === "to-model");
    });
  }

  /** The buttons and the keys serve the file that was changed last. */
  #offerUndo() {
    const editor = () => this.#desk.editors[this.#view === CLAIMS ? this.#desk.latest : MODEL_FILE];
    byId("undo").onclick = () => editor().undo();
    byId("redo").onclick = () => editor().redo();
    document.onkeydown = (event) => {
      const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
      const target = /** @type {Element} */ (event.target);
      const hasOwn = target.closest("input, .cm-editor") || !byId("editor").checkVisibility();
      if (hasOwn || (key !== "z" && key !== "y")) return;
      event.preventDefault();
      const chosen = target.closest("#grid") ? this.#desk.editors[CLAIMS_FILE] : editor();
      chosen[key === "y" || event.shiftKey ? "redo" : "undo"]();
      this.update(true);
    };
  }

  /** @param {string} name @param {boolean} isRewritten */
  #hearTyping(name, isRewritten) {
    if (name === MODEL_FILE && isRewritten) this.#bench.forgetValues();
    this.#engine.stop();
    fadeOutcome();
    this.#claims.fade();
    clearTimeout(this.#typing);
    // A row that is half typed is no mistake yet.
    if (document.activeElement?.matches("#grid textarea, #about input")) {
      showStatus("stopped", "Enter, or leaving the box, judges the claims.");
    } else {
      showStatus("busy", "Computing…");
      this.#typing = window.setTimeout(() => this.update(true), TYPING_PAUSE);
    }
  }

  /** Claims alone join the model on the desk, and a model alone joins the claims that are in view.
   * @param {Record<string, string>} files */
  #open(files) {
    const { exampleFor, files: present } = this.#desk.draft;
    const hasClaims = CLAIMS_FILE in files;
    const joins = !(MODEL_FILE in files) || (this.#view === CLAIMS && !hasClaims);
    const draft = newDraft({ ...(joins ? present : {}), ...files }, Date.now());
    if (joins && !hasClaims) draft.exampleFor = exampleFor;
    this.#begin(draft, hasClaims);
  }

  /** @param {import("./drafts.js").Draft} draft */
  #begin(draft, hasClaims = CLAIMS_FILE in draft.files) {
    this.#record();
    if (hasClaims) this.state.target = CLAIMS;
    this.#desk.begin(draft);
  }

  /** Each entry of the browser's history names its draft, so Back finds the text as it was left,
   * and not as the address had it. An entry without one is a link from outside.
   * @param {boolean} isFirst */
  #arrive(isFirst) {
    const { files, ...next } = address.readAddress(location.hash);
    const folder = this.#examples.get(`${next.target}/${MODEL_FILE}`);
    if (folder?.[CLAIMS_FILE]) next.target = CLAIMS;
    const [path, example] = [...this.#examples].find(([one]) => next.target.startsWith(one)) ?? [];
    next.target = path ? next.target.replace(path, MODEL_FILE) : next.target;
    const isModel = address.viewOf(next) === "model";
    // An address with an experiment or parameters, and no model, is about the first model; unless
    // the reader is at work on another in this very page.
    const asksOfModel = isModel && (next.target !== MODEL_FILE || next.words.length > 0);
    const isUntouched = this.#desk.files[MODEL_FILE] === this.#welcome;
    const implied = asksOfModel && (isFirst || isUntouched) ? this.#examples.get(FIRST_MODEL) : {};
    if (isFirst || isModel || next.target === CLAIMS) {
      this.#desk.resume(history.state?.draft, { ...implied, ...folder, ...example, ...files });
    }
    this.#go(next);
    this.#record();
  }

  /** @param {State} next */
  #go(next, mayPrune = false) {
    Object.assign(this.state, { target: completeTarget(next), words: next.words });
    if (!mayPrune) this.#bench.forgetModel();
    this.#engine.stop();
    clearOutcome();
    this.#claims.clear();
    this.update(mayPrune);
  }

  /** The same, as a step that the browser's Back button undoes. @param {State} next */
  #step(next, mayPrune = false) {
    if (mayPrune) this.#record();
    attempt(() => history.pushState(null, ""));
    this.#go(next, mayPrune);
    this.#record();
  }

  #record() {
    clearTimeout(this.#addressing);
    const write = (/** @type {Record<string, string>} */ files) => () => {
      const hash = address.writeAddress(this.state, files);
      history.replaceState({ draft: this.#desk.draft.id }, "", hash);
      return true;
    };
    // A browser may refuse a very long address.
    if (!attempt(write(this.#desk.files))) attempt(write({}));
  }

  /** @param {boolean} mayPrune whether words that no longer apply are dropped, or are an error */
  update(mayPrune = false) {
    const [view, state] = [this.#view, this.state];
    document.body.dataset.view = view;
    document
      .querySelectorAll("nav a")
      .forEach((tab) => (tab.ariaCurrent = String(tab.id === `to-${view}`)));
    // Each tab leads back to where the reader left it.
    byId(`to-${view}`).setAttribute("href", address.writeAddress(state, {}));
    document.title = `${state.target || "Predator–prey papers"}, live`;
    clearTimeout(this.#typing);
    clearTimeout(this.#addressing);
    this.#addressing = window.setTimeout(() => this.#record(), ADDRESS_PAUSE);
    if (view === "headline") showHeadline(this.#engine, state, () => this.update());
    else if (view === CLAIMS) this.#claims.show();
    else this.#bench.show(mayPrune);
  }
}

async function start() {
  const engine = await loadEngine();
  await loadCatalogue(engine);
  await findThresholds(engine);
  return new Page(engine);
}

byId("download-source").onclick = () => download("predprey-source.tar.xz", packed("sources"));
showStatus("busy", "Starting…");
start().catch((fault) => showStatus("failed", `This browser cannot run the page: ${fault}`));
