// The first screen: one slider through a published threshold and ours. page.html names the runs.
import { findWord, setWord, valueOf, writeAddress } from "./address.js";
import { byId, fieldById, onEntry, showPicture } from "./dom.js";
import { followProgress, showStatus, together } from "./status.js";

/** @typedef {import("./address.js").State} State */

const { run = "", parameter = "", judged = "", claim = "" } = byId("headline").dataset;
const slider = fieldById("delay");
const box = fieldById("delay-box");
const thresholds = { published: NaN, computed: NaN };

/** @param {import("./engine.js").Engine} engine */
export function findThresholds(engine) {
  const values = new Map();
  return engine.answer(
    { verb: "values", words: [judged] },
    {
      value: (key, exact) => void values.set(key, Number(exact)),
      claim(id, published, key) {
        if (id === claim)
          Object.assign(thresholds, { published: Number(published), computed: values.get(key) });
      },
    },
  );
}

/** @param {string} name @param {number} delay */
function place(name, delay) {
  const share = Math.min(Math.max(delay / Number(slider.max), 0), 1);
  byId("headline").style.setProperty(`--${name}`, `${100 * share}%`);
}

/** @param {number} delay */
function describe(delay) {
  const [theirs, ours] = [delay > thresholds.published, delay > thresholds.computed];
  const word = (/** @type {boolean} */ oscillate) => (oscillate ? "oscillate" : "settle");
  const opening = `At ${Number(delay.toPrecision(6))} the populations ${word(ours)}`;
  byId("finding").className = theirs === ours ? "reproduced" : "differs";
  byId("finding").textContent =
    theirs === ours
      ? `${opening}, as the paper says.`
      : `${opening}. By the paper they ${word(theirs)}.`;
  slider.value = String(delay);
  place("chosen", delay);
}

/** @param {import("./engine.js").Engine} engine @param {State} state @param {() => void} changed */
export function showHeadline(engine, state, changed) {
  const shown = valueOf(findWord(state, parameter) ?? `=${slider.defaultValue}`);
  const word = `${parameter}=${shown}`;
  box.value = shown;
  byId("simulation").setAttribute("href", writeAddress({ target: run, words: [word] }, {}));
  for (const [name, delay] of Object.entries(thresholds)) {
    place(name, delay);
    document
      .querySelectorAll(`.${name}-delay`)
      .forEach((slot) => (slot.textContent = delay.toFixed(2)));
  }
  // Any other form, such as 27,5 or 55/2, is left for the C code to read.
  const isPlain = /^\d+(\.\d+)?$/.test(shown);
  if (isPlain) describe(Number(shown));
  const follow = (/** @type {HTMLInputElement} */ control) => () => {
    setWord(state, parameter, control.value.trim());
    changed();
  };
  slider.oninput = follow(slider);
  onEntry(box, follow(box));

  const image = /** @type {HTMLImageElement} */ (byId("course"));
  const width = Math.round(Math.max(byId("headline").clientWidth, 400));
  if (shown.includes(":")) {
    byId("finding").textContent = "The delay must be one number.";
    image.classList.add("stale");
    engine.stop();
    return showStatus("failed", "No result.");
  }
  const request = {
    verb: "run",
    script: "report/live/headline.gp",
    width,
    words: [run, word],
  };
  engine.ask(
    request,
    together(followProgress(), {
      begin: () => image.classList.add("stale"),
      used(name, value) {
        if (name === parameter && !isPlain) describe(Number(value));
      },
      file(path, content) {
        if (!path.endsWith(".svg")) return;
        showPicture(image, content);
        image.classList.remove("stale");
      },
      error(message) {
        byId("finding").className = "differs";
        byId("finding").textContent = message;
      },
    }),
  );
}
