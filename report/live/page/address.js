// The state of the page, which its address holds: #PAPER/EXPERIMENT&name=value&...

export const MODEL_FILE = "model.ode";
export const CLAIMS_FILE = "claims.csv";
/** The target, and the name, of the view that judges claims. */
export const CLAIMS = "claims";

/** The files that the address of a view holds, each as NAME=TEXT. @type {Record<string, string[]>} */
const FILES = { model: [MODEL_FILE], [CLAIMS]: [MODEL_FILE, CLAIMS_FILE, "about.txt"] };

/** `words` follow the target as they do in `predprey run`. The headline's target is "".
 * @typedef {{target: string, words: string[]}} State */

/** @param {State} state */
export function viewOf({ target }) {
  if (target === CLAIMS) return CLAIMS;
  return target.split("/")[0] === MODEL_FILE ? "model" : target ? "paper" : "headline";
}

/** @param {string} part */
function decode(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** A mail program may drop a mark at the end of a link, so few are left bare. @param {string} part */
const encode = (part) =>
  [...new TextEncoder().encode(part)]
    .map((byte) => {
      const sign = String.fromCharCode(byte);
      return /[\w./:=-]/.test(sign) ? sign : `%${byte.toString(16).padStart(2, "0")}`;
    })
    .join("");

/** @param {string} hash */
export function readAddress(hash) {
  const [target, ...parts] = hash.replace(/^#/, "").split("&").map(decode);
  const isFile = (/** @type {string} */ part) => FILES[CLAIMS].includes(nameOf(part));
  const files = Object.fromEntries(parts.filter(isFile).map((p) => [nameOf(p), valueOf(p)]));
  return { target, words: parts.filter((part) => part && !isFile(part)), files };
}

/** @param {State} state @param {Record<string, string>} files */
export function writeAddress(state, files) {
  const names = (FILES[viewOf(state)] ?? []).filter((name) => name in files);
  const parts = [state.target, ...state.words, ...names.map((name) => `${name}=${files[name]}`)];
  return `#${parts.map(encode).join("&")}`;
}

/** The command's verb and words. `analyse` is in the menu of experiments, but is a verb of its own.
 * @param {State} state */
export const commandOf = ({ target, words }) =>
  /^model\.ode\/analy[sz]e$/i.test(target)
    ? { verb: "analyse", words: [MODEL_FILE, ...words] }
    : { verb: "run", words: [target, ...words] };

/** @param {State} state */
export function writeCommand(state) {
  const { verb, words } = commandOf(state);
  const quoted = words.map((word) =>
    /^[\w@=:./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`,
  );
  return `predprey ${verb} ${quoted.join(" ")} --out my-run`;
}

export const nameOf = (/** @type {string} */ word) => word.split("=")[0].trim();
export const valueOf = (/** @type {string} */ word) => word.slice(word.indexOf("=") + 1);
export const isRange = (/** @type {string} */ word) => word.split(":").length === 2;

/** The names of a model file ignore case. @param {State} state @param {string} name */
export const findWord = (state, name) =>
  state.words.find(
    (word) => (viewOf(state) === "model" ? nameOf(word).toLowerCase() : nameOf(word)) === name,
  );

/** An empty value takes the word away. @param {State} state @param {string} name @param {string} value */
export function setWord(state, name, value) {
  const old = findWord(state, name);
  const fresh = value ? [`${name}=${value}`] : [];
  state.words = old
    ? state.words.flatMap((word) => (word === old ? fresh : [word]))
    : [...state.words, ...fresh];
}
