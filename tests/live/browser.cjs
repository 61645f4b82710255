// Opens the live page as a reader would: alone, from a file, in Chromium or Firefox.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const zlib = require("node:zlib");
const { chromium, firefox } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */

const PATIENCE = Number(process.env.PATIENCE ?? 300) * 1000; // only a hang takes so long

/** @param {(string | undefined)[]} names */
const find = (...names) =>
  execFileSync(
    "sh",
    [
      "-c",
      'for name; do command -v "$name" && break; done',
      "sh",
      ...names.flatMap((n) => n ?? []),
    ],
    { encoding: "utf8" },
  ).trim();

/** The system's own browsers. Firefox is driven through WebDriver BiDi. */
const BROWSERS = {
  Chromium: () =>
    chromium.launch({
      executablePath: find(process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome"),
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
    }),
  Firefox: () =>
    firefox.launch({
      channel: "moz-firefox",
      executablePath: find(process.env.FIREFOX, "firefox-esr", "firefox"),
      firefoxUserPrefs: { "network.dns.disabled": true },
    }),
};

/** Does `action`, and waits for the end of the work that it starts.
 * @param {Page} page @param {() => Promise<unknown>} action */
async function after(page, action) {
  await page.evaluate(() => delete document.body?.dataset.phase);
  await action();
  await page.waitForSelector('body[data-phase="done"], body[data-phase="failed"]');
}

/** @param {Page} page @param {string} hash */
const visit = (page, hash) => after(page, () => page.evaluate((to) => (location.hash = to), hash));

/** `faults` collects each request, dialog and error, of which there should be none.
 * @param {import("playwright-core").Browser} browser @param {string} file @param {string[]} faults */
async function open(browser, file, faults, hash = "", width = 1280) {
  const page = await (await browser.newContext({ viewport: { width, height: 800 } })).newPage();
  const address = pathToFileURL(file).href;
  page.setDefaultTimeout(PATIENCE);
  page.context().on("request", (request) => {
    if (request.url() !== address && !/^(blob|data):/.test(request.url()))
      faults.push(request.url());
  });
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("dialog", (dialog) => {
    faults.push(`a dialog: ${dialog.message()}`);
    dialog.dismiss();
  });
  await after(page, () => page.goto(address + hash));
  return page;
}

/** @type {(page: Page, key: string) => Promise<number>} */
const value = async (page, key) => Number(await page.getAttribute(`#value-${key} td`, "title"));

/** @type {(found: number, expected: number) => void} */
const near = (found, expected) =>
  assert.ok(Math.abs(found / expected - 1) < 1e-6, `${found} is not ${expected}`);

/** @type {(page: Page, selector: string, text: string) => Promise<void>} */
const enter = (page, selector, text) =>
  after(page, () => page.fill(selector, text).then(() => page.press(selector, "Enter")));

/** What a spreadsheet or another editor would put there. @type {typeof enter} */
const paste = (page, selector, text) =>
  after(page, () =>
    page.locator(selector).evaluate((/** @type {HTMLElement} */ box, content) => {
      const event = new Event("paste", { bubbles: true, cancelable: true });
      box.focus();
      box.dispatchEvent(Object.assign(event, { clipboardData: { getData: () => content } }));
    }, text),
  );

/** @type {(page: Page, text: string) => Promise<void>} */
const writeModel = (page, text) =>
  page.press("#source", "ControlOrMeta+a").then(() => paste(page, "#source", text));

/** @type {(page: Page) => Promise<string>} */
const readModel = async (page) =>
  (await page.locator("#source .cm-line").allTextContents()).join("\n");

/** @type {(page: Page, name: string) => Promise<Buffer>} */
async function downloaded(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).click(),
  ]);
  return fs.readFileSync(await file.path());
}

/** A copy of the page, in whose files a text is replaced by one as long.
 * @param {string} file @param {string} old @param {string} replacement */
function plant(file, old, replacement) {
  const html = fs.readFileSync(file, "utf8").replace(/(?<=id="programs"[^>]*>)[^<]+/, (digits) => {
    const tar = zlib.gunzipSync(Buffer.from(digits, "base64")).toString("latin1");
    assert.ok(tar.includes(old), `no file has ${old}`);
    const planted = Buffer.from(tar.replaceAll(old, replacement), "latin1");
    return zlib.gzipSync(planted).toString("base64");
  });
  fs.writeFileSync(`${file}.planted.html`, html);
  return `${file}.planted.html`;
}

/** Hutchinson's equation, with its Hopf point at r lag = pi/2. */
const LOGISTIC = "par r=0.37, lag=1\nn'=r*n*(1-delay(n,lag)/40)\nn(0)=31\n@ delay=20\n";

module.exports = {
  ...{ BROWSERS, LOGISTIC, after, downloaded, enter, near, open, paste, plant },
  ...{ readModel, value, visit, writeModel },
};
