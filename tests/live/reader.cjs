// What a reader does on the page.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { LOGISTIC, after, downloaded, enter, near, readModel } = require("./browser.cjs");
const { value, visit, writeModel } = require("./browser.cjs");

/** @typedef {import("playwright-core").Page} Page */

const THRESHOLDS = "#mondal2021/delay-thresholds";
const LONG_RUN = "#mondal2021/trajectory:fig16&tolerance=1e-14&k=0.1:0.3:10000";

/** @type {(page: Page, selector: string) => Promise<string>} */
const pixels = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate(async (/** @type {HTMLImageElement} */ image) => {
      await image.decode();
      const canvas = document.createElement("canvas");
      canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
      return canvas.toDataURL();
    });

/** @type {Record<string, import("./run.cjs").Test>} */
module.exports = {
  async "the page is under 5 MB, and the report links to it"({ out, file }) {
    assert.ok(fs.statSync(file).size <= 5e6);
    const report = fs.readFileSync(path.join(out, "report.html"), "utf8");
    assert.ok(
      report.includes('href="live.html"') && report.includes(`href="live.html${THRESHOLDS}"`),
    );
  },

  async "the headline's slider changes the finding and the figure"({ open }) {
    const page = await open();
    assert.match(
      await page.innerText("#headline"),
      /17\.67[^]*27\.03[^]*settle\. By the paper they oscillate/,
    );
    const before = await pixels(page, "#course");
    await after(page, () => page.press("#delay", "End"));
    assert.match(await page.innerText("#finding"), /oscillate, as the paper says/);
    assert.notEqual(await pixels(page, "#course"), before);
    await enter(page, "#delay-box", "21");
    assert.equal(await pixels(page, "#course"), before);
  },

  async "the headline's link to the equations leads to the same threshold"({ open }) {
    const page = await open();
    const shown = await page.innerText(".computed-delay");
    await after(page, () => page.click("a[href*='model.ode/branch']"));
    assert.equal((await value(page, "hopf1")).toFixed(2), shown);
  },

  async "your own model opens on the command's analysis, and two ranges give the chart"({ open }) {
    const page = await open();
    await after(page, () => page.click("#to-model"));
    assert.match(await page.innerText("#words"), /cycle/);
    await after(page, () => page.selectOption("#varied", "k"));
    await after(page, () => page.selectOption("#varied-second", "m"));
    const command = "predprey analyse model.ode k=0.2:6 m=0.05:0.45 --out my-run";
    assert.equal(await page.innerText("#command"), command);
    const printed = execFileSync(
      process.env.PREDPREY ?? "predprey",
      ["analyse", "rosenzweig-macarthur", ...command.split(" ").slice(3, 5)],
      { encoding: "utf8" },
    ).replace(/\s+/g, " ");
    const sentences = await page.locator("#words li").allTextContents();
    assert.match(await page.innerText("#words"), /K = 2\.333.*Hopf/);
    assert.ok(sentences.length > 0);
    sentences.forEach((sentence) => assert.ok(printed.includes(sentence), sentence));
    const tops = await page.$$eval("#words, img[alt*=chart], #values", (parts) =>
      parts.map((part) => part.getBoundingClientRect().top),
    );
    assert.ok(tops[0] < tops[1] && tops[1] < tops[2]);
  },

  async "each standard experiment draws its figures"({ open }) {
    const page = await open("#model.ode");
    assert.match(String(await downloaded(page, "analysis.html")), /coexistence[^]*data:image\/svg/);
    for (let index = 1; index < (await page.locator("#experiment option").count()); index++) {
      const name = await page.innerText(`#experiment option >> nth=${index}`);
      const example = /^(turing|pattern)/.test(name) ? "diffusion" : "rosenzweig";
      await after(page, () => page.click(`#examples button:has-text("${example}")`));
      await after(page, () => page.selectOption("#experiment", { index }));
      assert.ok(await page.isVisible("#figures img >> nth=0"), await page.innerText("#outcome"));
      assert.doesNotMatch(await page.innerText("#outcome"), /gnuplot|warning|left out/);
    }
  },

  async "a slider changes values and figures, and the address and the command follow"({ open }) {
    const page = await open(THRESHOLDS);
    assert.match(
      await page.innerText("#claim-mondal2021-tau2-alone"),
      /17\.6726\s+27\.0342[^]*differs/,
    );
    const [threshold, picture] = [
      await value(page, "tau2_alone"),
      await pixels(page, "#figures img"),
    ];
    await after(page, () => page.fill("#slider-k", "0.23"));
    const moved = await value(page, "tau2_alone");
    assert.notEqual(moved, threshold);
    assert.notEqual(await pixels(page, "#figures img"), picture);
    assert.equal(await page.isVisible("#claims"), false);
    assert.equal(
      await page.innerText("#command"),
      "predprey run mondal2021/delay-thresholds k=0.23 --out my-run",
    );
    assert.match(
      String(await downloaded(page, "values.csv")),
      new RegExp(`^tau2_alone,${moved},`, "m"),
    );
    await page.waitForFunction((hash) => location.hash === hash, `${THRESHOLDS}&k=0.23`);
    assert.equal(await value(await open(`${THRESHOLDS}&k=0.23`), "tau2_alone"), moved);
    await after(page, () => page.click("#reset"));
    assert.equal(await value(page, "tau2_alone"), threshold);
    assert.ok(await page.isVisible("#claims"));
  },

  async "the menus choose a run, Back returns, and a box takes a sweep"({ open }) {
    const page = await open(THRESHOLDS);
    await after(page, () => page.selectOption("#experiment", "mondal2021/trajectory"));
    await after(page, () => page.selectOption("#case", "mondal2021/trajectory:fig15"));
    assert.match(await page.innerText("figcaption"), /^Rebuilt from figure 15/);
    await after(page, () => page.goBack());
    assert.equal(await page.inputValue("#case"), "mondal2021/trajectory");
    await enter(page, "#box-k", "0:0.3:4");
    assert.equal(String(await downloaded(page, "sweep-k.csv")).split("\n").length, 6);
    assert.match(String(await downloaded(page, "sweep-k.svg")), /<svg/);
  },

  async "a typed model gives its known threshold, also from its address"({ open }) {
    const page = await open("#model.ode");
    await writeModel(page, LOGISTIC);
    await after(page, () => page.selectOption("#experiment", "model.ode/branch"));
    await after(page, () => page.selectOption("#varied", "lag"));
    await enter(page, "#to", "6");
    near(await value(page, "hopf1"), Math.PI / 2 / 0.37);
    await page.waitForFunction(() => location.hash.includes(":6"));
    const again = await open(new URL(page.url()).hash);
    assert.equal(await readModel(again), LOGISTIC);
    near(await value(again, "hopf1"), Math.PI / 2 / 0.37);
  },

  async "a dropped file is run, and so is each of our models"({ open }) {
    const page = await open();
    await after(page, () =>
      page.evaluate(() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["x'=-x/3\r\ninit x=5\r\n@ total=2\r\n"], "decay.ode"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      }),
    );
    await after(page, () => page.selectOption("#experiment", "model.ode/trajectory"));
    near(await value(page, "final_x"), 5 * Math.exp(-2 / 3));
    for (const example of await page
      .locator(".menu button[title]:not(:has(small)), #examples button")
      .all()) {
      await after(page, () => example.dispatchEvent("click"));
      assert.ok(
        (await page.isVisible("#figures img >> nth=0")) &&
          (await page.isVisible("#equations math")),
      );
    }
  },

  async "a bad model shows its error and its line, until it is mended"({ open }) {
    const page = await open("#model.ode/trajectory");
    await writeModel(page, LOGISTIC.replace("r*n", "rate*n"));
    assert.match(await page.innerText("#faults"), /model\.ode:2:.*rate/);
    assert.equal(await page.innerText(".cm-lintRange-error"), "n'=rate*n*(1-delay(n,lag)/40)");
    assert.equal(await page.isVisible("#values"), false);
    await writeModel(page, LOGISTIC);
    assert.deepEqual(
      [await page.isVisible("#error"), await page.isVisible("#values")],
      [false, true],
    );
  },

  async "whatever the address holds stays text"({ open }) {
    const page = await open();
    const markup = encodeURIComponent('<img id="planted" src="x" onerror="alert(1)">');
    const addresses = [
      markup,
      `mondal2021/${markup}`,
      `${THRESHOLDS}&k=${markup}`,
      `${THRESHOLDS}&${markup}=1`,
      `&tau2=${markup}`,
      `model.ode&model.ode=${markup}`,
      `claims&model.ode=%23${markup}%0ax'=-x&about.txt=title:${markup}&claims.csv=${markup}`,
    ];
    for (const address of addresses) {
      await visit(page, address);
      assert.match(await page.innerText("main"), /<img/, address);
      assert.equal(await page.locator("#planted").count(), 0, address);
    }
    await visit(page, "%zz%00&=&&%");
    assert.ok(await page.isVisible("#error"));
  },

  async "a long run gives way to the next change, and to Stop"({ open }) {
    const page = await open();
    const begin = async () => {
      await page.evaluate((hash) => (location.hash = hash), LONG_RUN);
      await page.waitForFunction(() =>
        document.getElementById("command")?.textContent?.includes(":10000"),
      );
    };
    await begin();
    const interrupted = new Promise((resolve) => page.workers()[0].once("close", resolve));
    await enter(page, "#box-k", "0.21");
    await interrupted;
    assert.ok((await value(page, "final_x")) > 0);
    await visit(page, THRESHOLDS);
    await begin();
    await page.click("#stop");
    assert.match(await page.innerText("#status"), /Stopped/);
    await after(page, () => page.click("#reset"));
    assert.ok(await page.isVisible("#figures img"));
  },

  async "on a phone nothing is wider than the screen, and every control has a name"({ open }) {
    const page = await open("", 360);
    for (const hash of ["#&tau2=30", THRESHOLDS, "#model.ode/branch", "#claims"]) {
      await visit(page, hash);
      assert.ok(
        await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        hash,
      );
      const nameless = await page.$$eval(
        "input, select, textarea",
        (/** @type {HTMLInputElement[]} */ all) =>
          all
            .filter((one) => one.checkVisibility() && !one.ariaLabel && !one.labels?.length)
            .map((one) => one.id),
      );
      assert.deepEqual(nameless, [], hash);
    }
  },
};
