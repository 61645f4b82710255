// claims.csv as a table of boxes. The file's text stays the only copy, so undo covers the table too.
import Papa from "papaparse";
import { byId, make } from "./dom.js";

/** The columns that are always offered, each with a hint. Others show if they hold anything. */
const COLUMNS = new Map([
  ["id", ""],
  ["where", "p. 4"],
  ["statement", "in your words"],
  ["published", "2.48, holds"],
  ["experiment", "branch k=1:9"],
  ["key", "hopf"],
  ["given", "a theorem's condition"],
]);

const nameOf = (/** @type {string} */ cell) => cell.trim().toLowerCase();
const isEmpty = (/** @type {string[]} */ row) => row.every((cell) => !cell.trim());
const isHeader = (/** @type {string[]} */ row) =>
  row.filter((cell) => COLUMNS.has(nameOf(cell))).length >= 3;

/** The first line that names columns tells how cells are parted. @param {string} text */
function parse(text) {
  const lines = text.split("\n");
  const delimiter = ["\t", ";", ","].find((sign) => lines.some((l) => isHeader(l.split(sign))));
  const options = { delimiter: delimiter ?? (text.includes("\t") ? "\t" : ""), newline: "\n" };
  const { data: rows, meta } = Papa.parse(text.replace(/\n$/, ""), options);
  return { rows, delimiter: meta.delimiter, top: rows.findIndex(isHeader) };
}

export class Grid {
  /** @type {string[][]} */ #rows = [];
  /** @type {string[]} */ #shown = [];
  /** @type {string | undefined} */ #text;
  #top = 0;
  #delimiter = ",";
  #editor;

