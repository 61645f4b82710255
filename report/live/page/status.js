// The line that says how far a run has come.
import { byId, fieldById } from "./dom.js";

const QUIET_TIME = 500; // ms; a quick run has no need to say what it does

/** @param {"busy" | "done" | "failed" | "stopped"} phase @param {string} words */
export function showStatus(phase, words) {
  document.body.dataset.phase = phase;
  byId("status").textContent = words;
  byId("progress").removeAttribute("value");
  fieldById("stop").disabled = phase !== "busy";
}

/** The part of a listener that every run shares. */
export function followProgress() {
  const started = performance.now();
  let [failed, stage] = [false, ""];
  showStatus("busy", "Computing…");
  /** @satisfies {import("./engine.js").Listener} */
  const listener = {
    stage: (run) => showStatus("busy", run ? `Computing ${run} for a figure…` : "Computing…"),
    doing(words, isStage) {
      stage = isStage ? words : stage;
      const both = isStage || !stage ? words : `${stage}; ${words}`;
      if (performance.now() - started > QUIET_TIME)
        byId("status").textContent = `Computing: ${both}…`;
    },
    progress: (share) => byId("progress").setAttribute("value", share),
    values: () => showStatus("busy", "Drawing…"),
    error: () => void (failed = true),
    done(overtaken, failure) {
      const seconds = ((performance.now() - started) / 1000).toFixed(2);
      if (overtaken) return;
      if (failed) showStatus("failed", failure || "No result.");
      else showStatus("done", `Computed in your browser in ${seconds} s.`);
    },
  };
  return listener;
}

/** One listener that tells each of several. @param {import("./engine.js").Listener[]} listeners */
export function together(...listeners) {
  /** @type {import("./engine.js").Listener} */
  const all = {};
  for (const kind of listeners.flatMap(Object.keys)) {
    all[kind] = (...fields) => listeners.forEach((listener) => listener[kind]?.(...fields));
  }
  return all;
}
