// What a run gave: messages, figures, claims, values and files. The old ones fade until they are
// replaced, so that nothing jumps under a slider.
import Papa from "papaparse";
import { byId, download, make, prose, showPicture } from "./dom.js";
import { downloadFolder } from "./folder.js";
import { passageElements } from "./passages.js";

const MOST_VALUES = 1000;
const MOST_POINTS = 300; // of a sweep
const OTHER_PARAMETERS = "Caption and labels were written for the original parameters.";

/** @type {Map<string, HTMLElement>} */
const figures = new Map();

/** @param {string} name @param {string} svg */
function showFigure(name, svg) {
  const image = figures.get(name)?.querySelector("img") ?? make("img", { alt: `Figure ${name}` });
  const figure = figures.get(name) ?? make("figure", {}, image, make("figcaption"));
  if (!figures.has(name)) byId("figures").append(figure);
  figures.set(name, figure);
  image.classList.remove("stale");
  showPicture(image, svg);
}

/** @param {string} name @param {(Node | string)[]} caption */
function showCaption(name, ...caption) {
  const element = figures.get(name)?.querySelector("figcaption");
  element?.replaceChildren(...caption);
  element?.classList.remove("stale");
}

/** @param {string} id @param {HTMLElement[]} rows */
function showRows(id, rows) {
  byId(id).replaceChildren(...rows);
  const section = byId(id).closest("section") ?? byId(id);
  section.hidden = rows.length === 0;
  section.classList.remove("stale");
  section.inert = false;
}

/** A row of the report's ledger, which the C code has escaped. Its links lead into the report.
 * @param {string} html */
function claimRow(html) {
  const row = /** @type {HTMLElement} */ (make("tbody", { innerHTML: html }).firstElementChild);
  row.querySelectorAll("a").forEach((link) => link.replaceWith(...link.childNodes));
  return row;
}

/** A tested statement gives two values, NAME_failures and NAME_trials, which share one row.
 * The ledger's words for a value are about the paper's parameters, and stay with them.
 * @param {Map<string, string[]>} values the fields of each, by its key @param {boolean} isChanged */
function valueRows(values, isChanged) {
  const tallyOf = (/** @type {string} */ key) =>
    ["failures", "trials"].map((part) => values.get(key.replace(/(?<=_)(failures|trials)$/, part)));
  const rows = [...values.values()].slice(0, MOST_VALUES).flatMap((fields) => {
    const [key, exact, shown, error, meaning, recorded, published] = fields;
    const [failures, trials] = tallyOf(key);
    const isTally = failures && trials && failures !== trials;
    if (isTally && fields === trials) return [];
    const count =
      !isTally || trials[1] === "1"
        ? ""
        : `in ${exact === "0" ? "" : `${exact} of `}${trials[1]} trials`;
    return make(
      "tr",
      { id: `value-${key}` },
      make(
        "th",
        { scope: "row" },
        make("code", {}, isTally ? key.replace(/_failures$/, "") : key),
        make("small", {}, isChanged ? "" : meaning),
      ),
      make(
        "td",
        { title: exact },
        !isTally ? shown : exact === "0" ? "holds" : "fails",
        make("small", {}, error ? `± ${error}` : count),
      ),
      make(
        "td",
        { className: recorded ? "original recorded" : "original" },
        recorded,
        make("small", {}, published && `published ${published}`),
        make("small", { className: "meaning" }, isChanged ? meaning : ""),
      ),
    );
  });
  const more = make("tr", {}, make("td", { colSpan: 2 }, "The file of values has the rest."));
  return values.size > MOST_VALUES ? [...rows, more] : rows;
}

/** A sweep's table, without the columns of errors. @param {string} csv */
function sweepRows(csv) {
  const [header, ...points] = Papa.parse(csv.trim(), { delimiter: "," }).data;
  const isShown = (/** @type {unknown} */ _, /** @type {number} */ i) =>
    i % 2 === 1 || i === 0 || i === header.length - 1;
  const rounded = (/** @type {string} */ cell) =>
    cell && Number.isFinite(Number(cell)) ? String(Number(Number(cell).toPrecision(8))) : cell;
  const rows = points
    .slice(0, MOST_POINTS)
    .map((cells) => cells.filter(isShown).map((cell) => make("td", {}, rounded(cell))));
  const more = make("td", { colSpan: header.length }, "The file of the sweep has the rest.");
  const heads = header.filter(isShown).map((name) => make("th", { scope: "col" }, name));
  return [heads, ...rows, ...(points.length > MOST_POINTS ? [[more]] : [])].map((cells) =>
    make("tr", {}, ...cells),
  );
}

/** @param {Record<string, string>} files */
function fileButtons(files) {
  const buttons = Object.entries(files).map(([name, content]) =>
    make("button", { onclick: () => download(name, content) }, name),
  );
  const all = make(
    "button",
    { onclick: () => downloadFolder("my-run", files) },
    "All, as a zip file",
  );
  return buttons.length > 1 ? [all, ...buttons] : buttons;
}

