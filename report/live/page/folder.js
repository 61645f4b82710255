// Files that come to the desk, from our examples or the reader's disk, and that leave it.
import { strToU8, unzipSync, zipSync } from "fflate";
import { CLAIMS_FILE, MODEL_FILE } from "./address.js";
import { titleOf } from "./desk.js";
import { byId, download, fieldById, make } from "./dom.js";
import { newDraft } from "./drafts.js";

/** @typedef {import("./desk.js").Desk} Desk */
/** @typedef {[path: string, bytes: Uint8Array]} Entry */

/** What `predprey new` starts from, and an address without a model of its own means. */
export const FIRST_MODEL = "papers/standard/new/model.ode";

/** What a reader finds on the desk at first. */
export const WELCOME_MODEL = "papers/standard/examples/rosenzweig-macarthur.ode";

const MEMBERS = [MODEL_FILE, CLAIMS_FILE, "about.txt", "opening.md", "closing.md"];
const LARGEST_FILE = 2 << 20; // enough for the reader of models to name its own limit
const DEEPEST_FOLDER = 2;

const nameIn = (/** @type {string} */ path) => path.replace(/.*\//, "");

/** Our model files by their paths, each with the rest of its folder if it has claims.
 * @param {Map<string, Uint8Array>} carried */
export function examplesIn(carried) {
  const text = (/** @type {string} */ path) => new TextDecoder().decode(carried.get(path));
  const paths = [...carried.keys()].filter((path) => path.endsWith(".ode"));
  return new Map(
    paths.map((path) => {
      const beside = (/** @type {string} */ name) => path.replace(/[^/]*$/, name);
      const isFolder = path === beside(MODEL_FILE) && path !== FIRST_MODEL;
      const names = isFolder ? MEMBERS.filter((name) => carried.has(beside(name))) : [];
      const files = Object.fromEntries(names.map((name) => [name, text(beside(name))]));
      return [path, /** @type {Record<string, string>} */ ({ ...files, [MODEL_FILE]: text(path) })];
    }),
  );
}

/** @param {ReturnType<typeof examplesIn>} examples
 * @param {(draft: import("./drafts.js").Draft) => void} begin */
export function offerExamples(examples, begin) {
  for (const [path, files] of examples) {
    const isTextbook = path.startsWith("papers/standard/");
    const title = titleOf(files[MODEL_FILE]);
    // `predprey analyse` knows an example by its file's name.
    const name = path === FIRST_MODEL ? "hutchinson" : nameIn(path).replace(/\.ode$/, "");
    const label = isTextbook ? name : title;
    const button = make("button", { title, onclick: () => begin(newDraft(files)) }, label);
    if (files[CLAIMS_FILE]) button.append(make("small", {}, "with its claims"));
    byId(isTextbook ? "examples" : "paper-models").append(button);
  }
}

/** @param {string} name @param {Record<string, string>} files */
export function downloadFolder(name, files) {
  const entries = Object.entries(files).map(([path, text]) => [`${name}/${path}`, strToU8(text)]);
  download(`${name}.zip`, new Uint8Array(zipSync(Object.fromEntries(entries))));
}

/** A folder's files under the names that the command expects. A model or a table may have any name.
 * @param {Entry[]} entries */
function pickMembers(entries) {
  const plain = entries.filter(([path]) => !nameIn(path).startsWith("."));
  plain.sort(([a], [b]) => a.split("/").length - b.split("/").length);
  /** @param {string} name @param {RegExp} [other] */
  const find = (name, other) =>
    plain.find(([path]) => nameIn(path).toLowerCase() === name) ??
    plain.find(([path]) => other?.test(path));
  const isAlone = plain.length === 1 && !MEMBERS.includes(nameIn(plain[0][0]));
  const others = [
    isAlone ? /(?<!\.[ct]sv)$/i : /\.ode$/i,
    plain.length <= 2 ? /\.[ct]sv$/i : undefined,
  ];
  return MEMBERS.flatMap((name, i) => {
    const found = find(name, others[i]);
    return found ? [/** @type {Entry} */ ([name, found[1]])] : [];
  });
}

/** @param {File} file @returns {Promise<Entry[]>} */
async function readFile(file, path = file.webkitRelativePath || file.name) {
  if (!/\.zip$/i.test(path)) {
    return [[path, new Uint8Array(await file.slice(0, LARGEST_FILE).arrayBuffer())]];
  }
  const archive = new Uint8Array(await file.arrayBuffer());
  return Object.entries(
    unzipSync(archive, { filter: ({ originalSize }) => originalSize <= LARGEST_FILE }),
  );
}

/** @param {FileSystemEntry} entry @returns {Promise<Entry[]>} */
async function readDropped(entry, depth = 0) {
  if (entry.isFile) {
    const one = /** @type {FileSystemFileEntry} */ (entry);
    return readFile(await new Promise((done, fail) => one.file(done, fail)), entry.fullPath);
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {FileSystemEntry[]} */
  const inside = await new Promise((done, fail) => reader.readEntries(done, fail));
  const read = depth < DEEPEST_FOLDER ? inside.map((next) => readDropped(next, depth + 1)) : [];
  return (await Promise.all(read)).flat();
}

/** @param {Desk} desk @param {import("./engine.js").Engine} engine
 * @param {(files: Record<string, string>) => void} open */
export function offerFiles(desk, engine, open) {
  /** @param {Promise<Entry[]>[]} reading */
  async function take(reading) {
    byId("unopened").textContent = "";
    try {
      const members = pickMembers((await Promise.all(reading)).flat());
      if (!members.length) throw new Error("it holds neither a model (.ode) nor claims.csv");
      const files = /** @type {Record<string, string>} */ ({});
      const file = (/** @type {string} */ name, /** @type {string} */ text) => (files[name] = text);
      await engine.answer({ verb: "decode", files: Object.fromEntries(members) }, { file });
      open(files);
    } catch (fault) {
      byId("unopened").textContent = `That cannot be opened: ${Object(fault).message}.`;
    }
  }

  for (const kind of ["files", "folder"]) {
    const picker = fieldById(`${kind}-picker`);
    byId(`open-${kind}`).onclick = () => picker.click();
    picker.onchange = () =>
      take([...(picker.files ?? [])].map((file) => readFile(file))).then(() => (picker.value = ""));
  }
  byId("save").onclick = () => download(MODEL_FILE, desk.files[MODEL_FILE]);
  byId("save-folder").onclick = () => downloadFolder("paper", desk.files);
  document.ondragover = (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  // On the way down, or the editor would insert the file's text where it falls.
  const drop = (/** @type {DragEvent} */ event) => {
    const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
    if (!items.length) return;
    event.preventDefault();
    event.stopPropagation();
    take(
      items.map((item) => {
        const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
        return entry?.isDirectory ? readDropped(entry) : readFile(file ?? new File([], "."));
      }),
    );
  };
  document.addEventListener("drop", drop, true);
}
