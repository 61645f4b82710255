// Nothing that the reader types is lost, and the later of two changes wins.
const assert = require("node:assert/strict");
const { LOGISTIC, after, enter, near, readModel } = require("./browser.cjs");
const { value, visit, writeModel } = require("./browser.cjs");

/** @typedef {import("playwright-core").Page} Page */

const DECAY = "par a=0.5\nx'=-a*x\ninit x=3\n@ total=2\n";

/** Types at the end of the model, and waits for nothing. @param {Page} page @param {string} text */
async function type(page, text) {
  await page.press("#source", "ControlOrMeta+End");
  await page.keyboard.type(text);
}

/** The last letter and the click come in one task, so no pause of the page can pass between them.
 * @param {Page} page @param {string} selector */
const typeAndClick = (page, selector) =>
  page.evaluate(async (chosen) => {
    document.execCommand("insertText", false, "!");
    await new Promise((resolve) => setTimeout(resolve));
    /** @type {HTMLElement} */ (document.querySelector(chosen)).click();
  }, selector);

/** @type {Record<string, import("./run.cjs").Test>} */
module.exports = {
  async "Back keeps an edit, and returns from an example"({ open }) {
    const page = await open("#model.ode/trajectory");
    await after(page, () => page.selectOption("#experiment", "model.ode/equilibria"));
    await writeModel(page, DECAY);
    await after(page, () => page.evaluate(() => history.back()));
    assert.equal(await page.inputValue("#experiment"), "model.ode/trajectory");
    assert.equal(await readModel(page), DECAY);
    await page.press("#examples button >> nth=0", "ArrowDown");
    assert.equal(await readModel(page), DECAY);
    await after(page, () => page.click("#examples button >> nth=0"));
    assert.notEqual(await readModel(page), DECAY);
    await after(page, () => page.evaluate(() => history.back()));
    assert.equal(await readModel(page), DECAY);
  },

  async "a reload keeps the text: just after typing, in another view, and in a new tab"({ open }) {
    const page = await open("#model.ode/trajectory");
    await type(page, "# one");
    await after(page, () => page.reload());
    assert.match(await readModel(page), /# one$/);
    await type(page, " two");
    await after(page, () => page.click("#to-headline"));
    await after(page, () => page.reload());
    await after(page, () => page.click("#to-model"));
    assert.match(await readModel(page), /# one two$/);
    const tab = await page.context().newPage();
    await after(tab, () => tab.goto(`${page.url().split("#")[0]}#model.ode`));
    assert.match(await readModel(tab), /# one two$/);
  },

  async "a change of view or experiment just after typing keeps the text"({ open }) {
    const page = await open("#model.ode/trajectory");
    await type(page, "# one");
    await after(page, () => typeAndClick(page, "#to-paper"));
    await after(page, () => page.click("#to-model"));
    await type(page, " two");
    await after(page, () => page.selectOption("#experiment", "model.ode/equilibria"));
    assert.match(await readModel(page), /# one! two$/);
  },

  async "undo reaches past an example and a link, and the menu keeps the draft"({ open }) {
    const page = await open("#model.ode/trajectory");
    await writeModel(page, `# My own\n${DECAY}`);
    await visit(page, `model.ode/trajectory&model.ode=${encodeURIComponent(LOGISTIC)}`);
    await after(page, () => page.click("#examples button >> nth=0"));
    await after(page, () => page.reload());
    await after(page, () => page.press("#source", "ControlOrMeta+z"));
    assert.equal(await readModel(page), LOGISTIC);
    await after(page, () => page.click("#undo"));
    assert.equal(await readModel(page), `# My own\n${DECAY}`);
    await writeModel(page, LOGISTIC);
    await page.click("#more-models summary");
    await after(page, () => page.click("#drafts button:has-text('My own')"));
    assert.equal(await readModel(page), `# My own\n${DECAY}`);
  },

  async "a browser that keeps nothing says so, and the address still holds the text"({ open }) {
    const page = await open("#model.ode/trajectory");
    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new Error("full");
      };
    });
    await writeModel(page, DECAY);
    assert.ok(await page.isVisible("#unkept"));
    await page.waitForFunction(() => location.hash.includes("total=2"));
    await after(page, () => page.reload());
    assert.equal(await readModel(page), DECAY);
  },

  async "the later of the box and the text wins"({ open }) {
    const page = await open("#model.ode/trajectory");
    await writeModel(page, DECAY);
    await enter(page, "#box-a", "1/4");
    await enter(page, "#box-x", "7");
    assert.equal(await page.inputValue("#slider-a"), "0.25");
    await page.press("#source", "ControlOrMeta+Home");
    await page.keyboard.press("End");
    await after(page, () => page.keyboard.type("5"));
    near(await value(page, "final_x"), 7 * Math.exp(-2 * 0.55));
    await writeModel(page, DECAY.replace("-a*x", "a*x"));
    near(await value(page, "final_x"), 3 * Math.exp(2 * 0.5));
    await writeModel(page, `${DECAY}set slow {a=0.125}\n`);
    await after(page, () => page.selectOption("#set", "slow"));
    near(await value(page, "final_x"), 3 * Math.exp(-2 * 0.125));
    assert.equal(await page.inputValue("#box-a"), "0.125");
  },

  async "a typed range outlasts a visit to another experiment"({ open }) {
    const page = await open("#model.ode/branch");
    await enter(page, "#to", "2.75");
    await after(page, () => page.selectOption("#experiment", "model.ode/trajectory"));
    await after(page, () => page.selectOption("#experiment", "model.ode/branch"));
    assert.equal(await page.inputValue("#to"), "2.75");
  },

  async "a warning is marked at its line, and a long line hides nothing"({ open }) {
    const page = await open("#model.ode/trajectory");
    await writeModel(page, `${DECAY}death rate is m\ny'=-y\n`);
    assert.match(await page.innerText("#faults .warning"), /model\.ode:\d/);
    assert.match(await page.innerText(".cm-lintRange-warning"), /death rate|y'=-y/);
    await page.keyboard.insertText(`# ${"long ".repeat(60)}`);
    await page.keyboard.press("Enter");
    assert.equal(await page.$eval("#source-sheet .cm-scroller", (box) => box.scrollLeft), 0);
  },

  async "the addresses of release 1.1 open as they did"({ open }) {
    const own =
      "model.ode=par%20r=0.37%2c%20lag=1%0an%27=r%2an%2a%281-delay%28n%2clag%29/40%29%0an%280%29=31%0a%40%20delay=20%0a";
    /** @type {[string, string, number][]} */
    const samples = [
      ["#model.ode/branch&tau=0:3&r=2", "hopf1", Math.PI / 4],
      [`#model.ode/branch&lag=0.5:6&${own}`, "hopf1", Math.PI / 2 / 0.37],
      ["#papers/standard/new/model.ode/branch&tau=0:3", "hopf1", Math.PI / 2],
      ["#model.ode&t_end=1", "final_x", 0.9 * Math.exp(0.1)],
      ["#papers/mondal2021/model/model.ode/branch&tau1=0&tau2=0:40", "hopf1", 27.03427],
      ["#mondal2021/equilibria&k=0.2", "x_star", 2.085002973],
    ];
    const page = await open("#model.ode/trajectory");
    await writeModel(page, DECAY); // a draft must not come between a link and its model
    const [file] = page.url().split("#");
    await page.goto("about:blank");
    await after(page, () => page.goto(file + samples[0][0]));
    for (const [hash, key, expected] of samples) {
      if (hash !== samples[0][0]) await visit(page, hash);
      near(await value(page, key), expected);
    }
    await visit(page, "#&tau2=25");
    assert.match(await page.innerText("#finding"), /^At 25 /);
  },
};