/** Without the placeholder that could not be filled. @param {string} why */
const plainReason = (why) =>
  why
    .replace(/.*}}: /, "")
    .replace("this run judges no claims", "it is about the paper's parameters");

function removeStale() {
  for (const [name, figure] of figures) {
    figure.querySelector("figcaption.stale")?.replaceChildren();
    if (figure.querySelector("img.stale")) {
      URL.revokeObjectURL(figure.querySelector("img")?.src ?? "");
      figure.remove();
      figures.delete(name);
    }
  }
  byId("outcome")
    .querySelectorAll("section.stale, #notes.stale")
    .forEach((part) => {
      /** @type {HTMLElement} */ (part).hidden = true;
    });
}

/** The downloads of an old run cannot be taken for those of the new one. */
export function fadeOutcome() {
  const parts = byId("outcome").querySelectorAll("section, img, figcaption, #notes, #error");
  parts.forEach((part) => part.classList.add("stale"));
  /** @type {HTMLElement} */ (byId("files").closest("section")).inert = true;
}

export function clearOutcome() {
  fadeOutcome();
  removeStale();
  byId("error").hidden = true;
}

/** @returns {import("./engine.js").Listener} */
export function followOutcome() {
  /** @type {Record<string, HTMLElement[]>} */
  const { claims, notes } = { claims: [], notes: [] };
  const files = /** @type {Record<string, string>} */ ({});
  const passages = /** @type {string[][]} */ ([]);
  /** An analysis has several runs. @type {{title: string, name: string, values: Map<string, string[]>}[]} */
  const runs = [{ title: "", name: "", values: new Map() }];
  let [isChanged, failed, checked, drifted] = [false, false, 0, 0];
  const note = (/** @type {string} */ words) => void notes.push(make("li", {}, words));
  fadeOutcome();
  return {
    accepted(changed) {
      isChanged = Boolean(changed);
      byId("outcome").classList.toggle("changed", isChanged);
    },
    note: (words) => words.startsWith("model.ode:") || note(words), // the editor shows those
    checked(_claim, fault) {
      checked++;
      if (fault) note(fault);
      drifted += Number(Boolean(fault));
    },
    passage: (...fields) => void passages.push(fields),
    "values of": (title, name) => void runs.push({ title, name, values: new Map() }),
    value: (...fields) => void runs.at(-1)?.values.set(fields[0], fields),
    claim: (_id, _published, _key, html) => void claims.push(claimRow(html)),
    values() {
      byId("error").hidden = true;
      showRows("words", passageElements(passages));
      const rows = runs.flatMap(({ title, values }) => {
        const heading = make("th", { colSpan: 2, className: "run" }, make("code", {}, title));
        return [
          ...(title && values.size ? [make("tr", {}, heading)] : []),
          ...valueRows(values, isChanged),
        ];
      });
      showRows("values", rows);
      showRows("claims", claims);
      byId("agreement").textContent = checked
        ? `Your browser agrees with the suite's record for ${checked - drifted} of ${checked} values.`
        : "";
    },
    file(path, content) {
      // A script finds its data beside it, where the browser saves both.
      const flat = path.endsWith(".gp")
        ? content.replace(/(?<=['"])(data|figures)\/[\w-]+\//g, "")
        : content;
      files[path.replace(/.*\//, "")] = flat;
      if (/-sweep-[^/]*\.csv$/.test(path) && /^.*,status,message\n/.test(content)) {
        showRows("sweep", sweepRows(content));
      }
      if (path.endsWith(".svg")) showFigure(path.replace(/.*\/|\.svg$/g, ""), content);
    },
    caption(name, number, words, run) {
      // An analysis shows its latest run first, which is the one that the reader has just asked for.
      const place = runs.findIndex((other) => other.name === run);
      figures.get(name)?.style.setProperty("order", String(-place));
      const label = number
        ? [make("b", {}, `${isChanged ? "After" : "Rebuilt from"} figure ${number}. `)]
        : [];
      const warning = make("small", {}, isChanged && words ? OTHER_PARAMETERS : "");
      showCaption(name, ...label, ...prose(words), warning);
    },
    borrowed: (name, owner) =>
      showCaption(name, `This run, drawn with the plot script of ${owner}.`),
    "left out": (name, why) => note(`The figure ${name} is left out: ${plainReason(why)}.`),
    error(message) {
      failed = true;
      byId("error").textContent = message;
    },
    done(overtaken) {
      byId("error").hidden = !failed;
      byId("error").classList.remove("stale");
      showRows("notes", notes);
      showRows("files", fileButtons(files));
      removeStale();
      if (overtaken) fadeOutcome();
    },
  };
}
