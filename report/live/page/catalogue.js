// What there is to run, as the C code lists it, and the menus that offer it.
import { MODEL_FILE } from "./address.js";
import { byId, fieldById, make } from "./dom.js";

/** @typedef {{name: string, label: string, topic: string, reference: string}} Paper */
/** The ranges are those of parameters, as FROM:TO; bounds are those of variables.
 * @typedef {{paper: string, name: string, summary: string, claims?: number, order?: number,
 *   fewestRanges?: number, mostRanges?: number, takesBounds?: boolean}} Run */

export const papers = /** @type {Paper[]} */ ([]);
const runs = /** @type {Run[]} */ ([]);

const targetOf = (/** @type {Run} */ run) => `${run.paper}/${run.name}`;
const experimentOf = (/** @type {string} */ target) => target.split(":")[0];

/** @param {string} target */
export const findRun = (target) =>
  runs.find((run) => targetOf(run).toLowerCase() === target.toLowerCase());

/** The target itself, or the first run of the paper that it names. Words after a bare model file
 * have always been those of a trajectory. @param {import("./address.js").State} state */
export function completeTarget({ target, words }) {
  const paper = target.replace(/\/$/, "");
  if (paper === MODEL_FILE && words.length > 0) return `${MODEL_FILE}/trajectory`;
  const first = runs.find((run) => run.paper === paper);
  return first ? targetOf(first) : target;
}

/** @param {import("./engine.js").Engine} engine */
export async function loadCatalogue(engine) {
  await engine.answer(
    { verb: "list" },
    {
      build: (version, commit) => void (byId("build").textContent = `${version}, commit ${commit}`),
      paper: (name, label, topic, reference) => void papers.push({ name, label, topic, reference }),
      run: (paper, name, summary, claims) =>
        void runs.push({ paper, name, summary, claims: Number(claims) }),
      standard(name, summary, ...numbers) {
        const [order, fewestRanges, mostRanges, bounds] = numbers.map(Number);
        const ranges = { fewestRanges, mostRanges, takesBounds: bounds > 0 };
        runs.push({ paper: MODEL_FILE, name, summary, order, ...ranges });
      },
    },
  );
  runs.sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
}

/** @param {Run} run */
function caseLabel({ name, claims }) {
  const count = claims ? ` (${claims} claim${claims === 1 ? "" : "s"})` : "";
  return `${name.split(":")[1] ?? "default"}${count}`;
}

/** @param {string} id @param {string[][]} options each a value and its label @param {string} chosen */
export function fillMenu(id, options, chosen) {
  const menu = fieldById(id);
  const listed = JSON.stringify(options);
  if (menu.dataset.listed !== listed) {
    menu.replaceChildren(...options.map(([value, label]) => make("option", { value }, label)));
    menu.dataset.listed = listed;
  }
  menu.value = chosen;
  menu.disabled = options.length < 2;
}

/** @param {string} target */
export function showMenus(target) {
  const run = findRun(target);
  const exact = run ? targetOf(run) : target;
  const paper = exact.split("/")[0];
  const own = runs.filter((other) => other.paper === paper);
  const experiments = own.filter((other) => !other.name.includes(":"));
  const cases = own.filter((other) => experimentOf(targetOf(other)) === experimentOf(exact));
  fillMenu(
    "paper",
    papers.map(({ name, label, topic }) => [name, `${label}: ${topic}`]),
    paper,
  );
  fillMenu(
    "experiment",
    experiments.map((e) => [targetOf(e), `${e.name}: ${e.summary}`]),
    experimentOf(exact),
  );
  fillMenu(
    "case",
    cases.map((c) => [targetOf(c), caseLabel(c)]),
    exact,
  );
  const links = cases
    .filter((other) => other.claims && other !== run)
    .map((other) => make("a", { href: `#${targetOf(other)}` }, caseLabel(other)));
  byId("claimed-cases").replaceChildren(...links.flatMap((link, i) => (i ? [", ", link] : [link])));
  byId("other-claims").hidden = links.length === 0;
  const chapter = `report.html#${experimentOf(exact).replace("/", "-")}`;
  byId("to-chapter").setAttribute("href", chapter);
  byId("summary").textContent = run?.summary ?? "";
  byId("reference").textContent = papers.find(({ name }) => name === paper)?.reference ?? "";
}
