// Hands requests to the worker. The newest wins: a short run may finish first, a long one is ended.

/** @typedef {{engine: WebAssembly.Module, plotter: WebAssembly.Module, files: Map<string, Uint8Array>}} Programs */
/** `files` are the reader's. `width` is the room for figures, in pixels.
 * @typedef {{verb: string, words?: string[], files?: Record<string, string | Uint8Array>,
 *   script?: string, width?: number}} Request */
/** What to do with each kind of message. @typedef {Record<string, (...fields: string[]) => void>} Listener */
/** @typedef {{request: Request, listener: Listener}} Task */

/** How long a run may go on for the sake of a picture while the slider still moves, in ms. */
const PATIENCE = 600;

/** Requests on one subject differ only in their parameters. @param {Request} request */
const subjectOf = ({ verb, words, files }) => JSON.stringify([verb, words?.[0], files]);

export class Engine {
  /** @type {Worker | undefined} */ #worker;
  /** @type {Task | undefined} */ #running;
  /** @type {Task | undefined} */ #waiting;
  #deadline = 0;
  #timer = 0;
  #programs;
  #script;

  /** @param {Programs} programs @param {string} script the address of the worker's code */
  constructor(programs, script) {
    this.#programs = programs;
    this.#script = script;
  }

  /** @param {Request} request @param {Listener} listener */
  ask(request, listener) {
    if (!this.#running || subjectOf(this.#running.request) !== subjectOf(request)) {
      this.stop();
      this.#begin({ request, listener });
      return;
    }
    this.#waiting = { request, listener };
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => {
      this.stop();
      this.#begin({ request, listener });
    }, this.#deadline - performance.now());
  }

  /** The same, for a short request whose end is awaited.
   * @param {Request} request @param {Listener} listener @returns {Promise<void>} */
  answer(request, listener) {
    return new Promise((resolve, reject) => {
      const error = (/** @type {string} */ message) => reject(new Error(message));
      this.ask(request, { ...listener, error, done: () => resolve() });
    });
  }

  stop() {
    if (this.#running) {
      this.#worker?.terminate();
      this.#worker = undefined;
    }
    clearTimeout(this.#timer);
    this.#running = this.#waiting = undefined;
  }

  /** @param {Task} task */
  #begin(task) {
    const programs = this.#worker ? undefined : this.#programs;
    const worker = (this.#worker ??= new Worker(this.#script));
    const hear = (/** @type {string[]} */ message) =>
      this.#worker === worker && this.#hear(message);
    worker.onmessage = ({ data }) => hear(data);
    worker.onerror = ({ message }) => hear(["broken", message ?? "the worker did not start"]);
    this.#running = task;
    this.#deadline = performance.now() + PATIENCE;
    worker.postMessage({ programs, request: task.request });
    task.listener.begin?.();
  }

  /** @param {string[]} message */
  #hear([kind, ...fields]) {
    const task = this.#running;
    if (kind !== "done" && kind !== "broken") {
      task?.listener[kind]?.(...fields);
      return;
    }
    if (kind === "broken") {
      task?.listener.error?.(`failed: this may be too large for the browser (${fields[0]})`);
    } else {
      this.#running = undefined; // so that the worker is kept
    }
    const waiting = this.#waiting;
    this.stop();
    task?.listener.done?.(waiting ? "overtaken" : "");
    if (waiting) this.#begin(waiting);
  }
}