  /** `commit` is called when the reader has finished with a cell.
   * @param {import("./editor.js").Editor} editor @param {() => void} commit */
  constructor(editor, commit) {
    this.#editor = editor;
    const body = byId("grid-rows");
    let entered = /** @type {string | undefined} */ (undefined);
    body.oninput = ({ target }) => {
      entered = undefined;
      this.#type(/** @type {HTMLTextAreaElement} */ (target));
    };
    body.onchange = () => entered === this.#text || commit();
    body.onpaste = (event) => {
      if (this.#paste(event)) commit();
    };
    body.onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.target instanceof HTMLTextAreaElement)) return;
      event.preventDefault();
      entered = this.#text; // so that leaving the box does not start the run again
      commit();
    };
    body.onclick = ({ target }) => {
      if (!(target instanceof HTMLButtonElement) || target.className !== "remove") return;
      this.#rows.splice(this.#placeOf(target).row, 1);
      this.#write(true);
      commit();
    };
    byId("clear").onclick = () => {
      if (this.#top < 0) [this.#rows, this.#top] = [[[...COLUMNS.keys()]], 0];
      this.#rows.splice(this.#top + 1);
      this.#write(true);
      commit();
    };
  }

  /** Follows the editor's text. */
  show() {
    if (this.#text === this.#editor.text) return;
    this.#text = this.#editor.text;
    const { rows, delimiter, top } = parse(
      this.#text.trim() ? this.#text : [...COLUMNS.keys()].join(),
    );
    [this.#rows, this.#delimiter, this.#top] = [rows, delimiter, top];
    // The command reads more forms than the table does; these are edited as text.
    byId("grid").hidden = top < 0;
    if (top < 0) byId("as-text").setAttribute("open", "");
    else this.#draw();
  }

  get #header() {
    return this.#rows[this.#top]?.map(nameOf) ?? [];
  }

  /** @param {number} row @param {string} name */
  #cell(row, name) {
    return this.#rows[row]?.[this.#header.indexOf(name)] ?? "";
  }

  /** @param {number} row @param {string} name @param {string} value */
  #set(row, name, value) {
    if (value && !this.#header.includes(name)) this.#rows[this.#top].push(name);
    const column = this.#header.indexOf(name);
    while (this.#rows.length <= row) this.#rows.push([]);
    const cells = this.#rows[row];
    while (cells.length < this.#header.length) cells.push("");
    if (column >= 0) cells[column] = value;
  }

  /** A row needs an id, and nobody should have to invent one. @param {number} row */
  #name(row) {
    const ids = new Set(this.#rows.map((_, i) => this.#cell(i, "id")));
    let number = row - this.#top;
    while (ids.has(`c${number}`)) number++;
    if (!this.#cell(row, "id") && !isEmpty(this.#rows[row])) this.#set(row, "id", `c${number}`);
  }

  /** @param {string[][]} rows */
  #join(rows) {
    return `${Papa.unparse(rows, { delimiter: this.#delimiter, newline: "\n" })}\n`;
  }

  /** @param {boolean} redraw */
  #write(redraw) {
    this.#text = this.#join(this.#rows);
    this.#editor.edit(this.#text);
    if (redraw) this.#draw();
  }

  /** @param {HTMLElement} control */
  #placeOf(control) {
    const { sectionRowIndex } = /** @type {HTMLTableRowElement} */ (control.closest("tr"));
    return { row: this.#top + 1 + sectionRowIndex, name: control.getAttribute("name") ?? "" };
  }

  /** @param {HTMLTextAreaElement} box */
  #type(box) {
    const { row, name } = this.#placeOf(box);
    const isNew = row >= this.#rows.length;
    this.#set(row, name, box.value);
    const id = /** @type {HTMLTextAreaElement} */ (box.closest("tr")?.querySelector("[name=id]"));
    if (isNew) this.#name(row);
    if (isNew) byId("grid-rows").append(this.#makeRow(row + 1));
    id.value = this.#cell(row, "id");
    this.#write(false);
  }

  /** Cells from a spreadsheet go right and down from the chosen one. With their header they go to
   * the columns that it names, and from the first row they replace the table.
   * @param {ClipboardEvent} event */
  #paste(event) {
    const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/\r\n?/g, "\n");
    const { rows, top } = parse(text);
    if (!text.includes("\t") && top < 0) return false;
    event.preventDefault();
    const { row, name } = this.#placeOf(/** @type {HTMLElement} */ (event.target));
    const names = top < 0 ? this.#shown.slice(this.#shown.indexOf(name)) : rows[top].map(nameOf);
    if (top >= 0 && row === this.#top + 1) this.#rows.splice(row);
    const filled = rows.slice(top + 1).filter((cells) => !isEmpty(cells));
    filled.forEach((cells, i) =>
      cells.forEach((cell, j) => this.#set(row + i, names[j] || `column ${j + 1}`, cell)),
    );
    filled.forEach((_, i) => this.#name(row + i));
    this.#write(true);
    return true;
  }

  /** @param {number} row */
  #makeRow(row) {
    const number = row - this.#top;
    const cells = this.#shown.map((name) => {
      const box = make("textarea", {
        name,
        rows: 1,
        value: this.#cell(row, name),
        placeholder: COLUMNS.get(name) ?? "",
        ariaLabel: `${name} of claim ${number}`,
        spellcheck: name === "statement",
        autocapitalize: "off",
      });
      return make("td", {}, make("span", { ariaHidden: "true" }, name), box);
    });
    const ariaLabel = `Remove claim ${number}`;
    const remove = make("button", { className: "remove", ariaLabel }, "×");
    return make("tr", {}, ...cells, make("td", { className: "judged" }), make("td", {}, remove));
  }

  #draw() {
    const body = byId("grid-rows");
    byId("grid").hidden = false;
    const active = /** @type {HTMLElement} */ (document.activeElement);
    const focused = body.contains(active) ? this.#placeOf(active) : undefined;
    const count = this.#rows.length - this.#top;
    const rows = Array.from({ length: count }, (_, i) => this.#top + 1 + i);
    const used = this.#header.filter((name) => rows.some((row) => this.#cell(row, name)));
    this.#shown = [...new Set([...COLUMNS.keys(), ...used])];
    const heads = this.#shown.map((name) => make("th", { scope: "col" }, name));
    byId("grid-head").replaceChildren(...heads, make("th", { colSpan: 2 }, "what we get"));
    body.replaceChildren(...rows.map((row) => this.#makeRow(row)));
    const cells = focused ? body.children[focused.row - this.#top - 1] : undefined;
    [...(cells?.querySelectorAll("textarea") ?? [])]
      .find((box) => box.name === focused?.name)
      ?.focus();
  }

  /** Fills the last column. @param {(id: string, line: number) => (Node | string)[]} outcomeOf */
  annotate(outcomeOf) {
    let line = 1;
    this.#rows.forEach((cells, row) => {
      const cell = byId("grid-rows").children[row - this.#top - 1]?.querySelector(".judged");
      cell?.replaceChildren(...outcomeOf(this.#cell(row, "id").trim(), line));
      line += cells.join().split("\n").length;
    });
  }
}
