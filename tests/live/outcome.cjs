// What is shown belongs to the present run, and can be read and taken away.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { after, downloaded, enter, plant, value, visit, writeModel } = require("./browser.cjs");

const OSCILLATORS = (/** @type {number} */ pairs) =>
  `x[1..${pairs}]'=y[j]*(1+[j]/3)\ny[1..${pairs}]'=-x[j]\ninit x1=2, x2=3\n@ total=1000\n`;

/** @type {Record<string, import("./run.cjs").Test>} */
module.exports = {
  async "an old message fades, Stop leaves nothing old, and Enter starts again"({ open }) {
    const page = await open("#epifanov2016/cycle&l2=1.21");
    assert.match(await page.innerText("#outcome"), /no cycle/);
    const isOffered = () => page.locator("section:not([inert], [hidden]) > #files").count();
    // Stop is pressed in the same task, so that no run can be too quick for it.
    const seen = await page.evaluate(() => {
      const box = /** @type {HTMLInputElement} */ (document.getElementById("box-l2"));
      box.value = "1.1";
      box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
      const unfaded = document.querySelectorAll(":is(#error, #notes):not(.stale)").length;
      document.getElementById("stop")?.click();
      return unfaded;
    });
    assert.equal(seen, 0);
    assert.doesNotMatch(await page.innerText("#outcome"), /no cycle/);
    assert.equal(await isOffered(), 0);
    await after(page, () => page.press("#box-l2", "Enter"));
    assert.ok((await value(page, "period")) > 0);
    assert.equal(await isOffered(), 1);
  },

  async "labels, captions and axes follow changed parameters"({ open }) {
    const page = await open("#epifanov2016/steady-family&l2=1.0");
    assert.doesNotMatch(await page.innerText("#value-stable_failures th"), /1\.5/);
    assert.match(await page.innerText("#value-stable_failures"), /fails[^]*holds[^]*1\.5/);
    await visit(page, "#epifanov2016/equilibrium:fig1-a&mu1=8&kappa=0.45");
    assert.match(String(await downloaded(page, "fig01.svg")), /> *1\.6</);
    assert.match(await page.innerText("figcaption"), /0\.45/);
  },

  async "the first view reads a comma and a fraction, and hands its delay on"({ open }) {
    const page = await open();
    for (const delay of ["27,5", "55/2"]) {
      await enter(page, "#delay-box", "3");
      await enter(page, "#delay-box", delay);
      assert.match(await page.innerText("#finding"), /^At 27\.5 the populations oscillate/);
      assert.equal(await page.inputValue("#delay"), "27.5");
    }
    await after(page, () => page.click("#simulation"));
    assert.equal(await page.inputValue("#box-tau2"), "55/2");
  },

  async "an experiment without claims leads to its cases, and to the report"({ open, out }) {
    const page = await open("#mondal2021/long-run");
    await after(page, () => page.click("#claimed-cases a >> nth=0"));
    assert.ok(await page.isVisible("#claims"));
    const [file, anchor] = ((await page.getAttribute("#to-chapter", "href")) ?? "").split("#");
    assert.ok(fs.readFileSync(path.join(out, file), "utf8").includes(`id="${anchor}"`));
  },

  async "long trajectories of many variables are drawn, with their extremes"({ open }) {
    const page = await open("#model.ode/trajectory");
    for (const pairs of [4, 50]) {
      await writeModel(page, OSCILLATORS(pairs));
      assert.doesNotMatch(await page.innerText("#outcome"), /left out|memory/);
      assert.match(String(await downloaded(page, "time-course.svg")), />-3</);
    }
  },

  async "the values appear even if a figure fails"({ open, file }) {
    const greedy = plant(file, "set autoscale xfix", "array A[9999999]; ");
    const page = await open("#model.ode/trajectory", undefined, greedy);
    assert.ok((await value(page, "final_x")) > 0);
    assert.match(await page.innerText("#notes"), /time-course is left out.*too many points/);
    await visit(page, "#mondal2021/trajectory:fig15");
    assert.ok(await page.isVisible("#figures img"));
  },

  async "a sweep shows its table, and on a phone one column of panels"({ open }) {
    const page = await open("#model.ode/cycle&tau=1:2.2:4", 360);
    assert.match(await page.innerText("#notes"), /the last column says why/);
    assert.match(await page.innerText("#sweep tr:nth-child(2) td:last-child"), /comes to rest/);
    assert.equal(await page.getAttribute("#figures img", "width"), "420");
  },

  async "the equations keep their last letter, and the notices are whole"({ open }) {
    const page = await open("#model.ode/trajectory");
    await writeModel(page, "par f=1\nx'=-x*f\n");
    const room = await page.$eval("#equations math", (math) => {
      const last = [...math.querySelectorAll("mi")].at(-1)?.getBoundingClientRect();
      return math.getBoundingClientRect().right - (last?.right ?? Infinity);
    });
    assert.ok(room >= 4, `${room} pixels for an italic letter to lean into`);
    const notices = (await page.textContent("#licences")) ?? "";
    for (const name of ["Developed at SunPro", "CodeMirror"]) assert.ok(notices.includes(name));
  },

  async "a downloaded plot script runs beside its downloaded data"({ open, stage }) {
    const page = await open("#mondal2021/trajectory:fig15");
    const folder = fs.mkdtempSync(path.join(stage, "plot-"));
    const names = await page.locator("#files button").allTextContents();
    for (const name of names.filter((one) => /\.(gp|csv)$/.test(one))) {
      fs.writeFileSync(path.join(folder, name), await downloaded(page, name));
    }
    execFileSync("gnuplot", ["fig15.gp"], { cwd: folder });
    assert.match(fs.readFileSync(path.join(folder, "fig15.svg"), "utf8"), /<\/svg>/);
  },
};
