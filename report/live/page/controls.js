// A slider and a box for each parameter.
import { findWord, valueOf } from "./address.js";
import { byId, make, onEntry } from "./dom.js";

/** `largest` is its largest size in any case of the experiment.
 * @typedef {{name: string, spelling: string, meaning: string, role: string, whole: boolean,
 *   value: number, low: number, high: number, largest: number}} Setting */

const MOST_ROWS = 200;
const STEPS = 200;

/** The nearest of 1, 2 and 5 times a power of ten, upwards. @param {number} size */
function roundUp(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

/** A range accepts far more than is of interest, so a slider spans about twice the values in use.
 * That of a tolerance counts in powers of ten. @param {Setting} setting @param {number} value */
function scaleOf({ whole, low, high, largest, value: standard }, value) {
  if (low > 0 && high < 1 && high >= 1e4 * low) {
    return { min: Math.log10(low), max: Math.log10(high), step: 1, inPowers: true };
  }
  const reach = roundUp(Math.max(2 * largest || 1, Math.abs(value), whole ? 10 : 0));
  const signed = Math.min(standard, value) < 0 || (standard === 0 && low === -high);
  const step = whole ? 1 : roundUp(Math.min(reach, high - low || 1) / STEPS);
  const min = Math.ceil(Math.max(low, signed ? -reach : 0) / step) * step;
  return { min, max: Math.max(Math.min(high, reach), min), step, inPowers: false };
}

const tidy = (/** @type {number} */ value) => String(Number(value.toPrecision(12)));

/** @param {Setting} setting @param {(name: string, value: string) => void} change */
function makeRow(setting, change) {
  const { name, spelling, meaning, role } = setting;
  const box = make("input", { id: `box-${name}`, spellcheck: false });
  const slider = make("input", {
    id: `slider-${name}`,
    type: "range",
    ariaLabel: `${name}, ${meaning}`,
  });
  const label = make(
    "label",
    { htmlFor: box.id },
    make("code", {}, spelling),
    " ",
    make("small", {}, meaning === role ? "" : meaning),
  );
  const element = make("div", { className: "setting" }, label, slider, box);
  let inPowers = false;
  let standard = setting.value;
  let typed = { word: "", value: NaN }; // as the C code read it: it may be 1/3 or 0,5
  slider.oninput = () => {
    box.value = tidy(inPowers ? 10 ** slider.valueAsNumber : slider.valueAsNumber);
    slider.ariaValueText = box.value;
    change(name, box.value);
  };
  onEntry(box, () => {
    slider.ariaValueText = null;
    change(name, box.value.trim());
  });
  return {
    element,
    /** @param {number} value @param {string | undefined} word */
    adopt(value, word) {
      if (!word) standard = value;
      else if (Number.isNaN(Number(valueOf(word))) && typed.word !== word) {
        typed = { word, value };
        slider.ariaValueText = null;
      }
    },
    /** @param {string | undefined} word */
    show(word) {
      const shown = word ? valueOf(word) : tidy(standard);
      const number = typed.word === word ? typed.value : Number(shown);
      const value = Number.isFinite(number) ? number : standard;
      element.classList.toggle("changed", Boolean(word));
      slider.disabled = shown.includes(":");
      if (slider.ariaValueText === shown) return; // the reader may be dragging, or typing on
      const scale = scaleOf(setting, value);
      inPowers = scale.inPowers;
      Object.assign(slider, { min: tidy(scale.min), max: tidy(scale.max), step: tidy(scale.step) });
      slider.value = String(inPowers ? Math.log10(value) : value);
      slider.ariaValueText = box.value = shown;
    },
  };
}

export class Controls {
  /** @type {Setting[]} */ settings = [];
  /** @type {Map<string, ReturnType<typeof makeRow>>} */ #rows = new Map();
  #change;
  #isNew = false;

  /** @param {(name: string, value: string) => void} change */
  constructor(change) {
    this.#change = change;
  }

  /** The rows stay, and keep the focus, while the settings are the same. @param {Setting[]} settings */
  offer(settings) {
    if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    this.#isNew = true;
    this.settings = settings;
    const shown = ["parameter", "variable", "own"].flatMap((role) =>
      settings.filter((setting) => setting.role === role).slice(0, MOST_ROWS),
    );
    this.#rows = new Map(shown.map((setting) => [setting.name, makeRow(setting, this.#change)]));
    byId("settings").replaceChildren(...[...this.#rows.values()].map((row) => row.element));
  }

  /** A default may follow other parameters.
   * @param {string} name @param {number} value @param {string | undefined} word */
  adopt(name, value, word) {
    this.#rows.get(name)?.adopt(value, word);
  }

  /** @param {import("./address.js").State} state */
  show(state) {
    this.#rows.forEach((row, name) => row.show(findWord(state, name)));
    // A link's changes may lie far down a new list.
    const list = byId("settings");
    const changed = /** @type {HTMLElement | null} */ (list.querySelector(".changed"));
    if (this.#isNew) list.scrollTop = changed?.offsetTop ?? 0;
    this.#isNew = false;
  }
}
