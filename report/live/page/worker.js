// Runs the C code, and is its operating system. What it does not answer goes on to the page.
import { startGnuplot } from "./gnuplot.js";
import { toHtml } from "./markdown.js";

/** @typedef {import("./engine.js").Programs} Programs */
/** @typedef {import("./engine.js").Request} Request */

const [NO_SUCH_FILE, NOT_SUPPORTED] = [8, 58]; // WASI's numbers for them
const decoder = new TextDecoder();
const encoder = new TextEncoder();
const pack = (/** @type {string[]} */ fields) =>
  encoder.encode(fields.map((field) => `${field.replaceAll("\0", "?")}\0`).join(""));

/** The system calls that the C library makes.
 * @param {() => DataView} memory @param {(line: string) => void} complain */
function systemCalls(memory, complain) {
  let pending = "";
  const calls = {
    fd_prestat_get: () => NO_SUCH_FILE, // it asks for its folders as it starts
    /** @type {(count: number, size: number) => number} */
    environ_sizes_get(count, size) {
      [count, size].forEach((at) => memory().setUint32(at, 0));
      return 0;
    },
    /** @type {(clock: number, precision: bigint, time: number) => number} */
    clock_time_get(_clock, _precision, time) {
      memory().setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
      return 0;
    },
    /** @type {(file: number, pieces: number, count: number, written: number) => number} */
    fd_write(_file, pieces, count, written) {
      let total = 0;
      for (let at = pieces; at < pieces + 8 * count; at += 8) {
        const [start, length] = [at, at + 4].map((field) => memory().getUint32(field, true));
        pending += decoder.decode(new Uint8Array(memory().buffer, start, length));
        total += length;
      }
      if (pending.endsWith("\n")) {
        complain(pending.trimEnd());
        pending = "";
      }
      memory().setUint32(written, total, true);
      return 0;
    },
  };
  return new Proxy(calls, { get: (_, name) => Reflect.get(calls, name) ?? (() => NOT_SUPPORTED) });
}

/** @param {Programs} programs @returns {Promise<(request: Request) => void>} */
async function start({ engine, plotter, files: carried }) {
  const gnuplot = await startGnuplot(plotter);
  /** @type {string[]} */
  let fields = [];
  /** @type {Uint8Array | undefined} */
  let answer;
  let files = carried;

  /** @type {Record<string, (...fields: string[]) => Uint8Array | undefined>} */
  const answers = {
    request: () => pack(fields),
    read: (path) => files.get(path.replace(/^\.\//, "")),
    list(folder, suffix) {
      const prefix = `${folder.replace(/^\.\//, "")}/`;
      const paths = [...files.keys()].filter((p) => p.startsWith(prefix) && p.endsWith(suffix));
      return pack(paths.map((path) => path.slice(prefix.length)));
    },
    execute: (program, option, input) =>
      program === "pandoc" ? encoder.encode(toHtml(option, input)) : gnuplot.draw(input),
    version: (program) =>
      encoder.encode(program === "pandoc" ? "none; Marked and Temml stand in" : "gnuplot 6.0"),
    messages: () => encoder.encode(gnuplot.messages()),
  };

  const memory = () => new DataView(/** @type {WebAssembly.Memory} */ (exports.memory).buffer);
  const host = {
    /** @param {number} at @param {number} length */
    send(at, length) {
      const message = decoder.decode(new Uint8Array(memory().buffer, at >>> 0, length - 1));
      const [kind, ...rest] = message.split("\0");
      answer = answers[kind]?.(...rest);
      if (kind === "file" && rest[0].startsWith("data/")) gnuplot.write(rest[0], rest[1]);
      if (!answers[kind]) postMessage([kind, ...rest]);
      return answer?.length ?? -1;
    },
    take: (/** @type {number} */ at) => new Uint8Array(memory().buffer).set(answer ?? [], at >>> 0),
  };
  const wasi_snapshot_preview1 = systemCalls(memory, (line) => {
    // Its other lines name the files that it writes, and the steps that it takes.
    if (/^predprey: |warning/.test(line)) postMessage(["note", line.replace(/^predprey: /, "")]);
  });
  /** @type {WebAssembly.Instance} */
  const { exports } = await WebAssembly.instantiate(engine, { host, wasi_snapshot_preview1 });
  /** @type {() => void} */ (exports._initialize)();

  return ({ verb, script = "", width = 0, words = [], files: own = {} }) => {
    fields = [verb, script, String(width), ...words];
    // The reader's files lie in the working folder, for a run, and in the folder that is judged.
    files = new Map(carried);
    for (const [name, content] of Object.entries(own)) {
      const bytes = typeof content === "string" ? encoder.encode(content) : content;
      files.set(name, bytes).set(`paper/${name}`, bytes);
    }
    gnuplot.forgetFiles();
    /** @type {() => void} */ (exports.live_serve)();
  };
}

/** @type {ReturnType<typeof start> | undefined} */
let started;

onmessage = async (
  /** @type {MessageEvent<{programs: Programs, request: Request}>} */ { data },
) => {
  try {
    started ??= start(data.programs);
    (await started)(data.request);
    postMessage(["done"]);
  } catch (fault) {
    postMessage(["broken", String(fault)]);
  }
};
