// The claims view: runs `predprey reproduce` on the reader's folder, and shows its report.
import { CLAIMS_FILE } from "./address.js";
import { byId, download, fieldById, make } from "./dom.js";
import { Grid } from "./grid.js";
import { followProgress, together } from "./status.js";

const ABOUT_FILE = "about.txt";
const ABOUT_FIELDS = ["title", "reference"];

/** A line of about.txt, with the indented lines that continue it. @param {string} name */
const fieldPattern = (name) => new RegExp(`^${name}: ?(.*(?:\\n[ \\t].*)*)`, "m");

/** A row of the report in brief: the verdict and our value, which lead to the row; and, unless the
 * claim is reproduced, the remarks with its counterexample or probable cause.
 * @param {HTMLElement} row @param {boolean} withRemarks */
function summaryOf(row, withRemarks) {
  const copy = /** @type {HTMLElement} */ (row.cloneNode(true));
  const remarks = copy.querySelector("td > small:has(> a)");
  remarks?.lastElementChild?.remove();
  const link = make(
    "button",
    { title: "Show it in the report", onclick: () => row.scrollIntoView({ block: "center" }) },
    copy.querySelector(".verdict") ?? "",
    " ",
    ...(copy.querySelector("[data-label=computed]")?.childNodes ?? []),
  );
  const words = withRemarks && !row.matches(".reproduced") ? (remarks?.textContent ?? "") : "";
  return [link, make("small", { className: "remarks" }, words)];
}

export class Claims {
  #engine;
  #desk;
  #grid;
  /** The report has anchors of its own, which must not meet the page's. */
  #report = byId("report").attachShadow({ mode: "open" });

  /** @param {import("./engine.js").Engine} engine @param {import("./desk.js").Desk} desk
   * @param {() => void} changed */
  constructor(engine, desk, changed) {
    this.#engine = engine;
    this.#desk = desk;
    this.#grid = new Grid(desk.editors[CLAIMS_FILE], changed);
    for (const name of ABOUT_FIELDS) {
      const box = fieldById(`about-${name}`);
      box.onchange = changed;
      box.oninput = () => {
        const [about = "", line] = [desk.files[ABOUT_FILE], `${name}: ${box.value}`];
        const pattern = fieldPattern(name);
        const text = pattern.test(about) ? about.replace(pattern, () => line) : `${line}\n${about}`;
        desk.write(ABOUT_FILE, text);
      };
    }
    this.#report.addEventListener("click", (event) => {
      const link = /** @type {Element} */ (event.target).closest("a[href^='#']");
      if (!link) return;
      event.preventDefault();
      this.#report.getElementById(link.getAttribute("href")?.slice(1) ?? "")?.scrollIntoView();
    });
  }

  /** The verdicts fade from the first keystroke, and cannot be downloaded. */
  fade() {
    this.#grid.show();
    byId("claims-desk").classList.add("outdated");
    byId("verdict-files").replaceChildren();
  }

  clear() {
    this.fade();
    this.#grid.annotate(() => []);
    this.#report.replaceChildren();
    byId("problems").replaceChildren();
  }

  show() {
    const desk = this.#desk;
    this.fade();
    for (const name of ABOUT_FIELDS) {
      const value = fieldPattern(name).exec(desk.files[ABOUT_FILE] ?? "")?.[1] ?? "";
      fieldById(`about-${name}`).value = value.replace(/\n\s*/g, " ");
    }
    const made = /** @type {Map<string, string>} */ (new Map());
    const problems = /** @type {string[]} */ ([]);
    const complain = (/** @type {string} */ words) => void problems.push(words);
    const needsExample = desk.lacksClaims;
    const request = needsExample
      ? { verb: "new", words: ["example", "model.ode"] }
      : { verb: "reproduce", words: ["paper"] };
    const own = together(followProgress(), desk.followModel(), {
      file: (path, content) => void made.set(path, content),
      note: complain,
      error: complain,
    });
    const done = (/** @type {string} */ overtaken) => {
      const example = made.get(`example/${CLAIMS_FILE}`);
      if (overtaken) return;
      if (example === undefined || !desk.lacksClaims) {
        this.#showOutcome(made, problems);
        own.done(overtaken, made.has("draft.html") ? "Some claims could not be judged." : "");
      } else {
        desk.showExample(example);
        this.show();
      }
    };
    byId("made-up").hidden = !needsExample && desk.draft.exampleFor === undefined;
    this.#engine.ask({ ...request, files: { ...desk.files } }, { ...own, done });
  }

  /** @param {Map<string, string>} made @param {string[]} problems */
  #showOutcome(made, problems) {
    const html = made.get("report.html") ?? made.get("draft.html") ?? "";
    const report = new DOMParser().parseFromString(html, "text/html");
    this.#report.replaceChildren(...report.querySelectorAll("head style, main"));
    const plain = problems.map((words) => words.replaceAll("paper/", ""));
    const shown = plain.filter((words) => !words.startsWith("model.ode:"));
    byId("problems").replaceChildren(
      ...shown.map((words) => make("pre", { className: "error" }, words)),
    );
    this.#grid.annotate((id, line) => {
      const fault = shown.find(
        (words) => words.match(/claims\.csv, line (\d+)/)?.[1] === `${line}`,
      );
      const reason = fault?.replace(/.*?line \d+: /, "");
      const row = this.#report.getElementById(`claim-paper-${id}`);
      return [
        ...(row ? summaryOf(row, !reason) : []),
        reason ? make("small", { className: "fault" }, reason) : "",
      ];
    });
    const labels = [
      ["report.html", "Download the report, for an editor"],
      ["draft.html", "Download the draft of the report"],
      ["verdicts.csv", "Download the verdicts as a table"],
    ];
    const buttons = labels
      .filter(([name]) => made.has(name))
      .map(([name, label]) =>
        make("button", { onclick: () => download(name, made.get(name) ?? "") }, label),
      );
    byId("verdict-files").replaceChildren(...buttons);
    byId("claims-desk").classList.remove("outdated");
  }
}
