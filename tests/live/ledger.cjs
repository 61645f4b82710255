// Every run of every paper, in the page: its ledger values within the drift tolerance, and its figures.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { plant, visit } = require("./browser.cjs");

/** @typedef {import("./run.cjs").Test} Test */

const lines = (/** @type {string} */ file) =>
  fs.readFileSync(file, "utf8").split("\n").slice(1, -1);

/** @param {import("playwright-core").Page} page */
const readOutcome = (page) =>
  page.evaluate(() => {
    const shown = (/** @type {string} */ selector) =>
      [...document.querySelectorAll(selector)].filter((part) => part.checkVisibility());
    const [, agreeing = 0, checked = 0] =
      /(\d+) of (\d+)/.exec(shown("#agreement")[0]?.textContent ?? "") ?? [];
    return {
      agreeing: Number(agreeing),
      checked: Number(checked),
      messages: shown("#notes, #error, .temml-error")
        .map((part) => part.textContent)
        .join("\n"),
      failed: shown("#error, .temml-error, figcaption:empty").length > 0,
      figures: shown("#files button").map((button) => button.textContent ?? ""),
    };
  });

/** @type {Record<string, Test>} */
module.exports = {
  async "every ledger value is within the drift tolerance, and every figure is drawn"({
    out,
    open,
  }) {
    const claims = ["verdicts.csv", "findings.csv"].flatMap((file) => lines(path.join(out, file)));
    const papers = [...new Set(claims.map((line) => line.split(",")[0]))];
    const runs = new Set(
      papers.flatMap((paper) =>
        lines(path.join(out, "data", paper, "values.csv")).map(
          (line) => `${paper}/${line.split(",")[0]}`,
        ),
      ),
    );
    const undrawn = new Set(
      papers.flatMap((paper) =>
        fs
          .readdirSync(path.join("figures", paper))
          .filter((name) => name.endsWith(".gp"))
          .map((name) => `${paper}/${name.replace(/gp$/, "svg")}`),
      ),
    );
    const waiting = runs.values();
    const faults = /** @type {string[]} */ ([]);
    let agreeing = 0;
    const work = async () => {
      const page = await open();
      for (const run of waiting) {
        await visit(page, run);
        const outcome = await readOutcome(page);
        const sound = !outcome.failed && outcome.agreeing === outcome.checked;
        if (!sound || /^The figure .* is left out/m.test(outcome.messages))
          faults.push(`${run}: ${outcome.messages}`);
        agreeing += outcome.agreeing;
        outcome.figures.forEach((name) => undrawn.delete(`${run.split("/")[0]}/${name}`));
      }
    };
    await Promise.all([work(), work()]);
    assert.deepEqual(faults, []);
    assert.deepEqual([...undrawn], []);
    assert.equal(agreeing, claims.length);
  },

  async "a recorded value that is wrong in its fifth digit is noticed"({ file, open }) {
    const planted = plant(file, ",27.034", ",27.035");
    const page = await open("#mondal2021/delay-thresholds", undefined, planted);
    const { agreeing, checked, messages } = await readOutcome(page);
    assert.equal(checked - agreeing, 1);
    assert.match(messages, /tau2-alone .*drifted/);
  },
};
