// Arguments: the output folder, and text that the names of the chosen tests contain.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { BROWSERS, open } = require("./browser.cjs");

/** @typedef {(hash?: string, width?: number, file?: string) => Promise<import("playwright-core").Page>} Open */
/** `stage` is a folder for the test's own files.
 * @typedef {(given: {out: string, file: string, stage: string, open: Open}) => Promise<void>} Test */

const TESTS = Object.entries({
  ...require("./reader.cjs"),
  ...require("./typing.cjs"),
  ...require("./outcome.cjs"),
  ...require("./claims.cjs"),
  ...require("./ledger.cjs"),
});

/** Chromium runs every test, and Firefox those whose names have these words. None of those may
 * download a file, since Playwright hears of no download from Firefox. */
const IN_FIREFOX =
  /headline's slider|typed model|analysis|^Back|reload|undo|change of view|pasted rows/;

/** @param {string} out @param {string} only */
async function main(out, only) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), "live-"));
  const file = path.join(stage, "live.html");
  fs.copyFileSync(path.join(out, "live.html"), file);
  let [passed, failed] = [0, 0];
  for (const [brand, launch] of Object.entries(BROWSERS)) {
    const chosen = TESTS.filter(([name]) => brand !== "Firefox" || IN_FIREFOX.test(name));
    let browser = /** @type {import("playwright-core").Browser | undefined} */ (undefined);
    for (const [name, test] of chosen.filter(([name]) => `${brand}: ${name}`.includes(only))) {
      const running = (browser ??= await launch());
      const faults = /** @type {string[]} */ ([]);
      const started = Date.now();
      try {
        /** @type {Open} */
        const openPage = (hash, width, other) => open(running, other ?? file, faults, hash, width);
        await test({ out, file, stage, open: openPage });
        assert.deepEqual(faults, [], `requests or errors: ${faults}`);
        console.log(`ok     ${brand}: ${name} (${Math.round((Date.now() - started) / 1000)} s)`);
        passed++;
      } catch (error) {
        console.log(`FAILED ${brand}: ${name}\n`, error, faults);
        failed++;
      }
      await Promise.all(running.contexts().map((context) => context.close()));
    }
    await browser?.close();
  }
  fs.rmSync(stage, { recursive: true });
  console.log(`check-live: ${passed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
}

main(process.argv[2], process.argv[3] ?? "");
