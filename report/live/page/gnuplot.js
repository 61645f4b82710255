// gnuplot, as a program that can be run again and again.
import create from "gnuplot-wasm/src/gnuplot.js";

const LAST_STANDARD_STREAM = 2;

/** @param {WebAssembly.Module} module */
export async function startGnuplot(module) {
  const instances = /** @type {WebAssembly.Instance[]} */ ([]);
  let messages = "";
  const collect = (/** @type {string} */ line) => {
    if (!line.startsWith("program exited")) messages += `${line}\n`; // Emscripten's, not gnuplot's
  };
  const { FS, callMain } = await create({
    noInitialRun: true,
    locateFile: () => "",
    stdin: () => null,
    print: collect,
    printErr: collect,
    /** @type {(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void) => void} */
    instantiateWasm: (imports, done) => {
      instances.push(new WebAssembly.Instance(module, imports));
      done(instances[0]);
    },
  });
  const { exports } = instances[0];
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  const stack = /** @type {() => number} */ (exports.emscripten_stack_get_current)();
  const untouched = new Uint8Array(memory.buffer).slice();
  const written = /** @type {Set<string>} */ (new Set());

  // A program leaves it to the operating system to clear up after it.
  function clearUp() {
    new Uint8Array(memory.buffer).set(untouched);
    /** @type {(top: number) => void} */ (exports._emscripten_stack_restore)(stack);
    for (const stream of FS.streams) {
      if (stream && stream.fd > LAST_STANDARD_STREAM) FS.close(stream);
    }
  }

  return {
    messages: () => messages,

    /** @param {string} path @param {string} content */
    write(path, content) {
      FS.mkdirTree(`/${path}`.replace(/[^/]*$/, ""));
      FS.writeFile(path, content);
      written.add(path);
    },

    forgetFiles() {
      written.forEach((path) => FS.unlink(path));
      written.clear();
    },

    /** The picture, or undefined if the script fails. @param {string} script */
    draw(script) {
      messages = "";
      FS.writeFile("script", script);
      let status = 1;
      try {
        status = callMain(["-e", "set output 'picture'", "script"]);
      } catch (fault) {
        messages += fault;
      }
      clearUp();
      if (/OOM|enlarge memory|out of memory/.test(messages)) {
        messages = "it has too many points for the browser; the command can draw it";
      }
      return status === 0 ? FS.readFile("picture") : undefined;
    },
  };
}
