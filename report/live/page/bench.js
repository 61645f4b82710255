// The workbench: any experiment of a paper or of a model file, with its parameters.
import { findWord, isRange, MODEL_FILE, nameOf, setWord } from "./address.js";
import { commandOf, valueOf, viewOf, writeCommand } from "./address.js";
import { fillMenu, findRun, showMenus } from "./catalogue.js";
import { Controls } from "./controls.js";
import { byId, fieldById, onEntry } from "./dom.js";
import { followOutcome } from "./outcome.js";
import { followProgress, together } from "./status.js";

/** @typedef {import("./address.js").State} State */
/** @typedef {import("./controls.js").Setting} Setting */

/** The menu and the two boxes of each parameter that is varied. */
const RANGES = ["", "-second"].map((end) =>
  ["varied", "from", "to"].map((id) => fieldById(id + end)),
);

/** @param {string[]} fields @returns {Setting} */
function readSetting([name, spelling, meaning, role, kind, ...numbers]) {
  const [value, low, high, largest] = numbers.map(Number);
  return { name, spelling, meaning, role, whole: kind === "whole", value, low, high, largest };
}

const keyOf = (/** @type {string} */ word) => nameOf(word).toLowerCase();

/** A comment of the model may suggest ranges, as in "# Try: k=1:9". @param {string} model */
function suggestions(model) {
  const words = /#.*\bTry: (.*)/.exec(model)?.[1].split(/\s+/) ?? [];
  return new Map(words.filter(isRange).map((word) => [keyOf(word), valueOf(word)]));
}

/** @param {Setting} setting @param {string} model */
function rangeAround({ name, value }, model) {
  const ends = value ? [value / 2, value * 2].sort((a, b) => a - b) : [0, 1];
  return suggestions(model).get(name) ?? ends.map((end) => Number(end.toPrecision(4))).join(":");
}

export class Bench {
  /** Words that another experiment had, and this one cannot take. @type {string[]} */
  #aside = [];
  /** The model as it was last read, and what it gave each setting. */
  #read = { model: "", values: /** @type {Map<string, number>} */ (new Map()) };
  #controls;
  #engine;
  #state;
  #desk;
  #changed;

  /** @param {import("./engine.js").Engine} engine @param {State} state
   * @param {import("./desk.js").Desk} desk @param {() => void} changed */
  constructor(engine, state, desk, changed) {
    this.#engine = engine;
    this.#state = state;
    this.#desk = desk;
    this.#changed = changed;
    const change = (/** @type {string} */ name, /** @type {string} */ value) => {
      this.#aside = this.#aside.filter((word) => isRange(word) || keyOf(word) !== name);
      setWord(state, name, value);
      changed();
    };
    this.#controls = new Controls(change);
    byId("set").onchange = () => change(this.#setName, fieldById("set").value);
    byId("reset").onclick = () => {
      state.words = this.#aside = [];
      changed();
    };
    RANGES.forEach(([varied, from, to], index) => {
      varied.onchange = () => this.#vary(index, varied.value);
      for (const box of [from, to]) {
        onEntry(box, () =>
          this.#vary(index, varied.value, `${from.value.trim()}:${to.value.trim()}`),
        );
      }
    });
  }

  /** The words come from an address, so they are later than any text. */
  forgetModel() {
    this.#read.values.clear();
  }

  /** The text is later than any box. */
  forgetValues() {
    this.#state.words = this.#state.words.filter(isRange);
    this.#aside = this.#aside.filter(isRange);
  }

  /** @param {boolean} mayPrune whether words that no longer apply are dropped, or are an error */
  show(mayPrune) {
    const state = this.#state;
    const isModel = viewOf(state) === "model";
    const model = this.#desk.files[MODEL_FILE];
    const [settings, sets] = /** @type {[Setting[], string[]]} */ ([[], []]);
    const command = writeCommand(state);
    showMenus(state.target);
    byId("range").hidden = !isModel || !findRun(state.target)?.mostRanges;
    byId("command").textContent = "";
    byId("sweeps").hidden = commandOf(state).verb !== "run";
    const request = {
      ...commandOf(state),
      files: isModel ? { [MODEL_FILE]: model } : undefined,
      width: byId("outcome").clientWidth,
    };
    let isAmended = false;
    const own = together(
      followProgress(),
      followOutcome(),
      isModel ? this.#desk.followModel() : {},
      {
        setting: (...fields) => void settings.push(readSetting(fields)),
        set: (name) => void sets.push(name),
        settings: () => {
          const before = state.words.join();
          this.#controls.offer(settings);
          if (isModel) this.#amendWords(model, sets, mayPrune);
          isAmended = state.words.join() !== before;
          this.#controls.show(state);
          this.#showChoices(sets);
          if (isAmended) this.#changed();
        },
        used: (name, value) => this.#controls.adopt(name, Number(value), findWord(state, name)),
        accepted: () => {
          byId("command").textContent = command;
          this.#controls.show(state);
        },
        values: () => this.#controls.show(state),
      },
    );
    // What a run finds with words that have since been amended is of no interest.
    const heard = Object.entries(own).map(([kind, hear]) => [
      kind,
      (/** @type {string[]} */ ...fields) => isAmended || hear(...fields),
    ]);
    this.#engine.ask(request, Object.fromEntries(heard));
  }

  get #parameters() {
    return this.#controls.settings.filter(({ role }) => role === "parameter");
  }

