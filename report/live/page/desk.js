// The reader's own folder: its editors, and the ways to begin another, open one and save it.
import { CLAIMS_FILE, MODEL_FILE } from "./address.js";
import { byId, formula, make } from "./dom.js";
import { editedDrafts, findDraft, forgetDrafts, keepDraft, newDraft } from "./drafts.js";
import { Editor } from "./editor.js";
import { plainBrackets } from "./tex.js";

/** @typedef {import("./drafts.js").Draft} Draft */
/** `typed` hears each change of a text, and `begun` that another draft is on the desk.
 * @typedef {{typed: (name: string, isRewritten: boolean) => void, begun: () => void}} Watcher */

const MOST_EQUATIONS = 40;
const LONGEST_TITLE = 70;

/** The comment that opens a model file, or else its first line. @param {string} model */
export function titleOf(model) {
  const line = /[^#\s].*/.exec(model)?.[0] ?? "An empty file";
  return line.length > LONGEST_TITLE ? line.slice(0, LONGEST_TITLE).replace(/,? \S*$/, "…") : line;
}

export class Desk {
  /** @type {Draft} */ draft;
  /** @type {Record<string, Editor>} */ editors = {};
  /** The file that was changed last, which the buttons Undo and Redo serve. */
  latest = MODEL_FILE;
  /** Each change of draft, with the two texts of that file. @type {[Draft, string][][]} */
  #switches = [];
  #watcher;

  /** It opens on the latest draft, as a copy, since another tab may be at work on that.
   * @param {string} firstModel @param {Watcher} watcher */
  constructor(firstModel, watcher) {
    const [latest] = editedDrafts();
    this.#watcher = watcher;
    this.draft = newDraft(latest?.files ?? { [MODEL_FILE]: firstModel });
    this.draft.exampleFor = latest?.exampleFor;
    for (const [name, id, label] of [
      [MODEL_FILE, "source", "Model file, in XPPAUT's language"],
      [CLAIMS_FILE, "ledger", "The claims, as a file of comma-separated values"],
    ]) {
      const first = latest?.files[name] ?? "";
      this.editors[name] = new Editor(byId(`${id}-sheet`), id, label, first, (isRewritten) =>
        this.#hear(name, isRewritten),
      );
    }
    byId("more-models").ontoggle = () => this.#listDrafts();
    byId("forget").onclick = () => {
      if (!confirm("Remove every draft from this browser? This cannot be undone.")) return;
      forgetDrafts();
      this.#listDrafts();
    };
  }

  get files() {
    return this.draft.files;
  }

  /** @param {Draft} draft */
  #put(draft) {
    const before = this.draft;
    const name = Object.keys(this.editors).find((one) => before.files[one] !== draft.files[one]);
    if (name) this.#switches.push([before, draft].map((one) => [one, one.files[name]]));
    this.latest = name ?? this.latest;
    this.draft = draft;
    Object.entries(this.editors).forEach(([name, editor]) => editor.show(this.files[name] ?? ""));
    this.#keep();
  }

  #keep() {
    byId("unkept").hidden = keepDraft(this.draft);
  }

  /** Returns to a draft as it was left; failing that, takes the files that an address holds.
   * @param {string | undefined} id @param {Record<string, string>} files */
  resume(id, files) {
    const isNew = Object.entries(files).some(([name, text]) => this.files[name] !== text);
    const linked = isNew ? newDraft({ [MODEL_FILE]: this.files[MODEL_FILE], ...files }) : undefined;
    this.#put(findDraft(id ?? "") ?? linked ?? this.draft);
  }

  /** @param {Draft} draft */
  begin(draft) {
    byId("more-models").removeAttribute("open");
    this.#put(draft);
    this.#watcher.begun();
  }

  /** To undo or redo a change of draft in one file brings back the other draft's other files too.
   * @param {string} name @param {boolean} isRewritten */
  #hear(name, isRewritten) {
    const { text } = this.editors[name];
    const leadsHere = (/** @type {[Draft, string][]} */ [[from, fromText], [to, toText]]) =>
      from === this.draft &&
      fromText === this.files[name] &&
      toText === text &&
      to.files[name] === text;
    const other =
      this.#switches.find(leadsHere) ?? this.#switches.map(([a, b]) => [b, a]).find(leadsHere);
    this.latest = name;
    if (!other) return this.write(name, text, isRewritten);
    this.#put(other[1][0]);
    this.latest = name;
    this.#watcher.typed(name, true);
  }

  /** @param {string} name @param {string} text */
  write(name, text, isRewritten = false) {
    this.files[name] = text;
    this.draft.edited = Date.now();
    if (name === CLAIMS_FILE) delete this.draft.exampleFor;
    this.#keep();
    this.#watcher.typed(name, isRewritten);
  }

  /** Whether the claims are still to be made up for this model. */
  get lacksClaims() {
    const { exampleFor = this.files[MODEL_FILE] } = this.draft;
    return this.files[CLAIMS_FILE] === undefined || exampleFor !== this.files[MODEL_FILE];
  }

  /** @param {string} claims */
  showExample(claims) {
    this.files[CLAIMS_FILE] = claims;
    this.draft.exampleFor = this.files[MODEL_FILE];
    this.#put(this.draft);
  }

  #listDrafts() {
    const buttons = editedDrafts().map(({ id, files, edited, exampleFor }) => {
      const time = new Date(edited).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
      const onclick = () =>
        this.begin(id === this.draft.id ? this.draft : { ...newDraft(files), exampleFor });
      return make("button", { onclick }, titleOf(files[MODEL_FILE]), make("small", {}, time));
    });
    byId("drafts").replaceChildren(...buttons);
    byId("own-drafts").hidden = buttons.length === 0;
  }

  /** Shows the model's equations, and marks its faults at their lines.
   * @returns {import("./engine.js").Listener} */
  followModel() {
    const editor = this.editors[MODEL_FILE];
    const marks = /** @type {import("./editor.js").Mark[]} */ ([]);
    let isRead = false;
    const showMarks = () => {
      editor.mark(marks.filter(({ line }) => line));
      const parts = marks.map(({ line, severity, message }) => {
        const go = make("button", { onclick: () => editor.select(line) }, `Go to line ${line}`);
        return make("div", { className: severity }, make("pre", {}, message), line ? go : "");
      });
      byId("faults").replaceChildren(...parts);
    };
    /** @param {"error" | "warning"} severity @param {string} words */
    const hear = (severity, words) => {
      const [, message, line = 0] = /^(?:paper\/)?(model\.ode:(\d+)?[^]*)/.exec(words) ?? [];
      if (!message || marks.some((other) => other.message === message)) return;
      marks.push({ line: Number(line), severity, message });
      showMarks();
    };
    return {
      note: (words) => hear("warning", words),
      error(words) {
        hear("error", words);
        if (!isRead) byId("equations").replaceChildren();
      },
      model(tex) {
        const rows = tex.trim().split("\n");
        if (rows.length > MOST_EQUATIONS) rows.splice(MOST_EQUATIONS, Infinity, "&\\vdots");
        const aligned = `\\begin{aligned}${rows.map(plainBrackets).join("\\\\")}\\end{aligned}`;
        byId("equations").replaceChildren(formula(aligned, true));
        isRead = true;
        showMarks();
      },
    };
  }
}
