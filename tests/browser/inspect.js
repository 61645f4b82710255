// Inspects the report in each frame of frames.html, and writes a line for each check.
"use strict";

const VERDICTS = ["reproduced", "close", "differs", "fitted", "illustrated"];

/** @type {(page: Document, selector: string) => HTMLElement[]} */
const all = (page, selector) => Array.from(page.querySelectorAll(selector));

/** @type {(element: Element) => boolean} */
const isDrawn = (element) => {
  const box = element.getBoundingClientRect();
  return box.width > 0 && box.height > 0;
};

/** @type {(element: Element) => boolean} */
const scrollsSideways = (element) => element.scrollWidth > element.clientWidth + 2;

/**
 * Each check gives the elements that fail it. It fails too if its selector finds nothing.
 * @type {(page: Document, selector: string, isBad: (element: HTMLElement) => boolean) => Element[]}
 */
const faulty = (page, selector, isBad) => {
  const found = all(page, selector);
  return found.length > 0 ? found.filter(isBad) : [page.head];
};

/** @type {(page: Document) => Element[]} */
const wronglyFiltered = (page) =>
  [...VERDICTS, "all"].flatMap((verdict) => {
    all(page, `label[for="show-${verdict}"]`)[0].click();
    return faulty(page, ".ledger tbody tr",
      (row) => isDrawn(row) !== (verdict === "all" || row.classList.contains(verdict)));
  });

/**
 * Follows a link to a row that the filter hides, in a paper that has no row of the chosen verdict.
 * @type {(page: Document) => Element[]}
 */
const unreachable = (page) => {
  all(page, 'label[for="show-fitted"]')[0].click();
  const row = all(page, ".lacks-fitted tr.differs")[0];
  all(page, `a[href="#${row.id}"]`)[0].click();
  return isDrawn(row) && !isDrawn(all(page, ".lacks-fitted tr.reproduced")[0]) ? [] : [row];
};

/** @type {(page: Document, isWide: boolean) => Record<string, Element[]>} */
const inspect = (page, isWide) => {
  all(page, "details").forEach((details) => details.setAttribute("open", ""));
  const edge = page.documentElement.clientWidth;
  return {
    "formulas render": faulty(page, "math",
      (math) => !isDrawn(math) || math.querySelector("merror") !== null),
    "figures render": faulty(page, "figure img",
      (image) => !isDrawn(image) || !(/** @type {HTMLImageElement} */ (image).naturalWidth > 0)),
    "links resolve": faulty(page, "a[href]", (link) => {
      const target = link.getAttribute("href") ?? "";
      return target.startsWith("#") ? !page.getElementById(target.slice(1)) :
        isDrawn(link) && !/^(https:\/\/|data:text\/csv;.*%0A)/.test(target);
    }),
    "nothing is fetched or run": faulty(page, "script, [src], link[href]:not([href='live.css'])",
      (element) => !(element.getAttribute("src") ?? element.getAttribute("href"))?.startsWith("data:")),
    "the page does not overflow": faulty(page, "html, main > *, p, li, p > math",
      (element) => element.closest(".scroll") === null &&
        (element.getBoundingClientRect().right > edge + 1 ||
          (element === page.documentElement && scrollsSideways(element)))),
    "on a desktop no table or formula needs scrolling": faulty(page, ".scroll, math[display=block]",
      (element) => isWide && scrollsSideways(element)),
    "claims can be filtered by verdict": wronglyFiltered(page),
    "a link reaches a row that the filter hides": unreachable(page),
    "each erratum links to a figure": faulty(page, ".erratum", (erratum) =>
      !Array.from(erratum.querySelectorAll("a")).some((link) =>
        page.getElementById(link.hash.slice(1))?.tagName === "FIGURE")),
  };
};

window.addEventListener("load", () => {
  const lines = Array.from(document.querySelectorAll("iframe")).flatMap((frame) => {
    const page = /** @type {Document} */ (frame.contentDocument);
    return Object.entries(inspect(page, frame.title === "desktop")).map(([name, bad]) =>
      `${bad.length > 0 ? "FAILED" : "ok"} ${frame.title}: ${name}` +
      bad.slice(0, 12).map((element) =>
        `\n    ${element.tagName}: ${element.textContent?.replace(/\s+/g, " ").slice(0, 90)}`).join(""));
  });
  all(document, "#outcome")[0].textContent = `\n${lines.join("\n")}\n`;
});
