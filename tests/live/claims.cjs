// The view that judges a paper's claims.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { unzipSync } = require("fflate");
const { after, downloaded, enter, paste, readModel, writeModel } = require("./browser.cjs");

/** @typedef {import("playwright-core").Page} Page */

/** Rosenzweig and MacArthur's model: x* = d/(e-d), and the Hopf point is at k = (e+d)/(e-d). */
const MODEL = "par k=3, e=0.8, d=0.53\nx'=x*(1-x/k)-x*y/(1+x)\ny'=e*x*y/(1+x)-d*y\ninit x=1, y=1\n";

/** The last two are right for d = 0.35. */
const SPREADSHEET = [
  "Where\tStatement\tPublished\tExperiment\tKey",
  "p. 2\tThe number of equilibria, all told\t3\tequilibria\tcount",
  "p. 4\tThe Hopf point\t2,556\tbranch k=2:9\thopf1",
  "p. 4\tIts prey\t0,7778\tbranch k=2:9\thopf1_x",
].join("\r\n");

const cell = (/** @type {number} */ row, /** @type {string} */ name) =>
  `#grid-rows tr:nth-child(${row}) [name=${name}]`;

const verdicts = (/** @type {Page} */ page) => page.locator("#grid .verdict").allTextContents();

/** @param {import("./run.cjs").Open} open */
async function openWithRows(open) {
  const ledger = "id,where,statement,published,experiment,key%0aold,,,2,equilibria,count";
  const page = await open(`#claims&model.ode=${encodeURIComponent(MODEL)}&claims.csv=${ledger}`);
  await paste(page, cell(1, "id"), SPREADSHEET);
  return page;
}

/** @type {Record<string, import("./run.cjs").Test>} */
module.exports = {
  async "pasted rows get verdicts and a probable cause, and are not lost"({ open }) {
    const page = await openWithRows(open);
    assert.deepEqual(await verdicts(page), ["reproduced", "differs", "differs"]);
    assert.match(await page.innerText("#report main"), /d\s=\s0\.35 for the printed 0\.53/);
    await after(page, () => page.click("#grid-rows tr:nth-child(2) .remove"));
    assert.deepEqual(await verdicts(page), ["reproduced", "differs"]);
    await after(page, () => page.click("#undo"));
    await after(page, () => page.click("#examples button:has-text('hutchinson')"));
    await after(page, () => page.click("#undo"));
    assert.match(await page.innerText("#grid-rows tr:nth-child(2) .remarks"), /0\.35/);
    await page.fill(cell(4, "statement"), "half a thought");
    await after(page, () => page.reload());
    assert.equal(await page.inputValue(cell(2, "statement")), "The Hopf point");
    assert.equal(await page.inputValue(cell(4, "statement")), "half a thought");
  },

  async "a typed theorem that is false gets its counterexample"({ open }) {
    const page = await open("#model.ode/trajectory");
    await writeModel(page, MODEL);
    await after(page, () => page.click("#to-claims"));
    assert.deepEqual(new Set(await verdicts(page)), new Set(["reproduced"]), "the example rows");
    await after(page, () => page.click("#clear"));
    const row = { published: "holds", key: "stable(only(x))", given: "e*k/(1+k)<d" };
    for (const [name, text] of Object.entries(row)) await page.fill(cell(1, name), text);
    await after(page, () => page.press(cell(1, "given"), "Enter"));
    assert.deepEqual(await verdicts(page), ["reproduced"]);
    await enter(page, cell(1, "given"), "e*k/(1+k)<1.1*d");
    assert.deepEqual(await verdicts(page), ["differs"]);
    assert.match(await page.innerText("#grid .remarks"), /fails at [ked] = /);
    assert.match(
      await page.innerText("#report main"),
      /predprey run model\.ode\/equilibria [ked]=/,
    );
  },

  async "a whole paper's folder gets a verdict in every row"({ open }) {
    const page = await open("#papers/kirillov2023/folder");
    assert.equal(await page.innerText("#problems"), "");
    assert.equal((await verdicts(page)).length, (await page.locator("#grid-rows tr").count()) - 1);
  },

  async "a faulty row is marked, and hides no other"({ open }) {
    const page = await openWithRows(open);
    await enter(page, cell(2, "experiment"), "brunch k=2:9");
    assert.match(
      await page.innerText("#grid-rows tr:nth-child(2) .fault"),
      /did you mean 'branch'/,
    );
    assert.equal((await verdicts(page))[0], "reproduced");
  },

  async "the command judges a saved folder alike, and the page opens it"({ open, stage }) {
    const page = await openWithRows(open);
    await enter(page, "#about-title", "Enrichment <revisited>");
    const archive = await downloaded(page, "Save the folder");
    for (const [name, bytes] of Object.entries(unzipSync(archive))) {
      fs.mkdirSync(path.join(stage, path.dirname(name)), { recursive: true });
      fs.writeFileSync(path.join(stage, name), bytes);
    }
    const command = process.env.PREDPREY ?? "predprey";
    execFileSync(command, ["reproduce", "paper"], { cwd: stage, stdio: "pipe" });
    const made = (/** @type {string} */ name) => fs.readFileSync(path.join(stage, "out", name));
    const rounded = (/** @type {Buffer} */ csv) =>
      String(csv)
        .replace(/\d\.?\d*e-\d+/g, "small")
        .replace(/\d+\.\d{8,}/g, (digits) => Number(digits).toPrecision(7));
    const table = await downloaded(page, "the verdicts as a table");
    assert.equal(rounded(table), rounded(made("verdicts.csv")));

    // Pandoc's stand-in must leave no mark of Markdown, and lose no word.
    const words = (/** @type {Buffer} */ html) =>
      page.evaluate((source) => {
        const report = new DOMParser().parseFromString(source, "text/html");
        report.querySelectorAll("math, .provenance").forEach((part) => part.remove());
        return report.querySelector("main")?.textContent?.match(/[A-Za-z]{2,}|[*`{}]|:::/g);
      }, String(html));
    const report = await downloaded(page, "the report, for an editor");
    assert.deepEqual(await words(report), await words(made("report.html")));
    assert.match(String(report), /<h1>Enrichment &lt;revisited&gt;[^]*data:image\/svg/);

    const other = await open("#model.ode/trajectory");
    const zip = { name: "paper.zip", mimeType: "application/zip", buffer: archive };
    await after(other, () => other.setInputFiles("#files-picker", zip));
    assert.deepEqual(await verdicts(other), ["reproduced", "differs", "differs"]);
    await after(other, () => other.click("#examples button:has-text('hutchinson')"));
    const ledger = "id;where;statement;published;experiment;key\r\nn;с. 2;Три;3;equilibria;count";
    fs.writeFileSync(path.join(stage, "paper", "claims.csv"), `\ufeff${ledger}`, "utf16le");
    await after(other, () => other.setInputFiles("#folder-picker", path.join(stage, "paper")));
    assert.equal(await readModel(other), MODEL);
    assert.equal(await other.inputValue(cell(1, "statement")), "Три");
    assert.deepEqual(await verdicts(other), ["reproduced"]);
  },
};