  /** A model may have a `set` of its own. */
  get #setName() {
    return this.#controls.settings.some(({ name }) => name === "set") ? "@set" : "set";
  }

  /** @param {string} word */
  #variesParameter = (word) =>
    isRange(word) && this.#parameters.some(({ name }) => name === keyOf(word));

  /** Fits the words to the model and the experiment.
   * @param {string} model @param {string[]} sets @param {boolean} mayPrune */
  #amendWords(model, sets, mayPrune) {
    const { settings } = this.#controls;
    const state = this.#state;
    const { fewestRanges = 0, mostRanges = 0, takesBounds } = findRun(state.target) ?? {};
    // A value that was changed in the text is later than the one in its box.
    const edited = settings.filter(
      ({ name, value }) =>
        model !== this.#read.model && value !== (this.#read.values.get(name) ?? value),
    );
    const stands = (/** @type {string} */ word) =>
      isRange(word) || !edited.some(({ name }) => name === keyOf(word));
    [state.words, this.#aside] = [state.words.filter(stands), this.#aside.filter(stands)];
    this.#read = { model, values: new Map(settings.map(({ name, value }) => [name, value])) };
    if (mayPrune) {
      const all = [...new Set([...state.words, ...this.#aside])];
      const taken = all.filter(this.#variesParameter);
      const isFree = (/** @type {string} */ word) => !kept.some((w) => keyOf(w) === keyOf(word));
      const fits = (/** @type {string} */ word) => {
        const role = settings.find(({ name }) => name === keyOf(word))?.role;
        if (keyOf(word) === this.#setName) return sets.includes(valueOf(word));
        return isRange(word) ? role === "variable" && takesBounds : role;
      };
      const kept = /** @type {string[]} */ ([]);
      for (const word of taken) if (kept.length < mostRanges && isFree(word)) kept.push(word);
      for (const word of all) if (fits(word) && isFree(word)) kept.push(word);
      state.words = all.filter((word) => kept.includes(word));
      this.#aside = all.filter((word) => !kept.includes(word));
    }
    // The file's suggestion is the likeliest wish, and then a delay.
    const wish = (/** @type {Setting} */ { name }) =>
      2 * Number(suggestions(model).has(name)) + Number(name.startsWith("tau"));
    const free = this.#parameters.filter(({ name }) => !findWord(state, name)?.includes(":"));
    const lacking = fewestRanges - state.words.filter(this.#variesParameter).length;
    for (const setting of free.sort((a, b) => wish(b) - wish(a)).slice(0, Math.max(lacking, 0))) {
      setWord(state, setting.name, rangeAround(setting, model));
    }
  }

  /** @param {string[]} sets */
  #showChoices(sets) {
    const { fewestRanges = 0, mostRanges = 0 } = findRun(this.#state.target) ?? {};
    const words = this.#state.words.filter(this.#variesParameter);
    RANGES.forEach(([varied, ...boxes], index) => {
      const word = words[index] ?? "=:";
      const others = words.filter((other) => other !== word).map(keyOf);
      const free = this.#parameters.filter(({ name }) => !others.includes(name));
      const none = index < fewestRanges ? [] : [["", "nothing"]];
      fillMenu(varied.id, [...none, ...free.map((one) => [one.name, one.spelling])], keyOf(word));
      const row = /** @type {HTMLElement} */ (varied.closest(".range"));
      row.hidden = index >= mostRanges || index > words.length;
      boxes.forEach((box, end) => {
        box.disabled = !words[index];
        if (box !== document.activeElement) box.value = valueOf(word).split(":")[end];
      });
    });
    const options = [["", "the file's values"], ...sets.map((name) => [name, name])];
    const chosen = valueOf(findWord(this.#state, this.#setName) ?? "=").toLowerCase();
    fillMenu("set", options, sets.find((name) => name.toLowerCase() === chosen) ?? "");
    byId("sets").hidden = sets.length === 0;
  }

  /** The ranges keep their order, which gives a chart its axes.
   * @param {number} index @param {string} name @param {string} [range] */
  #vary(index, name, range) {
    const state = this.#state;
    const setting = this.#parameters.find((other) => other.name === name);
    const ranges = state.words.filter(this.#variesParameter);
    const others = state.words.filter((word) => !ranges.includes(word) && keyOf(word) !== name);
    const model = this.#desk.files[MODEL_FILE];
    ranges.splice(
      index,
      1,
      ...(setting ? [`${name}=${range ?? rangeAround(setting, model)}`] : []),
    );
    state.words = [...ranges, ...others];
    this.#changed();
  }
}
