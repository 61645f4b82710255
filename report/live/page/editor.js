// A file in CodeMirror. Every change, the page's own too, is a step that undo takes back.
import * as commands from "@codemirror/commands";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { attempt } from "./drafts.js";

/** @typedef {{line: number, severity: "error" | "warning", message: string}} Mark */

const HISTORY = { history: commands.historyField };

export class Editor {
  #view;
  #isShowing = false;

  /** `change` hears the reader's changes; `isRewritten` if one replaced most of the text.
   * @param {HTMLElement} parent @param {string} id @param {string} label @param {string} first
   * @param {(isRewritten: boolean) => void} change */
  constructor(parent, id, label, first, change) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      commands.history(),
      keymap.of([...commands.standardKeymap, ...commands.historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ id, "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, changes, startState }) => {
        let removed = 0;
        changes.iterChangedRanges((from, to) => (removed += to - from));
        if (docChanged && !this.#isShowing) change(2 * removed > startState.doc.length);
      }),
    ];
    // The steps outlive a reload.
    const key = `predprey-undo-${id}`;
    const state =
      attempt(() =>
        EditorState.fromJSON(JSON.parse(sessionStorage[key]), { extensions }, HISTORY),
      ) ?? EditorState.create({ doc: first, extensions });
    this.#view = new EditorView({ state, parent });
    addEventListener("pagehide", () =>
      attempt(() => (sessionStorage[key] = JSON.stringify(this.#view.state.toJSON(HISTORY)))),
    );
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Another text, as a step of its own. @param {string} text */
  show(text) {
    const insert = this.#view.state.toText(text);
    if (insert.eq(this.#view.state.doc)) return;
    this.#isShowing = true;
    this.#view.dispatch({
      changes: { from: 0, to: this.text.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: this.#view.hasFocus,
      annotations: [
        commands.isolateHistory.of("full"),
        Transaction.addToHistory.of(Boolean(this.text)),
      ],
    });
    this.#isShowing = false;
    this.#view.scrollDOM.scrollTop = 0;
    this.mark([]);
  }

  /** A change that the reader made elsewhere. Only what differs is replaced, so that undo joins
   * keystrokes as it does for typing. @param {string} text */
  edit(text) {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let [from, tail] = [0, 0];
    while (from < shorter && old[from] === text[from]) from++;
    while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const insert = text.slice(from, text.length - tail);
    const isKeystroke = Math.abs(old.length - text.length) <= 1;
    this.#view.dispatch({
      changes: { from, to: old.length - tail, insert },
      annotations: isKeystroke ? [] : commands.isolateHistory.of("full"),
    });
  }

  undo = () => void commands.undo(this.#view);
  redo = () => void commands.redo(this.#view);

  /** @param {number} number */
  #line(number) {
    const { doc } = this.#view.state;
    return doc.line(Math.min(Math.max(number, 1), doc.lines));
  }

  /** @param {Mark[]} marks */
  mark(marks) {
    const diagnostics = marks.map(({ line, severity, message }) => {
      const { from, to } = this.#line(line);
      return { from, to, severity, message };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** @param {number} line */
  select(line) {
    const { from, to } = this.#line(line);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }
}
